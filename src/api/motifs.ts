import { type Estimate, estimateCount } from '../analytics/approximate.js';
import { countCensus, countRooted } from '../analytics/census.js';
import type { Column } from '../analytics/column.js';
import type { SystemName } from '../analytics/equations.js';
import {
  measureSignificance,
  type RewiringOptions,
  type Significance,
} from '../analytics/significance.js';
import { countTriadsPerVertex } from '../analytics/triads.js';
import { countPlan } from '../engine/execute.js';
import { checkInteger, TrigonError } from '../errors.js';
import type { RunOptions } from '../options.js';
import { hasArrows } from '../pattern/pattern.js';
import { graphlets, type Shape, tetrads, triads } from '../pattern/shapes.js';
import { planPatternCount } from '../pattern/strategy.js';
import type { Database } from '../relation/database.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { verticesInOrder } from '../relation/input-order.js';
import type { Steps } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import type { GraphologyGraph } from '../types.js';
import { type Graph, relationOf } from './graph.js';
import {
  attributesFor,
  examinedPattern,
  type MeaningOptions,
  requestFrom,
  searchOf,
} from './pattern-question.js';

export interface CensusOptions extends RewiringOptions {
  /** Count the 16 triads for a size of 3, or the 199 connected digraphs for 4. */
  directed?: boolean;
  /** If given, each count is compared with those of this many rewired graphs. */
  samples?: number;
}

export interface CensusEntry {
  /** G1 to G29, H1 to H112 on six vertices, a triad's name such as 030T, or one such as D204. */
  name: string;
  description: string;
  count: bigint;
  significance?: Significance;
}

/** @internal */
export function systemFor(size: number, directed = false): SystemName {
  checkInteger('size', size, 3, 6);
  if (!directed) return `graphlets ${size}`;
  if (size > 4) throw new TrigonError('BAD_ARGUMENT', 'a directed census has size 3 or 4');
  return size === 3 ? 'triads' : 'tetrads';
}

/** @internal */
export function shapesFor(size: number, directed = false): Shape[] {
  return directed ? (size === 3 ? triads() : tetrads()) : graphlets(size);
}

/** The induced copies of every connected graph on 3 to 6 vertices. */
export async function census(
  graph: Graph | GraphologyGraph,
  size: number,
  options: CensusOptions = {},
): Promise<CensusEntry[]> {
  const system = systemFor(size, options.directed);
  const shapes = shapesFor(size, options.directed);
  const relation = await relationOf(graph, options);
  const count = (database: Database): Steps<bigint[]> => countCensus(database, system);
  if (options.samples === undefined) {
    const counts = await perform(relation.database.space, count(relation.database), options);
    return shapes.map(({ name, description }, index) => ({
      name,
      description,
      count: counts[index],
    }));
  }
  const results = await measureSignificance(
    relation,
    { isDirected: options.directed ?? false, count },
    options,
  );
  return shapes.map(({ name, description }, index) => ({
    name,
    description,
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
  return perform(database.space, countRooted(database, `orbits ${size}`), options);
}

/** For each vertex, in input order, its 4, 15 or 73 orbit counts in ORCA's numbering. */
export async function orbits(
  graph: Graph | GraphologyGraph,
  size: number,
  options: RunOptions = {},
): Promise<[vertex: string, counts: bigint[]][]> {
  const relation = await relationOf(graph, options);
  return rowsFrom(relation, await orbitColumns(relation, size, options));
}

/** For each vertex, in input order, the triads that it is in, in the order of `census`. */
export async function triadsPerVertex(
  graph: Graph | GraphologyGraph,
  options: RunOptions = {},
): Promise<[vertex: string, counts: bigint[]][]> {
  const relation = await relationOf(graph, options);
  return rowsFrom(
    relation,
    await perform(relation.database.space, countTriadsPerVertex(relation), options),
  );
}

function rowsFrom(relation: EdgeRelation, columns: Column[]): [string, bigint[]][] {
  return Array.from(verticesInOrder(relation), (vertex) => [
    relation.database.dictionary.idOf(vertex),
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
  const relation = await relationOf(graph, options, attributesFor(request));
  const [parsed] = await perform(
    relation.database.space,
    examinedPattern(relation, request, options),
    options,
  );
  function* count(database: Database): Steps<bigint[]> {
    return [yield* countPlan(database, yield* planPatternCount(database, parsed, request.meaning))];
  }
  const subject = { pattern: parsed, isDirected: hasArrows(parsed), count };
  return (await measureSignificance(relation, subject, options))[0];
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
  const relation = await relationOf(graph, options, attributesFor(request));
  const { space } = relation.database;
  const search = await perform(space, searchOf(relation, request, options), options);
  return perform(
    space,
    estimateCount(search.graph.database, search.pattern, request.meaning, error, seed),
    options,
  );
}
