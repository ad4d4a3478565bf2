// Reads the dates that common/values.ts describes.

import { byteAt, COMMA, DOT, isDigit, MINUS, PLUS, SPACE, ZERO } from './characters';

const SLASH: u32 = 47;
const COLON: u32 = 58;
const LETTER_T: u32 = 84;
const LETTER_Z: u32 = 90;

// Words, with the first letter in the lowest byte.
const AM: u32 = 0x4d41;
const PM: u32 = 0x4d50;
const UTC: u32 = 0x435455;

export const enum Dated {
  No,
  Yes,
  Unclear,
}

// The instant that `readDate` has found, since 1970.
export let seconds: i64 = 0;
export let nanoseconds: u32 = 0;

// The text being read, and the length of the last number in it.
let at: usize = 0;
let end: usize = 0;
let digits: u32 = 0;

function accept(word: u32, bytes: u32 = 1): bool {
  const isNext = at + bytes <= end && (load<u32>(at) ^ word) << (32 - (bytes << 3)) === 0;
  if (isNext) at += bytes;
  return isNext;
}

/** A word that may have a space before it. */
function acceptSpaced(word: u32, bytes: u32 = 1): bool {
  return accept(word, bytes) || accept((word << 8) | SPACE, bytes + 1);
}

function readNumber(most: u32): i32 {
  let number: i32 = 0;
  for (digits = 0; digits < most && at < end && isDigit(byteAt(at)); digits++)
    number = 10 * number + i32(byteAt(at++) - ZERO);
  return number;
}

/** Returns whether the rest of the text is a zone or nothing. */
function readZone(): bool {
  const sign = acceptSpaced(PLUS) ? 1 : acceptSpaced(MINUS) ? -1 : 0;
  if (!sign) return at === end || ((acceptSpaced(LETTER_Z) || acceptSpaced(UTC, 3)) && at === end);
  seconds -= sign * 3600 * readNumber(2);
  if (digits < 2 || at === end) return digits === 2;
  accept(COLON);
  seconds -= sign * 60 * readNumber(2);
  return digits === 2 && at === end;
}

/** Returns whether there is one. Digits past the ninth are dropped. */
function readFraction(): bool {
  nanoseconds = readNumber(9);
  for (let place = digits; place < 9; place++) nanoseconds *= 10;
  while (at < end && isDigit(byteAt(at))) at++;
  return digits > 0;
}

/** Returns whether the rest of the text is a time of day. */
function readTime(): bool {
  if (!accept(LETTER_T) && !accept(SPACE)) return false;
  let hour = readNumber(2);
  if (!digits || hour > 24 || !accept(COLON)) return false;
  const minute = readNumber(2);
  if (digits < 2 || minute > 59) return false;
  if (accept(COLON)) {
    seconds = readNumber(2);
    if (digits < 2 || seconds > 60) return false;
    if ((accept(DOT) || accept(COMMA)) && !readFraction()) return false;
  }
  const half = acceptSpaced(AM, 2) ? 0 : acceptSpaced(PM, 2) ? 12 : -1;
  if (half >= 0 && hour > 12) return false;
  if (half >= 0) hour = (hour % 12) + half;
  seconds += 60 * (60 * hour + minute);
  return readZone();
}

/** Counts from an arbitrary day. Its years start in March, so that a leap day comes last. */
function dayNumber(year: i32, month: i32, day: i32): i32 {
  const years = year + 400 - i32(month < 3);
  const daysBefore = (153 * ((month + 9) % 12) + 2) / 5;
  return 365 * years + years / 4 - years / 100 + years / 400 + daysBefore + day;
}

function addDay(year: i32, month: i32, day: i32): Dated {
  if (month < 1 || month > 12 || day < 1) return Dated.No;
  const number = dayNumber(year, month, day);
  if (number >= dayNumber(year + month / 12, (month % 12) + 1, 1)) return Dated.No;
  seconds += i64(number - dayNumber(1970, 1, 1)) * 86400;
  return Dated.Yes;
}

export function readDate(start: usize, stop: usize): Dated {
  at = start;
  end = stop;
  seconds = nanoseconds = 0;
  const first = readNumber(4);
  const firstDigits = digits;
  const mark = byteAt(at);
  if (!digits || !(accept(MINUS) || accept(SLASH) || accept(DOT))) return Dated.No;
  const second = readNumber(2);
  if (!digits || !accept(mark)) return Dated.No;
  const third = readNumber(4);
  const thirdDigits = digits;
  if (!digits || (at < end && !readTime())) return Dated.No;
  if (firstDigits === 4 && thirdDigits <= 2 && mark !== DOT) return addDay(first, second, third);
  if (firstDigits > 2) return Dated.No;
  if (thirdDigits === 2 && mark === SLASH) return Dated.Unclear;
  if (thirdDigits < 4 || !addDay(third, min(first, second), max(first, second))) return Dated.No;
  return first !== second && max(first, second) <= 12 ? Dated.Unclear : Dated.Yes;
}
