// Tries are built by a radix sort: scatter the rows by their leading value, then sort each group.

import { Direction } from '../kernel/protocol.js';
import { Arena } from '../runtime/arena.js';
import { inOrder, inParallel, inSeries, ranges, type Steps, sum } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';
import { freeTable, rowCount, type Segment, type Table } from './table.js';
import { balancedRanges, type Csr, keysOf, offsetsOf, type Trie, trieFromLevels } from './trie.js';

const MAX_PARTS = 8;
const MAX_ROUNDS = 6;

function sharesOf({ segments }: Table, count: number): Segment[][] {
  const size = Math.max(1, Math.ceil(segments.length / count));
  return ranges(segments.length, size).map(([from, to]) => segments.slice(from, to));
}

/** Splits the segments among parts that scatter in parallel, each with its own array of counts. */
function partsOf(table: Table, domain: number): Segment[][] {
  // Counts may take two bytes a row.
  const affordable = Math.min(MAX_PARTS, Math.floor(rowCount(table) / (2 * domain + 1)));
  return sharesOf(table, 2 ** Math.floor(Math.log2(Math.max(1, affordable))));
}

/** How rows are dealt into groups: the kernel's two passes, and their arguments before the counts. */
interface Dealer {
  count: ['countByColumn' | 'countAtLighterEnd', ...number[]];
  scatter: ['scatterByColumn' | 'scatterToLighterEnd', ...number[]];
}

/** Lays out one group for each value. Returns the offsets, and the size of the largest group. */
function placeGroups(
  { heap, kernel, tuning }: Workspace,
  counts: number,
  parts: number,
  domain: number,
): [offsets: number, largest: number] {
  const offsets = heap.allocateZeroed(4 * (domain + 1));
  let largest = 0;
  for (const [from, to] of ranges(domain, tuning.cellsPerCall)) {
    largest = Math.max(largest, kernel.placeGroups(from, to, counts, parts, domain, offsets));
  }
  return [offsets, largest];
}

/** Sorts each group of rows of `width` cells, drops repeats and closes the gaps. */
function* sortGroups(space: Workspace, { groups, largest }: Dealt, width: number): Steps<Csr> {
  const { offsets, values } = groups;
  const shares = balancedRanges(offsetsOf(space, groups), space.tuning.cellsPerCall);
  const scratchBytes = space.kernel.sortScratchBytes(largest * width);
  const kept = yield* inParallel(
    'sortGroups',
    shares.map((share) => [...share, offsets, values, width]),
    { phase: 'index', prepareLane: (arena) => arena.allocate(scratchBytes) },
  );
  let size = 0;
  yield* inOrder(
    'shiftGroups',
    shares.map((share, index) => {
      size += kept[index];
      return [...share, offsets, values, width, kept[index], size - kept[index]];
    }),
  );
  offsetsOf(space, groups)[groups.nodes] = size;
  return { ...groups, size };
}

/** Rows under each leading value, in no order and with their repeats. */
interface Dealt {
  groups: Csr;
  largest: number;
}

function* deal(
  space: Workspace,
  arena: Arena,
  table: Table,
  domain: number,
  dealer: Dealer,
): Steps<Dealt> {
  const width = table.arity - 1;
  const parts = partsOf(table, domain);
  const values = arena.allocate(4 * width * rowCount(table));
  const counts = arena.allocateZeroed(4 * domain * parts.length);
  const pass = ([entry, ...how]: Dealer[keyof Dealer], ...out: number[]): Steps<unknown> => {
    const series = parts.map((segments, part) =>
      segments.map(({ address, rows }) => [
        address,
        rows,
        ...how,
        counts + 4 * domain * part,
        ...out,
      ]),
    );
    return inSeries(entry, series as [][][], { phase: 'index' });
  };
  yield* pass(dealer.count);
  const [offsets, largest] = placeGroups(space, counts, parts.length, domain);
  const [size] = space.heap.cells(arena.adopt(offsets) + 4 * domain, 1);
  if (width > 0) yield* pass(dealer.scatter, values);
  arena.release(counts);
  return { groups: { nodes: domain, size, offsets, values }, largest };
}

/**
 * The first round needs fresh memory, so more rounds take less. But the joined groups fit what the
 * pairs leave only while the offsets of all rounds, and two more arrays, take less than one round.
 */
function roundsFor(pairs: Table, domain: number): number {
  const most = Math.floor(Math.sqrt(1 + rowCount(pairs) / (domain + 1))) - 1;
  return most < 3 ? 1 : Math.min(most, MAX_ROUNDS);
}

