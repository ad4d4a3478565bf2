// The register of each set, and the code that fills it.

import type { Instruction } from '../../generated/instructions.js';
import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import {
  type Filter,
  only,
  row,
  type SetOf,
  type Universe,
  type ValueSet,
  type Variable,
} from '../../nest/sets.js';
import { indexKey } from '../../plan/plan.js';
import type { Code } from './code.js';
import { type Lane, perKey } from './lane.js';
import { type ListRegister, rowBytesOf, type Universes } from './universes.js';

export interface SetRegister extends ListRegister {
  /** Code that makes it current. */
  fill(): Code;
}

const NO_CODE = (): Code => [];

export class Sets {
  readonly of = perKey((set: ValueSet): SetRegister => this.create(set));
  private readonly rowsUnder = perKey((_: Variable) => new Map<string, SetRegister>());

  constructor(
    private readonly lane: Lane,
    private readonly universes: Universes,
  ) {}

  /** The list whose one member is the variable's cell itself. */
  only(variable: Variable): SetRegister {
    return this.of(only(variable));
  }

  private create(set: ValueSet): SetRegister {
    const { lane, universes } = this;
    const { registers, links } = lane;
    switch (set.kind) {
      case 'row':
        return this.row(set);
      case 'only': {
        const start = lane.cellOf(set.variable);
        const address = registers.create(record.SortedSet({ start, end: start + 4 }));
        return { address, capacity: 1, fill: NO_CODE };
      }
      case 'members': {
        const { address, capacity } = universes.membersOf(set.universe);
        return {
          address: set.bits ? universes.bitsOf(set.bits).all : address,
          capacity,
          fill: NO_CODE,
        };
      }
      case 'fringe':
        return this.derive([], links.domain, undefined, (address) =>
          op.FringeValues({
            set: address,
            fringe: universes.fringeOf(set.cut),
            atLeast: set.atLeast,
            buffer: links.pool.take(4 * links.domain),
          }),
        );
      case 'reached':
        return this.derive([], links.domain, undefined, (address) =>
          op.Touched({ set: address, table: lane.scatterTableOf(set.table).address }),
        );
      case 'smallest': {
        const operands = set.sets.map(this.of);
        const sets = lane.arena.allocateCells(operands.map(({ address }) => address));
        const capacity = Math.min(...operands.map((each) => each.capacity));
        return this.derive(operands, capacity, undefined, (address) =>
          op.Smallest({ set: address, sets, count: operands.length }),
        );
      }
      case 'filtered':
        return set.bits
          ? this.filteredBits(this.of(set.source), set.filter, set.bits)
          : this.filteredList(this.of(set.source), set.filter);
      case 'asBits': {
        const list = this.of(set.source);
        const capacity = set.bits?.mostBits as number;
        return this.derive([list], capacity, set.bits, (bits) =>
          op.BitsFromList({ bits, set: list.address, buffer: links.pool.take(4 * capacity) }),
        );
      }
      case 'asList': {
        const bits = this.of(set.source);
        const buffer = links.pool.take(4 * bits.capacity);
        return this.derive([bits], bits.capacity, undefined, (address) =>
          op.ListFromBits({ set: address, bits: bits.address, buffer }),
        );
      }
      case 'marked':
        return this.withMarks(this.of(set.source));
      case 'kept': {
        const source = this.of(set.source);
        return { ...source, fill: () => lane.once(set, set.scope, source.fill()) };
      }
    }
  }

