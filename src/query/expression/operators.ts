// The operators whose result is null if an operand is. The meaning is openCypher's, but integers
// have no limit, and what could only be a slip is an error and not null.

import { valueFromText } from '../../common/values.js';
import { type Datum, Duration, Entity, Instant, isNumber, keyOf, kindOf, order } from './datum.js';
import { durationFrom, scaled } from './durations.js';
import { described, Misuse, wrongKind } from './misuse.js';

export type Truth = boolean | null;

/** There is no literal for a date, so text beside a date is read as one. */
function besides(other: Datum, datum: Datum): Datum {
  if (!(other instanceof Instant || other instanceof Duration)) return datum;
  const value = typeof datum === 'string' && other instanceof Instant && valueFromText(datum);
  if (value && value.kind === 'date') return new Instant(value.nanoseconds);
  if (!isNumber(datum) && typeof datum !== 'string') return datum;
  const example = other instanceof Instant ? "'2022-09-01'" : 'duration({hours: 1})';
  throw wrongKind(`${kindOf(other)} is compared with one such as ${example}`, datum);
}

function allEqual(left: readonly Datum[], right: readonly Datum[]): Truth {
  const each = left.map((item, at) => equals(item, right[at]));
  return each.includes(false) ? false : each.includes(null) ? null : true;
}

export function equals(left: Datum, right: Datum): Truth {
  if (left === null || right === null) return null;
  if (isNumber(left) && isNumber(right)) return left >= right && left <= right;
  if (typeof left !== 'object' && typeof right !== 'object') return left === right;
  if (Array.isArray(left) && Array.isArray(right))
    return left.length === right.length && allEqual(left, right);
  if (left instanceof Map && right instanceof Map) {
    const names = [...left.keys()];
    const areAlike = left.size === right.size && names.every((name) => right.has(name));
    return (
      areAlike &&
      allEqual(
        [...left.values()],
        names.map((name) => right.get(name) as Datum),
      )
    );
  }
  return keyOf(besides(right, left)) === keyOf(besides(left, right));
}

/** Negative if the left is less. It is null where they have no order, and NaN beside a NaN. */
function compare(left: Datum, right: Datum): number | null {
  if (isNumber(left) && isNumber(right))
    return left < right ? -1 : left > right ? 1 : left >= right ? 0 : NaN;
  if (Array.isArray(left) && Array.isArray(right)) {
    const at = left.findIndex((item, place) => place < right.length && !equals(item, right[place]));
    return at < 0 ? left.length - right.length : compare(left[at], right[at]);
  }
  const first = besides(right, left);
  const second = besides(left, right);
  const hasOrder = first !== null && !(first instanceof Entity || first instanceof Map);
  return hasOrder && kindOf(first) === kindOf(second) ? order(first, second) : null;
}

const comparison =
  (holds: (sign: number) => boolean) =>
  (left: Datum, right: Datum): Truth => {
    const sign = compare(left, right);
    return sign === null ? null : holds(sign);
  };

interface Arithmetic {
  whole?(left: bigint, right: bigint): bigint;
  float(left: number, right: number): number;
  /** For operands that are not both numbers. Nothing if it has no meaning for them. */
  other?(left: Datum, right: Datum): Datum | undefined;
}

const arithmetic =
  (symbol: string, { whole, float, other }: Arithmetic) =>
  (left: Datum, right: Datum): Datum => {
    if (whole && typeof left === 'bigint' && typeof right === 'bigint') return whole(left, right);
    if (isNumber(left) && isNumber(right)) return float(Number(left), Number(right));
    const result = other?.(left, right);
    if (result !== undefined) return result;
    throw new Misuse(`${symbol} has no meaning for ${described(left)} and ${described(right)}`);
  };

function divisor(integer: bigint): bigint {
  if (integer === 0n) throw new Misuse('division by zero');
  return integer;
}

function shifted(time: Datum, nanoseconds: bigint): Datum | undefined {
  if (time instanceof Instant) return new Instant(time.nanoseconds + nanoseconds);
  return time instanceof Duration ? new Duration(time.nanoseconds + nanoseconds) : undefined;
}

