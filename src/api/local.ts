import type { Column } from '../analytics/column.js';
import { measureStats } from '../analytics/stats.js';
import type { LocalOptions, StatsOptions } from '../options.js';
import { checkOptions } from '../question/check-options.js';
import { countPer, localityFor, rowsPerEdge, rowsPerVertex } from '../question/local.js';
import { requestFrom } from '../question/request.js';
import type { Unit } from '../relation/attributes.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import type { Stats } from '../results.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import type { GraphologyGraph, Side } from '../types.js';
import type { Graph } from './graph.js';
import { relationOf, useFor } from './unwrap.js';

async function rowsPer<Row>(
  graph: Graph | GraphologyGraph,
  text: string,
  unit: Unit,
  options: LocalOptions,
  rowsOf: (graph: EdgeRelation, counts: Column) => Jobs<Row[]>,
): Promise<Row[]> {
  checkOptions(options);
  const request = requestFrom(text, options);
  const locality = localityFor(request, unit, options.role);
  const relation = await relationOf(graph, options, useFor(request));
  const { space } = relation.database;
  const counts = await countPer(relation, request, locality, options);
  return perform(space, rowsOf(relation, counts), options);
}

/** For each vertex, in input order, the matches that it is in. Its side follows if two sides share an id. */
export function countPerVertex(
  graph: Graph | GraphologyGraph,
  pattern = 'triangle',
  options: LocalOptions = {},
): Promise<[vertex: string, count: bigint, side?: Side][]> {
  return rowsPer(graph, pattern, 'vertex', options, rowsPerVertex);
}

/** For each undirected edge, in input order, the matches that use it. */
export function countPerEdge(
  graph: Graph | GraphologyGraph,
  pattern = 'triangle',
  options: LocalOptions = {},
): Promise<[source: string, target: string, count: bigint][]> {
  return rowsPer(graph, pattern, 'edge', options, rowsPerEdge);
}

/** The size and skew of the simple undirected graph, and its clustering. */
export async function stats(
  graph: Graph | GraphologyGraph,
  options: StatsOptions = {},
): Promise<Stats> {
  checkOptions(options);
  const edgeAttributes = options.weight === undefined ? [] : [String(options.weight)];
  const relation = await relationOf(graph, options, { edgeAttributes });
  const measuring = measureStats(relation, { ...options, weight: edgeAttributes[0] });
  return perform(relation.database.space, measuring, options);
}
