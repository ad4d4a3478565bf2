// Reads cells as data. Those that take more than 64 bits or one rounding are left as `Tag.Unknown`.

import { get, putCount } from '../memory';
import { Tag } from '../protocol';
import { byteAt, MINUS } from './characters';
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

/** Powers of ten up to this are doubles. */
const EXACT_POWER = 22;
const LATEST_SECOND: i64 = 9_000_000_000;

let bits: u64 = 0;

function readInteger(): Tag {
  if (sign && power > 19) return Tag.Unknown;
  const magnitude = i64(takeDigits(sign ? power : 0));
  bits = sign * magnitude;
  return magnitude < 0 ? Tag.Unknown : Tag.Integer;
}

function readFloat(isNegative: bool): Tag {
  const digits = significantDigits();
  const exponent = sign ? power - digits : 0;
  if (digits > SURE_DIGITS || abs(exponent) > EXACT_POWER) return Tag.Unknown;
  let scale: f64 = 1;
  for (let left = abs(exponent); left > 0; left--) scale *= 10;
  const whole = f64(takeDigits(digits));
  const magnitude = exponent < 0 ? whole / scale : whole * scale;
  bits = reinterpret<u64>(isNegative ? -magnitude : magnitude);
  return Tag.Float;
}

function readCell(start: usize, end: usize): Tag {
  bits = 0;
  if (start === end) return Tag.Null;
  if (readDecimal(start, end)) {
    rewindDigits();
    return isInteger ? readInteger() : readFloat(byteAt(start) === MINUS);
  }
  if (readDate(start, end) !== Dated.Yes || abs(seconds) > LATEST_SECOND) return Tag.Unknown;
  bits = seconds * 1_000_000_000 + nanoseconds;
  return Tag.Date;
}

/** Writes a tag as a byte, and 64 bits, for each of some stored words. */
export function readCells(from: u32, to: u32, words: usize, tags: usize, out: usize): void {
  for (let index = from; index < to; index++) {
    const word = get(words, index);
    store<u8>(tags + index, readCell(wordText(word), wordText(word) + wordLength(word)));
    putCount(out, index, bits);
  }
}
