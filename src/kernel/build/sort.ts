// The second pass of a trie's radix sort: each group is sorted and loses its repeats.

import { bump, get, put } from '../memory';
import { BUCKET_BYTES, sortValues, startBuckets } from './sort-values';

const SHORT_GROUP: u32 = 48;

function copyRow(target: usize, source: usize, width: u32): void {
  put(target, 0, get(source, 0));
  for (let column: u32 = 1; column < width; column++) put(target, column, get(source, column));
}

/** The first column in which two rows differ, or their width. */
export function firstDifference(left: usize, right: usize, width: u32): u32 {
  let column: u32 = 0;
  while (column < width && get(left, column) === get(right, column)) column++;
  return column;
}

/** One stable pass on the byte at offset `key` in each row. */
function radixPass(
  source: usize,
  target: usize,
  count: u32,
  width: u32,
  key: u32,
  buckets: usize,
): void {
  const stride = width << 2;
  const end = source + count * stride;
  startBuckets(buckets, source + key, count, stride);
  for (let row = source; row < end; row += stride) {
    copyRow(target + bump(buckets + (u32(load<u8>(row + key)) << 2)) * stride, row, width);
  }
}

/** Returns where the sorted rows lie: in place, or in the scratch. */
function radixSort(rows: usize, count: u32, width: u32, scratch: usize): usize {
  let source = rows;
  let target = scratch + BUCKET_BYTES;
  for (let column = i32(width) - 1; column >= 0; column--) {
    let bits: u32 = 0;
    for (let row: u32 = 0; row < count; row++) bits |= get(source, row * width + column);
    for (let byte: u32 = 0; byte < 4 && bits >> (byte << 3); byte++) {
      radixPass(source, target, count, width, (column << 2) + byte, scratch);
      const sorted = target;
      target = source;
      source = sorted;
    }
  }
  return source;
}

function insertionSort(rows: usize, count: u32, width: u32, spare: usize): usize {
  const stride = width << 2;
  for (let next = rows + stride; next < rows + count * stride; next += stride) {
    copyRow(spare, next, width);
    let at = next;
    for (; at > rows; at -= stride) {
      const column = firstDifference(spare, at - stride, width);
      if (column === width || get(spare, column) > get(at - stride, column)) break;
      copyRow(at, at - stride, width);
    }
    copyRow(at, spare, width);
  }
  return rows;
}

/** Sorts rows into `out`, which may overlap them from the left. Returns how many are distinct. */
function sortRows(rows: usize, count: u32, width: u32, out: usize, scratch: usize): u32 {
  const sorted =
    count <= SHORT_GROUP
      ? insertionSort(rows, count, width, scratch)
      : radixSort(rows, count, width, scratch);
  const stride = width << 2;
  let end = out;
  for (let row = sorted; row < sorted + count * stride; row += stride) {
    if (end > out && firstDifference(row, end - stride, width) === width) continue;
    copyRow(end, row, width);
    end += stride;
  }
  return u32(end - out) / stride;
}

/**
 * Sorts the groups from `from` to `to` and packs them at the first one's offset. The offsets at
 * both ends stay as they are, since neighbouring tasks read them. Returns the rows kept.
 */
export function sortGroups(
  from: u32,
  to: u32,
  offsets: usize,
  rows: usize,
  width: u32,
  scratch: usize,
): u32 {
  const stride = width << 2;
  const first = get(offsets, from);
  let packed = first;
  let start = first;
  for (let group = from; group < to; group++) {
    const end = get(offsets, group + 1);
    put(offsets, group, packed);
    const own = rows + start * stride;
    const out = rows + packed * stride;
    packed +=
      width === 1
        ? sortValues(own, end - start, out, scratch)
        : sortRows(own, end - start, width, out, scratch);
    start = end;
  }
  return packed - first;
}

/** Moves `count` packed rows, with their groups' offsets, down to position `target`. */
export function shiftGroups(
  from: u32,
  to: u32,
  offsets: usize,
  rows: usize,
  width: u32,
  count: u32,
  target: u32,
): void {
  const stride = width << 2;
  const gap = get(offsets, from) - target;
  if (!gap) return;
  memory.copy(rows + target * stride, rows + (target + gap) * stride, count * stride);
  for (let group = from; group < to; group++) put(offsets, group, get(offsets, group) - gap);
}
