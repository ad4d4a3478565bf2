// Turns delimited text into rows of tokens. Numbers become tokens at once. Words are only noted
// as pending, so that pieces can be parsed in parallel and still be interned in file order.

import { bump, get, put } from '../memory';
import {
  Fault,
  Layout,
  MarkedRow,
  Outcome,
  Parsed,
  Pending,
  Spelling,
  Test,
  TimeKind,
} from '../protocol';
import { byteAt, COMMA, CR, isBlank, isLineEnd, LF, QUOTE, ZERO } from './characters';
import { compareCell } from './compare';
import { nonDigits, numberFromText, readDigits, timeFromDigits } from './digits';
import {
  assumeEmptyField,
  countFields,
  delimiterBytes,
  fail,
  fault,
  fieldEnd,
  fieldHasDoubledQuotes,
  fieldStart,
  findLineEndOr,
  isSeparator,
  lines,
  nextField,
  pastLineEnd,
  pastSeparator,
  scanField,
  skipPadding,
  splitsOnBlanks,
  startRecord,
  startText,
} from './fields';
import { mayBeZero, pairsEnd, parsePairs, preparePairs } from './pairs';
import { readTime } from './times';

// The piece being parsed.
let layout: usize = 0;
let report: usize = 0;
let isRelation = false;
let limits: usize = 0;
let pendingEnd: usize = 0;
let pendingAttributes: usize = 0;
let attributeTokens: usize = 0;
let rowsPerAttribute: u32 = 0;
/** A plain pair of numbers, which has no attributes, does not count. */
let keptRows: u32 = 0;
let valuesFound: u32 = 0;

// What the tests have found in the record.
let isLeftOut = false;
let isIncomparable = false;
let isWatched = false;
let timeKind = TimeKind.None;

function writePending(entry: usize, target: usize): void {
  put(entry, Pending.Target, u32(target));
  put(entry, Pending.Start, u32(fieldStart));
  put(entry, Pending.Length, u32(fieldEnd - fieldStart));
  put(entry, Pending.Spelling, fieldHasDoubledQuotes ? Spelling.DoubledQuotes : Spelling.Plain);
}

function storeField(target: usize): void {
  const number = numberFromText(fieldStart, u32(fieldEnd - fieldStart));
  store<u32>(target, number);
  if (number >= 0) return;
  writePending(pendingEnd, target);
  pendingEnd += Pending.Cells << 2;
}

function tokenOf(attribute: u32): usize {
  return attributeTokens + ((attribute * (rowsPerAttribute + 1) + keptRows + 1) << 2);
}

/** The cell ahead of an attribute's tokens counts its pending words. */
function pendingCountOf(attribute: u32): usize {
  return attributeTokens + ((attribute * (rowsPerAttribute + 1)) << 2);
}

function pendingWordOf(attribute: u32, index: u32): usize {
  return pendingAttributes + (attribute * rowsPerAttribute + index) * (Pending.Cells << 2);
}

/** Returns whether it is a plain number. */
function storeAttribute(attribute: u32, isTime: bool): bool {
  const length = u32(fieldEnd - fieldStart);
  const number = isTime ? timeFromDigits(fieldStart, length) : numberFromText(fieldStart, length);
  store<u32>(tokenOf(attribute), number);
  if (number < 0)
    writePending(pendingWordOf(attribute, bump(pendingCountOf(attribute))), tokenOf(attribute));
  return number >= 0;
}

/** Takes back the pending attributes of a row that is not kept. */
function dropAttributes(): void {
  for (let attribute: u32 = 0; attribute < get(layout, Layout.Attributes); attribute++) {
    const count = load<u32>(pendingCountOf(attribute));
    if (count && get(pendingWordOf(attribute, count - 1), Pending.Target) === tokenOf(attribute))
      store<u32>(pendingCountOf(attribute), count - 1);
  }
}

