// The terms of a sum walk the same neighbourhoods and build the same universes there. Run in one
// loop over their roots, they build each once, and find the rows that they read in the cache.

import {
  type JoinPlan,
  type Plan,
  type Table,
  type Term,
  tablesUnder,
  weightsOf,
} from '../plan/plan.js';
import { EDGES } from '../relation/edge-relation.js';

/** What one plan takes for each vertex, on each thread, and how much all in one loop may. */
const BYTES_PER_VERTEX = 32;
const MOST_BYTES = 256 << 20;
const MOST_MEMBERS = 32;

/** Plans and tables that need none of each other. */
export interface Stage {
  tables: Table[];
  totals: Plan[];
}

/** Whether a plan starts with a loop over all vertices with an edge, and has more under it than one row. */
export function canShareLoop(plan: Plan): plan is JoinPlan {
  if (plan.operator !== 'join' || plan.roots.length !== 1 || plan.events) return false;
  const [{ sources, excluded, branches, universe }] = plan.roots;
  return (
    excluded.length === 0 &&
    sources.every(({ relation }) => relation === EDGES) &&
    branches.every(({ passing }) => passing === 'nested') &&
    (universe !== undefined || branches.some(({ step }) => step.branches.length > 0))
  );
}

export function mostInOneLoop(domain: number): number {
  return Math.max(1, Math.min(MOST_MEMBERS, Math.floor(MOST_BYTES / (BYTES_PER_VERTEX * domain))));
}

/** Puts each table and total in the first stage after all the tables that it reads. */
export function stagesOf({ tables, totals }: Stage): Stage[] {
  const termsOf = (plan: Plan): Term[] => [{ coefficient: 1n, plan }];
  const all = tablesUnder(totals.flatMap(termsOf));
  for (const table of tables) tablesUnder(table.terms, all).add(table);
  const stages: Stage[] = [];
  const places = new Map<Table, number>();
  const stageFor = (terms: Term[]): number => {
    const read = terms.flatMap(({ plan }) => weightsOf(plan)).filter(({ table }) => !table.given);
    const place = Math.max(0, ...read.map(({ table }) => 1 + (places.get(table) as number)));
    stages[place] ??= { tables: [], totals: [] };
    return place;
  };
  for (const table of all) {
    places.set(table, stageFor(table.terms));
    stages[places.get(table) as number].tables.push(table);
  }
  for (const plan of totals) {
    const place = stageFor(termsOf(plan));
    stages[place].totals.push(plan);
  }
  return stages;
}