  /** A row is looked up as soon as its variable is bound. */
  private row({ rows, prefix, scope, bits }: SetOf<'row'>): SetRegister {
    const { lane, universes } = this;
    const trie = rows.universe ? undefined : lane.links.trieOf(rows.access).levels[prefix.length];
    const level = trie?.address ?? universes.addressOf(rows);
    const key = trie ? `${indexKey(rows.access)} ${prefix.map(({ depth }) => depth)}` : `${level}`;
    const known = this.rowsUnder(scope).get(key);
    if (known) return known;

    const universe = bits && universes.bitsOf(bits).address;
    const address = lane.registers.create(bits && record.Bits({ universe }));
    const node = lane.cellOf(scope);
    const parent = prefix.length > 1 ? this.of(row(rows, prefix.slice(0, -1))).address : 0;
    const { prelude } = lane.loopOf(scope);
    if (bits) prelude.push(op.BitRow({ bits: address, matrix: level, node }));
    else if (parent) prelude.push(op.Child({ set: address, level, parent, value: node }));
    else prelude.push(op.Row({ set: address, level, node }));
    const capacity = trie?.longestRow ?? universes.membersOf(rows.universe as Universe).capacity;
    const register = { address, capacity, fill: NO_CODE };
    this.rowsUnder(scope).set(key, register);
    return register;
  }

  private filteredList(list: SetRegister, filter: Filter): SetRegister {
    const { lane } = this;
    const { pool } = lane.links;
    const { address: source } = list;
    if ('set' in filter) {
      const other = this.of(filter.set);
      const isCommon = filter.kind === 'and';
      const capacity = isCommon ? Math.min(list.capacity, other.capacity) : list.capacity;
      const buffer = pool.take((isCommon ? 4 : 8) * (capacity + 1));
      const combine = isCommon ? op.Intersect : op.Subtract;
      return this.derive([list, other], capacity, undefined, (set) =>
        combine({ set, left: source, right: other.address, buffer }),
      );
    }
    const { isBelow, offset } = filter;
    const bound = lane.cellOf(filter.other);
    return this.derive([list], list.capacity, undefined, (set) => {
      if (filter.kind === 'bound')
        return (isBelow ? op.Below : op.Above)({ set, source, bound, offset });
      const places = lane.links.places();
      const comparison = lane.registers.create(
        record.Comparison({ places, variable: bound, offset, isNegated: Number(!isBelow) }),
      );
      return op.Compare({ set, source, comparison, buffer: pool.take(4 * list.capacity) });
    });
  }

  private filteredBits(whole: SetRegister, filter: Filter, universe: Universe): SetRegister {
    const { address: source, capacity } = whole;
    if ('set' in filter && filter.set.bits) {
      const other = this.of(filter.set);
      const combine = filter.kind === 'and' ? op.BitAnd : op.BitAndNot;
      return this.derive([whole, other], capacity, universe, (bits) =>
        combine({ bits, source, other: other.address }),
      );
    }
    return this.derive([whole], capacity, universe, (bits) => {
      if ('set' in filter)
        return op.BitsWithout({ bits, source, member: this.lane.cellOf(filter.set.scope) });
      const keep = filter.isBelow ? op.BitsBelow : op.BitsAbove;
      return keep({ bits, source, bound: this.lane.cellOf(filter.other), offset: filter.offset });
    });
  }

  /** A set that one instruction makes from its operands: bits of the universe, or else a list. */
  private derive(
    operands: SetRegister[],
    capacity: number,
    bits: Universe | undefined,
    instructionFor: (address: number) => Instruction,
  ): SetRegister {
    const { registers, links } = this.lane;
    const address = registers.create(
      bits &&
        record.Bits({
          words: links.pool.take(rowBytesOf(bits)),
          universe: this.universes.bitsOf(bits).address,
        }),
    );
    const instruction = instructionFor(address);
    return { address, capacity, fill: () => [operands.map((each) => each.fill()), instruction] };
  }

  /** Gives a list room for a bitmap, unless it has some. */
  private withMarks(list: SetRegister): SetRegister {
    const { arena, registers, links } = this.lane;
    if (arena.heap.cells(list.address, 1)[0] !== 0 || list.capacity < 2) return list;
    const words = Math.ceil(links.domain / 64);
    const packed = links.pool.take(16 * Math.min(words, list.capacity));
    const bitmap = arena.allocateZeroed(8 * words);
    const marks = registers.create(record.Marks({ bitmap, packed, packedEnd: packed }));
    arena.heap.cells(list.address, 1)[0] = marks;
    return list;
  }
}