function testField(field: u32): void {
  const end: usize = get(layout, Layout.TestsEnd);
  let test: usize = get(layout, Layout.Tests);
  for (let bit: u32 = 1; test < end; test += Test.Cells << 2, bit = rotl(bit, 1)) {
    if (get(test, Test.Field) !== field) continue;
    const outcome = compareCell(fieldStart, fieldEnd, fieldHasDoubledQuotes, test);
    const isMet = (outcome & get(test, Test.Outcomes)) !== 0;
    if (outcome === Outcome.Equal) valuesFound |= bit;
    if (get(test, Test.IsWatched)) isWatched = isMet;
    else if (!isMet) {
      isLeftOut = true;
      if (outcome === Outcome.Incomparable) isIncomparable = true;
      if (outcome === Outcome.UnclearDate) fail(Fault.UnclearDate);
    }
  }
}

/** Passes over the unread fields of a record, which may hold line breaks in quotes. */
function skipRest(from: usize): usize {
  if (byteAt(from) === LF) return from;
  const stop = findLineEndOr(from, splitsOnBlanks() ? LF : QUOTE);
  if (byteAt(stop) !== QUOTE) return stop;
  let at = from;
  while (!fault && !isLineEnd(byteAt(at))) at = scanField(at + delimiterBytes);
  return at;
}

/** A relation's record ends after its last field, or after one more separator. */
function expectLineEnd(from: usize): usize {
  const at = isLineEnd(byteAt(from)) ? from : skipPadding(pastSeparator(from));
  if (!isLineEnd(byteAt(at))) fail(Fault.ExtraField);
  return at;
}

function checkTime(): void {
  if (timeKind !== TimeKind.None && timeKind !== TimeKind.UnclearDate) return;
  fail(timeKind === TimeKind.None ? Fault.NoTime : Fault.UnclearDate);
  put(report, Parsed.FaultField, get(layout, Layout.TimeField));
}

/** Reads a record into `row`, from a field on, and returns its line end. */
function parseRecord(start: usize, firstField: u32, row: usize): usize {
  const fields = get(layout, Layout.Fields);
  let at = start;
  for (let field = firstField; field < fields; field++) {
    const next = field > 0 ? nextField(at) : at;
    if (next) at = scanField(next);
    else if (field < get(layout, Layout.Needed)) fail(Fault.MissingField);
    else assumeEmptyField();
    const column = i32(get(layout, Layout.Columns + field));
    const attribute = column - i32(get(layout, Layout.Arity));
    if (attribute >= 0) {
      const isTime = field === get(layout, Layout.TimeField);
      const isNumber = storeAttribute(attribute, isTime);
      if (isTime) timeKind = isNumber ? TimeKind.Number : readTime(fieldStart, fieldEnd);
    } else if (column >= 0 && !fault) {
      storeField(row + (column << 2));
      if (fieldStart === fieldEnd && !isRelation) fail(Fault.EmptyField);
      else if (limits && column < 2 && get(row, column) - 1 >= get(limits, column))
        fail(Fault.OutOfRange);
    }
    if (!fault) testField(field);
    if (fault) {
      put(report, Parsed.FaultField, field);
      return at;
    }
  }
  const lineEnd = isRelation ? expectLineEnd(at) : skipRest(at);
  if (!fault && !isLeftOut && i32(get(layout, Layout.TimeField)) >= 0) checkTime();
  return lineEnd;
}

/** Counts a line in one cell of the report, and notes the first of them in the next. */
function note(cell: Parsed, line: u32): void {
  if (!bump(report + (cell << 2))) put(report, cell + 1, line);
}

/** Whether a line that starts with a comment's marker is one. */
function isComment(marker: usize, line: u32): bool {
  const rule = get(layout, Layout.MarkedRow);
  const next = byteAt(marker + 1);
  if (rule === MarkedRow.Comment || isBlank(next) || isLineEnd(next)) return true;
  if (countFields(marker) !== get(layout, Layout.Width)) return true;
  note(Parsed.Marked, line);
  return rule !== MarkedRow.Data;
}

/** The line end of a comment or of a row with nothing in it; 0 for a record. */
function skipNonRecord(start: usize, line: u32): usize {
  let at = start;
  while (isBlank(byteAt(at))) at++;
  const first = byteAt(at);
  if (isLineEnd(first)) return at;
  if (first === get(layout, Layout.FirstMarker) || first === get(layout, Layout.SecondMarker)) {
    if (!isComment(at, line)) return 0;
    bump(report + (Parsed.Comments << 2));
    return findLineEndOr(at, LF);
  }
  while (isBlank(byteAt(at)) || isSeparator(at) || byteAt(at) === COMMA)
    at += isSeparator(at) ? delimiterBytes : 1;
  return isLineEnd(byteAt(at)) ? at : 0;
}

