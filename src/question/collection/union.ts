// A connected match lies within one graph, so most questions about a collection are put to its union,
// once. The others go to each graph in turn.

import type { Column } from '../../analytics/column.js';
import type { RunOptions } from '../../options.js';
import type { Unit } from '../../relation/attributes.js';
import {
  type Collection,
  type Grouped,
  groupedByGraph,
  splitterOf,
  verticesByGraph,
} from '../../relation/collection.js';
import type { EdgeRelation } from '../../relation/edge-relation.js';
import { tellingSides } from '../../relation/sides.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { fillWith, forEachIndex, inSlices } from '../../runtime/slices.js';
import { type Units, unitsOf } from '../local.js';

export interface Union {
  graph: EdgeRelation;
  collection: Collection;
}

export const runOn = <Result>(
  { graph }: Union,
  jobs: Jobs<Result>,
  options: RunOptions,
): Promise<Result> => perform(graph.database.space, jobs, options);

/** Adds up the counts of each graph's vertices, and divides. */
export function* sumsByGraph(
  { graphIds, graphOf }: Collection,
  counts: Column,
  divisor: number,
): Jobs<Column> {
  if (!Array.isArray(counts)) {
    const sums = new Float64Array(graphIds.length);
    yield* inSlices(counts.length, (from, to) => {
      for (let vertex = from; vertex < to; vertex++) sums[graphOf[vertex]] += counts[vertex];
    });
    if (sums.every(Number.isSafeInteger)) return sums.map((sum) => sum / divisor);
  }
  const exact = graphIds.map(() => 0n);
  yield* forEachIndex(counts.length, (vertex) => {
    exact[graphOf[vertex]] += BigInt(counts[vertex]);
  });
  return exact.map((sum) => sum / BigInt(divisor));
}

/** The vertices or edges graph by graph, and the rows of each graph among those. */
export function* unitsByGraph(
  { graph, collection }: Union,
  unit: Unit,
): Jobs<Units & { rowsOf: Grouped['of'] }> {
  const { graphIds, graphOf, ids } = collection;
  let units: Units;
  if (unit === 'vertex') {
    const { items } = yield* verticesByGraph(collection);
    units = { width: 1, values: items, places: items, sideOf: yield* tellingSides(graph, ids) };
  } else {
    const { values, places } = yield* unitsOf(graph, 'edge');
    const { items } = yield* groupedByGraph(
      graphIds.length,
      places.length,
      (row) => graphOf[values[2 * row]],
    );
    const pairs = yield* fillWith(
      new Uint32Array(values.length),
      (at) => values[2 * items[at >> 1] + (at & 1)],
    );
    units = { width: 2, values: pairs, places: items.map((row) => places[row]) };
  }
  const { width, values, places } = units;
  const rows = yield* groupedByGraph(
    graphIds.length,
    places.length,
    (row) => graphOf[values[width * row]],
  );
  return { ...units, rowsOf: rows.of };
}

/** Each graph lasts until the next is asked for. What is amiss with the question has been said of the union. */
export async function* graphsIn(
  union: Union,
  options: RunOptions,
): AsyncGenerator<[EdgeRelation, RunOptions, index: number]> {
  const { graphIds } = union.collection;
  const split = await runOn(union, splitterOf(union.graph, union.collection), options);
  const quietly = { ...options, onWarning() {}, onProgress: undefined };
  for (const index of graphIds.keys()) {
    options.onProgress?.({ phase: 'count', done: index, total: graphIds.length });
    const [space, indexing] = split(index);
    const graph = await perform(space, indexing, quietly);
    try {
      yield [graph, quietly, index];
    } finally {
      graph.database.space.dispose();
    }
  }
}

export async function mapGraphs<Result>(
  union: Union,
  options: RunOptions,
  ask: (graph: EdgeRelation, options: RunOptions) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for await (const [graph, quietly] of graphsIn(union, options))
    results.push(await ask(graph, quietly));
  return results;
}

/** A figure for each vertex or edge of the union, found graph by graph. */
export async function gatherFigures(
  union: Union,
  unit: Unit,
  options: RunOptions,
  ask: (graph: EdgeRelation, options: RunOptions) => Promise<Column>,
): Promise<Column> {
  const { places, rowsOf } = await runOn(union, unitsByGraph(union, unit), options);
  const all: Column = new Array(places.length).fill(0);
  for await (const [graph, quietly, index] of graphsIn(union, options)) {
    const figures = await ask(graph, quietly);
    const own = await perform(graph.database.space, unitsOf(graph, unit), quietly);
    for (const [at, row] of rowsOf(index).entries()) all[places[row]] = figures[own.places[at]];
  }
  return all;
}
