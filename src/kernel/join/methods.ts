// The ways to intersect. Each returns the number of common values, and also writes them to `out`
// where it takes one that is not 0.

import { cellsBetween, put } from '../memory';
import { gallop } from './set';
import { spend } from './work';

export function hasBit(bitmap: usize, value: u32): u32 {
  return (load<u32>(bitmap + ((value >> 5) << 2)) >> value) & 1;
}

/** Looks up each value of a list in a bitmap that covers it. */
export function probe(start: usize, end: usize, bitmap: usize, out: usize): u32 {
  let count: u32 = 0;
  let at = start;
  spend(cellsBetween(start, end));
  if (out) {
    for (; at < end; at += 4) {
      put(out, count, load<u32>(at));
      count += hasBit(bitmap, load<u32>(at));
    }
    return count;
  }
  for (; at + 16 <= end; at += 16) {
    count +=
      hasBit(bitmap, load<u32>(at)) +
      hasBit(bitmap, load<u32>(at, 4)) +
      hasBit(bitmap, load<u32>(at, 8)) +
      hasBit(bitmap, load<u32>(at, 12));
  }
  for (; at < end; at += 4) count += hasBit(bitmap, load<u32>(at));
  return count;
}

/** Searches a long list for each value of a short one. */
export function search(
  short: usize,
  shortEnd: usize,
  long: usize,
  longEnd: usize,
  out: usize,
): u32 {
  let count: u32 = 0;
  let position = long;
  spend(cellsBetween(short, shortEnd));
  for (let at = short; at < shortEnd; at += 4) {
    const value = load<u32>(at);
    position = gallop(position, longEnd, value);
    if (position === longEnd) break;
    if (out) put(out, count, value);
    count += u32(load<u32>(position) === value);
  }
  return count;
}

/** One bit for each lane of `left` that equals some lane of `right`. */
function commonLanes(left: v128, right: v128): u32 {
  const straight = i32x4.eq(left, right);
  const byOne = i32x4.eq(left, i32x4.shuffle(right, right, 1, 2, 3, 0));
  const byTwo = i32x4.eq(left, i32x4.shuffle(right, right, 2, 3, 0, 1));
  const byThree = i32x4.eq(left, i32x4.shuffle(right, right, 3, 0, 1, 2));
  return i32x4.bitmask(v128.or(v128.or(straight, byOne), v128.or(byTwo, byThree)));
}

/** Walks two lists of similar length, comparing four values with four at a time. */
export function merge(left: usize, leftEnd: usize, right: usize, rightEnd: usize, out: usize): u32 {
  let count: u32 = 0;
  let a = left;
  let b = right;
  spend(cellsBetween(left, leftEnd) + cellsBetween(right, rightEnd));
  while (a + 16 <= leftEnd && b + 16 <= rightEnd) {
    let lanes = commonLanes(v128.load(a), v128.load(b));
    if (!out) count += popcnt(lanes);
    else for (; lanes; lanes &= lanes - 1) put(out, count++, load<u32>(a + (ctz(lanes) << 2)));
    const lastOfA = load<u32>(a, 12);
    const lastOfB = load<u32>(b, 12);
    a += u32(lastOfA <= lastOfB) << 4;
    b += u32(lastOfB <= lastOfA) << 4;
  }
  while (a < leftEnd && b < rightEnd) {
    const fromA = load<u32>(a);
    const fromB = load<u32>(b);
    if (out) put(out, count, fromA);
    count += u32(fromA === fromB);
    a += u32(fromA <= fromB) << 2;
    b += u32(fromB <= fromA) << 2;
  }
  return count;
}
