// Assembles the set of values that a step can bind: from whole tries, or within its universe as
// lists or as bits.

import { Op } from '../../kernel/protocol.js';
import type { Access, Step, Values } from '../../plan/plan.js';
import { boundsOf, otherOf } from './bounds.js';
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
      return [...bits.fill(), [Op.BitSize, total, bits.address]];
    }
    const { set, last } = this.candidates(values, universe);
    if (!last) return [...set.fill(), [Op.Size, total, set.address]];
    this.lists.allowMarks([set, last.operand], this.scope.frames.length - 1);
    const op = last.op === Op.Intersect ? Op.CountCommon : Op.CountApart;
    return [...set.fill(), ...last.operand.fill(), [op, total, set.address, last.operand.address]];
  }

  /** Values that lie in the universe, and so may leave out what its members have in common. */
  candidates(values: Wanted, universe: OpenUniverse | undefined): Candidates {
    const { lists, scope } = this;
    if (universe?.bits) {
      const bits = this.bits(values, universe);
      const { capacity } = universe.members;
      const set = lists.derive('list', [bits], bits.frame, capacity, (address) => [
        Op.ListFromBits,
        address,
        bits.address,
        scope.pass.pool.take(4 * capacity),
      ]);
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
    const combine = (op: Op, operand: Register): Filter => ({
      frame: operand.frame,
      apply: (source) =>
        source === all && op === Op.BitAnd
          ? operand
          : this.deriveBits(universe, op, [source, operand], operand.frame, [operand.address]),
    });
    const compare = (op: Op, other: number, offset = 0): Filter => {
      const frame = scope.frameOf(other);
      const operands = [scope.cellOf(other), offset];
      return { frame, apply: (source) => this.deriveBits(universe, op, [source], frame, operands) };
    };
    const sources = [
      ...own.sources.map((access) => this.bitRow(access, universe)),
      ...this.fringeValues(values).map((set) => this.bitsFromList(set, universe)),
    ];
    const filters = [
      ...sources.sort(byDepth).map((row) => combine(Op.BitAnd, row)),
      ...own.excluded.map((access) => combine(Op.BitAndNot, this.bitRow(access, universe))),
      ...boundsOf(own).map(({ other, isBelow, offset }) =>
        compare(isBelow ? Op.BitsBelow : Op.BitsAbove, other, offset),
      ),
      ...own.conditions
        .filter(({ operator }) => operator === '!=')
        .map((condition) => compare(Op.BitsWithout, otherOf(condition, own.variable))),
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
      const address = scope.registers.create(0, universe.bits);
      frame.prelude.push([Op.BitRow, address, matrix, scope.cellOf(variable)]);
      return { address, frame, fill: () => [] };
    });
  }

  private bitsFromList(set: SetRegister, universe: OpenUniverse): Register {
    const { scope } = this;
    const frame = innermost(set.frame, universe.frame);
    return scope.derive(`bits in ${universe.bits}`, [set], frame, () => {
      const buffer = scope.pass.pool.take(4 * universe.members.capacity);
      return [[Op.BitsFromList, this.createBits(universe), set.address, buffer], {}];
    });
  }

  private deriveBits(
    universe: OpenUniverse,
    op: Op,
    registers: Register[],
    frame: Frame,
    operands: number[],
  ): Register {
    const [source] = registers;
    return this.scope.derive(`${op} ${operands}`, registers, innermost(source.frame, frame), () => [
      [op, this.createBits(universe), source.address, ...operands],
      {},
    ]);
  }

  private createBits(universe: OpenUniverse): number {
    return this.scope.registers.create(this.scope.pass.pool.take(universe.rowBytes), universe.bits);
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
      this.lists.derive(`fringe ${fringe} ${atLeast}`, [members], frame, pass.domain, (address) => [
        Op.FringeValues,
        address,
        fringe,
        atLeast,
        pass.pool.take(4 * pass.domain),
      ]),
    ];
  }
}
