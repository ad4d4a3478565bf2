// The commonest lines, in a loop of their own: two numbers of up to eight digits with one byte between,
// and then the line's end or columns that are not read. Line feeds are found 64 bytes at a time, so no
// line waits for the one before it. Both numbers are checked and converted in one vector, a half each.

import { PAIR_FORM_BYTES, PAIR_STOPS } from '../protocol';
import { byteAt, CR, DOT, LF, positionsOf, QUOTE, ZERO } from './characters';

const BLOCK_BYTES: u32 = 64;
const CRLF: u32 = CR | (LF << 8);
const EACH_BYTE: u64 = 0x0101010101010101;

// A form is three vectors, for the eight bytes up to each number's end: the least that a byte may be,
// by how much it may exceed that, and its bits that count. A form of zeros lets no line pass.
const LEAST = 0;
const RANGE = 16;
const VALUE_BITS = 32;

/** The stops are the first two bytes that are no digits, counted from the line's second byte. */
function formFor(forms: usize, firstStop: u32, secondStop: u32): usize {
  return forms + (firstStop * PAIR_STOPS + secondStop) * PAIR_FORM_BYTES;
}

function writeHalf(half: usize, digits: u32): void {
  const shift = u64(64 - (digits << 3));
  const ones = EACH_BYTE << shift;
  // With a leading zero, an id is a word.
  const leading = u64(digits > 1) << shift;
  store<u64>(half, ones * ZERO + leading, LEAST);
  store<u64>(half, ~(ones * 0xff) + ones * 9 - leading, RANGE);
  store<u64>(half, ones * 0x0f, VALUE_BITS);
}

/** Writes a form for each pair of lengths into zeroed memory. */
export function writePairForms(forms: usize): void {
  for (let first: u32 = 1; first <= 8; first++) {
    for (let second: u32 = 1; second <= 8; second++) {
      const form = formFor(forms, first - 1, first + second);
      writeHalf(form, first);
      writeHalf(form + 8, second);
    }
  }
}

// V8 would build a constant vector anew for each line. One that is read from here stays in a register.
let toTop = i8x16.splat(0);
let topDigits = i8x16.splat(0);
let tens = i8x16.splat(0);
let hundreds = i8x16.splat(0);
let myriads = i8x16.splat(0);

export function preparePairs(): void {
  // The digits become the ten largest signed bytes.
  toTop = i8x16.splat(i8(118 - ZERO));
  topDigits = i8x16.splat(118);
  tens = i16x8.splat((10 << 8) + 1);
  hundreds = i32x4.splat((1 << 16) + 100);
  myriads = i32x4.splat((1 << 16) + 10_000);
}

function lineFeedsIn(block: usize): u64 {
  const low = positionsOf(v128.load(block), LF) | (positionsOf(v128.load(block, 16), LF) << 16);
  const high =
    positionsOf(v128.load(block, 32), LF) | (positionsOf(v128.load(block, 48), LF) << 16);
  return u64(low) | (u64(high) << 32);
}

/** Quotes, and carriage returns that end a line by themselves. */
function oddBytes(text: usize): v128 {
  const bytes = v128.load(text);
  const isBeforeLineFeed = i8x16.eq(v128.load(text, 1), i8x16.splat(i8(LF)));
  const isLoneReturn = v128.andnot(i8x16.eq(bytes, i8x16.splat(i8(CR))), isBeforeLineFeed);
  return v128.or(isLoneReturn, i8x16.eq(bytes, i8x16.splat(i8(QUOTE))));
}

function hasOddByte(block: usize): bool {
  const low = v128.or(oddBytes(block), oddBytes(block + 16));
  return v128.any_true(v128.or(low, v128.or(oddBytes(block + 32), oddBytes(block + 48))));
}

/** False if a cell starts with a digit from 1 to 9, or with 0 and a point before that. */
export function mayBeZero(cell: usize): bool {
  const hasPoint = u32(load<u16>(cell)) === (ZERO | (DOT << 8));
  return byteAt(cell + (u32(hasPoint) << 1)) - ZERO - 1 >= 9;
}

/** The start of the line at which `parsePairs` has stopped. */
export let pairsEnd: usize = 0;

/**
 * Reads lines for as long as their numbers are followed by these two bytes, where a carriage return
 * stands for CRLF. With `stopsAtZero` their third cell must plainly be no 0. Returns the end of the rows.
 */
export function parsePairs(
  start: usize,
  end: usize,
  rows: usize,
  forms: usize,
  afterFirst: u32,
  afterSecond: u32,
  stopsAtZero: bool,
): usize {
  const expected = afterFirst | ((afterSecond === CR ? CRLF : afterSecond) << 8);
  const compared: u32 = afterSecond === CR ? 0xffffff : 0xffff;
  const hasMoreColumns = afterSecond !== LF && afterSecond !== CR;
  const lift = toTop;
  const top = topDigits;
  const ten = tens;
  const hundred = hundreds;
  const myriad = myriads;
  let line = start;
  let row = rows;
  for (let block = start; block + BLOCK_BYTES <= end; block += BLOCK_BYTES) {
    if (hasMoreColumns) if (hasOddByte(block)) break;
    for (let lineFeeds = lineFeedsIn(block); lineFeeds; lineFeeds &= lineFeeds - 1) {
      const nonDigits = i8x16.gt_s(top, i8x16.add(v128.load(line, 1), lift));
      const stops = i8x16.bitmask(nonDigits) | (3 << 16);
      const firstStop = ctz(stops);
      const secondStop = ctz(stops & (stops - 1));
      const first = line + firstStop - 7;
      const second = line + secondStop - 7;
      const form = formFor(forms, firstStop, secondStop);
      const texts = v128.load64_lane(second, v128.load64_zero(first), 1);
      const excess = i8x16.sub_sat_u(
        i8x16.sub(texts, v128.load(form, LEAST)),
        v128.load(form, RANGE),
      );
      const found = (u32(load<u8>(first, 8)) | (u32(load<u16>(second, 8)) << 8)) & compared;
      let isOdd = (found ^ expected) | u32(v128.any_true(excess));
      if (stopsAtZero) isOdd |= u32(mayBeZero(second + 9));
      if (isOdd) {
        pairsEnd = line;
        return row;
      }
      // Neighbouring digits merge into twos, fours and eights.
      const twos = i16x8.shr_u(i16x8.mul(v128.and(texts, v128.load(form, VALUE_BITS)), ten), 8);
      const fours = i32x4.dot_i16x8_s(twos, hundred);
      v128.store64_lane(row, i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), myriad), 0);
      row += 8;
      line = block + usize(ctz(lineFeeds)) + 1;
    }
  }
  pairsEnd = line;
  return row;
}
