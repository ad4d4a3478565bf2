// The word table: open addressing over slots of (hash, address of the word). A stored word is
// its index, its length and its bytes.

import { get, put } from '../memory';
import { Pending, Spelling, WORD_BIT } from '../protocol';
import { byteAt, QUOTE } from './characters';
import { numberFromText } from './digits';

const HEADER_BYTES: u32 = 8;
const LARGE_TABLE: u32 = 1 << 16;
const PREFETCHED_WORDS: u32 = 64;
export const LOWER_CASE_BITS: u64 = 0x2020202020202020;
export const MULTIPLIER: u64 = 0x9e3779b97f4a7c15;

export function wordLength(word: usize): u32 {
  return get(word, 1);
}

export function wordText(word: usize): usize {
  return word + HEADER_BYTES;
}

/** The next eight bytes, with those past the text's end zeroed. */
export function chunkAt(text: usize, bytesLeft: u32): u64 {
  const chunk = load<u64>(text);
  return bytesLeft >= 8 ? chunk : chunk & ((u64(1) << u64(bytesLeft << 3)) - 1);
}

function hashText(text: usize, length: u32): u32 {
  let hash = u64(length);
  for (let at: u32 = 0; at < length; at += 8) {
    hash = (hash ^ chunkAt(text + at, length - at)) * MULTIPLIER;
    hash ^= hash >> 32;
  }
  return u32((hash * MULTIPLIER) >> 32);
}

function spells(word: usize, text: usize, length: u32): bool {
  if (wordLength(word) !== length) return false;
  for (let at: u32 = 0; at < length; at += 8) {
    if (chunkAt(wordText(word) + at, length - at) !== chunkAt(text + at, length - at)) return false;
  }
  return true;
}

/** Halves doubled quotes in place and returns the new length. */
function unescapeQuotes(text: usize, length: u32): u32 {
  let out = text;
  for (let at = text; at < text + length; at++) {
    store<u8>(out++, byteAt(at));
    if (byteAt(at) === QUOTE) at++;
  }
  return u32(out - text);
}

/**
 * Touches the slots and words that some pending ones will need, so that their cache misses overlap.
 * What it loads goes to the cells that await the tokens, or it would be optimised away.
 */
function prefetchWords(pending: usize, count: u32, slots: usize, slotMask: u32): void {
  const end = pending + count * (Pending.Cells << 2);
  for (let entry = pending; entry < end; entry += Pending.Cells << 2) {
    const hash = hashText(get(entry, Pending.Start), get(entry, Pending.Length));
    store<u32>(get(entry, Pending.Target), hash & slotMask);
  }
  for (let entry = pending; entry < end; entry += Pending.Cells << 2) {
    const target = get(entry, Pending.Target);
    store<u32>(target, load<u32>(get(slots, 2 * load<u32>(target) + 1)));
  }
}

/**
 * Gives each pending word its token. The caller has made room for all of them to be new.
 * `state` holds the number of words, the address for the next one, and whether two tokens have one text.
 */
export function internWords(
  pending: usize,
  count: u32,
  slots: usize,
  slotMask: u32,
  words: usize,
  state: usize,
): void {
  for (let index: u32 = 0; index < count; index++) {
    const entry = pending + index * (Pending.Cells << 2);
    if (slotMask >= LARGE_TABLE && index % PREFETCHED_WORDS === 0)
      prefetchWords(entry, min(PREFETCHED_WORDS, count - index), slots, slotMask);
    const target = get(entry, Pending.Target);
    const text = get(entry, Pending.Start);
    let length = get(entry, Pending.Length);
    const spelling = get(entry, Pending.Spelling);
    if (spelling === Spelling.DoubledQuotes) length = unescapeQuotes(text, length);
    const number = numberFromText(text, length);
    if (number >= 0 && spelling !== Spelling.Apart) {
      store<u32>(target, number);
      continue;
    }
    const hash = hashText(text, length);
    const slot = slotOf(text, length, hash, slots, slotMask);
    let word = get(slot, 1);
    if (spelling === Spelling.Apart && (word || number >= 0)) put(state, 2, 1);
    if (!word || spelling === Spelling.Apart) word = storeWord(text, length, words, state);
    if (!get(slot, 1)) {
      put(slot, 0, hash);
      put(slot, 1, word);
    }
    store<u32>(target, get(word, 0) | u32(WORD_BIT));
  }
}

/** The slot that holds the first word with this text, or the free one where it would go. */
function slotOf(text: usize, length: u32, hash: u32, slots: usize, slotMask: u32): usize {
  let slot = hash & slotMask;
  let word = get(slots, 2 * slot + 1);
  while (word && !(get(slots, 2 * slot) === hash && spells(word, text, length))) {
    slot = (slot + 1) & slotMask;
    word = get(slots, 2 * slot + 1);
  }
  return slots + (slot << 3);
}

/** The index of the first word with this text, or -1. */
export function findWord(text: usize, length: u32, slots: usize, slotMask: u32): i32 {
  const word = get(slotOf(text, length, hashText(text, length), slots, slotMask), 1);
  return word ? i32(get(word, 0)) : -1;
}

function storeWord(text: usize, length: u32, words: usize, state: usize): u32 {
  const index = get(state, 0);
  const word = get(state, 1);
  put(word, 0, index);
  put(word, 1, length);
  memory.copy(wordText(word), text, length);
  put(words, index, word);
  put(state, 0, index + 1);
  put(state, 1, word + HEADER_BYTES + ((length + 3) & ~3));
  return word;
}

/** Moves slots of (hash, value other than 0) into a larger table. */
export function rehash(slots: usize, from: u32, to: u32, larger: usize, largerMask: u32): void {
  for (let old = from; old < to; old++) {
    if (!get(slots, 2 * old + 1)) continue;
    let slot = get(slots, 2 * old) & largerMask;
    while (get(larger, 2 * slot + 1)) slot = (slot + 1) & largerMask;
    store<u64>(larger + (slot << 3), load<u64>(slots + (old << 3)));
  }
}

export function longestWord(words: usize, count: u32): u32 {
  let longest: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    longest = max(longest, wordLength(get(words, index)));
  }
  return longest;
}
