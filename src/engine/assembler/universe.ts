// A universe while its branches are assembled. They ask it for relations that are cut down to its
// members, and it adds the code that builds each one to its set-up.

import { Op } from '../../kernel/protocol.js';
import { type Access, indexKey, type Universe, type Values } from '../../plan/plan.js';
import type { Level } from '../../relation/trie.js';
import { type Bound, boundsOf, rangeOf, unoriented } from './bounds.js';
import type { Code } from './program.js';
import type { Binder, Frame, Register, Scope, SetRegister } from './scope.js';

/** A relation within a universe: the kernel's `Matrix` among bits, and its `Level` among lists. */
interface Restricted {
  address: number;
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
  /** The kernel's `Universe`, or 0 if its sets are lists. */
  readonly bits: number = 0;
  /** The set of all members, as bits. */
  readonly all: Register | undefined;
  private readonly numbers: number = 0;
  private readonly demands: string[];
  private readonly parent: OpenUniverse | undefined;
  private readonly relations = new Map<string, Restricted>();

  constructor(
    private readonly scope: Scope,
    readonly plan: Universe,
    readonly frame: Frame,
    readonly members: SetRegister,
    hasBits: boolean,
  ) {
    const { arena, registers, pass } = scope;
    this.demands = demandsOf(plan.members);
    this.parent = scope.universeOf(plan.members);
    if (!hasBits) return;
    const words = arena.allocate(this.rowBytes);
    this.numbers = arena.allocateZeroed(4 * pass.domain);
    this.bits = registers.create(this.numbers, arena.allocate(4 * members.capacity), words);
    this.all = { address: registers.create(words, this.bits), frame, fill: () => [] };
    this.setUp.push([Op.Renumber, this.bits, members.address]);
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
    return this.restricted(indexKey(access), () => {
      const { scope, members, bits } = this;
      if (!bits) {
        const address = this.createLists(access);
        this.setUp.push([Op.RestrictRows, address, members.address, this.sourceOf(access, true)]);
        return { address };
      }
      const address = this.createMatrix(this.numbers, members.capacity);
      const isOriented = access.columns === 'oriented';
      if (!isOriented && scope.pass.isSymmetric(access.relation)) {
        const half = this.innerRows({ ...access, columns: 'oriented' });
        this.setUp.push([Op.Mirror, address, half.address]);
      } else {
        const [source, spare] = [this.sourceOf(access, true), 4 * members.capacity];
        this.setUp.push([
          Op.FillMatrix,
          address,
          source,
          Number(isOriented),
          scope.arena.allocate(spare),
        ]);
      }
      return { address };
    });
  }

  private fringeRows(access: Access, values: Values): Restricted {
    const { scope, members, frame, bits } = this;
    const isKnown = ({ other }: Bound): boolean => scope.frameOf(other)?.depth <= frame.depth;
    const bounds = boundsOf(unoriented(values)).filter(isKnown);
    const isInParent = this.parent?.holds(values) ?? false;
    return this.restricted(
      `${indexKey(access)} ${isInParent} ${bounds.map(boundKey).sort()}`,
      () => {
        const { arena, registers, pass } = scope;
        const isSymmetric = pass.isSymmetric(access.relation);
        const columns = isSymmetric ? [0, 1] : (access.columns as number[]).toReversed();
        const reverse = { ...access, columns };
        const { size, longestRow } = this.levelOf(reverse);
        const most = Math.min(pass.domain, size);
        const address = bits
          ? this.createMatrix(arena.allocateZeroed(4 * pass.domain), most + longestRow)
          : this.createLists(reverse);
        const lists = [arena.allocate(4 * (most + 1)), arena.allocate(pass.sortScratchBytes(most))];
        const fringe = registers.create(bits ? address : 0, address, ...lists);
        const [range, source] = [rangeOf(scope, bounds), this.sourceOf(reverse, isInParent)];
        this.setUp.push(...range.fill(), [
          Op.FillFringe,
          fringe,
          members.address,
          source,
          range.address,
        ]);
        return { address, fringe };
      },
    );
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
    const { arena, registers } = this.scope;
    return registers.create(this.bits, slots, arena.allocate((rows + 1) * this.rowBytes));
  }

  private createLists(access: Access): number {
    const { arena, registers, pass } = this.scope;
    const [starts, ends] = [0, 1].map(() => arena.allocateZeroed(4 * pass.domain));
    return registers.create(starts, arena.allocate(4 * this.levelOf(access).size), 0, 0, ends);
  }

  private restricted(key: string, create: () => Restricted): Restricted {
    const relation = this.relations.get(key) ?? create();
    this.relations.set(key, relation);
    return relation;
  }
}
