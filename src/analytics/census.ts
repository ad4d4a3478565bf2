// Induced counts of many shapes at once. Each is a signed sum of homomorphism counts. A term that
// several sums have is computed once, and so is a table that several terms have.

import { Evaluation } from '../engine/evaluation.js';
import { SYSTEMS } from '../generated/equations.js';
import type { Pattern } from '../pattern/pattern.js';
import { withPlanner } from '../pattern/strategy.js';
import { type Summed, TermPlanner } from '../pattern/terms.js';
import { CENSUS_SHARE } from '../plan/cost.js';
import type { Planner } from '../plan/planner.js';
import type { Database } from '../relation/database.js';
import { ARCS } from '../relation/edge-relation.js';
import type { Steps } from '../runtime/job.js';
import { type Column, combine } from './column.js';
import { type SystemName, systemFromText } from './equations.js';
import { countsOf } from './local.js';

/** Plans the terms so that a small one finds the tables of the large ones, and can be read off them. */
function largestFirst<Result>(
  planner: Planner,
  terms: Pattern[],
  plan: (shared: TermPlanner, pattern: Pattern) => Result,
): Result[] {
  const shared = new TermPlanner(planner);
  planner.share = CENSUS_SHARE;
  return terms
    .toReversed()
    .map((pattern) => plan(shared, pattern))
    .reverse();
}

/** The induced copies of each shape. */
export function* countShapes(database: Database, name: SystemName): Steps<bigint[]> {
  const { terms, equations } = systemFromText(SYSTEMS[name]);
  const sums = yield* withPlanner(database, name === 'triads' ? [ARCS] : [], {}, (planner) =>
    largestFirst(planner, terms, (shared, pattern) => (shared.total(pattern) as Summed).terms),
  );
  const evaluation = new Evaluation(database);
  let counts: bigint[];
  try {
    counts = yield* evaluation.counts(sums.flat().map(({ plan }) => plan));
  } finally {
    evaluation.free();
  }
  const homomorphisms = sums.map((sum) =>
    sum.reduce((total, { coefficient }) => total + coefficient * (counts.shift() as bigint), 0n),
  );
  return equations.map(
    ({ coefficients, divisor }) =>
      coefficients.reduce((sum, times, term) => sum + BigInt(times) * homomorphisms[term], 0n) /
      BigInt(divisor),
  );
}

/** One column for each orbit of the graphlets on up to `size` vertices. */
export function* countOrbits(database: Database, size: number): Steps<Column[]> {
  const { terms, equations } = systemFromText(SYSTEMS[`orbits ${size}`]);
  const tables = yield* withPlanner(database, [], {}, (planner) =>
    largestFirst(planner, terms, (shared, pattern) => shared.paidTable(pattern)),
  );
  const filled = yield* countsOf(database, tables);
  return equations.map(({ coefficients, divisor }) => {
    const parts = filled
      .map(({ coefficient, counts }, term) => ({
        coefficient: coefficient * BigInt(coefficients[term]),
        counts,
      }))
      .filter(({ coefficient }) => coefficient !== 0n);
    return combine(parts, BigInt(divisor), database.dictionary.size);
  });
}
