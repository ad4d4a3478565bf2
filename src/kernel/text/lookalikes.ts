// Finds ids that are kept apart although they look like one. `cells` has each word's degree, and a
// word of degree 0 is no vertex.

import { cellOf } from '../build/rank';
import { get, put } from '../memory';
import { byteAt, DOT, isBlank, MINUS, PLUS, ZERO } from './characters';
import { digitsEnd, firstDigit, power, readDecimal, sign } from './decimals';
import { MAX_DIGITS, numberFromText } from './digits';
import { chunkAt, LOWER_CASE_BITS, MULTIPLIER, wordLength, wordText } from './words';

const HIGH_BITS: u64 = 0x8080808080808080;

// What `trim` has left of a word.
let start: usize = 0;
let end: usize = 0;

function trim(word: usize): void {
  start = wordText(word);
  end = start + wordLength(word);
  while (start < end && isBlank(byteAt(start))) start++;
  while (start < end && isBlank(byteAt(end - 1))) end--;
}

/** The number that a word such as 12.0, 012, 1.2e+01 or " 12" stands for, if a token can; or -1. */
export function paddedNumber(word: usize): i32 {
  trim(word);
  if (!readDecimal(start, end) || byteAt(start) === MINUS) return -1;
  if (sign && u32(power - 1) >= MAX_DIGITS) return -1;
  let number: i32 = 0;
  let places = sign ? power : 0;
  for (let at = firstDigit; at < digitsEnd; at++) {
    if (byteAt(at) === DOT) continue;
    if (places-- > 0) number = 10 * number + i32(byteAt(at) - ZERO);
    else if (byteAt(at) !== ZERO) return -1;
  }
  for (; places > 0; places--) number *= 10;
  return number;
}

/** The index of a word such as 1.23457E+11, whose exponent stands for digits that are not there; or -1. */
export function findRoundedNumber(words: usize, count: u32, cells: usize): i32 {
  for (let index: u32 = 0; index < count; index++) {
    trim(get(words, index));
    if (!get(cells, index) || !readDecimal(start, end) || power <= i32(MAX_DIGITS)) continue;
    const hasExponent = digitsEnd < end && byteAt(digitsEnd + 1) === PLUS;
    if (hasExponent && i32(digitsEnd - firstDigit) <= power) return index;
  }
  return -1;
}

/** The index of a word whose padded number is a token too, or -1. */
export function findPaddedNumber(
  words: usize,
  count: u32,
  cells: usize,
  largest: u32,
  numbers: usize,
  slotMask: u32,
): i32 {
  for (let index: u32 = 0; index < count; index++) {
    const number = u32(paddedNumber(get(words, index)));
    // A number that is a word as it stands has been kept apart on purpose.
    const word = get(words, index);
    const isPadded = numberFromText(wordText(word), wordLength(word)) < 0;
    if (number > largest || !isPadded || !get(cells, index)) continue;
    if (load<u32>(cellOf(number, numbers, slotMask, 0))) return index;
  }
  return -1;
}

/**
 * Lists the indexes of words that the caller should compare: pairs that may differ only in padding
 * and in the case of ASCII letters, and words that are not ASCII. `slots` is zeroed room for twice
 * the words. Returns how many it has listed, which is at most `room` + 1.
 */
export function listLookalikes(
  words: usize,
  count: u32,
  cells: usize,
  slots: usize,
  slotMask: u32,
  out: usize,
  room: u32,
): u32 {
  let listed: u32 = 0;
  for (let index: u32 = 0; index < count && listed < room; index++) {
    if (!get(cells, index)) continue;
    trim(get(words, index));
    let hash = u64(end - start);
    let bits: u64 = 0;
    for (let at = start; at < end; at += 8) {
      const chunk = chunkAt(at, u32(end - at));
      bits |= chunk;
      hash = (hash ^ (chunk | LOWER_CASE_BITS)) * MULTIPLIER;
      hash ^= hash >> 32;
    }
    const key = u32((hash * MULTIPLIER) >> 32);
    let slot = key & slotMask;
    while (get(slots, 2 * slot + 1) && get(slots, 2 * slot) !== key) slot = (slot + 1) & slotMask;
    const earlier = get(slots, 2 * slot + 1);
    if (earlier) put(out, listed++, earlier - 1);
    if (earlier || bits & HIGH_BITS) put(out, listed++, index);
    put(slots, 2 * slot, key);
    put(slots, 2 * slot + 1, index + 1);
  }
  return listed;
}
