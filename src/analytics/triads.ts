// The triads that each vertex is in. The connected ones are counted. The other three follow, since
// a pair of vertices is in a triad with every third.

import { triads } from '../pattern/shapes.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { edgeFinder, edgesInOrder, FALLS, RISES } from '../relation/input-order.js';
import type { Steps } from '../runtime/job.js';
import { countRooted } from './census.js';
import type { Column } from './column.js';

/** A triad's name starts with its numbers of mutual and of asymmetric pairs. */
const [MUTUAL, ASYMMETRIC] = [0, 1];

/** One column for each of the 16 triads. No count reaches the square of the vertices, so floats are exact. */
export function* countTriadsPerVertex(graph: EdgeRelation): Steps<Column[]> {
  const { size } = graph.database.dictionary;
  const connected = (yield* countRooted(graph.database, 'triads by vertex')) as Float64Array[];
  const names = triads()
    .slice(-connected.length)
    .map(({ name }) => name);
  const [{ pairs, directions }, positionOf] = [edgesInOrder(graph, false), edgeFinder(graph)];
  const degrees = [new Float64Array(size), new Float64Array(size)];
  const totals = [0, 0];
  for (let at = 0; at < pairs.length; at += 2) {
    const isMutual = directions[positionOf(pairs[at], pairs[at + 1])] === (FALLS | RISES);
    const kind = isMutual ? MUTUAL : ASYMMETRIC;
    totals[kind]++;
    degrees[kind][pairs[at]]++;
    degrees[kind][pairs[at + 1]]++;
  }
  const inConnected = (vertex: number, times: (name: string) => number): number =>
    connected.reduce((sum, column, at) => sum + times(names[at]) * column[vertex], 0);
  const [mutual, asymmetric] = [MUTUAL, ASYMMETRIC].map((kind) =>
    degrees[kind].map(
      (own, vertex) =>
        own * (size - 2) + totals[kind] - own - inConnected(vertex, (name) => Number(name[kind])),
    ),
  );
  const all = ((size - 1) * (size - 2)) / 2;
  const empty = mutual.map(
    (count, vertex) => all - count - asymmetric[vertex] - inConnected(vertex, () => 1),
  );
  return [empty, asymmetric, mutual, ...connected];
}
