// A universe while its branches are assembled. They ask it for relations that are cut down to its
// members, and it adds the code that builds each one to its set-up.

import type { Instruction } from '../../generated/instructions.js';
import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import { type Access, indexKey, type Universe, type Values } from '../../plan/plan.js';
import type { Level } from '../../relation/trie.js';
import { type Bound, boundsOf, rangeOf, unoriented } from './bounds.js';
import type { Code } from './program.js';
import type { Binder, Frame, Register, Scope, SetRegister } from './scope.js';

/** A relation within a universe: the kernel's `Matrix` among bits, and its `Level` among lists. */
interface Restricted extends Register {
  /** The kernel's `Fringe`, if the rows are those of values outside. */
  fringe?: number;
}

const rowKey = (access: Access): string => `${indexKey(access)} ${access.prefix}`;
const boundKey = ({ other, isBelow, offset }: Bound): string => `${other} ${isBelow} ${offset}`;

function demandsOf(values: Values): string[] {
  const spelled = unoriented(values);
  return [...spelled.sources.map(rowKey), ...boundsOf(spelled).map(boundKey)];
}

export class OpenUniverse {
  /** Runs once the members are known. */
  readonly setUp: Code = [];
  /** The loop that opens it. */
  readonly frame: Frame;
  /** The kernel's `Universe`, or 0 if its sets are lists. */
  readonly bits: number;
  /** The set of all members, as bits. */
  readonly all: Register | undefined;
  private readonly numbers: number;
  private readonly demands: string[];
  private readonly parent: OpenUniverse | undefined;
  private readonly built = new Set<Register>();

  constructor(
    private readonly scope: Scope,
    readonly plan: Universe,
    readonly members: SetRegister,
    hasBits: boolean,
  ) {
    const { arena, registers, pass, frames } = scope;
    this.frame = frames[frames.length - 1];
    this.demands = demandsOf(plan.members);
    this.parent = scope.universeOf(plan.members);
    const renumber = (): [Instruction, { numbers: number; all: number }] => {
      const [numbers, words] = [
        arena.allocateZeroed(4 * pass.domain),
        pass.pool.take(this.rowBytes),
      ];
      const bits = registers.create(
        record.Universe({ numbers, members: pass.pool.take(4 * members.capacity), all: words }),
      );
      return [
        op.Renumber({ universe: bits, members: members.address }),
        { numbers, all: registers.create(record.Bits({ words, universe: bits })) },
      ];
    };
    const numbered = hasBits ? this.build(`numbers ${members.capacity}`, renumber) : undefined;
    this.bits = numbered?.address ?? 0;
    this.numbers = numbered?.numbers ?? 0;
    this.all = numbered && { address: numbered.all, frame: this.frame, fill: () => [] };
  }

  /** The most that one of its bit sets takes. */
  get rowBytes(): number {
    return 8 * Math.ceil(this.members.capacity / 64);
  }

  /** Whether these values are all members. Part of a step, such as a scatter's target, may not be. */
  holds(values: Values): boolean {
    if (!this.plan.inside.includes(values.variable)) return false;
    const own = demandsOf(values);
    return this.demands.every((demand) => own.includes(demand));
  }

  /** Whether a row's variable is bound after the universe has opened. */
  isLate({ prefix }: Access, binderOf: (variable: number) => Binder): boolean {
    return prefix.length === 1 && binderOf(prefix[0]).depth > this.frame.depth;
  }

  /** What some values demand beyond being members. */
  remainderOf(values: Values, binderOf: (variable: number) => Binder): Values {
    const isFromFringe = (row: Access): boolean =>
      this.isLate(row, binderOf) && !this.holds(binderOf(row.prefix[0]).values as Values);
    const spelled = unoriented(values, isFromFringe);
    const isMet = (part: Partial<Values>): boolean => {
      const demands = demandsOf({ ...values, sources: [], conditions: [], ...part });
      return demands.length > 0 && demands.every((demand) => this.demands.includes(demand));
    };
    return {
      ...spelled,
      sources: spelled.sources.filter((source) => !isMet({ sources: [source] })),
      conditions: spelled.conditions.filter((condition) => !isMet({ conditions: [condition] })),
    };
  }

