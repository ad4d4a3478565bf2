import type { RunOptions } from '../options.js';
import { planRuleListing } from '../plan/rules.js';
import type { Query } from '../query/query.js';
import type { Database } from '../relation/database.js';
import { segmentFromCells, selectRows, type Table } from '../relation/table.js';
import { perform } from '../runtime/perform.js';
import { type Batches, listPlan } from './execute.js';

async function tableFromBatches(
  { space }: Database,
  arity: number,
  batches: Batches,
): Promise<Table> {
  const table: Table = { arity, segments: [] };
  for await (const batch of batches)
    table.segments.push(segmentFromCells(space.heap, batch, arity));
  return table;
}

/** The answers of a query with a head, perhaps with repeats. */
export async function materialize(
  database: Database,
  query: Query,
  options: RunOptions,
): Promise<Table> {
  const { atoms, negated, conditions, head } = query;
  if (atoms.length === 1 && negated.length + conditions.length === 0) {
    const columns = head.map((variable) => atoms[0].variables.indexOf(variable));
    const table = database.tableOf(atoms[0].relation);
    const copying = selectRows(database.space.heap, table, columns, () => true);
    return perform(database.space, copying, options);
  }
  const plan = await perform(database.space, planRuleListing(database, query), options);
  return tableFromBatches(database, head.length, listPlan(database, plan, options));
}
