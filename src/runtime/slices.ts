// Long loops of JavaScript, cut up so that timers and signals get through.

import type { Job, Jobs } from './job.js';
import { now } from './platform.js';

const NO_WORK: Job = { work: { kind: 'join', tasks: [] } };

/** A slice doubles or halves until it takes about this long, since what an item costs is not known. */
const SLICE_MS = 2;
const FIRST_ITEMS = 1 << 10;

/** Hands `work` the numbers under `count`, a range at a time. */
export function* inSlices(count: number, work: (from: number, to: number) => void): Jobs<void> {
  for (let from = 0, items = FIRST_ITEMS; from < count; ) {
    const start = now();
    const to = Math.min(count, from + items);
    work(from, to);
    const ms = now() - start;
    if (ms < SLICE_MS) items *= 2;
    else if (ms > 2 * SLICE_MS && items > FIRST_ITEMS) items /= 2;
    from = to;
    yield NO_WORK;
  }
}

export function forEachIndex(count: number, visit: (index: number) => void): Jobs<void> {
  return inSlices(count, (from, to) => {
    for (let index = from; index < to; index++) visit(index);
  });
}

export function* forEachItem<Item>(items: Iterable<Item>, visit: (item: Item) => void): Jobs<void> {
  let seen = 0;
  for (const item of items) {
    visit(item);
    if (++seen % FIRST_ITEMS === 0) yield* endSliceIfDue();
  }
}

export function* fillWith<Items extends { length: number; [index: number]: unknown }>(
  items: Items,
  itemAt: (index: number) => Items[number],
): Jobs<Items> {
  yield* forEachIndex(items.length, (index) => {
    items[index] = itemAt(index);
  });
  return items;
}

export function arrayOf<Item>(count: number, itemAt: (index: number) => Item): Jobs<Item[]> {
  return fillWith(new Array<Item>(count), itemAt);
}

export function mapped<Item, Result>(
  items: readonly Item[],
  map: (item: Item, index: number) => Result,
): Jobs<Result[]> {
  return arrayOf(items.length, (index) => map(items[index], index));
}

export function* flatMapped<Item, Result>(
  items: readonly Item[],
  map: (item: Item, index: number) => Result[],
): Jobs<Result[]> {
  const results: Result[] = [];
  yield* forEachIndex(items.length, (index) => {
    for (const result of map(items[index], index)) results.push(result);
  });
  return results;
}

/** The numbers under `count` that pass a test. */
export function* indexesWhere(
  count: number,
  passes: (index: number) => boolean,
): Jobs<Uint32Array> {
  const indexes = new Uint32Array(count);
  let end = 0;
  yield* forEachIndex(count, (index) => {
    if (passes(index)) indexes[end++] = index;
  });
  return indexes.subarray(0, end);
}

/** The numbers under `count`, in a stable order: short runs are sorted, and then merged. */
export function* sortedIndexes(
  count: number,
  compare: (left: number, right: number) => number,
): Jobs<Uint32Array> {
  let runs = new Uint32Array(count).map((_, index) => index);
  for (let start = 0; start < count; start += FIRST_ITEMS) {
    runs.subarray(start, start + FIRST_ITEMS).sort(compare);
    yield* endSliceIfDue();
  }
  for (let length = FIRST_ITEMS; length < count; length *= 2) {
    const merged = new Uint32Array(count);
    let left = 0;
    let right = 0;
    yield* forEachIndex(count, (at) => {
      const start = at - (at % (2 * length));
      const middle = Math.min(count, start + length);
      if (at === start) [left, right] = [start, middle];
      const isRightOver = right === Math.min(count, middle + length);
      const takesLeft = left < middle && (isRightOver || compare(runs[left], runs[right]) <= 0);
      merged[at] = runs[takesLeft ? left++ : right++];
    });
    runs = merged;
  }
  return runs;
}

let sliceStart = 0;

/** For work that is no plain loop. It must come by here every few milliseconds. */
export function* endSliceIfDue(): Jobs<void> {
  if (now() - sliceStart < SLICE_MS) return;
  yield NO_WORK;
  sliceStart = now();
}

// biome-ignore lint/correctness/useYield: it stands where others have work to do
export function* atOnce<Result>(result: Result): Jobs<Result> {
  return result;
}

/** For jobs that only pause, and give the kernel no work. */
export function withoutPauses<Result>(jobs: Jobs<Result>): Result {
  let next = jobs.next();
  while (!next.done) next = jobs.next([]);
  return next.value;
}
