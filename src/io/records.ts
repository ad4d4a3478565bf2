// Splits the first lines of a file in plain JavaScript, to decide how the kernel reads the rest.

import { Separator } from '../kernel/protocol.js';
import { type Comments, type Mark, markOf } from './comments.js';
import { DELIMITERS, delimiterText, splitsOnBlanks } from './dialect.js';

/** A line that is neither blank nor plainly a comment. */
export interface DataLine {
  text: string;
  /** Counted from 1. */
  number: number;
  /** Later than `number` where a quoted field holds line ends. */
  lastNumber: number;
  /** The offset just past its line end, in bytes. */
  end: number;
  /** Whether it starts with a comment's marker, and no blank follows that. */
  isMarked: boolean;
  /** The comments since the data line before. */
  commentsAbove: number;
}

export interface Sample {
  lines: DataLine[];
  /** The comments above the first line, and how many lines and comments were passed in all. */
  comments: string[];
  passed: number;
  commentCount: number;
}

/** Of many comments, the first and the last are the ones that describe a file. */
export function keepComment<Comment>(comments: Comment[], comment: Comment): void {
  if (comments.push(comment) > MAX_COMMENTS) comments.splice(MAX_COMMENTS / 2, 1);
}

const MAX_COMMENTS = 40;
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;

/** The offset past the first line end at or after `from`, or -1. */
export function nextLineStart(bytes: Uint8Array, from: number): number {
  for (let at = from; at < bytes.length; at++) {
    if (bytes[at] === LF) return at + 1;
    if (bytes[at] === CR) return bytes[at + 1] === LF ? at + 2 : at + 1;
  }
  return -1;
}

/** The offset past the last line end, or 0. A final CR may be half of a CRLF, so it is left. */
export function lastLineStart(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= 0; at--) {
    if (bytes[at] === LF || (bytes[at] === CR && at < bytes.length - 1)) return at + 1;
  }
  return 0;
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function decode(bytes: Uint8Array): string {
  return decoder.decode(bytes.slice());
}

/** The first quote after `open` that is not doubled, or -1. It serves bytes and decoded text alike. */
function closingQuote<Unit>(
  text: ArrayLike<Unit> & { indexOf(unit: Unit, from: number): number },
  open: number,
): number {
  const quote = text[open];
  let close = text.indexOf(quote, open + 1);
  while (close >= 0 && text[close + 1] === quote) close = text.indexOf(quote, close + 2);
  return close;
}

/** The separator is not known yet, so any of the usual ones may follow a field. */
const AFTER_FIELD = [LF, CR, SPACE, ...DELIMITERS];

/** The offset past the first line end that is outside quoted fields. */
function nextRecordStart(bytes: Uint8Array, from: number): number {
  let at = from;
  let isFieldStart = true;
  for (; bytes[at] !== LF && bytes[at] !== CR && at < bytes.length; at++) {
    const close = isFieldStart && bytes[at] === QUOTE ? closingQuote(bytes, at) : -1;
    if (close >= 0 && AFTER_FIELD.includes(bytes[close + 1])) at = close;
    isFieldStart = DELIMITERS.includes(bytes[at]) || (isFieldStart && bytes[at] === SPACE);
  }
  return nextLineStart(bytes, at);
}

const BARE_DELIMITERS = [...' \t,;|'].map((character) => character.charCodeAt(0));

const endsLine = (byte: number): boolean => byte === LF || byte === CR;

/** Tells a line's kind without decoding it, since a file may hold millions that are not data. */
function kindOfLine(bytes: Uint8Array, start: number, comments: Comments): Mark | 'blank' | 'row' {
  let at = start;
  while (bytes[at] === SPACE || bytes[at] === TAB) at++;
  if (endsLine(bytes[at])) return 'blank';
  const next = endsLine(bytes[at + 1]) ? SPACE : bytes[at + 1];
  const mark = markOf(String.fromCharCode(bytes[at], next), comments);
  while (BARE_DELIMITERS.includes(bytes[at])) at++;
  return mark === 'comment' || !endsLine(bytes[at]) ? (mark ?? 'row') : 'blank';
}

/** Up to `most` data lines of text that ends with a line end. */
export function sampleLines(bytes: Uint8Array, most: number, comments: Comments): Sample {
  const textOf = (start: number, end: number): string =>
    decode(bytes.subarray(start, end)).replace(/\r?\n$|\r$/, '');
  const lines: DataLine[] = [];
  const commentStarts: number[] = [];
  let passed = 0;
  let commentCount = 0;
  let commentsAbove = 0;
  for (let start = 0; start < bytes.length && lines.length < most; ) {
    let end = nextLineStart(bytes, start);
    const number = ++passed;
    const kind = kindOfLine(bytes, start, comments);
    if (kind === 'comment') {
      commentsAbove++;
      commentCount++;
      if (lines.length === 0) keepComment(commentStarts, start);
    } else if (kind !== 'blank') {
      if (kind === 'row' && bytes.subarray(start, end).includes(QUOTE))
        end = nextRecordStart(bytes, start);
      const text = textOf(start, end);
      passed += text.match(/\r\n?|\n/g)?.length ?? 0;
      const isMarked = kind === 'marked';
      lines.push({ text, number, lastNumber: passed, end, isMarked, commentsAbove });
      commentsAbove = 0;
    }
    start = end;
  }
  const texts = commentStarts.map((start) => textOf(start, nextLineStart(bytes, start)));
  return { lines, comments: texts, passed, commentCount };
}

/** A line's fields without their quotes and padding, as the kernel's parser finds them. */
export function splitFields(text: string, separator: number): string[] {
  const onBlanks = splitsOnBlanks(separator);
  const delimiter = onBlanks ? ' ' : delimiterText(separator);
  const blanks = separator === Separator.BlanksOrCommas ? ' \t,' : ' \t';
  const stopFrom = (from: number): number => {
    let at = onBlanks ? from : text.indexOf(delimiter, from);
    while (onBlanks && at < text.length && !blanks.includes(text[at])) at++;
    return at < 0 ? text.length : at;
  };
  const fields: string[] = [];
  for (let at = 0; at <= text.length; at += delimiter.length) {
    while (text[at] === ' ' || (text[at] === '\t' && delimiter !== '\t')) at++;
    const close = text[at] === '"' ? closingQuote(text, at) : -1;
    const isQuoted = close >= 0 && text.slice(close + 1, stopFrom(close + 1)).trim() === '';
    const end = stopFrom(isQuoted ? close + 1 : at);
    if (isQuoted) fields.push(text.slice(at + 1, close).replaceAll('""', '"'));
    else if (end > at || !onBlanks)
      fields.push(text.slice(at, end).replace(/(?<![ \t])[ \t]+$/, ''));
    at = end;
  }
  return fields;
}
