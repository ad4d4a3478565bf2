// One thread's groups of matches. An entry is 64-bit words: two for each key, a class for each
// total, the number of matches in two, and three for each total.
//
// A total's class is the tag of its data, and for a float in a sum also a range of exponents. Within
// one class a sum is a whole number of 192 bits, and so is exact and the same in any order.

import { spend } from '../join/work';
import { countAt, get, put, putCount } from '../memory';
import { EXPONENTS_PER_CLASS, Outcome, Tag, Total } from '../protocol';
import { compareBits, Datum } from './datum';

const FIRST_SLOTS: u32 = 64;
const NO_CLASS = u64.MAX_VALUE;
const NOT_FINITE: u32 = 0x7ff;

@unmanaged
export class Groups {
  /** The entries so far. It comes first, where TypeScript reads it. */
  size: u32;
  capacity: u32;
  /** With room for one more, in which a key is put together. */
  entries: usize;
  /** Room for a hash table of twice the capacity, which is a power of two. A slot is an entry's address, or 0. */
  slots: usize;
  mask: u32;
  /** The addresses of the data: the keys, and then those to total. */
  data: usize;
  keys: u32;
  totals: u32;
  /** A `Total` for each. */
  kinds: usize;

  get keyWords(): u32 {
    return 2 * this.keys + this.totals;
  }

  entryAt(index: u32): usize {
    return this.entries + ((index * (this.keyWords + 2 + 3 * this.totals)) << 3);
  }

  datumAt(index: u32): Datum {
    return changetype<Datum>(get(this.data, index));
  }
}

function exponentOf(bits: u64): u32 {
  return u32(bits >> 52) & NOT_FINITE;
}

function classOf(kind: Total, datum: Datum): u64 {
  const tag = datum.tag;
  if (tag === Tag.Float && exponentOf(datum.bits) === NOT_FINITE) return NO_CLASS;
  if (kind !== Total.Sum) return tag <= Tag.Text ? tag : NO_CLASS;
  if (tag === Tag.Float)
    return u32(tag) | ((max(exponentOf(datum.bits), 1) / EXPONENTS_PER_CLASS) << 8);
  return tag === Tag.Null || tag === Tag.Integer ? tag : NO_CLASS;
}

/** A float in the unit of its class. */
function wholeOf(bits: u64): i64 {
  const exponent = exponentOf(bits);
  const mantissa = (bits & ((u64(1) << 52) - 1)) | (u64(exponent > 0) << 52);
  const whole = i64(mantissa << u64(max(exponent, 1) % EXPONENTS_PER_CLASS));
  return i64(bits) < 0 ? -whole : whole;
}

function highProduct(left: u64, right: u64): u64 {
  const lower = (left >> 32) * u32(right) + ((u64(u32(left)) * u32(right)) >> 32);
  const upper = u64(u32(left)) * (right >> 32) + u32(lower);
  return (left >> 32) * (right >> 32) + (lower >> 32) + (upper >> 32);
}

function addToSum(sum: usize, term: i64, times: u64): void {
  const sign = u64(term >> 63);
  const low = u64(term) * times;
  const high = times === 1 ? sign : highProduct(term, times) - (sign & times);
  const first = countAt(sum, 0) + low;
  const partial = countAt(sum, 1) + high;
  const second = partial + u64(first < low);
  putCount(sum, 0, first);
  putCount(sum, 1, second);
  putCount(sum, 2, countAt(sum, 2) + sign + u64(partial < high) + u64(second < partial));
}

function addToTotal(total: usize, kind: Total, datum: Datum, times: u64, isFirst: bool): void {
  if (kind === Total.Sum) {
    addToSum(total, datum.tag === Tag.Float ? wholeOf(datum.bits) : i64(datum.bits), times);
    return;
  }
  const better = kind === Total.Least ? Outcome.Less : Outcome.Greater;
  if (isFirst || compareBits(datum.tag, datum.bits, countAt(total, 0)) === better)
    putCount(total, 0, datum.bits);
}

function haveOneKey(entry: usize, other: usize, words: u32): bool {
  for (let word: u32 = 0; word < words; word++)
    if (countAt(entry, word) !== countAt(other, word)) return false;
  return true;
}

/** The slot of the entry with the same key, or the free one where it belongs. */
function slotOf(groups: Groups, entry: usize): usize {
  const words = groups.keyWords;
  let hash: u64 = 0;
  for (let word: u32 = 0; word < words; word++)
    hash = (rotl<u64>(hash, 23) ^ countAt(entry, word)) * 0x9e3779b97f4a7c15;
  let position = u32(((hash ^ (hash >> 32)) * 0x9e3779b97f4a7c15) >> 32);
  while (true) {
    const slot = groups.slots + ((position++ & groups.mask) << 2);
    if (!load<u32>(slot) || haveOneKey(load<u32>(slot), entry, words)) return slot;
  }
}

function grow(groups: Groups): void {
  groups.mask = max(2 * groups.mask + 1, min(FIRST_SLOTS, 2 * groups.capacity) - 1);
  memory.fill(groups.slots, 0, (groups.mask + 1) << 2);
  for (let index: u32 = 0; index < groups.size; index++)
    put(slotOf(groups, groups.entryAt(index)), 0, groups.entryAt(index));
  spend(groups.size);
}

/** Returns false for a datum that has no place in an entry. */
function writeKey(groups: Groups, entry: usize): bool {
  const keys = groups.keys;
  for (let key: u32 = 0; key < keys; key++) {
    const datum = groups.datumAt(key);
    if (datum.tag === Tag.Unknown) return false;
    putCount(entry, 2 * key, datum.bits);
    putCount(entry, 2 * key + 1, datum.tag);
  }
  for (let total: u32 = 0; total < groups.totals; total++) {
    const own = classOf(get(groups.kinds, total), groups.datumAt(keys + total));
    if (own === NO_CLASS) return false;
    putCount(entry, 2 * keys + total, own);
  }
  return true;
}

/** Adds some matches, at least one, to the group of the present data. Returns false if it cannot. */
export function gather(groups: Groups, times: u64): bool {
  const fresh = groups.entryAt(groups.size);
  spend(4 + groups.keyWords);
  if (!writeKey(groups, fresh)) return false;
  if (groups.size < groups.capacity && groups.size << 1 >= groups.mask) grow(groups);
  const slot = slotOf(groups, fresh);
  const isFirst = !load<u32>(slot);
  if (isFirst) {
    if (groups.size === groups.capacity) return false;
    groups.size++;
    store<u32>(slot, fresh);
    memory.fill(fresh + (groups.keyWords << 3), 0, (2 + 3 * groups.totals) << 3);
  }
  const counts = load<u32>(slot) + (groups.keyWords << 3);
  putCount(counts, 0, countAt(counts, 0) + times);
  if (countAt(counts, 0) < times) putCount(counts, 1, countAt(counts, 1) + 1);
  for (let total: u32 = 0; total < groups.totals; total++) {
    const datum = groups.datumAt(groups.keys + total);
    addToTotal(counts + 16 + 24 * total, get(groups.kinds, total), datum, times, isFirst);
  }
  return true;
}
