import { degreesOf, measureClustering } from '../analytics/clustering.js';
import type { Column } from '../analytics/column.js';
import { countCliquesLocally, countLocally, type Unit } from '../analytics/local.js';
import type { RunOptions } from '../options.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { edgesInOrder, positionFinder, verticesInOrder } from '../relation/input-order.js';
import { offsetsOf } from '../relation/trie.js';
import type { Steps } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import type { GraphologyGraph } from '../types.js';
import { type Graph, relationOf } from './graph.js';
import { type MeaningOptions, requestFrom, smallPatternOf } from './pattern-question.js';

/** @internal The vertices or edges in input order: their values, and where their counts are. */
export interface Units {
  width: 1 | 2;
  values: Uint32Array;
  places: Uint32Array;
}

/** @internal */
export function edgeFinder({
  database,
  relation,
}: EdgeRelation): (source: number, target: number) => number {
  const level = relation.oriented.levels[1];
  const find = positionFinder(
    offsetsOf(database.space, level),
    database.space.heap.cells(level.values, level.size),
  );
  return (source, target) => find(Math.max(source, target), Math.min(source, target));
}

/** @internal */
export function unitsOf(graph: EdgeRelation, unit: Unit): Units {
  if (unit === 'vertex') {
    const values = verticesInOrder(graph);
    return { width: 1, values, places: values };
  }
  const [{ pairs }, positionOf] = [edgesInOrder(graph, false), edgeFinder(graph)];
  const places = new Uint32Array(pairs.length / 2).map((_, edge) =>
    positionOf(pairs[2 * edge], pairs[2 * edge + 1]),
  );
  return { width: 2, values: pairs, places };
}

/** @internal */
export function localCounts(
  graph: EdgeRelation,
  text: string,
  unit: Unit,
  options: MeaningOptions,
): Steps<Column> {
  const request = requestFrom(text, options);
  if ('cliqueSize' in request.pattern)
    return countCliquesLocally(graph.database, request.size, request.meaning, unit);
  return countLocally(
    graph.database,
    smallPatternOf(graph, request),
    request.meaning,
    unit,
    options.forced,
  );
}

async function rowsPer(
  graph: Graph | GraphologyGraph,
  text: string,
  unit: Unit,
  options: MeaningOptions,
): Promise<(string | bigint)[][]> {
  const relation = await relationOf(graph, options);
  const { space, dictionary } = relation.database;
  const counts = await perform(space, localCounts(relation, text, unit, options), options);
  const { width, values, places } = unitsOf(relation, unit);
  return Array.from(places, (place, row) => [
    ...Array.from(values.subarray(row * width, (row + 1) * width), (value) =>
      dictionary.idOf(value),
    ),
    BigInt(counts[place]),
  ]);
}

/** For each vertex, in input order, the matches that it is in. */
export function countPerVertex(
  graph: Graph | GraphologyGraph,
  pattern = 'triangle',
  options: MeaningOptions = {},
): Promise<[vertex: string, count: bigint][]> {
  return rowsPer(graph, pattern, 'vertex', options) as Promise<[string, bigint][]>;
}

/** For each undirected edge, in input order, the matches that use it. */
export function countPerEdge(
  graph: Graph | GraphologyGraph,
  pattern = 'triangle',
  options: MeaningOptions = {},
): Promise<[source: string, target: string, count: bigint][]> {
  return rowsPer(graph, pattern, 'edge', options) as Promise<[string, string, bigint][]>;
}

export interface Stats {
  vertices: number;
  edges: number;
  meanDegree: number;
  medianDegree: number;
  maxDegree: number;
  /** The Gini coefficient of the degrees: 0 if all are equal, and near 1 if a few have all. */
  degreeGini: number;
  degeneracy: number;
  triangles: bigint;
  transitivity: number;
  meanClustering: number;
}

/** The size, skew and clustering of the simple undirected graph. */
export async function stats(
  graph: Graph | GraphologyGraph,
  options: RunOptions = {},
): Promise<Stats> {
  const relation = await relationOf(graph, options);
  const { space } = relation.database;
  const { triangles, transitivity, mean } = await perform(
    space,
    measureClustering(relation),
    options,
  );
  const cores = await perform(space, relation.relation.cores(), options);
  const degrees = degreesOf(relation).sort();
  const vertices = degrees.length;
  const ends = degrees.reduce((sum, degree) => sum + degree, 0);
  const spread = degrees.reduce((sum, degree, rank) => sum + degree * (2 * rank + 1 - vertices), 0);
  return {
    vertices,
    edges: ends / 2,
    meanDegree: ends && ends / vertices,
    medianDegree: ends && (degrees[(vertices - 1) >> 1] + degrees[vertices >> 1]) / 2,
    maxDegree: degrees.at(-1) ?? 0,
    degreeGini: ends && spread / (vertices * ends),
    degeneracy: cores.sizes.length - 1,
    triangles: BigInt(triangles.reduce((sum, count) => sum + count, 0) / 3),
    transitivity,
    meanClustering: mean,
  };
}
