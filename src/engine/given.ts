// Copies the weights that the data gives into a store.

import { givenRowsOf, isDirected, type JoinPlan, stepsUnder } from '../plan/plan.js';
import type { Database, GivenWeights } from '../relation/database.js';
import type { Jobs } from '../runtime/job.js';
import type { Passes } from './passes.js';
import type { Store } from './store.js';

/** Only the directions that the plan reads are made. */
export function* fillGiven(
  database: Database,
  passes: Passes,
  store: Store,
  plan: JoinPlan,
): Jobs<void> {
  for (const { variable, weights } of plan.roots.flatMap(stepsUnder)) {
    for (const { table, variables } of weights.filter((weight) => weight.table.given)) {
      const isReversed = isDirected(table) && variable === variables[0];
      if (table.unit === 'edge') yield* passes.load(givenRowsOf(table, isReversed));
      const key = isReversed ? `${table.name} reversed` : table.name;
      if (store.has(key)) continue;
      let made = { counts: 0, cells: 0 };
      yield* (database.weights.get(table.name) as GivenWeights)(
        isReversed,
        store.modulus,
        (cells) => {
          made = { counts: store.create(cells), cells };
          return store.cellsAt(made.counts, cells);
        },
      );
      store.keep(key, made.counts, made.cells);
    }
  }
}
