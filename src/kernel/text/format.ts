// Writes rows of values as lines of the ids that they stand for.

import { get, put } from '../memory';
import { Syntax, WORD_BIT } from '../protocol';
import {
  APOSTROPHE,
  AT,
  BACKSLASH,
  byteAt,
  CLOSE_BRACKET,
  COMMA,
  CR,
  DOT,
  EQUALS,
  isBlank,
  isDigit,
  isLineEnd,
  LF,
  MINUS,
  OPEN_BRACKET,
  PLUS,
  QUOTE,
  SPACE,
  startsComment,
  TAB,
  ZERO,
} from './characters';
import { writeNumber } from './digits';
import { wordLength, wordText } from './words';

function writeByte(out: usize, byte: u32): usize {
  store<u8>(out, byte);
  return out + 1;
}

function writeHexDigit(out: usize, digit: u32): usize {
  return writeByte(out, digit < 10 ? ZERO + digit : 87 + digit);
}

function writeJsonText(start: usize, text: usize, end: usize): usize {
  let out = start;
  for (let at = text; at < end; at++) {
    const byte = byteAt(at);
    if (byte < SPACE) {
      store<u32>(out, 0x3030755c); // \u00
      out = writeHexDigit(writeHexDigit(out + 4, byte >> 4), byte & 15);
    } else {
      if (byte === QUOTE || byte === BACKSLASH) out = writeByte(out, BACKSLASH);
      out = writeByte(out, byte);
    }
  }
  return out;
}

/**
 * Would a spreadsheet run this cell? A signed decimal such as -1.5 is harmless. One that looks
 * guarded already is guarded again, so that different ids stay different.
 */
function looksLikeFormula(cell: usize, end: usize): bool {
  let text = cell;
  while (text + 1 < end && byteAt(text) === APOSTROPHE) text++;
  const first = byteAt(text);
  if (first === EQUALS || first === AT || first === TAB || first === CR) return true;
  if (first !== PLUS && first !== MINUS) return false;
  for (let at = text + 1; at < end; at++) {
    if (!isDigit(byteAt(at)) && byteAt(at) !== DOT) return true;
  }
  return false;
}

/** Would a reader split, trim or skip this cell? */
function needsQuotes(text: usize, end: usize, separator: u32): bool {
  if (text === end || startsComment(byteAt(text))) return true;
  if (isBlank(byteAt(text)) || isBlank(byteAt(end - 1))) return true;
  for (let at = text; at < end; at++) {
    const byte = byteAt(at);
    if (byte === separator || byte === TAB || byte === QUOTE || isLineEnd(byte)) return true;
  }
  return false;
}

function writeCell(start: usize, text: usize, end: usize, syntax: Syntax): usize {
  const quoted = needsQuotes(text, end, syntax === Syntax.Tsv ? TAB : COMMA);
  let out = quoted ? writeByte(start, QUOTE) : start;
  if (syntax === Syntax.GuardedCsv && text < end && looksLikeFormula(text, end)) {
    out = writeByte(out, APOSTROPHE);
  }
  for (let at = text; at < end; at++) {
    if (byteAt(at) === QUOTE) out = writeByte(out, QUOTE);
    out = writeByte(out, byteAt(at));
  }
  return quoted ? writeByte(out, QUOTE) : out;
}

function writeToken(out: usize, token: u32, words: usize, syntax: Syntax): usize {
  if (!words || token < u32(WORD_BIT)) return writeNumber(out, token);
  const word = get(words, token - u32(WORD_BIT));
  const text = wordText(word);
  const end = text + wordLength(word);
  if (syntax === Syntax.JsonLines) return writeJsonText(out, text, end);
  return writeCell(out, text, end, syntax);
}

/** What the values of a column stand for. Without `tokens` and `words`, they are written as the numbers they are. */
@unmanaged
export class ColumnText {
  tokens: usize;
  words: usize;
  /** If not 0, its cells are numbers, and need no guard. */
  isNumeric: u32;
}

/**
 * Formats rows until they run out or the text passes `enough` bytes; the caller leaves room for
 * one more line. `columns` has a `ColumnText` for each. With a width of 0 it has one for all, and
 * each row starts with its own width. Returns the bytes written, and puts the cells done in `report`.
 */
export function formatRows(
  rows: usize,
  cells: u32,
  width: u32,
  columns: usize,
  syntax: Syntax,
  text: usize,
  enough: u32,
  report: usize,
): u32 {
  const json = syntax === Syntax.JsonLines;
  const separator = syntax === Syntax.Tsv ? TAB : COMMA;
  const stride: u32 = width ? offsetof<ColumnText>() : 0;
  let out = text;
  let cell: u32 = 0;
  while (cell < cells && u32(out - text) < enough) {
    const length = width ? width : get(rows, cell++);
    if (json) out = writeByte(out, OPEN_BRACKET);
    for (let column: u32 = 0; column < length; column++) {
      const value = get(rows, cell++);
      const own = changetype<ColumnText>(columns + column * stride);
      const ownSyntax = own.isNumeric && syntax === Syntax.GuardedCsv ? Syntax.Csv : syntax;
      if (column > 0) out = writeByte(out, separator);
      if (json) out = writeByte(out, QUOTE);
      out = writeToken(out, own.tokens ? get(own.tokens, value) : value, own.words, ownSyntax);
      if (json) out = writeByte(out, QUOTE);
    }
    if (json) out = writeByte(out, CLOSE_BRACKET);
    out = writeByte(out, LF);
  }
  put(report, 0, cell);
  return u32(out - text);
}
