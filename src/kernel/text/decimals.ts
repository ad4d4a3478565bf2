// Reads a number's spelling, and compares it with others by their digits.

import { get } from '../memory';
import { Decimal } from '../protocol';
import { byteAt, DOT, isDigit, LOWER_CASE_BIT, MINUS, PLUS, ZERO } from './characters';

const LOWER_E: u32 = 101;

/** Larger exponents are all alike. */
const HUGE_EXPONENT: i32 = 100000000;

/** A number of up to so many digits is the shortest spelling of its double. */
export const SURE_DIGITS = 15;

// What `readDecimal` has found: sign × 0.digits × 10^power. The digits may have a point among them.
export let sign: i32 = 0;
export let power: i32 = 0;
export let firstDigit: usize = 0;
export let digitsEnd: usize = 0;
export let isInteger = false;

export function pastSign(at: usize): usize {
  return at + u32(byteAt(at) === MINUS || byteAt(at) === PLUS);
}

function pastDigits(start: usize, end: usize): usize {
  let at = start;
  while (at < end && isDigit(byteAt(at))) at++;
  return at;
}

function exponentAt(start: usize, end: usize): i32 {
  let exponent: i32 = 0;
  for (let at = pastSign(start); at < end; at++)
    exponent = min(10 * exponent + i32(byteAt(at) - ZERO), HUGE_EXPONENT);
  return byteAt(start) === MINUS ? -exponent : exponent;
}

/** Returns whether the text is a number. */
export function readDecimal(start: usize, end: usize): bool {
  if (start === end) return false;
  let first = pastSign(start);
  const point = pastDigits(first, end);
  const hasPoint = point < end && byteAt(point) === DOT;
  const last = hasPoint ? pastDigits(point + 1, end) : point;
  if (last - first === usize(hasPoint)) return false;
  if (last < end) {
    const exponent = pastSign(last + 1);
    const isExponent = (byteAt(last) | LOWER_CASE_BIT) === LOWER_E && exponent < end;
    if (!isExponent || pastDigits(exponent, end) < end) return false;
  }
  while (first < last && (byteAt(first) === ZERO || byteAt(first) === DOT)) first++;
  sign = first === last ? 0 : byteAt(start) === MINUS ? -1 : 1;
  power = i32(point - first) + i32(first > point) + (last < end ? exponentAt(last + 1, end) : 0);
  firstDigit = first;
  digitsEnd = last;
  isInteger = point === end;
  return true;
}

let nextDigit: usize = 0;

export function rewindDigits(): void {
  nextDigit = firstDigit;
}

/** Takes digits from the number that has been read, and zeros once those run out. */
export function takeDigits(count: i32): u64 {
  let number: u64 = 0;
  for (let left = count; left > 0; left--) {
    if (nextDigit < digitsEnd && byteAt(nextDigit) === DOT) nextDigit++;
    number = 10 * number + (nextDigit < digitsEnd ? byteAt(nextDigit++) - ZERO : 0);
  }
  return number;
}

export function significantDigits(): i32 {
  let digits = 0;
  let upToLast = 0;
  for (let at = firstDigit; at < digitsEnd; at++) {
    digits += i32(byteAt(at) !== DOT);
    if (byteAt(at) > ZERO) upToLast = digits;
  }
  return upToLast;
}

/** Positive if the number that was read is the larger, and negative if the `Decimal` is. */
export function compareDecimal(decimal: usize): i32 {
  const otherSign = i32(get(decimal, Decimal.Sign));
  if (!sign || sign !== otherSign) return sign - otherSign;
  const difference = power - i32(get(decimal, Decimal.Power));
  if (difference) return sign * difference;
  let other: usize = get(decimal, Decimal.Digits);
  const otherEnd = other + get(decimal, Decimal.Length);
  for (let at = firstDigit; at < digitsEnd; at++) {
    if (byteAt(at) === DOT) continue;
    const digit = other < otherEnd ? byteAt(other++) : ZERO;
    if (byteAt(at) !== digit) return sign * i32(byteAt(at) - digit);
  }
  return -sign * i32(other < otherEnd);
}
