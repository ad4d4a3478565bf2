import { countTriadsPerVertex } from '../analytics/triads.js';
import { TrigonError } from '../errors.js';
import type {
  CensusOptions,
  EstimateOptions,
  EventOptions,
  MeaningOptions,
  RewiringOptions,
  RunOptions,
} from '../options.js';
import { orbitColumns, systemFor, takeCensus } from '../question/census.js';
import { estimateMatches, significanceOf } from '../question/chance.js';
import { checkOptions } from '../question/check-options.js';
import { vectorsPerVertex } from '../question/local.js';
import { checkEstimateOptions, requestFrom } from '../question/request.js';
import { type Timing, timingFrom } from '../relation/events/timing.js';
import type { CensusEntry, Estimate, Significance } from '../results.js';
import { perform } from '../runtime/perform.js';
import type { GraphologyGraph, Side } from '../types.js';
import type { Graph } from './graph.js';
import { relationOf, useFor } from './unwrap.js';

/** The induced copies of every connected graph on 3 to 6 vertices; or with a window, the 36 temporal motifs. */
export async function census(
  graph: Graph | GraphologyGraph,
  size: number,
  options: CensusOptions = {},
): Promise<CensusEntry[]> {
  checkOptions(options);
  if (options.window !== undefined) {
    if (size !== 3) throw new TrigonError('BAD_ARGUMENT', 'a census with a window has size 3');
    const timing = timingFrom(options) as Timing;
    const relation = await relationOf(graph, options, { timing, time: timing.time });
    const { takeTemporalCensus } = await import('../question/events/census.js');
    return (await takeTemporalCensus(relation, timing, options))[0];
  }
  systemFor(size, options.directed);
  return takeCensus(await relationOf(graph, options), size, options);
}

/** For each vertex, in input order, its 4, 15 or 73 orbit counts in ORCA's numbering. */
export async function orbits(
  graph: Graph | GraphologyGraph,
  size: number,
  options: RunOptions = {},
): Promise<[vertex: string, counts: bigint[], side?: Side][]> {
  checkOptions(options);
  const relation = await relationOf(graph, options);
  const columns = await orbitColumns(relation, size, options);
  return perform(relation.database.space, vectorsPerVertex(relation, columns), options);
}

/** For each vertex, in input order, the triads that it is in, in the order of `census`. */
export async function triadsPerVertex(
  graph: Graph | GraphologyGraph,
  options: RunOptions = {},
): Promise<[vertex: string, counts: bigint[], side?: Side][]> {
  checkOptions(options);
  const relation = await relationOf(graph, options);
  const { space } = relation.database;
  const columns = await perform(space, countTriadsPerVertex(relation), options);
  return perform(space, vectorsPerVertex(relation, columns), options);
}

/** Compares a pattern's count with those of rewired graphs. Arrows make the rewiring directed. Events have their times shuffled. */
export async function significance(
  graph: Graph | GraphologyGraph,
  pattern = 'triangle',
  options: MeaningOptions & EventOptions & RewiringOptions = {},
): Promise<Significance> {
  checkOptions(options);
  const request = requestFrom(pattern, options);
  const relation = await relationOf(graph, options, useFor(request));
  return significanceOf(relation, request, options);
}

/** An unbiased estimate of a count, by sampling its join. The same seed gives the same estimate. */
export async function estimate(
  graph: Graph | GraphologyGraph,
  pattern = 'triangle',
  options: EstimateOptions = {},
): Promise<Estimate> {
  checkOptions(options);
  checkEstimateOptions(options);
  const request = requestFrom(pattern, options);
  const relation = await relationOf(graph, options, useFor(request));
  const estimating = estimateMatches(relation, request, options);
  return perform(relation.database.space, estimating, options);
}
