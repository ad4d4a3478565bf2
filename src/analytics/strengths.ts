// Clustering by direction (Fagiolo) and by weight (Onnela and others), as NetworkX defines them.
// Both give each edge a strength, and count a triangle as the product of its three.

import { isNumeric } from '../common/values.js';
import { excerpt, TrigonError } from '../errors.js';
import { WORD_BIT } from '../kernel/protocol.js';
import type { ClusteringOptions } from '../options.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { edgeFinder, forEachArc } from '../relation/input-order.js';
import { columnOf, rowsOf } from '../relation/selection.js';
import { balancedRanges, offsetsOf, tupleCount } from '../relation/trie.js';
import { Arena } from '../runtime/arena.js';
import { inOrder, type Jobs } from '../runtime/job.js';
import { forEachIndex, inSlices } from '../runtime/slices.js';

const EDGES_PER_CALL = 2048;

/** Returns the function that gives each row's weight. */
function weigher(graph: EdgeRelation, attribute: string): (row: number) => number {
  const { words, cells } = columnOf(graph, 'edge', attribute);
  const ofWords = new Float64Array(words.size).fill(NaN);
  ofWords[0] = 1;
  return (row) => {
    if (cells[row] < WORD_BIT) return cells[row];
    const word = cells[row] - WORD_BIT;
    if (!Number.isNaN(ofWords[word])) return ofWords[word];
    const text = words.text(word);
    ofWords[word] = Number(text);
    if (isNumeric(text) && Number.isFinite(ofWords[word])) return ofWords[word];
    const message = `the weight ${excerpt(text)} in ${excerpt(attribute)} is not a finite number`;
    throw new TrigonError('BAD_DATA', message);
  };
}

/** The weight of each edge, or of its two arcs side by side. One that is not there has NaN. */
function* weightsOf(
  graph: EdgeRelation,
  { directed, weight }: ClusteringOptions,
): Jobs<Float64Array> {
  const weights = new Float64Array((directed ? 2 : 1) * tupleCount(graph.relation.oriented));
  yield* inSlices(weights.length, (from, to) => weights.fill(NaN, from, to));
  const weightOf = weight === undefined ? undefined : weigher(graph, weight);
  const rows = yield* weightOf ? rowsOf(graph) : graph.lines();
  const positionOf = edgeFinder(graph);
  yield* forEachArc(
    graph.database.space,
    directed ? rows : { edges: rows.edges },
    (source, target, row) => {
      const edge = positionOf(source, target);
      const at = directed ? 2 * edge + Number(source < target) : edge;
      weights[at] = weightOf ? (weights[at] || 0) + weightOf(row) : 1;
    },
  );
  return weights;
}

function* weighTriangles(
  { database, relation }: EdgeRelation,
  strengths: Float64Array,
): Jobs<Float64Array> {
  const { space } = database;
  const level = relation.oriented.levels[1];
  const arena = new Arena(space.heap);
  const floats = (address: number, count: number): Float64Array =>
    new Float64Array(space.heap.memory.buffer, address, count);
  try {
    const ofEdges = arena.allocate(8 * level.size);
    const sums = arena.allocateZeroed(8 * level.nodes);
    const state = [level.address, ofEdges, arena.allocateZeroed(4 * level.nodes), sums] as const;
    floats(ofEdges, level.size).set(strengths);
    // On one thread, so that the floats are added in one order.
    yield* inOrder(
      'weighTriangles',
      balancedRanges(offsetsOf(space, level), EDGES_PER_CALL).map((range) => [...range, ...state]),
    );
    return floats(sums, level.nodes).slice();
  } finally {
    arena.free();
  }
}

/** Each vertex's clustering coefficient. `degrees` are those of the undirected graph. */
export function* coefficientsBy(
  graph: EdgeRelation,
  degrees: Uint32Array,
  options: ClusteringOptions,
): Jobs<Float64Array> {
  const { space } = graph.database;
  const level = graph.relation.oriented.levels[1];
  const offsets = offsetsOf(space, level);
  const values = space.heap.cells(level.values, level.size);
  const weights = yield* weightsOf(graph, options);
  let largest = -Infinity;
  yield* forEachIndex(weights.length, (at) => {
    if (weights[at] > largest) largest = weights[at];
  });
  const strengths = new Float64Array(level.size);
  yield* forEachIndex(weights.length, (at) => {
    strengths[options.directed ? at >> 1 : at] +=
      (largest && Math.cbrt(weights[at] / largest)) || 0;
  });
  const mutual = new Uint32Array(level.nodes);
  yield* forEachIndex(options.directed ? level.nodes : 0, (vertex) => {
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      if (Number.isNaN(weights[2 * edge] + weights[2 * edge + 1])) continue;
      mutual[vertex]++;
      mutual[values[edge]]++;
    }
  });
  return (yield* weighTriangles(graph, strengths)).map((sum, vertex) => {
    const ends = degrees[vertex] + mutual[vertex];
    const pairs = ends * (ends - 1) - 2 * mutual[vertex];
    return sum && sum / (options.directed ? pairs : pairs / 2);
  });
}
