import type { RunOptions } from '../options.js';
import type { JoinPlan } from '../plan/plan.js';
import { planRuleListing } from '../plan/rules.js';
import { Hypergraph, reduceGyo } from '../query/hypergraph.js';
import type { Query } from '../query/query.js';
import type { Database } from '../relation/database.js';
import { segmentFromCells, selectRows, type Table } from '../relation/table.js';
import { perform } from '../runtime/perform.js';
import { uses } from '../runtime/special-cases.js';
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
    return selectRows(
      database.space.heap,
      database.tableOf(atoms[0].relation),
      columns,
      () => true,
    );
  }
  const plan = await planListing(database, query, options);
  return tableFromBatches(database, head.length, listPlan(database, plan, options));
}

/**
 * Yannakakis's full reducer: semijoins up and then down the join tree of an acyclic query. Every
 * tuple that is left takes part in an answer, so a listing meets no dead end.
 */
async function withoutDanglingTuples(
  database: Database,
  query: Query,
  options: RunOptions,
): Promise<Query> {
  const { edges } = new Hypergraph(query);
  const { ears, core } = reduceGyo(edges);
  if (core !== 0n || query.atoms.length < 3 || !uses(database.space.tuning, 'semijoins'))
    return query;
  const atoms = [...query.atoms];
  const linked = ears.filter(({ ear, parent }) => edges[ear] & edges[parent]);
  const semijoins = [
    ...linked.map(({ ear, parent }) => [parent, ear]),
    ...linked.toReversed().map(({ ear, parent }) => [ear, parent]),
  ];
  for (const [kept, filter] of semijoins) {
    const pair = [atoms[kept], atoms[filter]];
    const used = [...new Set(pair.flatMap((atom) => atom.variables))];
    const local = pair.map((atom) => ({
      ...atom,
      variables: atom.variables.map((v) => used.indexOf(v)),
    }));
    const semijoin = {
      variables: used.map(String),
      head: local[0].variables,
      atoms: local,
      negated: [],
      conditions: [],
    };
    let relation = `${atoms[kept].relation}'`;
    while (database.relations.has(relation)) relation += "'";
    database.addTable(relation, await materialize(database, semijoin, options));
    atoms[kept] = { ...atoms[kept], relation };
  }
  return { ...query, atoms };
}

export async function planListing(
  database: Database,
  query: Query,
  options: RunOptions,
): Promise<JoinPlan> {
  const reduced = await withoutDanglingTuples(database, query, options);
  return perform(database.space, planRuleListing(database, reduced), options);
}
