import { type Clustering, measureClustering } from '../analytics/clustering.js';
import type { Column } from '../analytics/column.js';
import { countCliquesLocally, countLocally } from '../analytics/local.js';
import type { ClusteringOptions } from '../analytics/strengths.js';
import type { RunOptions } from '../options.js';
import type { Unit } from '../relation/attributes.js';
import { ARCS, type EdgeRelation } from '../relation/edge-relation.js';
import { edgeFinder, edgesInOrder, forEachArc, verticesInOrder } from '../relation/input-order.js';
import { tupleCount } from '../relation/trie.js';
import type { Steps } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import type { GraphologyGraph } from '../types.js';
import { type Graph, relationOf } from './graph.js';
import {
  attributesFor,
  type MeaningOptions,
  type Request,
  requestFrom,
  searchOf,
} from './pattern-question.js';

/** @internal The vertices or edges in input order: their values, and where their counts are. */
export interface Units {
  width: 1 | 2;
  values: Uint32Array;
  places: Uint32Array;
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

/** Counts by the edges of a subgraph, as counts by those of the whole graph. */
function spreadOver(whole: EdgeRelation, part: EdgeRelation, counts: Column): Column {
  const size = tupleCount(whole.relation.oriented);
  const spread: Column = Array.isArray(counts) ? new Array(size).fill(0) : new Float64Array(size);
  const [inWhole, inPart] = [whole, part].map(edgeFinder);
  forEachArc(part.database.space, part.lines(), (source, target) => {
    (spread as unknown[])[inWhole(source, target)] = counts[inPart(source, target)];
  });
  return spread;
}

/** @internal */
export function* localCounts(
  whole: EdgeRelation,
  request: Request,
  unit: Unit,
  options: MeaningOptions,
): Steps<Column> {
  const { meaning, size } = request;
  if ('cliqueSize' in request.pattern)
    return yield* countCliquesLocally(whole.database, size, meaning, unit);
  const { graph, pattern } = yield* searchOf(whole, request, options);
  const counts = yield* countLocally(graph.database, pattern, meaning, unit, options.forced);
  return unit === 'edge' && graph !== whole ? spreadOver(whole, graph, counts) : counts;
}

async function rowsPer(
  graph: Graph | GraphologyGraph,
  text: string,
  unit: Unit,
  options: MeaningOptions,
): Promise<(string | bigint)[][]> {
  const request = requestFrom(text, options);
  const relation = await relationOf(graph, options, attributesFor(request));
  const { space, dictionary } = relation.database;
  const counts = await perform(space, localCounts(relation, request, unit, options), options);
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
  /** With `directed`: the distinct arcs, and the share of them whose reverse is there too. */
  arcs?: number;
  reciprocity?: number;
}

export interface StatsOptions extends RunOptions, ClusteringOptions {}

/** The size and skew of the simple undirected graph, and its clustering. */
export async function stats(
  graph: Graph | GraphologyGraph,
  options: StatsOptions = {},
): Promise<Stats> {
  const edgeAttributes = options.weight === undefined ? [] : [String(options.weight)];
  const relation = await relationOf(graph, options, { edgeAttributes });
  const { space } = relation.database;
  const clustering = await perform(
    space,
    measureClustering(relation, { ...options, weight: edgeAttributes[0] }),
    options,
  );
  return perform(space, statsFrom(relation, clustering, options), options);
}

/** @internal */
export function* statsFrom(
  { database, relation }: EdgeRelation,
  { triangles, transitivity, mean, degrees: unsorted }: Clustering,
  { directed }: ClusteringOptions,
): Steps<Stats> {
  const cores = yield* relation.cores();
  const arcs = directed ? yield* database.get(ARCS).size() : undefined;
  const degrees = unsorted.toSorted();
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
    ...(arcs !== undefined && { arcs, reciprocity: arcs && (2 * arcs - ends) / arcs }),
  };
}
