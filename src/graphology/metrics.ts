// How a graphology graph is read, and how results are given back by its keys.

import type { AbstractGraph } from 'graphology-types';
import { TrigonError } from '../errors.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import {
  type GraphologyReading,
  relationFromGraphology,
  workspaceFor,
} from '../relation/from-graphology.js';
import { edgeFinder, verticesInOrder } from '../relation/input-order.js';
import type { Jobs } from '../runtime/job.js';
import { performSync } from '../runtime/perform.js';

/** Maps each node or edge to a number. `assign` writes those into an attribute. */
export interface Metric<Options = object> {
  (graph: AbstractGraph, options?: Options): Record<string, number>;
  assign(graph: AbstractGraph, options?: Options & { attribute?: string }): void;
}

export function compute<Result>(
  graph: AbstractGraph,
  steps: (relation: EdgeRelation) => Jobs<Result>,
  reading: GraphologyReading = {},
): Result {
  const space = workspaceFor(graph);
  try {
    const relation = performSync(space, relationFromGraphology(space, graph, reading));
    return performSync(space, steps(relation));
  } finally {
    space.dispose();
  }
}

function exactNumber(value: number | bigint): number {
  if (value <= Number.MAX_SAFE_INTEGER) return Number(value);
  throw new TrigonError(
    'LIMIT',
    `the count ${value} is too large for a number; countPerVertex gives bigints`,
  );
}

type Entries = [key: string, value: number][];

export function metric<Options>(
  defaultAttribute: string,
  setter: 'setNodeAttribute' | 'setEdgeAttribute',
  entriesOf: (graph: AbstractGraph, options?: Options) => Entries,
): Metric<Options> {
  const assign: Metric<Options>['assign'] = (graph, options) => {
    for (const [key, value] of entriesOf(graph, options))
      graph[setter](key, options?.attribute ?? defaultAttribute, value);
  };
  return Object.assign(
    (graph: AbstractGraph, options?: Options) => Object.fromEntries(entriesOf(graph, options)),
    { assign },
  );
}

export function perNode(
  graph: AbstractGraph,
  column: (relation: EdgeRelation) => Jobs<ArrayLike<number | bigint>>,
  reading: GraphologyReading = {},
): Entries {
  function* entries(relation: EdgeRelation): Jobs<Entries> {
    const values = yield* column(relation);
    const order = yield* verticesInOrder(relation);
    return graph.nodes().map((node, index) => [node, exactNumber(values[order[index]])]);
  }
  return compute(graph, entries, reading);
}

/** Returns the function that gives the vertices at an edge's ends. */
export function* endsFinder(
  graph: AbstractGraph,
  relation: EdgeRelation,
): Jobs<(edge: string) => [number, number]> {
  const order = yield* verticesInOrder(relation);
  const vertices = new Map(graph.nodes().map((node, index) => [node, order[index]]));
  return (edge) => graph.extremities(edge).map((node) => vertices.get(node)) as [number, number];
}

/** Parallel edges share their value, and loops have none. */
export function perEdge(
  graph: AbstractGraph,
  column: (relation: EdgeRelation) => Jobs<ArrayLike<number | bigint>>,
  reading: GraphologyReading = {},
): Entries {
  function* entries(relation: EdgeRelation): Jobs<Entries> {
    const values = yield* column(relation);
    const positionOf = edgeFinder(relation);
    const endsOf = yield* endsFinder(graph, relation);
    return graph
      .filterEdges((edge) => !graph.isSelfLoop(edge))
      .map((edge) => [edge, exactNumber(values[positionOf(...endsOf(edge))])]);
  }
  return compute(graph, entries, reading);
}
