// Counts for each vertex or edge, from the same plans as a total. Either an enumeration credits
// all vertices of each match, or the homomorphism counts of the basis each credit their root.

import { Evaluation } from '../engine/evaluation.js';
import { type PatternTerm, rootedAt, Sum } from '../pattern/basis.js';
import type { Pattern } from '../pattern/pattern.js';
import { allRoles, type Role, rolesLike } from '../pattern/roles.js';
import {
  type Counting,
  cheapestStrategy,
  enumerationOf,
  type Forced,
  labellingsOfClique,
  type Meaning,
  withPlanner,
} from '../pattern/strategy.js';
import {
  asGraphClique,
  creditingClique,
  type Scaled,
  scaledTable,
  type TermPlanner,
} from '../pattern/terms.js';
import { planCliqueCount, planCliqueSizes } from '../plan/cliques.js';
import type { Term } from '../plan/plan.js';
import type { Summed } from '../plan/planner.js';
import { relationsOf } from '../query/query.js';
import type { Unit } from '../relation/attributes.js';
import type { Database } from '../relation/database.js';
import { EDGES } from '../relation/edge-relation.js';
import type { Jobs } from '../runtime/job.js';
import { type Column, combine, countsFrom, type Weighted } from './column.js';

/** Tables whose scaled counts add up to the local counts. */
interface Tables extends Summed {
  tables: Scaled[];
}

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

function* rootedTables(
  basis: PatternTerm[],
  planner: TermPlanner,
  limit: number,
): Jobs<Tables | undefined> {
  const sum: Tables = { tables: [], terms: [], cost: 0 };
  for (const { coefficient, pattern, form } of basis) {
    const { table, scale } = yield* planner.table(pattern, form);
    sum.tables.push({ table, scale: coefficient * scale });
    sum.cost = planner.unpaidCost(sum.tables);
    if (sum.cost >= limit) return undefined;
  }
  return sum;
}

/** What a count is made for. With a role, a match counts only where that is played. */
export interface Locality {
  unit: Unit;
  role?: Role;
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
  { unit, role }: Locality,
  forced: Forced = {},
): Jobs<Column> {
  const edges = (yield* database.get(EDGES).size()) / 2;
  const enumeration = yield* enumerationOf(pattern, meaning);
  const { query, multiplicity } = enumeration;
  // Roles that are alike are credited together, so that one labelling can stand for all.
  const credits = role ? rolesLike(pattern, role) : allRoles(pattern, unit);
  const enumerated = (terms: Term[]): Scaled[] => [
    scaledTable({ name: 'matches', unit, isSymmetric: true }, terms),
  ];
  const counting: Counting<Tables> = {
    pattern,
    meaning,
    enumeration,
    credits,
    fromEnumeration: (summed) => ({ ...summed, tables: enumerated(summed.terms) }),
    maps() {
      const rooted = new Sum();
      for (const roots of credits) rooted.add(1n, rootedAt(pattern, roots));
      return rooted.terms;
    },
    fromBasis: rootedTables,
  };

  const order = asGraphClique(query);
  const plan = order && creditingClique(query, planCliqueCount(query, order, edges), unit);
  const { tables } = plan
    ? { tables: enumerated([{ coefficient: multiplicity, plan }]) }
    : yield* withPlanner(database, relationsOf(query), forced, (planner) =>
        cheapestStrategy(planner, counting, forced),
      );
  return yield* combine(
    yield* countsOf(database, tables),
    meaning === 'copies' ? multiplicity : BigInt(role ? credits.length : 1),
    unit === 'vertex' ? database.dictionary.size : edges,
  );
}
