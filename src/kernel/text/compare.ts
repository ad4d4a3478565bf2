// Compares a cell with the value of a test, by the rules of common/values.ts.

import { get } from '../memory';
import { Comparison, Decimal, Instant, Outcome, Test } from '../protocol';
import { byteAt, LOWER_CASE_BIT, MINUS, QUOTE } from './characters';
import { Dated, nanoseconds, readDate, seconds } from './dates';
import { compareDecimal, isInteger, pastSign, readDecimal } from './decimals';
import { chunkAt, LOWER_CASE_BITS, wordLength, wordText } from './words';

// Words, with the first letter in the lowest byte.
const TRUE: u64 = 0x65757274;
const FALSE: u64 = 0x65736c6166;
const INFINITY: u64 = 0x7974696e69666e69;

function outcomeOf(difference: i32): Outcome {
  return difference < 0 ? Outcome.Less : difference ? Outcome.Greater : Outcome.Equal;
}

/** Whether the text is the first `length` letters of a word, in any case. */
function spells(start: usize, end: usize, word: u64, length: u32): bool {
  if (end - start !== length) return false;
  return ((chunkAt(start, length) | LOWER_CASE_BITS) ^ word) << u64(64 - (length << 3)) === 0;
}

function compareText(start: usize, end: usize, hasDoubledQuotes: bool, test: usize): Outcome {
  const isBoolean =
    get(test, Test.Comparison) === Comparison.Boolean &&
    (spells(start, end, TRUE, 4) || spells(start, end, FALSE, 5));
  const lowered = isBoolean ? LOWER_CASE_BIT : 0;
  let other: usize = get(test, Test.Value);
  const otherEnd = other + get(test, Test.Length);
  let at = start;
  for (; at < end && other < otherEnd; at++, other++) {
    const byte = byteAt(at) | lowered;
    if (byte !== byteAt(other)) return outcomeOf(i32(byte - byteAt(other)));
    if (hasDoubledQuotes && byte === QUOTE) at++;
  }
  return outcomeOf(i32(at < end) - i32(other < otherEnd));
}

/** For a cell that is neither a number nor a date. */
function compareInfinity(start: usize, end: usize, test: usize): Outcome {
  const word = pastSign(start);
  if (!spells(word, end, INFINITY, 3) && !spells(word, end, INFINITY, 8))
    return Outcome.Incomparable;
  return outcomeOf((byteAt(start) === MINUS ? -1 : 1) - i32(get(test, Test.InfiniteSign)));
}

/** A fraction is never turned into a double. It is compared with the ends of those that equal the value. */
function compareNumber(start: usize, end: usize, test: usize): Outcome {
  if (!readDecimal(start, end)) return compareInfinity(start, end, test);
  const exact: usize = get(test, Test.Value);
  if (isInteger) return outcomeOf(compareDecimal(exact));
  const least = exact + (Decimal.Cells << 2);
  const most = least + (Decimal.Cells << 2);
  if (compareDecimal(least) < i32(get(least, Decimal.IsOutside))) return Outcome.Less;
  return compareDecimal(most) > -i32(get(most, Decimal.IsOutside))
    ? Outcome.Greater
    : Outcome.Equal;
}

function compareDate(start: usize, end: usize, test: usize): Outcome {
  const found = readDate(start, end);
  if (found === Dated.No) return compareInfinity(start, end, test);
  if (found === Dated.Unclear) return Outcome.UnclearDate;
  const instant: usize = get(test, Test.Value);
  const other = load<i64>(instant + (Instant.Seconds << 2));
  if (seconds !== other) return seconds < other ? Outcome.Less : Outcome.Greater;
  return outcomeOf(i32(nanoseconds - get(instant, Instant.Nanoseconds)));
}

export function compareCell(
  start: usize,
  end: usize,
  hasDoubledQuotes: bool,
  test: usize,
): Outcome {
  const comparison = get(test, Test.Comparison);
  if (comparison === Comparison.Number) return compareNumber(start, end, test);
  if (comparison === Comparison.Date) return compareDate(start, end, test);
  return compareText(start, end, hasDoubledQuotes, test);
}

/** Writes an outcome, as a byte, for each of some stored words. */
export function compareWords(from: u32, to: u32, words: usize, test: usize, outcomes: usize): void {
  for (let index = from; index < to; index++) {
    const word = get(words, index);
    const text = wordText(word);
    store<u8>(outcomes + index, compareCell(text, text + wordLength(word), false, test));
  }
}
