// Induced counts of many shapes at once. Each is a signed sum of homomorphism counts. A term that
// several sums have is computed once, and so is a table that several terms have.

import { Evaluation } from '../engine/evaluation.js';
import { divideExactly } from '../engine/execute.js';
import { SYSTEMS } from '../generated/equations.js';
import { hasArrows, type Pattern } from '../pattern/pattern.js';
import { type Scaled, TermPlanner } from '../pattern/terms.js';
import { CENSUS_SHARE } from '../plan/cost.js';
import { KeptPlans } from '../plan/kept.js';
import { costOf, type Term, termsUnder } from '../plan/plan.js';
import { Planner, type Summed } from '../plan/planner.js';
import type { Database } from '../relation/database.js';
import { ARCS, EDGES, VERTICES } from '../relation/edge-relation.js';
import { type Jobs, pause } from '../runtime/job.js';
import { type Column, combine } from './column.js';
import { type Equation, type System, type SystemName, systemFromText } from './equations.js';
import { countsOf } from './local.js';

/** Plans the terms so that a small one finds the tables of the large ones, and can be read off them. */
function planLargestFirst<Result>(
  database: Database,
  terms: Pattern[],
  plan: (shared: TermPlanner, pattern: Pattern) => Jobs<Result>,
): Jobs<Result[]> {
  const relations = terms.some(hasArrows) ? [ARCS] : [];
  return Planner.over(database, [EDGES, VERTICES, ...relations], {}, function* (planner) {
    yield* planner.sample();
    planner.share = CENSUS_SHARE;
    const shared = new TermPlanner(planner);
    const results: Result[] = [];
    for (const pattern of terms.toReversed()) {
      yield* pause();
      planner.budget.spentInAll = 0;
      results.unshift(yield* plan(shared, pattern));
    }
    return results;
  });
}

export interface PlannedCensus {
  /** In the cost model's nanoseconds. */
  cost: number;
  /** The induced copies of each shape. */
  count(): Jobs<bigint[]>;
}

const systems = new Map<SystemName, System>();

function systemNamed(name: SystemName): System {
  if (!systems.has(name)) systems.set(name, systemFromText(SYSTEMS[name]));
  return systems.get(name) as System;
}

const keptSums = new KeptPlans<Term[][]>((sums) => sums.flat());
const keptTables = new KeptPlans<Scaled[]>((tables) => tables.flatMap(({ table }) => table.terms));

export function* planCensus(database: Database, name: SystemName): Jobs<PlannedCensus> {
  const { terms, equations } = systemNamed(name);
  const sums = yield* keptSums.get(database, terms, '', () =>
    planLargestFirst(database, terms, function* (shared, pattern) {
      return ((yield* shared.total(pattern)) as Summed).terms;
    }),
  );
  return { cost: costOf(termsUnder(sums.flat())), count: () => solve(database, sums, equations) };
}

export function* countCensus(database: Database, name: SystemName): Jobs<bigint[]> {
  return yield* (yield* planCensus(database, name)).count();
}

function* solve(database: Database, sums: Term[][], equations: Equation[]): Jobs<bigint[]> {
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
  return equations.map(({ parts, divisor }) =>
    divideExactly(
      parts.reduce((sum, [term, times]) => sum + BigInt(times) * homomorphisms[term], 0n),
      BigInt(divisor),
    ),
  );
}

/** One column for each equation of a system that counts by vertex. */
export function* countRooted(database: Database, name: SystemName): Jobs<Column[]> {
  const { terms, equations } = systemNamed(name);
  const tables = yield* keptTables.get(database, terms, '', () =>
    planLargestFirst(database, terms, (shared, pattern) => shared.paidTable(pattern)),
  );
  const filled = yield* countsOf(database, tables);
  const columns: Column[] = [];
  for (const { parts, divisor } of equations) {
    const weighted = parts.map(([term, times]) => ({
      coefficient: filled[term].coefficient * BigInt(times),
      counts: filled[term].counts,
    }));
    columns.push(yield* combine(weighted, BigInt(divisor), database.dictionary.size));
  }
  return columns;
}
