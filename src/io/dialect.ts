// Guesses a delimited file's conventions from its first lines.

import { excerpt, TrigonError } from '../errors.js';
import { Separator } from '../kernel/protocol.js';

export const TAB = 9;
const COMMA = 44;
const SEMICOLON = 59;
const PIPE = 124;
const COLONS = 0x3a3a;

export const DELIMITERS = [TAB, COMMA, SEMICOLON, PIPE];

export const MAX_TITLE_LINES = 50;

const NAMED_SEPARATORS = new Map([
  ['tab', TAB],
  ['\\t', TAB],
  ['space', Separator.Blanks],
  ['comma', COMMA],
  ['semicolon', SEMICOLON],
  ['pipe', PIPE],
]);

export const splitsOnBlanks = (separator: number): boolean =>
  separator === Separator.Blanks || separator === Separator.BlanksOrCommas;

export function delimiterText(separator: number): string {
  if (separator < 128) return String.fromCharCode(separator);
  const bytes = Uint8Array.from([0, 8, 16, 24], (shift) => separator >>> shift);
  return new TextDecoder().decode(bytes.filter(Boolean));
}

export function describeSeparator(separator: number): string {
  if (separator === Separator.Blanks) return 'spaces';
  if (separator === Separator.BlanksOrCommas) return 'spaces or commas';
  const text = delimiterText(separator);
  return { '\t': 'tabs', ',': 'commas', ';': 'semicolons' }[text] ?? `"${text}"`;
}

export function separatorFromName(name: string): number {
  const named = NAMED_SEPARATORS.get(name);
  if (named !== undefined) return named;
  // Cells lose their padding anyway.
  const text = typeof name === 'string' ? name.replace(/^ +| +$/g, '') || name.slice(0, 1) : '';
  const bytes = new TextEncoder().encode(text);
  if (text === '\t' || (bytes.length >= 1 && bytes.length <= 4 && !/["\d\p{Cc}]/u.test(text)))
    return bytes.reduceRight((packed, byte) => 256 * packed + byte, 0);
  const message = `the delimiter ${excerpt(String(name))} must be "tab", "space" or up to four bytes of text`;
  throw new TrigonError('BAD_ARGUMENT', message);
}

/** The separator that most of the lines use. */
export function guessSeparator(lines: readonly string[]): number {
  // Neither quoted text nor a trailing NetworkX attribute dictionary says anything about it.
  const bare = lines.map((line) =>
    line
      .replace(/"[^"]*"/g, 'x')
      .replace(/ \{.*/, '')
      .trim(),
  );
  const share = (pattern: RegExp): number => bare.filter((line) => pattern.test(line)).length;
  if (share(/^\d+::\d+(::|$)/) > 0.8 * bare.length) return COLONS;
  const blankPairs = share(/^\d+ +\d+([ \t]|$)/);
  if (blankPairs > 0 && share(/^\d+ *, *\d+([,]|$)/) > 0) return Separator.BlanksOrCommas;
  if (blankPairs > 0 && share(/^\d+[ \t]+\d+([ \t]|$)/) > 0.8 * bare.length)
    return Separator.Blanks;
  if (share(/^\d+,\d+$/) > 0 && share(/^\d+\t\d+$/) > 0) return Separator.BlanksOrCommas;
  const [best] = DELIMITERS.map((byte) => ({
    byte,
    lines: bare.filter((line) => line.includes(String.fromCharCode(byte))).length,
  })).sort((left, right) => right.lines - left.lines);
  const hasBest = (line: string): boolean => line.includes(String.fromCharCode(best.byte));
  // What stands above the table, such as a title, has no say.
  const top = best.lines > 1 ? Math.min(bare.findIndex(hasBest), Math.max(5, best.lines)) : 0;
  const onlyBlanks = bare.slice(top).filter((line) => !hasBest(line) && line.includes(' '));
  // Tabs beside spaces are all just blanks.
  const needed = best.byte === TAB ? onlyBlanks.length === 0 : best.lines > onlyBlanks.length;
  return best.lines > 0 && needed ? best.byte : Separator.Blanks;
}
