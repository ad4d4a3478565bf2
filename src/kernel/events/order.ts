// Puts rows in the order of their times, and turns them into events. A row's time is a token: a
// plain number, or a word whose time is in `times`.

import { bump, get, put } from '../memory';
import { DIGIT_BITS, Filled, TIME_BYTES, WORD_BIT } from '../protocol';
import { ONE } from '../text/times';
import { eventAt } from './event';

function wholeOf(token: u32, times: usize): i64 {
  return token < u32(WORD_BIT) ? i64(token) : load<i64>(times + (token - WORD_BIT) * TIME_BYTES, 8);
}

function fractionOf(token: u32, times: usize): u64 {
  return token < u32(WORD_BIT) ? 0 : load<u64>(times + (token - WORD_BIT) * TIME_BYTES);
}

/** One of the four 32-bit parts by which times are sorted, from the least on. */
function limbOf(token: u32, times: usize, limb: u32): u32 {
  const half = limb < 2 ? fractionOf(token, times) : u64(wholeOf(token, times) ^ i64.MIN_VALUE);
  return u32(half >> u64((limb & 1) << 5));
}

function isEarlier(left: u32, right: u32, times: usize): bool {
  const whole = wholeOf(left, times);
  if (whole !== wholeOf(right, times)) return whole < wholeOf(right, times);
  return fractionOf(left, times) < fractionOf(right, times);
}

/** Numbers the pairs of a key and a row. Returns how many rows are earlier than the one before. */
export function numberRows(from: u32, to: u32, tokens: usize, times: usize, pairs: usize): u32 {
  let falls: u32 = 0;
  for (let row = from; row < to; row++) {
    put(pairs, 2 * row + 1, row);
    if (row) falls += u32(isEarlier(get(tokens, row), get(tokens, row - 1), times));
  }
  return falls;
}

/** Gives each pair a limb of its row's time as its key. Returns the bits in which some differ from row 0's. */
export function keyRows(
  from: u32,
  to: u32,
  tokens: usize,
  times: usize,
  pairs: usize,
  limb: u32,
): i32 {
  const first = limbOf(get(tokens, 0), times, limb);
  let differing: u32 = 0;
  for (let at = from; at < to; at++) {
    const key = limbOf(get(tokens, get(pairs, 2 * at + 1)), times, limb);
    put(pairs, 2 * at, key);
    differing |= key ^ first;
  }
  return differing;
}

function bucketOf(buckets: usize, key: u32, shift: u32): usize {
  return buckets + (((key >> shift) & ((1 << DIGIT_BITS) - 1)) << 2);
}

/** Without `out`, it only counts. */
export function dealByDigit(
  from: u32,
  to: u32,
  pairs: usize,
  shift: u32,
  cursors: usize,
  out: usize,
): void {
  for (let at = from; at < to; at++) {
    const pair = load<u64>(pairs + (at << 3));
    const position = bump(bucketOf(cursors, u32(pair), shift));
    if (out) store<u64>(out + (position << 3), pair);
  }
}

/**
 * Appends the events of some sorted rows: none for a loop, and one each way from `firstDoubled` on.
 * Their rows go to `rows`, unless that is 0. Until `closeWindows`, an event's `beyond` holds the token of its time.
 */
export function fillEvents(
  from: u32,
  to: u32,
  pairs: usize,
  ends: usize,
  firstDoubled: u32,
  tokens: usize,
  times: usize,
  keepsTies: bool,
  events: usize,
  rows: usize,
  filled: usize,
): void {
  let count = get(filled, Filled.Events);
  for (let at = from; at < to; at++) {
    const row = get(pairs, 2 * at + 1);
    if (get(ends, 2 * row) === get(ends, 2 * row + 1)) continue;
    bump(filled + (Filled.Rows << 2));
    const token = get(tokens, row);
    const isTied = count > 0 && !isEarlier(eventAt(events, count - 1).beyond, token, times);
    const moment = isTied && keepsTies ? eventAt(events, count - 1).moment : count;
    if (isTied)
      put(filled, Filled.Tied, get(filled, Filled.Tied) + 2 - get(filled, Filled.IsLastTied));
    put(filled, Filled.IsLastTied, u32(isTied));
    for (let way: u32 = 0; way <= u32(row >= firstDoubled); way++) {
      if (rows) put(rows, count, row);
      const event = eventAt(events, count++);
      event.source = get(ends, 2 * row + way);
      event.target = get(ends, 2 * row + 1 - way);
      event.moment = moment;
      event.beyond = token;
    }
  }
  put(filled, Filled.Events, count);
}

/** A window is stored like a time, but its whole part has no sign. */
function isWithin(first: u32, last: u32, times: usize, window: usize): bool {
  const borrows = fractionOf(last, times) < fractionOf(first, times);
  const whole = u64(wholeOf(last, times) - wholeOf(first, times)) - u64(borrows);
  if (whole !== load<u64>(window, 8)) return whole < load<u64>(window, 8);
  return (
    fractionOf(last, times) + (borrows ? ONE : 0) - fractionOf(first, times) <= load<u64>(window)
  );
}

export function closeWindows(
  from: u32,
  to: u32,
  events: usize,
  count: u32,
  times: usize,
  window: usize,
): void {
  let beyond = from ? eventAt(events, from - 1).beyond : 0;
  for (let index = from; index < to; index++) {
    const event = eventAt(events, index);
    while (beyond < count && isWithin(event.beyond, eventAt(events, beyond).beyond, times, window))
      beyond++;
    event.beyond = beyond;
  }
}
