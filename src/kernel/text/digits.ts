import { byteAt, isDigit, ZERO } from './characters';

export const MAX_DIGITS: u32 = 9;
const ZEROS: u64 = 0x3030303030303030;

/** One bit for each of the 16 bytes at `text` that is not a digit. */
export function nonDigits(text: usize): u32 {
  const values = i8x16.sub(v128.load(text), i8x16.splat(i8(ZERO)));
  return i8x16.bitmask(i8x16.gt_u(values, i8x16.splat(9)));
}

/** The value of one to eight digits, merged pairwise inside one 64-bit word. */
export function readDigits(text: usize, length: u32): u32 {
  let word = (load<u64>(text) & 0x0f0f0f0f0f0f0f0f) << u64(64 - (length << 3));
  word = ((word * 2561) >> 8) & 0x00ff00ff00ff00ff;
  word = ((word * 6553601) >> 16) & 0x0000ffff0000ffff;
  return u32((word * 42949672960001) >> 32);
}

/** The number that an id spells, or -1 if writing that number would not give the id back. */
export function numberFromText(text: usize, length: u32): i32 {
  if (length - 1 >= MAX_DIGITS || (length > 1 && byteAt(text) === ZERO)) return -1;
  let value: u32 = 0;
  for (let at = text; at < text + length; at++) {
    if (!isDigit(byteAt(at))) return -1;
    value = value * 10 + byteAt(at) - ZERO;
  }
  return value;
}

/** As `numberFromText`, but up to 2³¹, which holds the seconds since 1970 until 2038. It reads 16 bytes. */
export function timeFromDigits(text: usize, length: u32): i32 {
  if (length - 1 > MAX_DIGITS || ctz(nonDigits(text)) < length) return -1;
  if (length > 1 && byteAt(text) === ZERO) return -1;
  if (length <= 8) return readDigits(text, length);
  const value = u64(readDigits(text, length - 8)) * 100_000_000 + readDigits(text + length - 8, 8);
  return value >> 31 ? -1 : i32(value);
}

/** The eight decimal digits of a value under 10⁸, one a byte, the leading one lowest. */
function spreadDigits(value: u32): u64 {
  const fours = u64(value / 10000) | (u64(value % 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

function writeShortNumber(out: usize, value: u32): usize {
  const digits = spreadDigits(value);
  const leadingZeros = ctz(digits | (u64(1) << 56)) >> 3;
  store<u64>(out, (digits | ZEROS) >> (leadingZeros << 3));
  return out + 8 - usize(leadingZeros);
}

/** Writes a number and returns where it ends. Up to seven more bytes may be overwritten. */
export function writeNumber(out: usize, value: u32): usize {
  if (value < 100000000) return writeShortNumber(out, value);
  const tail = writeShortNumber(out, value / 100000000);
  store<u64>(tail, spreadDigits(value % 100000000) | ZEROS);
  return tail + 8;
}
