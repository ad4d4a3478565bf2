// Compares a cell with the value of a test. Numbers are compared by their digits, and so exactly.

import { get } from '../memory';
import { Outcome, Test } from '../protocol';
import { byteAt, DOT, isDigit, MINUS, PLUS, QUOTE, ZERO } from './characters';
import { wordLength, wordText } from './words';

const LOWER_E: u32 = 101;
const LOWER_CASE_BIT: u32 = 32;

/** Larger exponents are all alike. */
const HUGE_EXPONENT: i32 = 100000000;

function outcomeOf(difference: i32): Outcome {
  return difference < 0 ? Outcome.Less : difference ? Outcome.Greater : Outcome.Equal;
}

function compareText(start: usize, end: usize, hasDoubledQuotes: bool, test: usize): Outcome {
  let other: usize = get(test, Test.Text);
  const otherEnd = other + get(test, Test.Length);
  let at = start;
  for (; at < end && other < otherEnd; at++, other++) {
    if (byteAt(at) !== byteAt(other)) return outcomeOf(i32(byteAt(at) - byteAt(other)));
    if (hasDoubledQuotes && byteAt(at) === QUOTE) at++;
  }
  return outcomeOf(i32(at < end) - i32(other < otherEnd));
}

function pastSign(at: usize): usize {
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

/** Compares digits that may have a point among them, and that have the same power as the test's. */
function compareDigits(start: usize, end: usize, test: usize): i32 {
  let other: usize = get(test, Test.Text);
  const otherEnd = other + get(test, Test.Length);
  for (let at = start; at < end; at++) {
    if (byteAt(at) === DOT) continue;
    const digit = other < otherEnd ? byteAt(other++) : ZERO;
    if (byteAt(at) !== digit) return i32(byteAt(at) - digit);
  }
  return -i32(other < otherEnd);
}

function compareNumber(start: usize, end: usize, test: usize): Outcome {
  if (start === end) return Outcome.NotNumber;
  let first = pastSign(start);
  const point = pastDigits(first, end);
  const hasPoint = point < end && byteAt(point) === DOT;
  const digitsEnd = hasPoint ? pastDigits(point + 1, end) : point;
  if (digitsEnd - first === usize(hasPoint)) return Outcome.NotNumber;
  if (digitsEnd < end) {
    const exponent = pastSign(digitsEnd + 1);
    const isExponent = (byteAt(digitsEnd) | LOWER_CASE_BIT) === LOWER_E && exponent < end;
    if (!isExponent || pastDigits(exponent, end) < end) return Outcome.NotNumber;
  }
  while (first < digitsEnd && (byteAt(first) === ZERO || byteAt(first) === DOT)) first++;
  const sign = first === digitsEnd ? 0 : byteAt(start) === MINUS ? -1 : 1;
  const otherSign = i32(get(test, Test.Sign));
  if (!sign || sign !== otherSign) return outcomeOf(sign - otherSign);
  const exponent = digitsEnd < end ? exponentAt(digitsEnd + 1, end) : 0;
  const power = i32(point - first) + i32(first > point) + exponent;
  const difference = power - i32(get(test, Test.Power));
  return outcomeOf(sign * (difference ? difference : compareDigits(first, digitsEnd, test)));
}

export function compareCell(
  start: usize,
  end: usize,
  hasDoubledQuotes: bool,
  test: usize,
): Outcome {
  return get(test, Test.IsNumber)
    ? compareNumber(start, end, test)
    : compareText(start, end, hasDoubledQuotes, test);
}

/** Writes an outcome, as a byte, for each of some stored words. */
export function compareWords(from: u32, to: u32, words: usize, test: usize, outcomes: usize): void {
  for (let index = from; index < to; index++) {
    const word = get(words, index);
    const text = wordText(word);
    store<u8>(outcomes + index, compareCell(text, text + wordLength(word), false, test));
  }
}
