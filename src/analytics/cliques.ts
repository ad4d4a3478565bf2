import { countCliques } from '../engine/execute.js';
import { planCliqueSizes } from '../plan/cliques.js';
import { EDGES, type EdgeRelation } from '../relation/edge-relation.js';
import { tupleCount } from '../relation/trie.js';
import type { Jobs } from '../runtime/job.js';

/** Each size from 1 to `max` that occurs, with the number of its cliques. */
export function* countCliquesBySize(
  { database, relation }: EdgeRelation,
  max: number,
): Jobs<Map<number, bigint>> {
  const plan = planCliqueSizes(EDGES, 1, max, tupleCount(relation.oriented));
  const counts = yield* countCliques(database, plan);
  return new Map([...counts.entries()].filter(([, count]) => count > 0n));
}
