// Counts for each vertex or edge.

import { Evaluation } from '../engine/evaluation.js';
import { type Locality, planLocalCount } from '../pattern/local.js';
import type { Pattern } from '../pattern/pattern.js';
import { type Forced, labellingsOfClique, type Meaning } from '../pattern/strategy.js';
import { type Scaled, scaledTable } from '../pattern/terms.js';
import { planCliqueSizes } from '../plan/cliques.js';
import type { Database } from '../relation/database.js';
import { EDGES } from '../relation/edge-relation.js';
import type { Jobs } from '../runtime/job.js';
import { type Column, combine, countsFrom, type Weighted } from './column.js';

/** Fills the tables, and gives each one's counts with what to multiply it by. */
export function* countsOf(database: Database, tables: readonly Scaled[]): Jobs<Weighted[]> {
  const evaluation = new Evaluation(database);
  try {
    const counts = yield* evaluation.tabulate(
      tables.map(({ table }) => table),
      countsFrom,
    );
    return tables.map(({ scale }, at) => ({ coefficient: scale, counts: counts[at] }));
  } finally {
    evaluation.free();
  }
}

/** As `countLocally`, for a clique of any size from 2. */
export function* countCliquesLocally(
  database: Database,
  size: number,
  meaning: Meaning,
  { unit, role }: Locality,
): Jobs<Column> {
  const edges = (yield* database.get(EDGES).size()) / 2;
  const length = unit === 'vertex' ? database.dictionary.size : edges;
  if (size > database.dictionary.size) return new Float64Array(length);
  const plan = { ...planCliqueSizes(EDGES, size, size, edges), order: 'degree' } as const;
  const roles = unit === 'vertex' ? size : (size * (size - 1)) / 2;
  const sharers = role && meaning !== 'copies' ? BigInt(roles) : 1n;
  const terms = [{ coefficient: labellingsOfClique(size, meaning) / sharers, plan }];
  const table = scaledTable({ name: 'matches', unit, isSymmetric: true }, terms);
  return yield* combine(yield* countsOf(database, [table]), 1n, length);
}

/** The matches that each vertex is in, by its value; or each edge, by its place in the oriented trie. */
export function* countLocally(
  database: Database,
  pattern: Pattern,
  meaning: Meaning,
  locality: Locality,
  forced: Forced = {},
): Jobs<Column> {
  const edges = (yield* database.get(EDGES).size()) / 2;
  const { tables, divisor } = yield* planLocalCount(database, pattern, meaning, locality, forced);
  return yield* combine(
    yield* countsOf(database, tables),
    divisor,
    locality.unit === 'vertex' ? database.dictionary.size : edges,
  );
}
