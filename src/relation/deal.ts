// The first pass of a trie's radix sort: rows are dealt into one group for each leading value.

import type { Arena } from '../runtime/arena.js';
import { inParallel, inSeries, type Jobs, ranges, sum } from '../runtime/job.js';
import { endSliceIfDue } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import { freeTable, rowCount, type Segment, type Table } from './table.js';
import { balancedRanges, type Csr, offsetsOf } from './trie.js';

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
export function* placeGroups(
  { kernel, tuning }: Workspace,
  arena: Arena,
  counts: number,
  parts: number,
  domain: number,
): Jobs<[offsets: number, largest: number]> {
  const offsets = arena.allocateZeroed(4 * (domain + 1));
  let largest = 0;
  for (const [from, to] of ranges(domain, tuning.cellsPerCall)) {
    largest = Math.max(largest, kernel.placeGroups(from, to, counts, parts, domain, offsets));
    if (to < domain) yield* endSliceIfDue();
  }
  return [offsets, largest];
}

/** Rows under each leading value, in no order and with their repeats. */
export interface Dealt {
  groups: Csr;
  largest: number;
}

export function* deal(
  space: Workspace,
  arena: Arena,
  table: Table,
  domain: number,
  dealer: Dealer,
): Jobs<Dealt> {
  const width = table.arity - 1;
  const parts = partsOf(table, domain);
  const values = arena.allocate(4 * width * rowCount(table));
  const counts = arena.allocateZeroed(4 * domain * parts.length);
  const pass = ([entry, ...how]: Dealer[keyof Dealer], ...out: number[]): Jobs<unknown> => {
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
  const [offsets, largest] = yield* placeGroups(space, arena, counts, parts.length, domain);
  const [size] = space.heap.cells(offsets + 4 * domain, 1);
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
export function* dealUsingUp(
  space: Workspace,
  arena: Arena,
  pairs: Table,
  domain: number,
  dealer: Dealer,
): Jobs<Dealt> {
  const { heap, tuning } = space;
  const rounds: Dealt[] = [];
  // A late segment may fill an early gap, where it would split the memory that the rounds leave.
  const byAddress = pairs.segments.toSorted((left, right) => left.address - right.address);
  for (const segments of sharesOf({ ...pairs, segments: byAddress }, roundsFor(pairs, domain))) {
    rounds.push(yield* deal(space, arena, { arity: 2, segments }, domain, dealer));
    freeTable(heap, { arity: 2, segments });
  }
  if (rounds.length === 1) return rounds[0];
  const size = sum(rounds.map(({ groups }) => groups.size));
  const values = arena.allocate(4 * size);
  const offsets = arena.allocateZeroed(4 * (domain + 1));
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
