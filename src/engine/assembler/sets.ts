// Assembles the set of values that a step can bind: from whole tries, or within its universe as
// lists or as bits.

import type { Instruction } from '../../generated/instructions.js';
import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import type { Access, Step, Values } from '../../plan/plan.js';
import { type Bound, boundsOf, otherOf } from './bounds.js';
import { type Candidates, ListAssembler } from './lists.js';
import type { Code } from './program.js';
import {
  type Binder,
  byDepth,
  type Frame,
  innermost,
  type Register,
  type Scope,
  type SetRegister,
} from './scope.js';
import type { OpenUniverse } from './universe.js';

/** One operation on a bit set, and the loop from which on it can be done. */
interface Filter {
  frame: Frame;
  apply(source: Register): Register;
}

type Wanted = Values & Pick<Step, 'fringe'>;

export class SetAssembler {
  readonly lists: ListAssembler;
  private readonly frameOf = (variable: number): Binder => this.scope.frameOf(variable);

  constructor(private readonly scope: Scope) {
    this.lists = new ListAssembler(scope);
  }

  list(values: Wanted): SetRegister {
    const universe = this.scope.universeOf(values);
    return this.lists.settle(this.candidates(values, universe));
  }

  /** Leaves the number of values in a register, without writing them out where it can. */
  size(values: Wanted, total: number): Code {
    const universe = this.scope.universeOf(values);
    if (universe?.bits && values.conditions.every(({ operator }) => !operator.includes('<'))) {
      const bits = this.bits(values, universe);
      return [...bits.fill(), op.BitSize({ size: total, bits: bits.address })];
    }
    const { set, last } = this.candidates(values, universe);
    if (!last) return [...set.fill(), op.Size({ size: total, set: set.address })];
    this.lists.allowMarks([set, last.operand], this.scope.frames.length - 1);
    const count = last.operation === 'intersect' ? op.CountCommon : op.CountApart;
    return [
      ...set.fill(),
      ...last.operand.fill(),
      count({ size: total, left: set.address, right: last.operand.address }),
    ];
  }

  /** Values that lie in the universe, and so may leave out what its members have in common. */
  candidates(values: Wanted, universe: OpenUniverse | undefined): Candidates {
    const { lists, scope } = this;
    if (universe?.bits) {
      const bits = this.bits(values, universe);
      const { capacity } = universe.members;
      const set = lists.derive('list', [bits], bits.frame, capacity, (address) =>
        op.ListFromBits({
          set: address,
          bits: bits.address,
          buffer: scope.pass.pool.take(4 * capacity),
        }),
      );
      return lists.inIdOrder({ set }, values);
    }
    const own = universe?.remainderOf(values, this.frameOf) ?? values;
    const isLate = (access: Access): boolean => universe?.isLate(access, this.frameOf) ?? false;
    const row = (access: Access): SetRegister =>
      universe && isLate(access)
        ? lists.restrictedRow(
            this.rowsOf(access, universe),
            access.prefix[0],
            universe.members.capacity,
          )
        : lists.row(access);
    const members = universe && !own.sources.some(isLate) ? [universe.members] : [];
    const sources = [...members, ...own.sources.map(row), ...this.fringeValues(values)];
    return lists.candidates(own, sources, own.excluded.map(row));
  }