  /** The rows of a variable that is bound after the universe has opened. */
  rowsOf(access: Access, values: Values): Restricted {
    return this.holds(values) ? this.innerRows(access) : this.fringeRows(access, values);
  }

  innerRows(access: Access): Restricted {
    const { scope, members, bits } = this;
    const isOriented = access.columns === 'oriented';
    const isMirrored = bits !== 0 && !isOriented && scope.pass.isSymmetric(access.relation);
    const source = isMirrored
      ? this.innerRows({ ...access, columns: 'oriented' }).address
      : this.sourceOf(access, true);
    return this.build(`rows ${bits} ${indexKey(access)}`, () => {
      if (!bits)
        return [
          op.RestrictRows({
            restricted: this.createLists(access),
            members: members.address,
            level: source,
          }),
          {},
        ];
      const matrix = this.createMatrix(this.numbers, members.capacity);
      if (isMirrored) return [op.Mirror({ matrix, half: source }), {}];
      const spare = scope.pass.pool.take(4 * members.capacity);
      return [
        op.FillMatrix({ matrix, level: source, isOriented: Number(isOriented), buffer: spare }),
        {},
      ];
    });
  }

  private fringeRows(access: Access, values: Values): Restricted {
    const { scope, members, frame, bits } = this;
    const { arena, registers, pass } = scope;
    const isKnown = ({ other }: Bound): boolean => scope.frameOf(other)?.depth <= frame.depth;
    const range = rangeOf(scope, boundsOf(unoriented(values)).filter(isKnown));
    const isSymmetric = pass.isSymmetric(access.relation);
    const columns = isSymmetric ? [0, 1] : (access.columns as number[]).toReversed();
    const reverse = { ...access, columns };
    const source = this.sourceOf(reverse, this.parent?.holds(values) ?? false);
    const fill = (): [Instruction, { rows: number }] => {
      const { size, longestRow } = this.levelOf(reverse);
      const most = Math.min(pass.domain, size);
      const rows = bits
        ? this.createMatrix(arena.allocateZeroed(4 * pass.domain), most + longestRow)
        : this.createLists(reverse);
      const fringe = registers.create(
        record.Fringe({
          matrix: bits ? rows : 0,
          lists: rows,
          values: pass.pool.take(4 * (most + 1)),
          sortScratch: pass.pool.take(pass.sortScratchBytes(most)),
        }),
      );
      return [
        op.FillFringe({ fringe, members: members.address, level: source, range: range.address }),
        { rows },
      ];
    };
    const built = this.build(`fringe ${bits} ${source} ${range.address}`, fill, range);
    return { address: built.rows, frame: built.frame, fill: built.fill, fringe: built.address };
  }

  /** The level to cut down: that of the universe around this one, if it has all that is needed. */
  private sourceOf(access: Access, isInParent: boolean): number {
    const { parent } = this;
    return (isInParent && parent && !parent.bits ? parent.innerRows(access) : this.levelOf(access))
      .address;
  }

  private levelOf(access: Access): Level {
    return this.scope.pass.trieOf(access).levels[1];
  }

  private createMatrix(slots: number, rows: number): number {
    const { pass, registers } = this.scope;
    const room = pass.pool.take((rows + 1) * this.rowBytes);
    return registers.create(record.Matrix({ universe: this.bits, slots, rows: room }));
  }

  private createLists(access: Access): number {
    const { arena, registers, pass } = this.scope;
    const [starts, ends] = [0, 1].map(() => arena.allocateZeroed(4 * pass.domain));
    const values = pass.pool.take(4 * this.levelOf(access).size);
    return registers.create(record.Level({ offsets: starts, values, ends }));
  }

  /** Adds something to the set-up. Other plans under the same loop may have built it already. */
  private build<More extends object>(
    name: string,
    create: () => [Instruction, More],
    ...operands: Register[]
  ): Register & More {
    const { scope, members, frame, built, setUp } = this;
    const current = { ...members, fill: () => [] };
    const register = scope.derive(name, [current, ...operands], frame, create);
    if (!built.has(register)) setUp.push(...register.fill());
    built.add(register);
    return register;
  }
}
