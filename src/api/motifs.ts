import { type Estimate, estimateCount } from '../analytics/approximate.js';
import { countOrbits, countShapes } from '../analytics/census.js';
import type { Column } from '../analytics/column.js';
import { graphlets, patternOf, type Shape, triads } from '../analytics/shapes.js';
import {
  measureSignificance,
  type RewiringOptions,
  type Significance,
} from '../analytics/significance.js';
import { countPlan } from '../engine/execute.js';
import { checkInteger, TrigonError } from '../errors.js';
import type { RunOptions } from '../options.js';
import { hasArrows } from '../pattern/pattern.js';
import { planPatternCount } from '../pattern/strategy.js';
import type { Database } from '../relation/database.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { verticesInOrder } from '../relation/input-order.js';
import type { Steps } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import type { GraphologyGraph } from '../types.js';
import { type Graph, relationOf } from './graph.js';
import { type MeaningOptions, requestFrom, smallPatternOf } from './pattern-question.js';

export interface CensusOptions extends RewiringOptions {
  /** Count the 16 directed triads, for a size of 3. */
  directed?: boolean;
  /** If given, each count is compared with those of this many rewired graphs. */
  samples?: number;
}

export interface CensusEntry {
  /** G1 to G29, H1 to H112 on six vertices, or a triad's name such as 030T. */
  name: string;
  description: string;
  count: bigint;
  significance?: Significance;
}

/** @internal */
export function shapesFor(size: number, directed = false): Shape[] {
  checkInteger('size', size, 3, 6);
  if (directed && size !== 3) throw new TrigonError('BAD_ARGUMENT', 'a directed census has size 3');
  return directed ? triads() : graphlets(size);
}

/** The induced copies of every connected graph on 3 to 6 vertices. */
export async function census(
  graph: Graph | GraphologyGraph,
  size: number,
  options: CensusOptions = {},
): Promise<CensusEntry[]> {
  const shapes = shapesFor(size, options.directed);
  const relation = await relationOf(graph, options);
  const count = (database: Database): Steps<bigint[]> =>
    countShapes(database, options.directed ? 'triads' : `graphlets ${size}`);
  const named = shapes.map(({ name, description }) => ({ name, description }));
  if (options.samples === undefined) {
    const counts = await perform(relation.database.space, count(relation.database), options);
    return named.map((entry, index) => ({ ...entry, count: counts[index] }));
  }
  const results = await measureSignificance(
    relation,
    { patterns: shapes.map(patternOf), isDirected: options.directed ?? false },
    count,
    options,
  );
  return named.map((entry, index) => ({
    ...entry,
    count: results[index].observed,
    significance: results[index],
  }));
}

/** @internal */
export function checkOrbitSize(size: number): void {
  checkInteger('the size for orbits', size, 3, 5);
}

/** @internal */
export function orbitColumns(
  { database }: EdgeRelation,
  size: number,
  options: RunOptions,
): Promise<Column[]> {
  checkOrbitSize(size);
  return perform(database.space, countOrbits(database, size), options);
}

/** For each vertex, in input order, its 4, 15 or 73 orbit counts in ORCA's numbering. */
export async function orbits(
  graph: Graph | GraphologyGraph,
  size: number,
  options: RunOptions = {},
): Promise<[vertex: string, counts: bigint[]][]> {
  const relation = await relationOf(graph, options);
  const columns = await orbitColumns(relation, size, options);
  const { dictionary } = relation.database;
  return Array.from(verticesInOrder(relation), (vertex) => [
    dictionary.idOf(vertex),
    columns.map((column) => BigInt(column[vertex])),
  ]);
}

/** Compares a pattern's count with those of rewired graphs. Arrows make the rewiring directed. */
export async function significance(
  graph: Graph | GraphologyGraph,
  pattern = 'triangle',
  options: MeaningOptions & RewiringOptions = {},
): Promise<Significance> {
  const request = requestFrom(pattern, options);
  const relation = await relationOf(graph, options);
  const parsed = smallPatternOf(relation, request);
  function* count(database: Database): Steps<bigint[]> {
    return [yield* countPlan(database, yield* planPatternCount(database, parsed, request.meaning))];
  }
  return (
    await measureSignificance(
      relation,
      { patterns: [parsed], isDirected: hasArrows(parsed) },
      count,
      options,
    )
  )[0];
}

export interface EstimateOptions extends MeaningOptions {
  /** How far the interval should reach to either side, as a share of the count. 0.01 by default. */
  error?: number;
  seed?: number;
}

/** @internal */
export function checkEstimateOptions({ error = 0.01, seed = 1 }: EstimateOptions): {
  error: number;
  seed: number;
} {
  if (!(error > 0 && error < 1))
    throw new TrigonError('BAD_ARGUMENT', 'the error must lie between 0 and 1, such as 0.01');
  checkInteger('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  return { error, seed };
}

/** An unbiased estimate of a count, by sampling its join. The same seed gives the same estimate. */
export async function estimate(
  graph: Graph | GraphologyGraph,
  pattern = 'triangle',
  options: EstimateOptions = {},
): Promise<Estimate> {
  const { error, seed } = checkEstimateOptions(options);
  const request = requestFrom(pattern, options);
  const relation = await relationOf(graph, options);
  const { database } = relation;
  return perform(
    database.space,
    estimateCount(database, smallPatternOf(relation, request), request.meaning, error, seed),
    options,
  );
}
