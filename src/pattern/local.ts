// Plans the counts for each vertex or edge, as a total is planned. Either an enumeration credits
// all vertices of each match, or the homomorphism counts of the basis each credit their root.

import { planCliqueCount } from '../plan/cliques.js';
import type { Term } from '../plan/plan.js';
import type { Summed } from '../plan/planner.js';
import { relationsOf } from '../query/query.js';
import type { Unit } from '../relation/attributes.js';
import type { Database } from '../relation/database.js';
import { EDGES } from '../relation/edge-relation.js';
import type { Jobs } from '../runtime/job.js';
import { type PatternTerm, rootedAt, Sum } from './basis.js';
import type { Pattern } from './pattern.js';
import { allRoles, type Role, rolesLike } from './roles.js';
import {
  type Counting,
  cheapestStrategy,
  enumerationOf,
  type Forced,
  type Meaning,
  withPlanner,
} from './strategy.js';
import {
  asGraphClique,
  creditingClique,
  type Scaled,
  scaledTable,
  type TermPlanner,
} from './terms.js';

/** Tables whose scaled counts add up to the local counts. */
interface Tables extends Summed {
  tables: Scaled[];
}

/** What a count is made for. With a role, a match counts only where that is played. */
export interface Locality {
  unit: Unit;
  role?: Role;
}

/** Local counts as a signed sum of tables, divided by a constant. */
export interface LocalPlan {
  tables: Scaled[];
  divisor: bigint;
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

export function* planLocalCount(
  database: Database,
  pattern: Pattern,
  meaning: Meaning,
  { unit, role }: Locality,
  forced: Forced = {},
): Jobs<LocalPlan> {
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
  return {
    tables,
    divisor: meaning === 'copies' ? multiplicity : BigInt(role ? credits.length : 1),
  };
}
