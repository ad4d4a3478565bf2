// Lists of rows: one for each vertex, or for each two that rows lead between. They are the last level of a trie.

import { Entry, TIME_BYTES } from '../../kernel/protocol.js';
import { Arena } from '../../runtime/arena.js';
import { inParallel, type Jobs, ranges } from '../../runtime/job.js';
import type { Workspace } from '../../runtime/workspace.js';
import { buildTrie } from '../build-trie.js';
import { sortRowsByTime } from '../events/sort-rows.js';
import { naturalOrder } from '../relation.js';
import { freeTable, ROWS_PER_SEGMENT, type Table } from '../table.js';
import type { Level } from '../trie.js';
import type { PackedColumn } from './packer.js';

/** How a row is seen: from its source, from its target, from both, or only if it is a loop. */
export type Sight = 'out' | 'in' | 'either' | 'loop';

const ENTRIES: Record<Sight, number> = {
  out: Entry.AtSource,
  in: Entry.AtTarget,
  either: Entry.AtSource + Entry.AtTarget,
  loop: 0,
};

/** Which rows go into a table, and what it has of each beside the near end. Arrays are given by address. */
export interface Listed {
  rows: number;
  ends: number;
  /** A byte for each row, which is 1 if it is taken. Missing if all are. */
  flags: number | undefined;
  sight: Sight;
  hasLoops: boolean;
  hasFar: boolean;
  /** Whether it has the row, or with an order the row's place in that. */
  hasRow: boolean;
  order?: number;
}

/** A loop is seen once. */
export function* tableOfRows({ heap }: Workspace, listed: Listed): Jobs<Table> {
  const { rows, ends, flags = 0, order = 0, sight, hasLoops, hasFar, hasRow } = listed;
  const arity = 1 + Number(hasFar) + Number(hasRow);
  const form =
    ENTRIES[sight] +
    (hasLoops ? Entry.OfLoop : 0) +
    (hasFar ? Entry.HasFar : 0) +
    (hasRow ? Entry.HasRow : 0);
  const parts = ranges(rows, ROWS_PER_SEGMENT / 2);
  const listInto = (outputs: number[]): Jobs<number[]> =>
    inParallel(
      'listRows',
      parts.map((part, at) => [...part, ends, flags, order, form, outputs[at] ?? 0]),
    );
  const isAll = !flags && sight !== 'loop';
  const most = isAll
    ? parts.map(([from, to]) => (to - from) * (sight === 'either' ? 2 : 1))
    : yield* listInto([]);
  const addresses = most.map((size) => heap.allocate(4 * arity * size));
  const sizes = yield* listInto(addresses);
  return { arity, segments: addresses.map((address, at) => ({ address, rows: sizes[at] })) };
}

export interface Lists {
  /** For lists by pair: each near end's far ones, whose positions number the lists. */
  pairs?: Level;
  rows: Level;
  /** For sorted lists: the address of each member's key. A seek finds these side by side. */
  keys?: number;
}

export function* withKeys(
  space: Workspace,
  lists: Lists,
  { addresses }: PackedColumn,
): Jobs<Lists> {
  const { size, values } = lists.rows;
  const keys = space.heap.allocate(8 * size);
  yield* inParallel(
    'copyKeys',
    ranges(size, space.tuning.cellsPerCall).map((share) => [
      ...share,
      values,
      addresses.bits,
      keys,
    ]),
  );
  return { ...lists, keys };
}

/** Takes the table, whose last column has the rows, or their places in an order. */
export function* listsFrom(
  space: Workspace,
  table: Table,
  domain: number,
  order?: number,
): Jobs<Lists> {
  const { levels } = yield* buildTrie(space, table, naturalOrder(table.arity), domain);
  freeTable(space.heap, table);
  const rows = levels[table.arity - 1];
  if (order)
    yield* inParallel(
      'replaceByRows',
      ranges(rows.size, space.tuning.cellsPerCall).map((share) => [...share, rows.values, order]),
    );
  return { pairs: table.arity > 2 ? levels[1] : undefined, rows };
}

/** The order of a column without its last datum: the address of pairs, whose second cells are the indexes. */
export function* sortedBy(space: Workspace, { tags, addresses }: PackedColumn): Jobs<number> {
  const size = tags.length - 1;
  const arena = new Arena(space.heap);
  try {
    const tokens = arena.allocate(4 * size);
    const ofWords = arena.allocate(TIME_BYTES * size);
    yield* inParallel(
      'timesOfData',
      ranges(size, space.tuning.cellsPerCall).map((share) => [
        ...share,
        addresses.tags,
        addresses.bits,
        tokens,
        ofWords,
      ]),
    );
    return arena.keep(
      yield* sortRowsByTime(space, arena, { tokens, ofWords, areDates: false }, size),
    );
  } finally {
    arena.free();
  }
}