function isShortNumber(text: usize, length: u32): bool {
  return bool(i32(length - 1 < 8) & (i32(byteAt(text) !== ZERO) | i32(length === 1)));
}

/** The common start of a line: two numbers and one separator. Returns their end, or 0 for any other. */
function parseNumberPair(start: usize, row: usize): usize {
  const stops = nonDigits(start) | (nonDigits(start + 16) << 16);
  const firstLength = ctz(stops);
  const second = start + firstLength + 1;
  const end = start + ctz(stops & (stops - 1));
  const secondLength = u32(end - second);
  if (!isShortNumber(start, firstLength)) return 0;
  if (!isShortNumber(second, secondLength)) return 0;
  if (!isSeparator(second - 1)) return 0;
  put(row, 0, readDigits(start, firstLength));
  put(row, 1, readDigits(second, secondLength));
  if (limits && (get(row, 0) - 1 >= get(limits, 0) || get(row, 1) - 1 >= get(limits, 1))) return 0;
  return byteAt(end) === LF || byteAt(end) === CR || isSeparator(end) ? end : 0;
}

/** The next line, if nothing after a pair of numbers needs a closer look; else 0. */
function pastPlainRest(from: usize): usize {
  if (byteAt(from) === LF) return from + 1;
  if (byteAt(from) === CR) return pastLineEnd(from);
  if (isRelation) return 0;
  const stop = findLineEndOr(from, QUOTE);
  return byteAt(stop) === QUOTE ? 0 : pastLineEnd(stop);
}

/** Whether the first two fields are the first two columns, and no test is on them. */
function startsWithPair(): bool {
  if (get(layout, Layout.Needed) !== 2 || delimiterBytes > 1) return false;
  const end: usize = get(layout, Layout.TestsEnd);
  for (let test: usize = get(layout, Layout.Tests); test < end; test += Test.Cells << 2)
    if (get(test, Test.Field) < 2) return false;
  return get(layout, Layout.Columns) === 0 && get(layout, Layout.Columns + 1) === 1;
}

/** Whether all that is asked of a row past its pair is whether the third field is 0. */
function onlyWatchesThird(): bool {
  const test: usize = get(layout, Layout.Tests);
  if (get(layout, Layout.TestsEnd) !== test + (Test.Cells << 2)) return false;
  const isUnread = get(layout, Layout.Fields) === 3 && i32(get(layout, Layout.Columns + 2)) < 0;
  return isUnread && get(test, Test.IsWatched) !== 0;
}

/** Whether all that is asked of a row past its pair is the time in its third field. */
function onlyKeepsTime(): bool {
  const hasTests = get(layout, Layout.TestsEnd) !== get(layout, Layout.Tests);
  return !hasTests && get(layout, Layout.Fields) === 3 && get(layout, Layout.TimeField) === 2;
}

/** Keeps the time after a pair of numbers, if it is a plain one that ends its line. Returns the next line, or 0. */
function pastPlainTime(pairEnd: usize): usize {
  const end = pairEnd + 1 + ctz(nonDigits(pairEnd + 1) | (1 << 16));
  const time = timeFromDigits(pairEnd + 1, u32(end - pairEnd) - 1);
  if (time < 0 || !isSeparator(pairEnd) || !isLineEnd(byteAt(end))) return 0;
  store<u32>(tokenOf(0), time);
  keptRows++;
  return pastLineEnd(end);
}

/** Moves a row, and the targets of its pending words with it. */
function moveRow(target: usize, row: usize, rowBytes: u32, pending: usize): void {
  for (let at: u32 = 0; at < rowBytes; at += 4) store<u32>(target + at, load<u32>(row + at));
  for (let word = pending; word < pendingEnd; word += Pending.Cells << 2)
    put(word, Pending.Target, get(word, Pending.Target) + u32(target - row));
}

/** No text has more records than this. */
export function countLineEnds(start: usize, end: usize): u32 {
  let count: u32 = 0;
  for (let at = start; at < end; at = pastLineEnd(findLineEndOr(at, LF))) count++;
  return count;
}