/** Deals pairs and frees them, a share at a time, so that the groups take the memory that they leave. */
function* dealUsingUp(
  space: Workspace,
  arena: Arena,
  pairs: Table,
  domain: number,
  dealer: Dealer,
): Steps<Dealt> {
  const { heap, tuning } = space;
  const rounds: Dealt[] = [];
  for (const segments of sharesOf(pairs, roundsFor(pairs, domain))) {
    rounds.push(yield* deal(space, arena, { arity: 2, segments }, domain, dealer));
    freeTable(heap, { arity: 2, segments });
  }
  if (rounds.length === 1) return rounds[0];
  const size = sum(rounds.map(({ groups }) => groups.size));
  const [values, offsets] = [arena.allocate(4 * size), arena.allocateZeroed(4 * (domain + 1))];
  const arrays = rounds.flatMap(({ groups }) => [groups.offsets, groups.values]);
  const list = arena.allocateCells(arrays);
  const cuts = rounds.flatMap(({ groups }) =>
    balancedRanges(offsetsOf(space, groups), tuning.cellsPerCall).map(([, to]) => to),
  );
  const ends = [...new Set(cuts)].sort((left, right) => left - right);
  const sizes = yield* inParallel(
    'joinGroups',
    ends.map((to, at) => [ends[at - 1] ?? 0, to, list, rounds.length, offsets, values]),
    { phase: 'index' },
  );
  for (const address of arrays) arena.release(address);
  return { groups: { nodes: domain, size, offsets, values }, largest: Math.max(0, ...sizes) };
}

function* splitIntoLevels(
  space: Workspace,
  arena: Arena,
  groups: Csr,
  width: number,
): Steps<Csr[]> {
  const nodeLimits = Array.from({ length: width }, (_, level) =>
    level ? groups.size : groups.nodes,
  );
  const offsets = nodeLimits.map((nodes) => arena.allocateZeroed(4 * (nodes + 1)));
  const values = nodeLimits.map(() => arena.allocate(4 * groups.size));
  const sizes = arena.allocateZeroed(4 * width);
  const lists = [arena.allocateCells(offsets), arena.allocateCells(values), sizes] as const;
  const shares = balancedRanges(offsetsOf(space, groups), space.tuning.cellsPerCall);
  yield* inOrder(
    'splitIntoLevels',
    shares.map((share) => [...share, groups.offsets, groups.values, width, ...lists]),
  );
  const filled = space.heap.cells(sizes, width);
  return Array.from(filled, (size, level) => ({
    nodes: level ? filled[level - 1] : groups.nodes,
    size,
    offsets: offsets[level],
    values: values[level],
  }));
}

function* finishTrie(space: Workspace, arena: Arena, groups: Csr, below: Csr[]): Steps<Trie> {
  const trie = yield* trieFromLevels(space, [keysOf(space, groups), ...below]);
  for (const { offsets, values } of below) {
    arena.keep(offsets);
    arena.keep(values);
  }
  return trie;
}

/** Builds the trie of a table's distinct rows, with its columns in the given order. */
export function* buildTrie(
  space: Workspace,
  table: Table,
  columns: readonly number[],
  domain: number,
): Steps<Trie> {
  const arena = new Arena(space.heap);
  try {
    const dealt = yield* deal(space, arena, table, domain, {
      count: ['countByColumn', table.arity, columns[0]],
      scatter: ['scatterByColumn', table.arity, arena.allocateCells(columns)],
    });
    const width = table.arity - 1;
    const groups = width > 0 ? yield* sortGroups(space, dealt, width) : dealt.groups;
    const below =
      width < 2 ? [groups].slice(0, width) : yield* splitIntoLevels(space, arena, groups, width);
    return yield* finishTrie(space, arena, groups, below);
  } finally {
    arena.free();
  }
}

/**
 * The trie that holds each edge once, at its lighter end: row v lists the neighbours under v.
 * No row is then longer than about the square root of twice the number of edges.
 * `leftOut` counts the loops, and the edges that go the other way if a direction is given.
 * With `usesUp`, the table is freed on the way.
 */
export function* buildOrientedTrie(
  space: Workspace,
  edges: Table,
  domain: number,
  { direction = Direction.Both, usesUp = false } = {},
): Steps<{ trie: Trie; leftOut: number }> {
  const arena = new Arena(space.heap);
  try {
    const dealt = yield* (usesUp ? dealUsingUp : deal)(space, arena, edges, domain, {
      count: ['countAtLighterEnd', direction],
      scatter: ['scatterToLighterEnd', direction],
    });
    const groups = yield* sortGroups(space, dealt, 1);
    const trie = yield* finishTrie(space, arena, groups, [groups]);
    return { trie, leftOut: rowCount(edges) - dealt.groups.size };
  } finally {
    arena.free();
  }
}

/** The trie that holds each edge of an oriented one at both ends. */
export function* buildSymmetricTrie(space: Workspace, oriented: Trie): Steps<Trie> {
  const half = oriented.levels[1];
  const shares = balancedRanges(offsetsOf(space, half), space.tuning.cellsPerCall);
  const arena = new Arena(space.heap);
  try {
    const values = arena.allocate(8 * half.size);
    const counts = arena.allocateZeroed(4 * half.nodes);
    const calls = shares.map((share) => [...share, half.offsets, half.values, counts] as const);
    yield* inOrder(
      'countBothEnds',
      calls.map((call) => [...call]),
    );
    const offsets = arena.adopt(placeGroups(space, counts, 1, half.nodes)[0]);
    yield* inOrder(
      'scatterToBothEnds',
      calls.map((call) => [...call, values]),
    );
    const rows = { nodes: half.nodes, size: 2 * half.size, offsets, values };
    return yield* finishTrie(space, arena, rows, [rows]);
  } finally {
    arena.free();
  }
}
