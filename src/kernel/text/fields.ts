// Finds the fields of one record of delimited text.

import { Fault, Separator } from '../protocol';
import {
  byteAt,
  COMMA,
  CR,
  isBlank,
  isLineEnd,
  LF,
  positionsOf,
  QUOTE,
  SPACE,
  TAB,
} from './characters';

// The text being scanned. Globals belong to the instance, so each thread has its own.
let textEnd: usize = 0;
let delimiter: u32 = 0;
let delimiterMask: u32 = 0;
export let delimiterBytes: u32 = 0;

// The record being scanned.
export let lines: u32 = 0;
export let fault = Fault.None;

// The field that `scanField` found.
export let fieldStart: usize = 0;
export let fieldEnd: usize = 0;
export let fieldHasDoubledQuotes = false;

export function startText(end: usize, separator: u32): void {
  textEnd = end;
  delimiter = separator;
  delimiterBytes = 4 - (clz(separator | 1) >> 3);
  delimiterMask = u32.MAX_VALUE >> (32 - (delimiterBytes << 3));
  startRecord();
}

export function startRecord(): void {
  lines = 1;
  fault = Fault.None;
}

export function fail(cause: Fault): void {
  fault = cause;
}

export function splitsOnBlanks(): bool {
  return delimiter === Separator.Blanks || delimiter === Separator.BlanksOrCommas;
}

export function isSeparator(at: usize): bool {
  if (!splitsOnBlanks()) return (load<u32>(at) & delimiterMask) === delimiter;
  return isBlank(byteAt(at)) || (byteAt(at) === COMMA && delimiter === Separator.BlanksOrCommas);
}

export function skipPadding(from: usize): usize {
  let at = from;
  while (isBlank(byteAt(at)) && (splitsOnBlanks() || byteAt(at) !== delimiter)) at++;
  return at;
}

/** The first line end, or `also`, at or after `from`. */
export function findLineEndOr(from: usize, also: u32): usize {
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    const found = positionsOf(bytes, LF) | positionsOf(bytes, CR) | positionsOf(bytes, also);
    if (found) return at + ctz(found);
    at += 16;
  }
}

export function pastLineEnd(at: usize): usize {
  return at + (load<u16>(at) === u16(CR | (LF << 8)) ? 2 : 1);
}

/** Returns the separator or line end after the field, or 0 if the quote is part of the text. */
function scanQuotedField(open: usize): usize {
  let lineBreaks: u32 = 0;
  let at = findLineEndOr(open + 1, QUOTE);
  while (byteAt(at) !== QUOTE || byteAt(at + 1) === QUOTE) {
    if (byteAt(at) === QUOTE) {
      fieldHasDoubledQuotes = true;
      at += 2;
    } else if (splitsOnBlanks()) {
      return 0;
    } else {
      at = pastLineEnd(at);
      lineBreaks++;
      if (at >= textEnd) {
        fault = Fault.OpenQuote;
        return at;
      }
    }
    at = findLineEndOr(at, QUOTE);
  }
  const after = splitsOnBlanks() ? at + 1 : skipPadding(at + 1);
  if (!isSeparator(after) && !isLineEnd(byteAt(after))) return 0;
  fieldStart = open + 1;
  fieldEnd = at;
  lines += lineBreaks;
  return after;
}

function findFieldEnd(from: usize): usize {
  const first = splitsOnBlanks() ? SPACE : delimiter & 0xff;
  const second = splitsOnBlanks() ? TAB : first;
  const third = delimiter === Separator.BlanksOrCommas ? COMMA : first;
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    const found =
      positionsOf(bytes, first) |
      positionsOf(bytes, second) |
      positionsOf(bytes, third) |
      positionsOf(bytes, LF) |
      positionsOf(bytes, CR) |
      positionsOf(bytes, 0);
    at += found ? ctz(found) : 16;
    if (!found) continue;
    if (delimiterBytes === 1 || byteAt(at) !== first || isSeparator(at)) return at;
    at++;
  }
}

/** Finds one field without its quotes and padding, and returns the separator or line end. */
export function scanField(from: usize): usize {
  const start = skipPadding(from);
  fieldHasDoubledQuotes = false;
  if (byteAt(start) === QUOTE) {
    const after = scanQuotedField(start);
    if (after) return after;
    fieldHasDoubledQuotes = false;
  }
  const end = findFieldEnd(start);
  if (byteAt(end) === 0) fault = Fault.NulByte;
  fieldStart = start;
  fieldEnd = end;
  while (fieldEnd > start && isBlank(byteAt(fieldEnd - 1))) fieldEnd--;
  return end;
}

export function pastSeparator(separator: usize): usize {
  if (!splitsOnBlanks()) return separator + delimiterBytes;
  const at = skipPadding(separator);
  return isSeparator(at) ? skipPadding(at + 1) : at;
}

/** The start of the field after this separator or line end, or 0 if there is none. */
export function nextField(at: usize): usize {
  if (isLineEnd(byteAt(at))) return 0;
  const next = pastSeparator(at);
  return splitsOnBlanks() && isLineEnd(byteAt(next)) ? 0 : next;
}

/** Makes the field an empty one, for a record that has ended early. */
export function assumeEmptyField(): void {
  fieldEnd = fieldStart;
}

/** The fields of a line, with no regard to quotes that span lines. */
export function countFields(start: usize): u32 {
  const end = findLineEndOr(start, LF);
  let count: u32 = 0;
  for (let at = start; at && at <= end && !fault; at = fault ? 0 : nextField(at)) {
    at = scanField(at);
    count++;
  }
  startRecord();
  return count;
}
