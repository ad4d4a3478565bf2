// Lists of rows: one for each vertex, or for each two that rows lead between. They are the last level of a trie.

import { Tag, TIME_BYTES, WORD_BIT } from '../../kernel/protocol.js';
import { Arena } from '../../runtime/arena.js';
import { type Jobs, ranges } from '../../runtime/job.js';
import { endSliceIfDue, fillWith, forEachIndex } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';
import { buildTrie } from '../build-trie.js';
import { sortRowsByTime } from '../events/sort-rows.js';
import { naturalOrder } from '../relation.js';
import { freeTable, ROWS_PER_SEGMENT, type Table } from '../table.js';
import type { Level } from '../trie.js';
import type { Packed } from './columns.js';

/** How a row is seen: from its source, from its target, from both, or only if it is a loop. */
export type Sight = 'out' | 'in' | 'either' | 'loop';

/** Which rows go into a table, and what it has of each beside the near end. */
export interface Listed {
  ends: Uint32Array;
  /** 1 for each row that is taken, unless all are. */
  flags: Uint8Array | undefined;
  sight: Sight;
  hasLoops: boolean;
  hasFar: boolean;
  /** Whether it has the row, or with an order the row's place in that. */
  hasRow: boolean;
  order?: Uint32Array;
}

function writeEntries(cells: Uint32Array, from: number, to: number, listed: Listed): number {
  const { ends, flags, sight, hasLoops, hasFar, hasRow, order } = listed;
  const goesOut = sight === 'out' || sight === 'either';
  const goesIn = sight === 'in' || sight === 'either';
  let end = 0;
  for (let place = from; place < to; place++) {
    const row = order ? order[place] : place;
    if (flags && !flags[row]) continue;
    const source = ends[2 * row];
    const target = ends[2 * row + 1];
    if (source === target ? hasLoops : goesOut) {
      cells[end++] = source;
      if (hasFar) cells[end++] = target;
      if (hasRow) cells[end++] = place;
    }
    if (source !== target && goesIn) {
      cells[end++] = target;
      if (hasFar) cells[end++] = source;
      if (hasRow) cells[end++] = place;
    }
  }
  return end;
}

/** A loop is seen once. */
export function* tableOfRows({ heap }: Workspace, listed: Listed): Jobs<Table> {
  const arity = 1 + Number(listed.hasFar) + Number(listed.hasRow);
  const table: Table = { arity, segments: [] };
  const cells = new Uint32Array(arity * Math.min(ROWS_PER_SEGMENT, listed.ends.length));
  for (const [from, to] of ranges(listed.ends.length / 2, ROWS_PER_SEGMENT / 2)) {
    const filled = cells.subarray(0, writeEntries(cells, from, to, listed));
    table.segments.push({ address: heap.allocateCells(filled), rows: filled.length / arity });
    yield* endSliceIfDue();
  }
  return table;
}

export interface Lists {
  /** For lists by pair: each near end's far ones, whose positions number the lists. */
  pairs?: Level;
  rows: Level;
}

/** Takes the table, whose last column has the rows, or their places in an order. */
export function* listsFrom(
  space: Workspace,
  table: Table,
  domain: number,
  order?: Uint32Array,
): Jobs<Lists> {
  const { levels } = yield* buildTrie(space, table, naturalOrder(table.arity), domain);
  freeTable(space.heap, table);
  const rows = levels[table.arity - 1];
  const cells = space.heap.cells(rows.values, rows.size);
  if (order) yield* fillWith(cells, (at) => order[cells[at]]);
  return { pairs: table.arity > 2 ? levels[1] : undefined, rows };
}

/** The indexes of a column without its last, in the order of their bits as integers or as floats. */
export function* sortedBy(space: Workspace, { tags, halves }: Packed): Jobs<Uint32Array> {
  const { heap } = space;
  const size = tags.length - 1;
  const arena = new Arena(heap);
  try {
    const times = {
      tokens: arena.allocate(4 * size),
      ofWords: arena.allocateZeroed(TIME_BYTES * size),
      areDates: false,
    };
    const tokens = heap.cells(times.tokens, size);
    const keys = heap.cells(times.ofWords, 4 * size);
    yield* forEachIndex(size, (index) => {
      // The bits of negative floats fall as those rise.
      const flip = tags[index] === Tag.Float ? halves[2 * index + 1] >> 31 : 0;
      tokens[index] = WORD_BIT + index;
      keys[4 * index + 2] = halves[2 * index] ^ flip;
      keys[4 * index + 3] = halves[2 * index + 1] ^ (flip >>> 1);
    });
    const pairs = heap.cells(yield* sortRowsByTime(space, arena, times, size), 2 * size);
    return yield* fillWith(new Uint32Array(size), (place) => pairs[2 * place + 1]);
  } finally {
    arena.free();
  }
}
