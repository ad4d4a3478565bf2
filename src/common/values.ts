// What a cell means, and how two values compare. Every format hands its cells over as text, so these
// rules hold for all of them. kernel/text/compare.ts follows them while it parses a table.

import { Outcome } from '../kernel/protocol.js';

export type Value =
  /** An integer is exact at any size, and any other number is the double that it names. */
  | { kind: 'number'; number: bigint | number }
  /** Since 1970, in UTC. */
  | { kind: 'date'; nanoseconds: bigint }
  /** A date whose day and month could be either way round. */
  | { kind: 'unclear date' }
  /** In lower case. */
  | { kind: 'boolean'; text: string }
  | { kind: 'text'; text: string };

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;
const INFINITY = /^[+-]?inf(inity)?$/i;
const BOOLEAN = /^(true|false)$/i;

const DAY = /^(\d+)([-/.])(\d\d?)\2(\d+)/;
const TIME =
  /^[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([AP])M)?(?: ?(?:Z|UTC|([+-])(\d\d)(?::?(\d\d))?))?$/;

export const MILLISECOND = 1_000_000n;

/** The range of JavaScript's dates. Databases store their infinite ones beyond it. */
const LATEST = 8_640_000_000_000_000n * MILLISECOND;

export const isNumeric = (text: string): boolean => NUMBER.test(text);

/** A number as its sign, the power of ten above it, and its digits without zeros at the ends. */
export function scientific(text: string): [sign: number, power: bigint, digits: string] {
  const [, sign, whole, fraction, exponent] = NUMBER.exec(text) as RegExpExecArray;
  const digits = (whole + fraction).replace(/^0+/, '');
  const power = BigInt(digits.length - fraction.length) + BigInt(exponent ?? 0);
  return digits ? [sign === '-' ? -1 : 1, power, digits.replace(/0+$/, '')] : [0, 0n, ''];
}

/** What a time of day in some zone adds to midnight in UTC. */
function nanosecondsIn(time: string): bigint | undefined {
  if (time === '') return 0n;
  const match = TIME.exec(time);
  if (!match) return undefined;
  const [, hour, minute, second = 0, fraction = '', half, sign, zoneHours = 0, zoneMinutes = 0] =
    match;
  if (+hour > (half ? 12 : 24) || +minute > 59 || +second > 60) return undefined;
  const hours = half ? (+hour % 12) + (half === 'P' ? 12 : 0) : +hour;
  const zone = (sign === '-' ? -1 : 1) * (60 * +zoneHours + +zoneMinutes);
  const seconds = 60 * (60 * hours + +minute - zone) + +second;
  return BigInt(seconds) * 1000n * MILLISECOND + BigInt(fraction.slice(0, 9).padEnd(9, '0'));
}

function dateAt(year: number, month: number, day: number, time: bigint): Value | undefined {
  const midnight = new Date(0);
  midnight.setUTCFullYear(year, month - 1, day);
  if (midnight.getUTCMonth() !== month - 1) return undefined;
  return { kind: 'date', nanoseconds: BigInt(midnight.getTime()) * MILLISECOND + time };
}

function dateFrom(text: string): Value | undefined {
  const [day, first, mark, second, third] = DAY.exec(text) ?? [];
  const time = day === undefined ? undefined : nanosecondsIn(text.slice(day.length));
  if (time === undefined) return undefined;
  // Versions are numbered as 2020.1.5.
  if (first.length === 4 && third.length <= 2 && mark !== '.')
    return dateAt(+first, +second, +third, time);
  if (first.length > 2) return undefined;
  // With two digits for the year, even its place is unknown.
  if (third.length === 2 && mark === '/') return { kind: 'unclear date' };
  if (third.length !== 4) return undefined;
  const low = Math.min(+first, +second);
  const high = Math.max(+first, +second);
  const date = dateAt(+third, low, high, time);
  return date && low < high && high <= 12 ? { kind: 'unclear date' } : date;
}

export function valueFromText(text: string): Value {
  if (/^[+-]?\d+$/.test(text)) return { kind: 'number', number: BigInt(text) };
  if (isNumeric(text)) return { kind: 'number', number: Number(text) };
  if (BOOLEAN.test(text)) return { kind: 'boolean', text: text.toLowerCase() };
  return dateFrom(text) ?? { kind: 'text', text };
}

/** Moves surrogates behind all other code units, so that `<` follows code points. */
export function sortableText(text: string): string {
  return text.replace(/[\ud800-\uffff]/g, (unit) => {
    const code = unit.charCodeAt(0);
    return String.fromCharCode(code < 0xe000 ? code + 0x2000 : code - 0x800);
  });
}

/** JavaScript compares a bigint with a double exactly. */
const outcomeOf = <Key>(left: Key, right: Key): Outcome =>
  left < right ? Outcome.Less : left > right ? Outcome.Greater : Outcome.Equal;

/** The value says how: beside a number only numbers compare, and beside text every cell is text. */
export function compareCell(cell: string, value: Value): Outcome {
  if ('text' in value) {
    const text = value.kind === 'boolean' && BOOLEAN.test(cell) ? cell.toLowerCase() : cell;
    return outcomeOf(sortableText(text), sortableText(value.text));
  }
  // As a word by itself, `inf` may be anything.
  const infinity = INFINITY.test(cell) && (cell[0] === '-' ? -Infinity : Infinity);
  if (infinity) return outcomeOf(infinity, value.kind === 'number' ? value.number : 0);
  const own = valueFromText(cell);
  if (own.kind === 'number' && value.kind === 'number') return outcomeOf(own.number, value.number);
  if (value.kind !== 'date') return Outcome.Incomparable;
  if (own.kind === 'date') return outcomeOf(own.nanoseconds, value.nanoseconds);
  return own.kind === 'unclear date' ? Outcome.UnclearDate : Outcome.Incomparable;
}

/** Why such a date is refused. It comes in quotes. */
export const unclearDate = (shown: string): string =>
  `the day and the month of ${shown} could be either way round; write dates as 2022-09-01`;

/** In ISO 8601, as exact as it needs to be. */
export function textFromInstant(nanoseconds: bigint): string {
  if (nanoseconds > LATEST || nanoseconds < -LATEST)
    return nanoseconds > 0n ? 'infinity' : '-infinity';
  const rest = ((nanoseconds % MILLISECOND) + MILLISECOND) % MILLISECOND;
  const finer = String(rest)
    .padStart(6, '0')
    .replace(/(000)+$/, '');
  return new Date(Number((nanoseconds - rest) / MILLISECOND))
    .toISOString()
    .replace('Z', `${finer}Z`);
}

export const textFromDays = (days: number): string =>
  textFromInstant(BigInt(days) * 86_400_000n * MILLISECOND).replace(/T.*/, '');

/** The double with a float32's shortest spelling: 0.7, and not 0.699999988079071. */
export function doubleFromFloat32(float: number): number {
  for (let digits = 1; digits <= 9 && !Number.isInteger(float); digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return short;
  }
  return float;
}

/** JSON has no typed arrays and no bigints, which Parquet and Arrow give inside lists. */
function forJson(_: string, value: unknown): unknown {
  if (typeof value === 'bigint')
    return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
  return ArrayBuffer.isView(value) ? Array.from(value as Uint8Array) : value;
}

/** Any value of JavaScript's as a cell. */
export function cellOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value ?? '').toWellFormed();
  try {
    return value instanceof Date ? value.toISOString() : JSON.stringify(value, forJson);
  } catch {
    // An object that holds itself, or a date that is none.
    return '';
  }
}
