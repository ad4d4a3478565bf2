// Induced counts of many shapes at once. Each is a signed sum of homomorphism counts. A term that
// several sums have is computed once, and so is a table that several terms have.

import { Evaluation } from '../engine/evaluation.js';
import { SYSTEMS } from '../generated/equations.js';
import { withPlanner } from '../pattern/strategy.js';
import { type Summed, TermPlanner } from '../pattern/terms.js';
import type { Database } from '../relation/database.js';
import { ARCS } from '../relation/edge-relation.js';
import type { Steps } from '../runtime/job.js';
import { type Column, combine } from './column.js';
import { type SystemName, systemFromText } from './equations.js';
import { columnsOf } from './local.js';

/** The induced copies of each shape. */
export function* countShapes(database: Database, name: SystemName): Steps<bigint[]> {
  const { terms, equations } = systemFromText(SYSTEMS[name]);
  const sums = yield* withPlanner(database, name === 'triads' ? [ARCS] : [], {}, (planner) => {
    const shared = new TermPlanner(planner);
    return terms.map((pattern) => (shared.total(pattern) as Summed).terms);
  });
  const homomorphisms = sums.map(() => 0n);
  const evaluation = new Evaluation(database);
  try {
    evaluation.expect(sums.flat());
    for (const [index, sum] of sums.entries()) {
      for (const { coefficient, plan } of sum)
        homomorphisms[index] += coefficient * (yield* evaluation.count(plan));
    }
  } finally {
    evaluation.free();
  }
  return equations.map(
    ({ coefficients, divisor }) =>
      coefficients.reduce((sum, times, term) => sum + BigInt(times) * homomorphisms[term], 0n) /
      BigInt(divisor),
  );
}

/** One column for each orbit of the graphlets on up to `size` vertices. */
export function* countOrbits(database: Database, size: number): Steps<Column[]> {
  const { terms, equations } = systemFromText(SYSTEMS[`orbits ${size}`]);
  const tables = yield* withPlanner(database, [], {}, (planner) => {
    const shared = new TermPlanner(planner);
    return terms.map((pattern) => shared.table(pattern));
  });
  const columns = yield* columnsOf(database, tables);
  return equations.map(({ coefficients, divisor }) => {
    const parts = columns
      .map(({ coefficient, column }, term) => ({
        coefficient: coefficient * BigInt(coefficients[term]),
        column,
      }))
      .filter(({ coefficient }) => coefficient !== 0n);
    return combine(parts, BigInt(divisor), database.dictionary.size);
  });
}
