// Picks the way to intersect from the two sets' sizes and bitmaps. Whatever it picks costs at most
// a constant or logarithmic factor times the smaller set, which keeps the join worst-case optimal.

import { bitmapBytes } from '../build/bitmaps';
import { cellsBetween, get, putCount } from '../memory';
import { countCommonBits, merge, probe, search } from './methods';
import { prefetchRows } from './prefetch';
import { gallop, Level, lowerBound, Marks, mark, PACKED_WORD_BYTES, SortedSet } from './set';
import { Vector } from './vectors';
import { spend } from './work';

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
  if (!short.size) return 0;
  const low = max(short.first, long.first);
  const high = min(short.last, long.last);
  if (low > high) return 0;

  const isSkewed = isMuchLonger(long.size, short.size);
  payRent(long, isSkewed ? short.size : long.size);
  if (long.bitmap) {
    if (short.bitmap && !out && (high - low) >> 6 < short.size) {
      return countCommonBits(short.bitmap, long.bitmap, low, high);
    }
    return probeWithin(short, long, out);
  }
  if (isSkewed) return search(short.start, short.end, long.start, long.end, out);
  payRent(short, long.size);
  if (short.bitmap) return probeWithin(long, short, out);
  return merge(short.start, short.end, long.start, long.end, out);
}

/** ANDs a row's bitmap with the packed words up to `end`. */
function countPacked(packed: usize, end: usize, bitmap: usize): u64 {
  let count: u64 = 0;
  let entry = packed;
  spend(u32(end - packed) / PACKED_WORD_BYTES);
  for (; entry + 4 * PACKED_WORD_BYTES <= end; entry += 4 * PACKED_WORD_BYTES) {
    count +=
      popcnt(load<u64>(bitmap + load<u32>(entry)) & load<u64>(entry, 8)) +
      popcnt(load<u64>(bitmap + load<u32>(entry, 16)) & load<u64>(entry, 24)) +
      popcnt(load<u64>(bitmap + load<u32>(entry, 32)) & load<u64>(entry, 40)) +
      popcnt(load<u64>(bitmap + load<u32>(entry, 48)) & load<u64>(entry, 56));
  }
  for (; entry < end; entry += PACKED_WORD_BYTES) {
    count += popcnt(load<u64>(bitmap + load<u32>(entry)) & load<u64>(entry, 8));
  }
  return count;
}

/** The end of the packed words that lie within a bitmap, found from the answer for the last one. */
function packedEndWithin(marks: Marks, previous: usize, bytes: u32): usize {
  let end = previous;
  while (end < marks.packedEnd && load<u32>(end) < bytes) end += PACKED_WORD_BYTES;
  while (end > marks.packed && load<u32>(end - PACKED_WORD_BYTES) >= bytes) {
    end -= PACKED_WORD_BYTES;
  }
  return end;
}

function countInMarked(
  cells: usize,
  nodes: SortedSet,
  set: SortedSet,
  marks: Marks,
  level: Level,
): u64 {
  const size = nodes.size;
  const first = nodes.start;
  let total: u64 = 0;
  let packedEnd = marks.packed;
  prefetchRows(first, nodes.end, level);
  for (let index: u32 = 0; index < size; index++) {
    const node = get(first, index);
    const bitmap = level.bitmapOf(node);
    let count: u64;
    if (bitmap) {
      packedEnd = packedEndWithin(marks, packedEnd, bitmapBytes(bitmap));
      count = countPacked(marks.packed, packedEnd, bitmap);
    } else {
      const start = level.rowStart(node);
      const end = level.rowEnd(node);
      count = isMuchLonger(cellsBetween(start, end), set.size)
        ? search(set.start, set.end, start, end, 0)
        : probe(start, end, marks.bitmap, 0);
    }
    putCount(cells, index, count);
    total += count;
  }
  return total;
}

/**
 * The last two levels of a join in one loop: |row(node) ∩ set| for each of the nodes.
 * `row` is a spare register.
 */
export function countRows(
  vector: Vector,
  nodes: SortedSet,
  level: Level,
  set: SortedSet,
  row: SortedSet,
): void {
  spend(nodes.size);
  const marks = set.marks;
  if (marks && set.size && !isMuchLonger(set.size, nodes.size + set.rent)) {
    if (set.bitmap !== marks.bitmap) mark(set, marks);
    vector.total = countInMarked(vector.cells, nodes, set, marks, level);
    return;
  }
  let total: u64 = 0;
  for (let index: u32 = 0; index < nodes.size; index++) {
    row.assignRow(level, get(nodes.start, index));
    const count = intersect(set, row, 0);
    putCount(vector.cells, index, count);
    total += count;
  }
  vector.total = total;
}
