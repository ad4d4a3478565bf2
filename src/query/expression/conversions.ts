// Between data, and the cells and JavaScript values that they come from and go to.

import { MILLISECOND, unclearDate, valueFromText } from '../../common/values.js';
import { excerpt, TrigonError } from '../../errors.js';
import { type Datum, Duration, Entity, Instant, textOf } from './datum.js';

/** What an object holds past this depth is likely to be itself. */
const DEEPEST = 32;

export function datumFromCell(cell: string): Datum {
  if (cell === '') return null;
  const value = valueFromText(cell);
  if (value.kind === 'unclear date') throw new TrigonError('BAD_DATA', unclearDate(excerpt(cell)));
  if (value.kind === 'number') return value.number;
  if (value.kind === 'date') return new Instant(value.nanoseconds);
  return value.kind === 'boolean' ? value.text === 'true' : cell;
}

/** A number without a fraction is an integer. */
export function datumFromValue(value: unknown, depth = 0): Datum {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === 'string') return value.toWellFormed();
  if (typeof value === 'bigint' || typeof value === 'boolean') return value;
  if (typeof value !== 'object' || value === null) return null;
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? null : new Instant(BigInt(+value) * MILLISECOND);
  if (depth === DEEPEST)
    throw new TrigonError('LIMIT', `a value may be nested at most ${DEEPEST} deep`);
  const inner = (item: unknown): Datum => datumFromValue(item, depth + 1);
  if (!(value instanceof Map) && Symbol.iterator in value)
    return Array.from(value as Iterable<unknown>, inner);
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return new Map(entries.map(([name, item]) => [String(name), inner(item)]));
}

/** A duration, and a date that a `Date` cannot hold, are ISO 8601 text. */
export function valueFromDatum(datum: Datum): unknown {
  if (typeof datum !== 'object' || datum === null) return datum;
  if (datum instanceof Entity) return valueFromDatum(datum.among.shown(datum.index));
  if (Array.isArray(datum)) return datum.map(valueFromDatum);
  if (datum instanceof Map)
    return Object.fromEntries([...datum].map(([name, item]) => [name, valueFromDatum(item)]));
  if (datum instanceof Duration || datum.nanoseconds % MILLISECOND !== 0n) return textOf(datum);
  return new Date(Number(datum.nanoseconds / MILLISECOND));
}
