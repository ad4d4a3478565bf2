// The order in which rules compare ids: numbers by value and first, then text by code point.

import { isNumeric, scientific, sortableText } from '../common/values.js';
import type { Jobs } from '../runtime/job.js';
import { arrayOf, forEachIndex, sortedIndexes } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Dictionary } from './dictionary.js';

export interface IdOrder {
  /** The address of each value's place in the order. */
  places: number;
  /** Whether two ids, such as 7 and 7.0, share a place. */
  hasTies: boolean;
}

function order<Key>(left: Key, right: Key): number {
  return left < right ? -1 : Number(left > right);
}

function compareExactly(leftId: string, rightId: string): number {
  const left = scientific(leftId);
  const right = scientific(rightId);
  return left[0] - right[0] || left[0] * (order(left[1], right[1]) || order(left[2], right[2]));
}

export function* orderIds({ heap }: Workspace, dictionary: Dictionary): Jobs<IdOrder> {
  // Without words, each token is its own number.
  if (dictionary.words.size === 0) return { places: dictionary.tokens, hasTies: false };
  const { size } = dictionary;
  const numbers = new Float64Array(size);
  const ids = yield* arrayOf(size, (value) => {
    const id = sortableText(dictionary.idOf(value));
    numbers[value] = isNumeric(id) ? Number(id) : NaN;
    return id;
  });
  const compare = (left: number, right: number): number => {
    const isLeftText = Number.isNaN(numbers[left]);
    const isRightText = Number.isNaN(numbers[right]);
    if (isLeftText && isRightText) return order(ids[left], ids[right]);
    if (isLeftText || isRightText) return isLeftText ? 1 : -1;
    return order(numbers[left], numbers[right]) || compareExactly(ids[left], ids[right]);
  };
  const sorted = yield* sortedIndexes(size, compare);
  const places = new Uint32Array(size);
  let place = 0;
  yield* forEachIndex(size, (index) => {
    if (index > 0 && compare(sorted[index - 1], sorted[index]) !== 0) place++;
    places[sorted[index]] = place;
  });
  return { places: heap.allocateCells(places), hasTies: place < size - 1 };
}
