// A condition in the form in which the kernel tests cells.

import { Recent } from '../common/recent.js';
import { MILLISECOND, scientific, type Value } from '../common/values.js';
import { Comparison } from '../kernel/protocol.js';
import type { Arena } from '../runtime/arena.js';
import type { AttributeCondition } from './conditions.js';

const SECOND = 1000n * MILLISECOND;

/** Doubles are numbered in their order. Those from 0 up have their bits as their number. */
const INFINITY_PLACE = 0x7ff0_0000_0000_0000n;

/** Past every cell, since the kernel caps exponents below this. */
const BEYOND_ALL = '1e999999999';

const magnitudeOf = (place: bigint): bigint => (place < 0n ? -place : place);

function placeOf(double: number): bigint {
  const [bits] = new BigInt64Array(Float64Array.of(Math.abs(double)).buffer);
  return double < 0 ? -bits : bits;
}

/** In decimal, the double at a place, or with `halves` of 1 the point halfway to the next from 0. */
function decimalAt(place: bigint, halves: 0n | 1n, isNegative: boolean): string {
  const sign = isNegative ? '-' : '';
  if (place >= INFINITY_PLACE) return sign + BEYOND_ALL;
  const exponent = place >> 52n;
  const fraction = BigInt.asUintN(52, place);
  const units = 2n * (exponent ? fraction + (1n << 52n) : fraction) + halves;
  const power = (exponent || 1n) - 1076n;
  return sign + (power < 0n ? `${units * 5n ** -power}e${power}` : units << power);
}

/** Where rounding passes from the double at a place to the one above. */
const boundAbove = (place: bigint): string =>
  decimalAt(place < 0n ? -place - 1n : place, 1n, place < 0n);

function textAt(arena: Arena, text: string): [address: number, length: number] {
  const bytes = new TextEncoder().encode(text);
  const address = arena.allocate(bytes.length);
  arena.heap.bytes(address, bytes.length).set(bytes);
  return [address, bytes.length];
}

type Decimal = [sign: number, power: number, digits: string, isOutside: number];

/** A table is tested window by window, and a bound may have 750 digits. */
const recentDecimals = new Recent<Decimal[]>(32);

/** The number, and the least and the most that round to it. */
function decimalsAround(number: bigint | number): Decimal[] {
  const nearest = Number(number);
  const place = placeOf(nearest);
  // They cross for an integer that no double equals.
  const least = place + BigInt(nearest < number);
  const most = place - BigInt(nearest > number);
  const exact =
    typeof number === 'bigint' ? `${number}` : decimalAt(magnitudeOf(place), 0n, number < 0);
  const decimalOf = (text: string, inside = 0n): Decimal => {
    const [sign, power, digits] = scientific(text);
    // A tie is rounded to the even double.
    return [sign, Number(power), digits, Number(inside & 1n)];
  };
  return [
    decimalOf(exact),
    decimalOf(boundAbove(least - 1n), least),
    decimalOf(boundAbove(most), most),
  ];
}

function decimalsFor(arena: Arena, number: bigint | number): number[] {
  const key = `${typeof number} ${number}`;
  const decimals = recentDecimals.get(key) ?? recentDecimals.set(key, decimalsAround(number));
  return decimals.flatMap(([sign, power, digits, isOutside]) => [
    sign,
    power,
    ...textAt(arena, digits),
    isOutside,
  ]);
}

function instantFor(nanoseconds: bigint): number[] {
  const rest = ((nanoseconds % SECOND) + SECOND) % SECOND;
  return [...new Uint32Array(BigInt64Array.of((nanoseconds - rest) / SECOND).buffer), Number(rest)];
}

function valueCells(arena: Arena, value: Value): number[] {
  if ('text' in value) {
    const comparison = value.kind === 'boolean' ? Comparison.Boolean : Comparison.Text;
    return [comparison, ...textAt(arena, value.text), 0];
  }
  if (value.kind === 'date')
    return [Comparison.Date, arena.allocateCells(instantFor(value.nanoseconds)), 0, 0];
  const { number } = value as Extract<Value, { kind: 'number' }>;
  const infinity = Number(number === Infinity) - Number(number === -Infinity);
  return [Comparison.Number, arena.allocateCells(decimalsFor(arena, number)), 0, infinity];
}

/** The cells of the kernel's `Test`. */
export function testCells(
  arena: Arena,
  { outcomes, value }: AttributeCondition,
  field = 0,
  isWatched = false,
): number[] {
  return [field, outcomes, Number(isWatched), ...valueCells(arena, value)];
}
