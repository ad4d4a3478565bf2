import type { Jobs } from '../runtime/job.js';
import { forEachIndex } from '../runtime/slices.js';
import type { Side } from '../types.js';
import type { Dictionary } from './dictionary.js';
import type { EdgeRelation } from './edge-relation.js';

export const SIDES: readonly Side[] = ['left', 'right'];

/** Gives each vertex's side, if the graph has an id on both. */
export function* tellingSides(
  { sides, database }: EdgeRelation,
  ids?: Dictionary,
): Jobs<((vertex: number) => Side) | undefined> {
  const dictionary = ids ?? database.dictionary;
  // The second of two vertices with one id is always a word, unless the ids are a collection's.
  if (!sides || (!ids && dictionary.words.size === 0)) return undefined;
  const left = new Set<string>();
  let isShared = false;
  yield* forEachIndex(sides.length, (vertex) => {
    if (sides[vertex] === 0) left.add(dictionary.idOf(vertex));
  });
  yield* forEachIndex(sides.length, (vertex) => {
    isShared ||= sides[vertex] === 1 && left.has(dictionary.idOf(vertex));
  });
  return isShared ? (vertex) => SIDES[sides[vertex]] : undefined;
}
