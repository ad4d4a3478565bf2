// A universe is the few values that some bound variables leave to others. Its members are numbered
// in order, and sets of them are bit sets.

import { intersect } from '../join/intersect';
import { lowerBound, SortedSet } from '../join/set';
import { spend } from '../join/work';
import { cellsBetween, get, put } from '../memory';

@unmanaged
export class Universe {
  /** For each value of the domain, its number plus one, or 0 if it is no member. */
  numbers: usize;
  /** The members in order. This copy outlives `set`, so that `numbers` can be wiped. */
  members: usize;
  /** The words of the set of all members. */
  all: usize;

  set: SortedSet;
  size: u32;
  /** The length of each of its bit sets. */
  bytes: u32;

  /** How many members are under a value. */
  countBelow(value: u32): u32 {
    const end = this.members + (this.size << 2);
    return cellsBetween(this.members, lowerBound(this.members, end, value));
  }
}

@unmanaged
export class Bits {
  words: usize;
  universe: Universe;
}

export function setBit(words: usize, number: u32): void {
  const word = words + ((number >> 6) << 3);
  store<u64>(word, load<u64>(word) | (u64(1) << u64(number)));
}

export function clearBit(words: usize, number: u32): void {
  const word = words + ((number >> 6) << 3);
  store<u64>(word, load<u64>(word) & ~(u64(1) << u64(number)));
}

/** The number of the lowest bit of a word at this offset in a set. */
export function lowestNumber(offset: u32, word: u64): u32 {
  return (offset << 3) + u32(ctz(word));
}

/** May clear eight bytes more. */
export function clearWords(words: usize, bytes: u32): void {
  for (let at: u32 = 0; at < bytes; at += 16) v128.store(words + at, i32x4.splat(0));
}

export function copyWords(target: usize, source: usize, bytes: u32): void {
  for (let at: u32 = 0; at < bytes; at += 8) store<u64>(target + at, load<u64>(source + at));
}

export function countCommon(left: usize, right: usize, bytes: u32): u32 {
  let count: u64 = 0;
  for (let at: u32 = 0; at < bytes; at += 8)
    count += popcnt(load<u64>(left + at) & load<u64>(right + at));
  return u32(count);
}

/** The bits of the numbers under `limit`, in the word at this offset. */
function maskBelow(offset: u32, limit: u32): u64 {
  const count = i32(limit - (offset << 3));
  return select<u64>(u64.MAX_VALUE, (u64(1) << u64(max(count, 0))) - 1, count >= 64);
}

export function renumber(universe: Universe, set: SortedSet): void {
  const numbers = universe.numbers;
  const members = universe.members;
  for (let old: u32 = 0; old < universe.size; old++) put(numbers, get(members, old), 0);
  const size = set.size;
  for (let number: u32 = 0; number < size; number++) {
    put(members, number, get(set.start, number));
    put(numbers, get(set.start, number), number + 1);
  }
  universe.set = set;
  universe.size = size;
  universe.bytes = ((size + 63) >> 6) << 3;
  for (let at: u32 = 0; at < universe.bytes; at += 8)
    store<u64>(universe.all + at, maskBelow(at, size));
  spend(size);
}

/** With `flip` all ones, this takes the right set away from the left. */
export function and(bits: Bits, left: Bits, right: Bits, flip: u64): void {
  const bytes = bits.universe.bytes;
  const words = bits.words;
  const first = left.words;
  const second = right.words;
  spend(bytes >> 3);
  for (let at: u32 = 0; at < bytes; at += 8)
    store<u64>(words + at, load<u64>(first + at) & (load<u64>(second + at) ^ flip));
}

/** Keeps the members under value + offset, or with `flip` all ones the others. */
export function keepBelow(bits: Bits, source: Bits, value: u32, offset: u32, flip: u64): void {
  const universe = bits.universe;
  const number = get(universe.numbers, value);
  const limit = number ? number - 1 + offset : universe.countBelow(value);
  const bytes = universe.bytes;
  spend(bytes >> 3);
  for (let at: u32 = 0; at < bytes; at += 8)
    store<u64>(bits.words + at, load<u64>(source.words + at) & (maskBelow(at, limit) ^ flip));
}

export function without(bits: Bits, source: Bits, value: u32): void {
  const number = get(bits.universe.numbers, value);
  copyWords(bits.words, source.words, bits.universe.bytes);
  if (number) clearBit(bits.words, number - 1);
  spend(bits.universe.bytes >> 3);
}

/** Sets the bits of the first `count` values of a list, which are all members. */
export function setMembers(words: usize, universe: Universe, values: usize, count: u32): void {
  for (let index: u32 = 0; index < count; index++)
    setBit(words, get(universe.numbers, get(values, index)) - 1);
}

export function bitsFromList(bits: Bits, set: SortedSet, buffer: usize): void {
  const universe = bits.universe;
  clearWords(bits.words, universe.bytes);
  setMembers(bits.words, universe, buffer, intersect(universe.set, set, buffer));
}

export function listFromBits(set: SortedSet, bits: Bits, buffer: usize): void {
  const bytes = bits.universe.bytes;
  let members = bits.universe.members;
  let out = buffer;
  for (let at: u32 = 0; at < bytes; at += 8, members += 256) {
    for (let word = load<u64>(bits.words + at); word; word &= word - 1, out += 4)
      store<u32>(out, get(members, u32(ctz(word))));
  }
  set.assign(buffer, out, 0);
  spend(set.size + (bytes >> 3));
}