function sumOfOthers(left: Datum, right: Datum): Datum | undefined {
  if (Array.isArray(left) || Array.isArray(right)) return [left, right].flat();
  if (typeof left === 'string' && typeof right === 'string') return left + right;
  if (right instanceof Duration) return shifted(left, right.nanoseconds);
  return left instanceof Duration ? shifted(right, left.nanoseconds) : undefined;
}

function differenceOfOthers(left: Datum, right: Datum): Datum | undefined {
  if (right instanceof Duration) return shifted(left, -right.nanoseconds);
  if (!(left instanceof Instant && right instanceof Instant)) return undefined;
  return new Duration(left.nanoseconds - right.nanoseconds);
}

const stretched = (duration: Datum, factor: Datum): Duration | undefined =>
  duration instanceof Duration && isNumber(factor)
    ? new Duration(scaled(duration.nanoseconds, factor))
    : undefined;

function shrunk(duration: Datum, by: Datum): Duration | undefined {
  if (typeof by === 'number') return stretched(duration, 1 / by);
  if (!(duration instanceof Duration && typeof by === 'bigint')) return undefined;
  return new Duration(duration.nanoseconds / divisor(by));
}

function negated(datum: Datum): Datum {
  if (isNumber(datum)) return -datum;
  if (datum instanceof Duration) return new Duration(-datum.nanoseconds);
  throw wrongKind('a sign needs a number', datum);
}

function absolute(datum: Datum): Datum {
  if (typeof datum === 'number') return Math.abs(datum);
  const amount = datum instanceof Duration ? datum.nanoseconds : datum;
  if (typeof amount !== 'bigint') throw wrongKind('abs needs a number', datum);
  return amount < 0n ? negated(datum) : datum;
}

const onText =
  (holds: (text: string, part: string) => boolean) =>
  (text: Datum, part: Datum): Truth =>
    typeof text === 'string' && typeof part === 'string' ? holds(text, part) : null;

export function truthOf(datum: Datum): Truth {
  if (datum === null || typeof datum === 'boolean') return datum;
  throw wrongKind('a condition must be true or false', datum);
}

/** A rule's arithmetic takes a date as its seconds since 1970. */
function amountOf(datum: Datum): Datum {
  if (isNumber(datum)) return datum;
  if (!(datum instanceof Instant)) throw wrongKind('arithmetic needs a number or a date', datum);
  const { nanoseconds } = datum;
  return nanoseconds % 1_000_000_000n === 0n
    ? nanoseconds / 1_000_000_000n
    : Number(nanoseconds) / 1e9;
}

/** One with a single operand ignores the second. */
export const OPERATORS = {
  '=': equals,
  '<>': (left: Datum, right: Datum): Truth => {
    const truth = equals(left, right);
    return truth === null ? null : !truth;
  },
  '<': comparison((sign) => sign < 0),
  '<=': comparison((sign) => sign <= 0),
  '>': comparison((sign) => sign > 0),
  '>=': comparison((sign) => sign >= 0),
  '+': arithmetic('+', { whole: (a, b) => a + b, float: (a, b) => a + b, other: sumOfOthers }),
  '-': arithmetic('-', {
    whole: (a, b) => a - b,
    float: (a, b) => a - b,
    other: differenceOfOthers,
  }),
  '*': arithmetic('*', {
    whole: (a, b) => a * b,
    float: (a, b) => a * b,
    other: (a, b) => stretched(a, b) ?? stretched(b, a),
  }),
  '/': arithmetic('/', { whole: (a, b) => a / divisor(b), float: (a, b) => a / b, other: shrunk }),
  '%': arithmetic('%', { whole: (a, b) => a % divisor(b), float: (a, b) => a % b }),
  '^': arithmetic('^', { float: (a, b) => a ** b }),
  'STARTS WITH': onText((text, part) => text.startsWith(part)),
  'ENDS WITH': onText((text, part) => text.endsWith(part)),
  CONTAINS: onText((text, part) => text.includes(part)),
  negate: negated,
  abs: absolute,
  duration: durationFrom,
  amount: amountOf,
  /** Of a vertex. One with more neighbours has a smaller one. */
  rank: (vertex: Datum): Datum => BigInt((vertex as Entity).index),
} satisfies Record<string, (left: Datum, right: Datum) => Datum>;
