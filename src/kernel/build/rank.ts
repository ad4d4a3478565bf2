// Replaces tokens by dense values, ranked by falling degree: value 0 is the most frequent id.
//
// Each token has a cell that holds first its degree and then its rank. Words have an array of
// cells. So do numbers when they are dense; sparse numbers get slots of (hash, cell) instead,
// with a hash that can be undone.

import { bump, get, put } from '../memory';
import { WORD_BIT } from '../protocol';

const MULTIPLIER: u32 = 0x9e3779b1;
const INVERSE: u32 = 0x0e8b2f51;

function scramble(number: u32, multiplier: u32): u32 {
  const product = (number ^ (number >> 16)) * multiplier;
  return product ^ (product >> 16);
}

function hashedCell(number: u32, slots: usize, slotMask: u32): usize {
  const hash = scramble(number, MULTIPLIER);
  let slot = hash & slotMask;
  while (get(slots, 2 * slot + 1) && get(slots, 2 * slot) !== hash) slot = (slot + 1) & slotMask;
  return slots + (slot << 3) + 4;
}

/** Without a branch, so that many cache misses overlap. The shift drops the word bit. */
function directCell(token: u32, numbers: usize, words: usize): usize {
  return numbers + ((words - numbers) & (i32(token) >> 31)) + (token << 2);
}

/** The cell of a token. A `slotMask` of 0 says that numbers index their cells directly. */
export function cellOf(token: u32, numbers: usize, slotMask: u32, words: usize): usize {
  if (slotMask && token < u32(WORD_BIT)) return hashedCell(token, numbers, slotMask);
  return directCell(token, numbers, words);
}

/** The largest token that is a number, or -1. */
export function largestNumber(tokens: usize, count: u32): i32 {
  let lanes = i32x4.splat(-1);
  let index: u32 = 0;
  for (; index + 4 <= count; index += 4)
    lanes = i32x4.max_s(lanes, v128.load(tokens + (index << 2)));
  let largest = max(
    max(i32x4.extract_lane(lanes, 0), i32x4.extract_lane(lanes, 1)),
    max(i32x4.extract_lane(lanes, 2), i32x4.extract_lane(lanes, 3)),
  );
  for (; index < count; index++) largest = max(largest, i32(get(tokens, index)));
  return largest;
}

/** The first place of a token, or `count` or more if it has none. */
export function findToken(tokens: usize, count: u32, token: u32): u32 {
  const wanted = i32x4.splat(token);
  let index: u32 = 0;
  for (; index < count; index += 4) {
    const lanes = i32x4.bitmask(i32x4.eq(v128.load(tokens + (index << 2)), wanted));
    if (lanes) return index + ctz(lanes);
  }
  return index;
}

/** Counts the tokens in their cells and returns how many were new. */
export function tallyTokens(
  tokens: usize,
  count: u32,
  numbers: usize,
  slotMask: u32,
  words: usize,
): u32 {
  const end = tokens + (count << 2);
  let fresh: u32 = 0;
  let at = tokens;
  for (; !slotMask && at + 16 <= end; at += 16) {
    fresh +=
      u32(!bump(directCell(load<u32>(at), numbers, words))) +
      u32(!bump(directCell(load<u32>(at, 4), numbers, words))) +
      u32(!bump(directCell(load<u32>(at, 8), numbers, words))) +
      u32(!bump(directCell(load<u32>(at, 12), numbers, words)));
  }
  for (; at < end; at += 4) {
    const token = load<u32>(at);
    const cell = cellOf(token, numbers, slotMask, words);
    if (slotMask && token < u32(WORD_BIT)) store<u32>(cell - 4, scramble(token, MULTIPLIER));
    fresh += u32(!bump(cell));
  }
  return fresh;
}

/** Falls as the degree rises. Exact up to 512 and within 0.4% above: a float's leading bits. */
export function classOf(degree: u32): u32 {
  return (reinterpret<u32>(f32(2147483648)) - reinterpret<u32>(f32(degree)) + 0x7fff) >> 15;
}

/** Counts the cells of each degree class. Cells are `stride` cells apart. */
export function countDegreeClasses(
  cells: usize,
  from: u32,
  to: u32,
  stride: u32,
  classes: usize,
): void {
  for (let index = from; index < to; index++) {
    const degree = get(cells, index * stride);
    if (degree) bump(classes + (classOf(degree) << 2));
  }
}

/** Turns the sizes of some classes into their first ranks. */
export function startClasses(sizes: usize, count: u32): void {
  let rank: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const size = get(sizes, index);
    put(sizes, index, rank);
    rank += size;
  }
}

/**
 * Turns degrees into ranks plus one, so that 0 still means unused, and notes each rank's token.
 * `classes` holds the next free rank of each class.
 */
export function assignRanks(
  cells: usize,
  from: u32,
  to: u32,
  stride: u32,
  firstToken: u32,
  classes: usize,
  tokens: usize,
): void {
  for (let index = from; index < to; index++) {
    const cell = cells + ((index * stride) << 2);
    const degree = load<u32>(cell);
    if (!degree) continue;
    const rank = bump(classes + (classOf(degree) << 2));
    put(tokens, rank, stride === 1 ? firstToken + index : scramble(load<u32>(cell - 4), INVERSE));
    store<u32>(cell, rank + 1);
  }
}

export function replaceByRanks(
  tokens: usize,
  count: u32,
  numbers: usize,
  slotMask: u32,
  words: usize,
): void {
  const end = tokens + (count << 2);
  let at = tokens;
  for (; !slotMask && at + 16 <= end; at += 16) {
    let ranks = v128.load32_zero(directCell(load<u32>(at), numbers, words));
    ranks = v128.load32_lane(directCell(load<u32>(at, 4), numbers, words), ranks, 1);
    ranks = v128.load32_lane(directCell(load<u32>(at, 8), numbers, words), ranks, 2);
    ranks = v128.load32_lane(directCell(load<u32>(at, 12), numbers, words), ranks, 3);
    v128.store(at, i32x4.sub(ranks, i32x4.splat(1)));
  }
  for (; at < end; at += 4) {
    store<u32>(at, load<u32>(cellOf(load<u32>(at), numbers, slotMask, words)) - 1);
  }
}
