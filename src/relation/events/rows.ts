import { TrigonError } from '../../errors.js';
import type { Jobs } from '../../runtime/job.js';
import type { EdgeRelation, Lines } from '../edge-relation.js';
import { rowsOf } from '../selection.js';
import { rowCount } from '../table.js';
import { tupleCount } from '../trie.js';

/** A snapshot may have only the edges that its rows were merged into. Events have no use for loops. */
export function* hasAllRows(graph: EdgeRelation, { withLoops = false } = {}): Jobs<boolean> {
  const { edges } = yield* rowsOf(graph);
  const loops = withLoops ? graph.loops : 0;
  return rowCount(edges) >= tupleCount(graph.relation.oriented) + graph.repeats + loops;
}

/** `file` is for messages. */
export function* eventRowsOf(
  graph: EdgeRelation,
  file?: string,
  { withLoops = false } = {},
): Jobs<Lines> {
  if (yield* hasAllRows(graph, { withLoops })) return yield* rowsOf(graph);
  const message = `the snapshot has merged its rows, and so has no ${withLoops ? 'relationships' : 'events'}; make it again from the original, with convert --events`;
  throw new TrigonError('BAD_ARGUMENT', message, { file });
}