  /** All but the comparisons of ids. */
  bits(values: Wanted, universe: OpenUniverse): Register {
    const { scope } = this;
    const own = universe.remainderOf(values, this.frameOf);
    const all = universe.all as Register;
    const combine = (operand: Register, isExcluded: boolean): Filter => ({
      frame: operand.frame,
      apply: (source) => {
        if (source === all && !isExcluded) return operand;
        const [and, other] = [isExcluded ? op.BitAndNot : op.BitAnd, operand.address];
        const name = `and ${isExcluded} ${other}`;
        return this.deriveBits(universe, name, [source, operand], operand.frame, (bits) =>
          and({ bits, source: source.address, other }),
        );
      },
    });
    const narrow = ({ other, isBelow, offset }: Bound): Filter => {
      const [frame, bound] = [scope.frameOf(other), scope.cellOf(other)];
      const keep = isBelow ? op.BitsBelow : op.BitsAbove;
      const apply = (source: Register): Register =>
        this.deriveBits(universe, `bound ${isBelow} ${bound} ${offset}`, [source], frame, (bits) =>
          keep({ bits, source: source.address, bound, offset }),
        );
      return { frame, apply };
    };
    const without = (other: number): Filter => {
      const [frame, member] = [scope.frameOf(other), scope.cellOf(other)];
      const apply = (source: Register): Register =>
        this.deriveBits(universe, `without ${member}`, [source], frame, (bits) =>
          op.BitsWithout({ bits, source: source.address, member }),
        );
      return { frame, apply };
    };
    const sources = [
      ...own.sources.map((access) => this.bitRow(access, universe)),
      ...this.fringeValues(values).map((set) => this.bitsFromList(set, universe)),
    ];
    const filters = [
      ...sources.sort(byDepth).map((row) => combine(row, false)),
      ...own.excluded.map((access) => combine(this.bitRow(access, universe), true)),
      ...boundsOf(own).map(narrow),
      ...own.conditions
        .filter(({ operator }) => operator === '!=')
        .map((condition) => without(otherOf(condition, own.variable))),
    ];
    return filters
      .sort((left, right) => left.frame.depth - right.frame.depth)
      .reduce((source, filter) => filter.apply(source), all);
  }

  private rowsOf(access: Access, universe: OpenUniverse): number {
    return universe.rowsOf(access, this.frameOf(access.prefix[0]).values as Values).address;
  }

  private bitRow(access: Access, universe: OpenUniverse): Register {
    const { scope } = this;
    if (!universe.isLate(access, this.frameOf))
      return this.bitsFromList(this.lists.row(access), universe);
    const [variable] = access.prefix;
    const [frame, matrix] = [scope.frameOf(variable), this.rowsOf(access, universe)];
    return scope.shared(frame, `row of ${matrix}`, () => {
      const address = scope.registers.create(record.Bits({ universe: universe.bits }));
      frame.prelude.push(op.BitRow({ bits: address, matrix, node: scope.cellOf(variable) }));
      return { address, frame, fill: () => [] };
    });
  }

  private bitsFromList(set: SetRegister, universe: OpenUniverse): Register {
    const { scope } = this;
    const frame = innermost(set.frame, universe.frame);
    return scope.derive(`bits in ${universe.bits}`, [set], frame, () => {
      const buffer = scope.pass.pool.take(4 * universe.members.capacity);
      return [op.BitsFromList({ bits: this.createBits(universe), set: set.address, buffer }), {}];
    });
  }

  private deriveBits(
    universe: OpenUniverse,
    operation: string,
    registers: Register[],
    frame: Frame,
    instructionFor: (bits: number) => Instruction,
  ): Register {
    const [source] = registers;
    return this.scope.derive(operation, registers, innermost(source.frame, frame), () => [
      instructionFor(this.createBits(universe)),
      {},
    ]);
  }

  private createBits(universe: OpenUniverse): number {
    const words = this.scope.pass.pool.take(universe.rowBytes);
    return this.scope.registers.create(record.Bits({ words, universe: universe.bits }));
  }

  /** The values outside a universe that have enough neighbours in it, if the step asks for them. */
  private fringeValues(values: Wanted): SetRegister[] {
    if (!values.fringe) return [];
    const { neighbour, rows, atLeast } = values.fringe;
    const { universes, pass } = this.scope;
    const universe = universes.find(({ plan }) => plan.inside.includes(neighbour)) as OpenUniverse;
    const fringe = universe.rowsOf(rows, values).fringe as number;
    const { members, frame } = universe;
    return [
      this.lists.derive(`fringe ${fringe} ${atLeast}`, [members], frame, pass.domain, (address) =>
        op.FringeValues({ set: address, fringe, atLeast, buffer: pass.pool.take(4 * pass.domain) }),
      ),
    ];
  }
}
