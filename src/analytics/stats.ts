import type { ClusteringOptions } from '../options.js';
import { ARCS, type EdgeRelation } from '../relation/edge-relation.js';
import type { Stats } from '../results.js';
import type { Jobs } from '../runtime/job.js';
import { type Clustering, measureClustering } from './clustering.js';

export function statsOf(
  { triangles, transitivity, mean, degrees: unsorted }: Clustering,
  degeneracy: number,
  arcs?: number,
): Stats {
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
    degeneracy,
    triangles: BigInt(triangles.reduce((sum, count) => sum + count, 0) / 3),
    transitivity,
    meanClustering: mean,
    ...(arcs !== undefined && { arcs, reciprocity: arcs && (2 * arcs - ends) / arcs }),
  };
}

export function* statsFrom(
  { database, relation }: EdgeRelation,
  clustering: Clustering,
  { directed }: ClusteringOptions,
): Jobs<Stats> {
  const cores = yield* relation.cores();
  const arcs = directed ? yield* (yield* database.obtain(ARCS)).size() : undefined;
  return statsOf(clustering, cores.sizes.length - 1, arcs);
}

export function* measureStats(graph: EdgeRelation, options: ClusteringOptions): Jobs<Stats> {
  return yield* statsFrom(graph, yield* measureClustering(graph, options), options);
}
