import type { Jobs } from '../runtime/job.js';
import { atOnce } from '../runtime/slices.js';
import { buildOrientedTrie } from './build-trie.js';
import { type EdgeRelation, edgeRelationFrom, type Lines } from './edge-relation.js';
import { rowCount } from './table.js';
import { tupleCount } from './trie.js';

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
