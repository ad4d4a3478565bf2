// Sorts single values, which is what a graph's rows hold. Most rows are short, and there a wrong
// guess at a branch costs more than comparing every pair.

import { bump, get, put } from '../memory';

/** Up to these lengths a list is sorted in registers, and by comparing all pairs. */
const FEW: u32 = 4;
const SHORT: u32 = 96;

export const BUCKET_BYTES: u32 = 256 * 4;

/** Marks a place that no value has taken. Values are under 2³¹. */
const GAP: u32 = i32.MAX_VALUE;

/** The scratch that sorting takes for this many cells. */
export function sortScratchBytes(cells: u32): u32 {
  return BUCKET_BYTES + (max(cells, 2 * SHORT) << 2) + 64;
}

/** Writes a value unless it is a gap or a repeat. `spare` takes those, since others may own what follows. */
function keep(end: usize, value: u32, before: u32, spare: usize): usize {
  const isNew = u32(value !== GAP) & u32(value !== before);
  store<u32>(select<usize>(end, spare, isNew), value);
  return end + (isNew << 2);
}

/** A sorting network. */
function sortFew(values: usize, count: u32, out: usize, spare: usize): u32 {
  const isValue = i32x4.gt_s(i32x4.splat(count), i32x4(0, 1, 2, 3));
  let four = v128.bitselect(v128.load(values), i32x4.splat(GAP), isValue);
  let other = i32x4.shuffle(four, four, 1, 0, 3, 2);
  four = i32x4.shuffle(i32x4.min_s(four, other), i32x4.max_s(four, other), 0, 5, 2, 7);
  other = i32x4.shuffle(four, four, 2, 3, 0, 1);
  four = i32x4.shuffle(i32x4.min_s(four, other), i32x4.max_s(four, other), 0, 1, 6, 7);
  other = i32x4.shuffle(four, four, 0, 2, 1, 3);
  four = i32x4.shuffle(i32x4.min_s(four, other), i32x4.max_s(four, other), 0, 1, 6, 7);
  const first = i32x4.extract_lane(four, 0);
  const second = i32x4.extract_lane(four, 1);
  const third = i32x4.extract_lane(four, 2);
  let end = keep(out, first, GAP, spare);
  end = keep(end, second, first, spare);
  end = keep(end, third, second, spare);
  return u32(keep(end, i32x4.extract_lane(four, 3), third, spare) - out) >> 2;
}

/** Places each value by counting the smaller ones, for eight values at a time. */
function sortShort(values: usize, count: u32, out: usize, scratch: usize): u32 {
  const bytes = count << 2;
  const places = scratch;
  const placed = scratch + (SHORT << 2);
  for (let block: u32 = 0; block < bytes; block += 32) {
    const low = v128.load(values + block);
    const high = v128.load(values + block, 16);
    let underLow = i32x4.splat(0);
    let underHigh = i32x4.splat(0);
    for (let at: u32 = 0; at < bytes; at += 4) {
      const value = v128.load32_splat(values + at);
      underLow = i32x4.sub(underLow, i32x4.gt_s(low, value));
      underHigh = i32x4.sub(underHigh, i32x4.gt_s(high, value));
    }
    v128.store(places + block, underLow);
    v128.store(places + block, underHigh, 16);
    v128.store(placed + block, i32x4.splat(GAP));
    v128.store(placed + block, i32x4.splat(GAP), 16);
  }
  for (let index: u32 = 0; index < count; index++)
    put(placed, get(places, index), get(values, index));
  // Repeats have landed on one place and left gaps behind it.
  let kept: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const value = get(placed, index);
    put(out, kept, value);
    kept += u32(value !== GAP);
  }
  return kept;
}

/** Gives each bucket its first position, for a pass on the bytes that lie `stride` apart from `keys` on. */
export function startBuckets(buckets: usize, keys: usize, count: u32, stride: u32): void {
  const end = keys + count * stride;
  for (let at: u32 = 0; at < BUCKET_BYTES; at += 16) v128.store(buckets + at, i32x4.splat(0));
  for (let at = keys; at < end; at += stride) bump(buckets + (u32(load<u8>(at)) << 2));
  let before = i32x4.splat(0);
  for (let at = buckets; at < buckets + BUCKET_BYTES; at += 16) {
    const sizes = v128.load(at);
    let upTo = i32x4.add(sizes, i32x4.shuffle(i32x4.splat(0), sizes, 3, 4, 5, 6));
    upTo = i32x4.add(i32x4.add(upTo, i32x4.shuffle(i32x4.splat(0), upTo, 2, 3, 4, 5)), before);
    v128.store(at, i32x4.sub(upTo, sizes));
    before = i32x4.shuffle(upTo, upTo, 3, 3, 3, 3);
  }
}

function sortLong(values: usize, count: u32, out: usize, scratch: usize): u32 {
  let source = values;
  let target = scratch + BUCKET_BYTES;
  let bits: u32 = 0;
  for (let index: u32 = 0; index < count; index++) bits |= get(values, index);
  for (let byte: u32 = 0; bits; byte++, bits >>= 8) {
    startBuckets(scratch, source + byte, count, 4);
    for (let at = source; at < source + (count << 2); at += 4)
      put(target, bump(scratch + (u32(load<u8>(at + byte)) << 2)), load<u32>(at));
    const sorted = target;
    target = source;
    source = sorted;
  }
  let kept: u32 = 0;
  let before = GAP;
  for (let index: u32 = 0; index < count; index++) {
    const value = get(source, index);
    put(out, kept, value);
    kept += u32(value !== before);
    before = value;
  }
  return kept;
}

/** Sorts values into `out`, which may overlap them from the left. Returns how many are distinct. */
export function sortValues(values: usize, count: u32, out: usize, scratch: usize): u32 {
  if (count <= FEW) return sortFew(values, count, out, scratch);
  return count <= SHORT
    ? sortShort(values, count, out, scratch)
    : sortLong(values, count, out, scratch);
}
