// The definitions are NetworkX's, on the simple undirected graph.

import type { ClusteringOptions } from '../options.js';
import { plainPattern } from '../pattern/pattern.js';
import type { Unit } from '../relation/attributes.js';
import { peelingQueue } from '../relation/cores.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { offsetsOf } from '../relation/trie.js';
import { Arena } from '../runtime/arena.js';
import { inOrder, type Jobs, ranges } from '../runtime/job.js';
import { fillWith, forEachIndex } from '../runtime/slices.js';
import { countLocally } from './local.js';
import { coefficientsBy } from './strengths.js';

const EDGES_PER_CALL = 256;

/** A vertex is in fewer triangles than there are edges, so floats are exact. */
export function trianglesPer({ database }: EdgeRelation, unit: Unit): Jobs<Float64Array> {
  return countLocally(
    database,
    plainPattern(3, () => true),
    'copies',
    { unit },
  ) as Jobs<Float64Array>;
}

export function degreesOf({ database, relation }: EdgeRelation): Uint32Array {
  const { space } = database;
  const { nodes, offsets, values } = relation.oriented.levels[1];
  const counts = space.heap.allocateZeroed(4 * nodes);
  for (const [from, to] of ranges(nodes, 4096))
    space.kernel.countBothEnds(from, to, offsets, values, counts);
  const degrees = space.heap.cells(counts, nodes).slice();
  space.heap.free(counts);
  return degrees;
}

/** Only the coefficients and their mean heed directions and weights. */
export interface Clustering {
  degrees: Uint32Array;
  triangles: Float64Array;
  /** The share of each vertex's pairs of neighbours that are linked; 0 if it has no pair. */
  coefficients: Float64Array;
  /** The mean of those over all vertices. */
  mean: number;
  /** The share of wedges that are closed. */
  transitivity: number;
}

const wedgesAt = (degree: number): number => (degree * (degree - 1)) / 2;

export function* measureClustering(
  graph: EdgeRelation,
  options: ClusteringOptions = {},
): Jobs<Clustering> {
  const degrees = degreesOf(graph);
  const triangles = yield* trianglesPer(graph, 'vertex');
  const isPlain = !options.directed && options.weight === undefined;
  const coefficients = isPlain
    ? new Float64Array(degrees.length)
    : yield* coefficientsBy(graph, degrees, options);
  if (isPlain)
    yield* fillWith(
      coefficients,
      (vertex) => triangles[vertex] && triangles[vertex] / wedgesAt(degrees[vertex]),
    );
  return yield* clusteringFrom(degrees, triangles, coefficients);
}

export function* clusteringFrom(
  degrees: Uint32Array,
  triangles: Float64Array,
  coefficients: Float64Array,
): Jobs<Clustering> {
  const total = { wedges: 0, closed: 0, coefficients: 0 };
  yield* forEachIndex(degrees.length, (vertex) => {
    total.wedges += wedgesAt(degrees[vertex]);
    total.closed += triangles[vertex];
    total.coefficients += coefficients[vertex];
  });
  return {
    degrees,
    triangles,
    coefficients,
    mean: total.coefficients && total.coefficients / degrees.length,
    transitivity: total.closed && total.closed / total.wedges,
  };
}

/** For each edge, the largest k with a subgraph around it whose edges all lie in k − 2 of its triangles. */
export function* trussNumbers(
  { database, relation }: EdgeRelation,
  triangles: Float64Array,
): Jobs<Uint32Array> {
  const { space } = database;
  const rows = (yield* relation.trie()).levels[1];
  const edges = relation.oriented.levels[1];
  const arena = new Arena(space.heap);
  try {
    const queue = peelingQueue(space, arena, new Uint32Array(triangles));
    const lighterEnds = new Uint32Array(edges.size);
    offsetsOf(space, edges).forEach((start, vertex, all) => {
      lighterEnds.fill(vertex, start, all[vertex + 1] ?? start);
    });
    const state = [
      queue.address,
      rows.address,
      edges.address,
      arena.allocateCells(lighterEnds),
      arena.allocate(4 * rows.longestRow),
    ] as const;
    yield* inOrder(
      'peelEdges',
      ranges(edges.size, EDGES_PER_CALL).map((range) => [...range, ...state]),
    );
    return queue.keys.map((support) => support + 2);
  } finally {
    arena.free();
  }
}
