// Synchronous functions in graphology's convention. They read any graph as its simple undirected
// one, unless a pattern has arrows: loops are ignored, and parallel edges are one, except as events.

import type { AbstractGraph, EdgeMapper } from 'graphology-types';
import {
  type Clustering,
  measureClustering,
  trianglesPer,
  trussNumbers,
} from '../analytics/clustering.js';
import { countPlan } from '../engine/execute.js';
import type { EventOptions, LocalOptions } from '../options.js';
import { planPatternCount } from '../pattern/strategy.js';
import { checkOptions } from '../question/check-options.js';
import { countEvents, countEventsLocally } from '../question/events/matches.js';
import { searchOf } from '../question/examined.js';
import { localCounts, localityFor } from '../question/local.js';
import { attributesFor, type PatternRequest, requestFrom } from '../question/request.js';
import type { Unit } from '../relation/attributes.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import type { GraphologyReading } from '../relation/from-graphology.js';
import type { Jobs } from '../runtime/job.js';
import { compute, type Metric, metric, perEdge, perNode } from './metrics.js';

export { type CliqueOptions, cliqueCounts, maximalCliques, nodeCliqueCount } from './cliques.js';
export { type ExtractOptions, extract } from './extract.js';
export type { Metric };

export interface PatternOptions
  extends Pick<
      LocalOptions,
      'induced' | 'embeddings' | 'homomorphisms' | 'role' | 'labelAttribute' | 'onWarning'
    >,
    EventOptions {
  /** `'triangle'` by default. */
  pattern?: string;
}

export interface ClusteringOptions {
  /** The attribute that holds an edge's weight, or a function that gives it. None by default. */
  getEdgeWeight?: string | EdgeMapper<number> | null;
  /** Count directed triangles, as NetworkX does for a DiGraph. */
  directed?: boolean;
}

/** A metric that also takes a pattern in place of its options. */
interface PatternMetric extends Metric<PatternOptions> {
  (graph: AbstractGraph, options?: PatternOptions | string): Record<string, number>;
  assign(graph: AbstractGraph, options?: (PatternOptions & { attribute?: string }) | string): void;
}

/** How to find one of the clustering's fields, and what that needs of the graph. */
function clusteringOf<Field extends keyof Clustering>(
  field: Field,
  options: ClusteringOptions = {},
): [(relation: EdgeRelation) => Jobs<Clustering[Field]>, GraphologyReading] {
  checkOptions(options);
  const { getEdgeWeight, directed } = options;
  const weight = getEdgeWeight ? 'weight' : undefined;
  const weightOf: EdgeMapper<unknown> =
    typeof getEdgeWeight === 'function' ? getEdgeWeight : (_, own) => own[getEdgeWeight as string];
  const describeEdge = (...entry: unknown[]) => ({
    weight: weightOf(...(entry as Parameters<typeof weightOf>)) ?? 1,
  });
  function* measure(relation: EdgeRelation): Jobs<Clustering[Field]> {
    const isWeighted = weight && relation.attributes.edge.columns.size > 0;
    return (yield* measureClustering(relation, {
      directed,
      weight: isWeighted ? weight : undefined,
    }))[field];
  }
  return [measure, weight ? { edgeAttributes: [weight], describeEdge } : {}];
}

function requested(
  given: PatternOptions | string = {},
): [PatternRequest, GraphologyReading, PatternOptions] {
  const options = typeof given === 'string' ? { pattern: given } : given;
  checkOptions(options);
  const request = requestFrom(options.pattern ?? 'triangle', options);
  const { labelAttribute } = options;
  return [
    request,
    { labelAttribute, time: request.timing?.time, ...attributesFor(request) },
    options,
  ];
}

function patternMetric(unit: Unit): PatternMetric {
  const setter = unit === 'edge' ? 'setEdgeAttribute' : 'setNodeAttribute';
  return metric<PatternOptions | string>('patternCount', setter, (graph, given) => {
    const [request, reading, options] = requested(given);
    const locality = localityFor(request, unit, options.role);
    const count = request.timing ? countEventsLocally : localCounts;
    const column = (relation: EdgeRelation) => count(relation, request, locality, options);
    return (unit === 'edge' ? perEdge : perNode)(graph, column, reading);
  });
}

/** The triangles that each node is in. */
export const triangles: Metric = /* @__PURE__ */ metric(
  'triangles',
  'setNodeAttribute',
  (graph, options) => {
    checkOptions(options);
    return perNode(graph, (relation) => trianglesPer(relation, 'vertex'));
  },
);

/** The share of each node's pairs of neighbours that are linked. */
export const clusteringCoefficient: Metric<ClusteringOptions> =
  /* @__PURE__ */ metric<ClusteringOptions>(
    'clusteringCoefficient',
    'setNodeAttribute',
    (graph, options) => perNode(graph, ...clusteringOf('coefficients', options)),
  );

/** The mean clustering coefficient, with the zeros of nodes that have under two neighbours. */
export function averageClustering(graph: AbstractGraph, options?: ClusteringOptions): number {
  return compute(graph, ...clusteringOf('mean', options));
}

/** The share of wedges that are closed. */
export function transitivity(graph: AbstractGraph): number {
  return compute(graph, ...clusteringOf('transitivity'));
}

/** The largest k for which each edge is in the k-truss. */
export const trussNumber: Metric = /* @__PURE__ */ metric(
  'trussNumber',
  'setEdgeAttribute',
  (graph, options) => {
    checkOptions(options);
    return perEdge(graph, function* (relation) {
      return yield* trussNumbers(relation, yield* trianglesPer(relation, 'edge'));
    });
  },
);

/** The matches of a pattern in the whole graph. */
export function patternCount(graph: AbstractGraph, given?: PatternOptions | string): bigint {
  const [request, reading, options] = requested(given);
  function* count(relation: EdgeRelation): Jobs<bigint> {
    if (request.timing) return yield* countEvents(relation, request, options);
    const search = yield* searchOf(relation, request, options);
    const { database } = search.graph;
    return yield* countPlan(
      database,
      yield* planPatternCount(database, search.pattern, request.meaning),
    );
  }
  return compute(graph, count, reading);
}

/** The matches of a pattern that each node is in. */
export const nodePatternCount: PatternMetric = /* @__PURE__ */ patternMetric('vertex');

/** The matches of a pattern that use each edge. */
export const edgePatternCount: PatternMetric = /* @__PURE__ */ patternMetric('edge');
