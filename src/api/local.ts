import { measureStats } from '../analytics/stats.js';
import type { MeaningOptions, StatsOptions } from '../options.js';
import { checkOptions } from '../question/check-options.js';
import { localCounts, rowsPerUnit } from '../question/local.js';
import { attributesFor, requestFrom } from '../question/request.js';
import type { Unit } from '../relation/attributes.js';
import type { Stats } from '../results.js';
import { perform } from '../runtime/perform.js';
import type { GraphologyGraph, Side } from '../types.js';
import type { Graph } from './graph.js';
import { relationOf } from './unwrap.js';

async function rowsPer(
  graph: Graph | GraphologyGraph,
  text: string,
  unit: Unit,
  options: MeaningOptions,
): Promise<(string | bigint)[][]> {
  checkOptions(options);
  const request = requestFrom(text, options);
  const relation = await relationOf(graph, options, attributesFor(request));
  const counting = localCounts(relation, request, unit, options);
  return rowsPerUnit(relation, unit, await perform(relation.database.space, counting, options));
}

/** For each vertex, in input order, the matches that it is in. Its side follows if two sides share an id. */
export function countPerVertex(
  graph: Graph | GraphologyGraph,
  pattern = 'triangle',
  options: MeaningOptions = {},
): Promise<[vertex: string, count: bigint, side?: Side][]> {
  return rowsPer(graph, pattern, 'vertex', options) as Promise<[string, bigint, Side?][]>;
}

/** For each undirected edge, in input order, the matches that use it. */
export function countPerEdge(
  graph: Graph | GraphologyGraph,
  pattern = 'triangle',
  options: MeaningOptions = {},
): Promise<[source: string, target: string, count: bigint][]> {
  return rowsPer(graph, pattern, 'edge', options) as Promise<[string, string, bigint][]>;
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
