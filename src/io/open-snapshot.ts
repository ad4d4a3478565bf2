// A snapshot under the options that add to a graph, or take from it.

import { TrigonError } from '../errors.js';
import { rearranged, sideBySide } from '../relation/attributes.js';
import { attributesTestedBy, parseConditions } from '../relation/conditions.js';
import { inVertexOrder } from '../relation/described-vertices.js';
import { type EdgeRelation, edgeRelationFrom } from '../relation/edge-relation.js';
import { findingsFor, linesWhere, rowsOf, select } from '../relation/selection.js';
import { slipOf } from '../relation/slips.js';
import { withLines } from '../relation/subgraph.js';
import { tokensOfEach } from '../relation/table-builder.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { indexesWhere } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Input } from './input.js';
import { labelsFromTable, readLabels, unknownLabels } from './labels.js';
import { noneKept, warnOfUndescribed } from './marks/graph.js';
import type { ReadOptions } from './options.js';
import { readSnapshot } from './snapshot.js';
import { readVertexTable, type VertexTable } from './vertex-table.js';

function* filtered(graph: EdgeRelation, where: string, input: Input): Jobs<EdgeRelation> {
  const conditions = parseConditions(where);
  const { isMet, count, incomparable, outcomes } = yield* select(graph, 'edge', conditions);
  Object.assign(input.lineCounts, { leftOut: isMet.length - count, incomparable }).report(
    input,
    conditions,
  );
  for (const [at, condition] of conditions.entries()) {
    const slip = slipOf(condition, findingsFor(graph, 'edge', condition, outcomes[at]));
    if (slip) input.warnings.push(slip);
  }
  if (count === 0) input.warnings.push(noneKept());
  const rows = linesWhere(graph.database.space, yield* rowsOf(graph), isMet);
  const kept = yield* indexesWhere(isMet.length, (row) => isMet[row] > 0);
  const edge = { ...(yield* rearranged(graph.attributes.edge, kept)), rows };
  return yield* withLines({ ...graph, attributes: { ...graph.attributes, edge } }, rows);
}

function* addVertexTable(
  { database: { space, dictionary }, attributes }: EdgeRelation,
  table: VertexTable,
  input: Input,
): Jobs<void> {
  const { words, size } = dictionary;
  // By their text, since vertices that share an id have tokens of their own.
  const tokens = yield* tokensOfEach(space, words, size, (vertex) => dictionary.idOf(vertex));
  yield* warnOfUndescribed(input, space, words, table, tokens);
  const added = yield* inVertexOrder(space.heap, table, tokens);
  attributes.vertex = sideBySide([added, attributes.vertex]);
}

export async function openSnapshot(
  space: Workspace,
  input: Input,
  options: ReadOptions,
): Promise<EdgeRelation> {
  const { labels, labelAttribute, direction, where, vertices, edgeAttributes = [] } = options;
  if (direction || (labelAttribute !== undefined && vertices === undefined)) {
    throw new TrigonError(
      'BAD_ARGUMENT',
      'a snapshot keeps the directions and labels that it was made with',
    );
  }
  input.choice.finish();
  const tested = attributesTestedBy(where);
  let graph = await readSnapshot(space, input, {
    ...options,
    edgeAttributes:
      edgeAttributes === 'all' || options.time !== undefined || options.keepsRows
        ? 'all'
        : [...edgeAttributes, ...tested],
  });
  if (where !== undefined) graph = await perform(space, filtered(graph, where, input), options);
  const { dictionary } = graph.database;
  const { words } = dictionary;
  const table =
    vertices === undefined
      ? undefined
      : await readVertexTable(space, words, vertices, options, input);
  if (table) await perform(space, addVertexTable(graph, table, input), options);
  if (labels === undefined && labelAttribute === undefined) return graph;
  const found =
    labels === undefined
      ? await perform(
          space,
          labelsFromTable(space, words, table as VertexTable, labelAttribute as string),
          options,
        )
      : await readLabels(space, words, labels, options, input);
  if (!found) throw unknownLabels(labelAttribute as string, table, input.name);
  const parts = { ...graph, labels: found };
  return edgeRelationFrom(space, dictionary, graph.relation.oriented, parts);
}
