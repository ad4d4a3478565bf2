// Picks the way to intersect from the two sets' sizes and bitmaps. Whatever it picks costs at most
// a constant or logarithmic factor times the smaller set, which keeps the join worst-case optimal.

import { merge, probe, search } from './methods';
import { gallop, lowerBound, mark, SortedSet } from './set';

/** A list this many times longer than the other is searched and not read through. */
let skewRatio: u32 = 0;

export function setSkewRatio(ratio: u32): void {
  skewRatio = ratio;
}

export function isMuchLonger(long: u32, short: u32): bool {
  return u64(long) > u64(short) * u64(skewRatio);
}

function payRent(set: SortedSet, steps: u32): void {
  const marks = set.marks;
  if (set.bitmap || !marks) return;
  if (set.rent >= set.size) mark(set, marks);
  else set.rent += steps;
}

function probeWithin(list: SortedSet, marked: SortedSet, out: usize): u32 {
  let start = list.start;
  let end = list.end;
  if (list.first < marked.first) start = gallop(start, end, marked.first);
  if (list.last > marked.last) end = lowerBound(start, end, marked.last + 1);
  return probe(start, end, marked.bitmap, out);
}

/** Returns the size of the intersection, and writes it to `out` unless that is 0. */
export function intersect(left: SortedSet, right: SortedSet, out: usize): u32 {
  const short = left.size <= right.size ? left : right;
  const long = left.size <= right.size ? right : left;
  if (!short.size || short.first > long.last || long.first > short.last) return 0;

  const isSkewed = isMuchLonger(long.size, short.size);
  payRent(long, isSkewed ? short.size : long.size);
  if (long.bitmap) return probeWithin(short, long, out);
  if (isSkewed) return search(short.start, short.end, long.start, long.end, out);
  payRent(short, long.size);
  if (short.bitmap) return probeWithin(long, short, out);
  return merge(short.start, short.end, long.start, long.end, out);
}
