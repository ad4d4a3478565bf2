// What an expression gives. An integer is a bigint, and any other number is a double.

import { sortableText, textFromInstant } from '../../common/values.js';
import type { Unit } from '../../types.js';

export const SECOND = 1_000_000_000n;

export class Instant {
  /** Since 1970, in UTC. */
  constructor(readonly nanoseconds: bigint) {}
}

export class Duration {
  constructor(readonly nanoseconds: bigint) {}
}

/** One property of all vertices, or of all rows. */
export interface Property {
  at(index: number): Datum;
}

/** The properties that hold a vertex's list of labels, and a row's type. */
export const LABELS = ':LABEL';
export const TYPE = ':TYPE';

/** A graph's vertices, or its rows. */
export interface Entities {
  unit: Unit;
  size: number;
  /** Nothing for one that none of them has. */
  property(name: string): Property | undefined;
  /** What stands for one in a result: a vertex's id, or a map of a row's ends and properties. */
  shown(index: number): Datum;
  /** What they are sorted by. */
  placeOf(index: number): Datum;
}

export class Entity {
  constructor(
    readonly among: Entities,
    readonly index: number,
  ) {}
}

export type Datum =
  | null
  | boolean
  | bigint
  | number
  | string
  | Instant
  | Duration
  | Entity
  | Datum[]
  | Map<string, Datum>;

/** In the order in which openCypher sorts them. */
const KINDS = [
  'a map',
  'a node',
  'a relationship',
  'a list',
  'a date',
  'a duration',
  'text',
  'a boolean',
  'a number',
  'null',
] as const;

export const isNumber = (datum: Datum): datum is bigint | number =>
  typeof datum === 'bigint' || typeof datum === 'number';

export function kindOf(datum: Datum): (typeof KINDS)[number] {
  if (isNumber(datum)) return 'a number';
  if (typeof datum !== 'object') return typeof datum === 'string' ? 'text' : 'a boolean';
  if (datum === null) return 'null';
  if (datum instanceof Entity) return datum.among.unit === 'vertex' ? 'a node' : 'a relationship';
  if (datum instanceof Instant) return 'a date';
  if (datum instanceof Duration) return 'a duration';
  return Array.isArray(datum) ? 'a list' : 'a map';
}

const sign = <Key>(left: Key, right: Key): number => (left < right ? -1 : left > right ? 1 : 0);

/** A total order, as that of ORDER BY. NaN follows all other numbers. */
export function order(left: Datum, right: Datum): number {
  if (isNumber(left) && isNumber(right))
    return sign(left, right) || sign(Number.isNaN(left), Number.isNaN(right));
  if (typeof left === 'string' && typeof right === 'string')
    return left === right ? 0 : sign(sortableText(left), sortableText(right));
  const apart = KINDS.indexOf(kindOf(left)) - KINDS.indexOf(kindOf(right));
  if (apart !== 0 || left === null) return apart;
  if (typeof left !== 'object') return sign<Datum>(left, right);
  if (left instanceof Entity) {
    const { index } = right as Entity;
    if (index === left.index) return 0;
    return order(left.among.placeOf(left.index), left.among.placeOf(index)) || left.index - index;
  }
  if (Array.isArray(left)) return orderOfLists(left, right as Datum[]);
  if (left instanceof Map) return sign(keyOf(left), keyOf(right));
  return sign(left.nanoseconds, (right as Instant).nanoseconds);
}

export function orderOfLists(left: readonly Datum[], right: readonly Datum[]): number {
  for (let at = 0; at < left.length && at < right.length; at++) {
    const apart = order(left[at], right[at]);
    if (apart !== 0) return apart;
  }
  return left.length - right.length;
}

/** Text that is equal for the data that DISTINCT takes for one, such as 1 and 1.0. */
export function keyOf(datum: Datum): string {
  if (typeof datum === 'string') return `${datum.length}"${datum}`;
  if (typeof datum === 'number' && Number.isInteger(datum)) return String(BigInt(datum));
  if (typeof datum !== 'object' || datum === null) return String(datum);
  if (datum instanceof Entity) return datum.among.unit[0] + datum.index;
  if (Array.isArray(datum)) return `[${datum.map(keyOf)}]`;
  if (datum instanceof Map) return `{${[...datum].map(keyOf).sort()}}`;
  return (datum instanceof Instant ? '@' : '~') + datum.nanoseconds;
}

export type Identity = string | number;

/** A key for a `Map` that tells data apart as `keyOf` does, with no text made for a vertex. */
export const identityOf = (datum: Datum): Identity =>
  datum instanceof Entity && datum.among.unit === 'vertex' ? datum.index : keyOf(datum);

function textFromDuration({ nanoseconds }: Duration): string {
  const length = nanoseconds < 0n ? -nanoseconds : nanoseconds;
  const fraction = `.${String(length % SECOND).padStart(9, '0')}`.replace(/\.?0*$/, '');
  return `PT${nanoseconds < 0n ? '-' : ''}${length / SECOND}${fraction}S`;
}

/** As a cell of a table. A list or a map is JSON. */
export function textOf(datum: Datum): string {
  if (typeof datum === 'number') return String(datum).replace(/^-?\d+$/, '$&.0');
  if (typeof datum !== 'object' || datum === null) return String(datum ?? '');
  if (datum instanceof Entity) return textOf(datum.among.shown(datum.index));
  if (datum instanceof Instant) return textFromInstant(datum.nanoseconds);
  return datum instanceof Duration ? textFromDuration(datum) : jsonOf(datum, String);
}

/** What JSON has no value for is text. */
export function jsonOf(datum: Datum, spellInteger: (integer: bigint) => string): string {
  const inner = (item: Datum): string => jsonOf(item, spellInteger);
  if (typeof datum === 'bigint') return spellInteger(datum);
  if (datum instanceof Entity) return inner(datum.among.shown(datum.index));
  if (Array.isArray(datum)) return `[${datum.map(inner)}]`;
  if (datum instanceof Map)
    return `{${[...datum].map(([name, item]) => `${JSON.stringify(name)}:${inner(item)}`)}}`;
  if (datum === null || typeof datum === 'boolean') return String(datum);
  return Number.isFinite(datum) ? textOf(datum) : JSON.stringify(textOf(datum));
}

/** As a statement would have it. */
export function literalOf(datum: Datum): string {
  if (typeof datum === 'string') return JSON.stringify(datum);
  if (Array.isArray(datum)) return `[${datum.map(literalOf).join(', ')}]`;
  if (datum instanceof Map)
    return `{${[...datum].map((entry) => entry.map(literalOf).join(': ')).join(', ')}}`;
  return datum === null ? 'null' : textOf(datum);
}
