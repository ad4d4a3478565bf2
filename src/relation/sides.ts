import type { Side } from '../types.js';
import type { EdgeRelation } from './edge-relation.js';

export const SIDES: readonly Side[] = ['left', 'right'];

/** Gives each vertex's side, if the graph has an id on both. */
export function tellingSides({
  sides,
  database,
}: EdgeRelation): ((vertex: number) => Side) | undefined {
  const { dictionary } = database;
  // The second of two vertices with one id is always a word.
  if (!sides || dictionary.words.size === 0) return undefined;
  const idsOn = (side: number): string[] =>
    [...sides.keys()]
      .filter((vertex) => sides[vertex] === side)
      .map((vertex) => dictionary.idOf(vertex));
  const left = new Set(idsOn(0));
  return idsOn(1).some((id) => left.has(id)) ? (vertex) => SIDES[sides[vertex]] : undefined;
}