/**
 * Parses text that ends with a line end. Rows that fail a test go to `leftOut`. The report, which
 * starts as zeros, covers the records before the first fault.
 */
export function parseText(
  start: usize,
  end: usize,
  givenLayout: usize,
  rows: usize,
  leftOut: usize,
  pending: usize,
  givenReport: usize,
  attributes: usize,
  tokens: usize,
  rowsPerColumn: u32,
): void {
  pendingAttributes = attributes;
  attributeTokens = tokens;
  rowsPerAttribute = rowsPerColumn;
  keptRows = valuesFound = 0;
  layout = givenLayout;
  for (let attribute: u32 = 0; attribute < get(layout, Layout.Attributes); attribute++)
    store<u32>(pendingCountOf(attribute), 0);
  report = givenReport;
  isRelation = get(layout, Layout.IsRelation) !== 0;
  limits = get(layout, Layout.FirstLimit) ? layout + (Layout.FirstLimit << 2) : 0;
  pendingEnd = pending;
  startText(end, get(layout, Layout.Separator));
  const rowBytes = get(layout, Layout.Arity) << 2;
  const readsPair = startsWithPair();
  const stopsAtZero = readsPair && onlyWatchesThird();
  const readsPairAlone = stopsAtZero || (readsPair && get(layout, Layout.Fields) === 2);
  const readsTime = readsPair && onlyKeepsTime();
  const forms: usize = get(layout, Layout.PairForms);
  preparePairs();
  let at = start;
  let row = rows;
  let leftOutEnd = leftOut;
  let line: u32 = 0;
  while (at < end) {
    const pairEnd = readsPair ? parseNumberPair(at, row) : 0;
    const isPair = pairEnd !== 0 && readsPairAlone && !(stopsAtZero && mayBeZero(pairEnd + 1));
    const next = isPair ? pastPlainRest(pairEnd) : 0;
    if (next) {
      const first = row;
      const isPlain = !limits && byteAt(next - 1) === LF;
      const separator = byteAt(at + ctz(nonDigits(at)));
      row += 8;
      if (isPlain) row = parsePairs(next, end, row, forms, separator, byteAt(pairEnd), stopsAtZero);
      at = isPlain ? pairsEnd : next;
      line += u32(row - first) >> 3;
      continue;
    }
    const afterTime = pairEnd && readsTime ? pastPlainTime(pairEnd) : 0;
    if (afterTime) {
      at = afterTime;
      row += 8;
      line++;
      continue;
    }
    startRecord();
    let lineEnd = pairEnd ? 0 : skipNonRecord(at, line);
    if (!lineEnd) {
      const firstPending = pendingEnd;
      isLeftOut = isIncomparable = isWatched = false;
      lineEnd = parseRecord(pairEnd ? pairEnd : at, pairEnd ? 2 : 0, row);
      if (fault || isLeftOut) dropAttributes();
      if (fault) {
        pendingEnd = firstPending;
        // Whether a quote closes later is for the caller to find out.
        if (fault === Fault.OpenQuote || !get(layout, Layout.SkipsBadLines)) break;
        if (fault === Fault.UnclearDate) break;
        note(Parsed.Bad, line);
        lineEnd = findLineEndOr(lineEnd, LF);
        fail(Fault.None);
      } else if (isLeftOut) {
        moveRow(leftOutEnd, row, rowBytes, firstPending);
        leftOutEnd += rowBytes;
        if (isIncomparable) bump(report + (Parsed.Incomparable << 2));
      } else {
        row += rowBytes;
        keptRows++;
        if (isWatched) bump(report + (Parsed.Watched << 2));
      }
    }
    at = pastLineEnd(lineEnd);
    line += lines;
  }
  put(report, Parsed.Rows, u32(row - rows) / rowBytes);
  put(report, Parsed.LeftOut, u32(leftOutEnd - leftOut) / rowBytes);
  put(report, Parsed.Lines, line);
  put(report, Parsed.ValuesFound, valuesFound);
  put(report, Parsed.Words, u32(pendingEnd - pending) / (Pending.Cells << 2));
  put(report, Parsed.Stop, u32(min(at, end)));
  put(report, Parsed.Fault, fault);
}
