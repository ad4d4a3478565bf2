// Graphs in a workspace of the test's own, whose tuning it can set.

import { Graph } from '../../src/api/graph.js';
import { readRelation } from '../../src/io/read-graph.js';
import { relationFromEdges } from '../../src/relation/from-edges.js';

export const fromEdgesInto = (...given) => new Graph(relationFromEdges(...given));

export async function readGraphInto(...given) {
  const [relation, { warnings }] = await readRelation(...given);
  return new Graph(relation, warnings);
}
