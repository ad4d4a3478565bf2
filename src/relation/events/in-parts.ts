// A counting sort that keeps the order within each group, on several threads. Each takes a part of
// the items, and has counts of its own.

import type { Kernel } from '../../generated/kernel.js';
import type { Arena } from '../../runtime/arena.js';
import { inSeries, type Jobs, ranges } from '../../runtime/job.js';
import type { Workspace } from '../../runtime/workspace.js';
import { placeGroups } from '../deal.js';

const MOST_PARTS = 8;

/** A function of the kernel's that takes a range of items, these arguments, the counts and the output. Without output it only counts. */
type Dealer = [entry: Extract<keyof Kernel, `deal${string}`>, ...given: number[]];

interface Dealing {
  items: number;
  groups: number;
  /** Gets the number of entries, and returns the address at which they go. */
  outputFor(entries: number): number;
}

/** The offsets last as long as the arena. */
export function* dealInParts(
  space: Workspace,
  arena: Arena,
  [entry, ...given]: Dealer,
  { items, groups, outputFor }: Dealing,
): Jobs<{ offsets: number; size: number; values: number; largest: number }> {
  const shares = ranges(items, space.tuning.cellsPerCall);
  // Counts may take two bytes an item.
  const wanted = Math.max(1, Math.min(MOST_PARTS, Math.floor(items / (2 * groups + 1))));
  const parts = ranges(shares.length, Math.ceil(shares.length / wanted) || 1);
  const counts = arena.allocateZeroed(4 * groups * parts.length);
  const pass = (out: number): Jobs<number[]> => {
    const series = parts.map((range, part) =>
      shares.slice(...range).map((share) => [...share, ...given, counts + 4 * groups * part, out]),
    );
    return inSeries(entry, series as [][][], { phase: 'index' });
  };
  yield* pass(0);
  const [offsets, largest] = yield* placeGroups(space, arena, counts, parts.length, groups);
  const [size] = space.heap.cells(offsets + 4 * groups, 1);
  const values = outputFor(size);
  yield* pass(values);
  arena.release(counts);
  return { offsets, size, values, largest };
}
