// The order in which rules compare ids: numbers by value and first, then text by code point.

import type { Workspace } from '../runtime/workspace.js';
import type { Dictionary } from './dictionary.js';

export interface IdOrder {
  /** The address of each value's place in the order. */
  places: number;
  /** Whether two ids, such as 7 and 7.0, share a place. */
  hasTies: boolean;
}

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;

export function isNumeric(id: string): boolean {
  return NUMBER.test(id);
}

/** A number as its sign, the power of ten above it, and its digits without zeros at the ends. */
export function scientific(id: string): [sign: number, power: bigint, digits: string] {
  const [, sign, whole, fraction, exponent] = NUMBER.exec(id) as RegExpExecArray;
  const digits = (whole + fraction).replace(/^0+/, '');
  const power = BigInt(digits.length - fraction.length) + BigInt(exponent ?? 0);
  return digits ? [sign === '-' ? -1 : 1, power, digits.replace(/0+$/, '')] : [0, 0n, ''];
}

function order<Key>(left: Key, right: Key): number {
  return left < right ? -1 : Number(left > right);
}

function compareExactly(leftId: string, rightId: string): number {
  const [left, right] = [scientific(leftId), scientific(rightId)];
  return left[0] - right[0] || left[0] * (order(left[1], right[1]) || order(left[2], right[2]));
}

/** Moves surrogates behind all other code units, so that `<` follows code points. */
function sortableText(id: string): string {
  return id.replace(/[\ud800-\uffff]/g, (unit) => {
    const code = unit.charCodeAt(0);
    return String.fromCharCode(code < 0xe000 ? code + 0x2000 : code - 0x800);
  });
}

export function compareNumbers(left: string, right: string): number {
  return order(Number(left), Number(right)) || compareExactly(left, right);
}

export function compareTexts(left: string, right: string): number {
  return order(sortableText(left), sortableText(right));
}

export function orderIds({ heap }: Workspace, dictionary: Dictionary): IdOrder {
  // Without words, each token is its own number.
  if (dictionary.words.size === 0) return { places: dictionary.tokens, hasTies: false };
  const { size } = dictionary;
  const ids = Array.from({ length: size }, (_, value) => sortableText(dictionary.idOf(value)));
  const numbers = Float64Array.from(ids, (id) => (isNumeric(id) ? Number(id) : NaN));
  const compare = (left: number, right: number): number => {
    const [isLeftText, isRightText] = [Number.isNaN(numbers[left]), Number.isNaN(numbers[right])];
    if (isLeftText && isRightText) return order(ids[left], ids[right]);
    if (isLeftText || isRightText) return isLeftText ? 1 : -1;
    return order(numbers[left], numbers[right]) || compareExactly(ids[left], ids[right]);
  };
  const sorted = Array.from(ids.keys()).sort(compare);
  const places = new Uint32Array(size);
  let place = 0;
  for (let index = 1; index < size; index++) {
    if (compare(sorted[index - 1], sorted[index]) !== 0) place++;
    places[sorted[index]] = place;
  }
  return { places: heap.allocateCells(places), hasTies: place < size - 1 };
}
