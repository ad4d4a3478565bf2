// The triads that each vertex is in. The connected ones are counted. The other three follow, since
// a pair of vertices is in a triad with every third.

import { triads } from '../pattern/shapes.js';
import type { Collection } from '../relation/collection.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { edgeFinder, edgesInOrder, FALLS, RISES } from '../relation/input-order.js';
import type { Jobs } from '../runtime/job.js';
import { forEachIndex } from '../runtime/slices.js';
import { countRooted } from './census.js';
import type { Column } from './column.js';

/** A triad's name starts with its numbers of mutual and of asymmetric pairs. */
const MUTUAL = 0;
const ASYMMETRIC = 1;

/**
 * One column for each of the 16 triads. No count reaches the square of the vertices, so floats are exact.
 * In a union, a triad lies within one of the collection's graphs.
 */
export function* countTriadsPerVertex(
  graph: EdgeRelation,
  collection?: Collection,
): Jobs<Column[]> {
  const { size } = graph.database.dictionary;
  const graphOf = collection?.graphOf ?? new Uint32Array(size);
  const perGraph = () => new Float64Array(collection?.graphIds.length ?? 1);
  const sizes = perGraph();
  yield* forEachIndex(size, (vertex) => sizes[graphOf[vertex]]++);
  const connected = (yield* countRooted(graph.database, 'triads by vertex')) as Float64Array[];
  const names = triads()
    .slice(-connected.length)
    .map(({ name }) => name);
  const { pairs, directions } = yield* edgesInOrder(graph, false);
  const positionOf = edgeFinder(graph);
  const degrees = [new Float64Array(size), new Float64Array(size)];
  const totals = [perGraph(), perGraph()];
  yield* forEachIndex(pairs.length / 2, (edge) => {
    const source = pairs[2 * edge];
    const target = pairs[2 * edge + 1];
    const kind = directions[positionOf(source, target)] === (FALLS | RISES) ? MUTUAL : ASYMMETRIC;
    totals[kind][graphOf[source]]++;
    degrees[kind][source]++;
    degrees[kind][target]++;
  });
  const inConnected = (vertex: number, times: (name: string) => number): number =>
    connected.reduce((sum, column, at) => sum + times(names[at]) * column[vertex], 0);
  const withOnePair = (vertex: number, kind: number): number =>
    degrees[kind][vertex] * (sizes[graphOf[vertex]] - 3) +
    totals[kind][graphOf[vertex]] -
    inConnected(vertex, (name) => Number(name[kind]));
  const [empty, asymmetric, mutual] = [0, 1, 2].map(() => new Float64Array(size));
  yield* forEachIndex(size, (vertex) => {
    const others = sizes[graphOf[vertex]] - 1;
    const all = (others * (others - 1)) / 2;
    mutual[vertex] = withOnePair(vertex, MUTUAL);
    asymmetric[vertex] = withOnePair(vertex, ASYMMETRIC);
    empty[vertex] = all - mutual[vertex] - asymmetric[vertex] - inConnected(vertex, () => 1);
  });
  return [empty, asymmetric, mutual, ...connected];
}
