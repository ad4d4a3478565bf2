import type { Jobs } from '../runtime/job.js';
import { atOnce, forEachIndex } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import { buildOrientedTrie } from './build-trie.js';
import {
  type EdgeRelation,
  edgeRelationFrom,
  type Lines,
  linesFromPairs,
} from './edge-relation.js';
import { rowCount } from './table.js';
import { rowFinder, tupleCount } from './trie.js';

/** The graph with other edges. Its vertices keep their values, and so their attributes. */
export function* withLines(
  graph: Pick<EdgeRelation, 'database' | 'attributes'>,
  lines: Lines,
  space = graph.database.space,
): Jobs<EdgeRelation> {
  const { dictionary } = graph.database;
  const { trie, leftOut: loops } = yield* space.indexing(
    buildOrientedTrie(space, lines.edges, dictionary.size),
  );
  const repeats = rowCount(lines.edges) - loops - tupleCount(trie);
  return edgeRelationFrom(space, dictionary, trie, {
    ...graph,
    lines: () => atOnce(lines),
    loops,
    repeats,
  });
}

/** The graph with only the edges among some vertices, each written once. */
export function* inducedBy(
  graph: EdgeRelation,
  vertices: readonly number[],
  space: Workspace,
): Jobs<EdgeRelation> {
  const rowOf = rowFinder(space, graph.relation.oriented.levels[1]);
  const isInside = new Uint8Array(graph.database.dictionary.size);
  let most = 0;
  yield* forEachIndex(vertices.length, (at) => {
    isInside[vertices[at]] = 1;
    most += rowOf(vertices[at]).length;
  });
  const pairs = new Uint32Array(2 * most);
  let end = 0;
  yield* forEachIndex(vertices.length, (at) => {
    for (const other of rowOf(vertices[at])) {
      if (!isInside[other]) continue;
      pairs[end++] = vertices[at];
      pairs[end++] = other;
    }
  });
  return yield* withLines(graph, yield* linesFromPairs(space, pairs.subarray(0, end)), space);
}

/** The vertices that each of some others is, or is joined to. */
export function* commonNeighbours(
  { database, relation }: EdgeRelation,
  vertices: readonly number[],
): Jobs<number[]> {
  const rowOf = rowFinder(database.space, (yield* relation.trie()).levels[1]);
  const reached = new Uint32Array(database.dictionary.size);
  const common: number[] = [];
  const reach = (vertex: number) => ++reached[vertex] === vertices.length && common.push(vertex);
  for (const vertex of vertices) {
    const row = rowOf(vertex);
    reach(vertex);
    yield* forEachIndex(row.length, (at) => reach(row[at]));
  }
  return common;
}
