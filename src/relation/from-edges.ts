import type { EdgeOptions } from '../options.js';
import { perform, performSync } from '../runtime/perform.js';
import { withoutPauses } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import { describeVertices } from './described-vertices.js';
import { EdgeExtras } from './edge-extras.js';
import { type EdgeRelation, indexEdges } from './edge-relation.js';
import { LABELS } from './labels.js';
import { copyOf, rowCount } from './table.js';
import { tableFromRows } from './table-builder.js';
import { WordTable } from './words.js';

/** Indexes pairs of ids. What else a row holds becomes attributes once they are asked for. */
export function relationFromEdges(
  space: Workspace,
  pairs: Iterable<ArrayLike<unknown>>,
  options: EdgeOptions = {},
): EdgeRelation {
  const words = new WordTable(space);
  const extras = new EdgeExtras();
  const edges = withoutPauses(
    tableFromRows(space, words, pairs, { subject: 'the edges', arity: 2 }, (row, index) =>
      extras.note(row, index),
    ),
  );
  const labels =
    options.labels && withoutPauses(tableFromRows(space, words, options.labels, LABELS));
  const vertices =
    options.vertices && withoutPauses(describeVertices(space, words, options.vertices, 'all'));
  const declared = vertices && copyOf(space.heap, vertices.ids);
  const raw = { words, edges, labels, declared, described: vertices && [vertices] };
  const relation = performSync(space, indexEdges(space, raw));
  relation.attributes.fetch = (names, run) =>
    perform(space, extras.attributes(space, names, rowCount(edges)), run);
  return relation;
}
