// Reads a cell as a time: a number, or a date in seconds since 1970.

import { get } from '../memory';
import { TIME_BYTES, TimeKind } from '../protocol';
import { Dated, nanoseconds, readDate, seconds } from './dates';
import {
  isInteger,
  power,
  readDecimal,
  rewindDigits,
  SURE_DIGITS,
  sign,
  significantDigits,
  takeDigits,
} from './decimals';
import { wordLength, wordText } from './words';

/** A fraction has this many decimals, and counts up to `ONE`. */
const DECIMALS = 18;
export const ONE: u64 = 1_000_000_000_000_000_000;

// What `readTime` has found. The fraction is never negative.
let whole: i64 = 0;
let fraction: u64 = 0;

function readNumber(): TimeKind {
  if (sign && power > 19) return TimeKind.None;
  rewindDigits();
  whole = takeDigits(sign ? power : 0);
  if (whole < 0) return TimeKind.None;
  fraction = isInteger ? 0 : takeDigits(DECIMALS + min(power, 0));
  if (sign < 0) {
    whole = -whole - i64(fraction > 0);
    if (fraction) fraction = ONE - fraction;
  }
  return isInteger || significantDigits() <= SURE_DIGITS ? TimeKind.Number : TimeKind.LongNumber;
}

export function readTime(start: usize, end: usize): TimeKind {
  if (readDecimal(start, end)) return readNumber();
  const found = readDate(start, end);
  if (found !== Dated.Yes) return found === Dated.Unclear ? TimeKind.UnclearDate : TimeKind.None;
  whole = seconds;
  fraction = u64(nanoseconds) * 1_000_000_000;
  return TimeKind.Date;
}

/** Writes a time, and its kind as a byte, for each of some stored words. */
export function readTimes(from: u32, to: u32, words: usize, times: usize, kinds: usize): void {
  for (let index = from; index < to; index++) {
    const word = get(words, index);
    store<u8>(kinds + index, readTime(wordText(word), wordText(word) + wordLength(word)));
    store<u64>(times + index * TIME_BYTES, fraction);
    store<i64>(times + index * TIME_BYTES, whole, 8);
  }
}
