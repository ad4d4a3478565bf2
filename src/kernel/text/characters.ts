export const TAB: u32 = 9;
export const LF: u32 = 10;
export const CR: u32 = 13;
export const SPACE: u32 = 32;
export const QUOTE: u32 = 34;
const HASH: u32 = 35;
const PERCENT: u32 = 37;
export const APOSTROPHE: u32 = 39;
export const PLUS: u32 = 43;
export const COMMA: u32 = 44;
export const MINUS: u32 = 45;
export const DOT: u32 = 46;
export const ZERO: u32 = 48;
export const EQUALS: u32 = 61;
export const AT: u32 = 64;
export const OPEN_BRACKET: u32 = 91;
export const BACKSLASH: u32 = 92;
export const CLOSE_BRACKET: u32 = 93;

export const LOWER_CASE_BIT: u32 = 32;

export function byteAt(address: usize): u32 {
  return load<u8>(address);
}

export function isDigit(byte: u32): bool {
  return byte - ZERO < 10;
}

export function isBlank(byte: u32): bool {
  return byte === SPACE || byte === TAB;
}

export function isLineEnd(byte: u32): bool {
  return byte === LF || byte === CR;
}

export function startsComment(byte: u32): bool {
  return byte === HASH || byte === PERCENT;
}

/** One bit for each of the 16 bytes that equals `byte`. */
export function positionsOf(bytes: v128, byte: u32): u32 {
  return i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(i8(byte))));
}
