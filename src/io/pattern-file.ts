// A small graph file as a pattern, spelled the way that a user would.

import { TrigonError } from '../errors.js';
import { vertexName } from '../pattern/pattern.js';
import { MAX_VARIABLES } from '../query/hypergraph.js';
import { type AttributeColumn, findAttribute } from '../relation/attributes.js';
import { quoted } from '../relation/conditions.js';
import { type EdgeRelation, undirectedRows } from '../relation/edge-relation.js';
import { forEachArc, verticesInOrder } from '../relation/input-order.js';
import { labelsByToken } from '../relation/labels.js';
import { columnOf, rowsOf } from '../relation/selection.js';
import { rowCount } from '../relation/table.js';
import type { Jobs } from '../runtime/job.js';
import { performSync } from '../runtime/perform.js';
import type { Source } from '../types.js';
import { FORMATS } from './formats/names.js';
import { nameOf } from './input.js';
import { asSideFile } from './notes.js';
import { readRelation } from './read-graph.js';

interface PatternFileOptions {
  directed?: boolean;
  /** The attribute of vertices that holds the labels. A pattern need not have it. */
  labelAttribute?: string;
}

const cellAt = (column: AttributeColumn | undefined, row: number): string =>
  column?.words.idOf(column.cells[row]) ?? '';

/** Each vertex's name, by its value: its id, if all ids can be names. */
function namesOf(graph: EdgeRelation, order: number[]): string[] {
  const { dictionary } = graph.database;
  const ids = order.map((_, vertex) => dictionary.idOf(vertex));
  const isFit = new Set(ids).size === ids.length && ids.every((id) => /^[\p{L}\p{N}_]+$/u.test(id));
  return isFit ? ids : ids.map((_, vertex) => vertexName(order.indexOf(vertex)));
}

function spellVertices(
  graph: EdgeRelation,
  order: number[],
  names: string[],
  labelAttribute?: string,
): string[] {
  const { space, dictionary } = graph.database;
  const labels = labelsByToken(graph);
  const tokens = space.heap.cells(dictionary.tokens, dictionary.size);
  const hasColumn = labelAttribute && findAttribute(graph.attributes.vertex, labelAttribute);
  const column = hasColumn ? columnOf(graph, 'vertex', labelAttribute) : undefined;
  return order.map((vertex) => {
    const label = column ? cellAt(column, vertex) : labels.get(tokens[vertex])?.[0];
    return label ? `${names[vertex]}:${quoted(label)}` : names[vertex];
  });
}

function* spellEdges(
  graph: EdgeRelation,
  names: string[],
  isDirected: boolean,
  labels: AttributeColumn | undefined,
): Jobs<string[]> {
  const edges = new Set<string>();
  const rows = yield* rowsOf(graph);
  const arcs = isDirected ? rowCount(rows.edges) - undirectedRows(rows) : 0;
  yield* forEachArc(graph.database.space, { edges: rows.edges }, (source, target, row) => {
    const label = cellAt(labels, row);
    const head = row < arcs ? '>' : '';
    edges.add(`${names[source]}-${label && `[label=${quoted(label)}]-`}${head}${names[target]}`);
  });
  return [...edges];
}

export async function readPatternFile(
  source: Source,
  { directed, labelAttribute }: PatternFileOptions,
): Promise<{ text: string; warnings: string[] }> {
  const reading = readRelation(undefined, source, { edgeAttributes: ['label'] });
  const { graph, ...origin } = await asSideFile(
    reading.then(([graph, origin]) => ({ graph, ...origin })),
  );
  const { size } = graph.database.dictionary;
  const refuse = (cause: string): TrigonError =>
    new TrigonError('BAD_PATTERN', cause, { file: nameOf(source) });
  if (size < 2 || size > MAX_VARIABLES)
    throw refuse(`a pattern's file needs 2 to ${MAX_VARIABLES} vertices, and this has ${size}`);
  if (graph.loops > 0) throw refuse('the pattern has a loop, and graphs have none');
  // In other formats, an edge's label is text to draw it with.
  const isLabelled = origin.decisions[0] === FORMATS.tve;
  const labels = isLabelled ? graph.attributes.edge.columns.get('label') : undefined;
  const warnings = [...origin.warnings];
  if (origin.hasAttributes && !isLabelled)
    warnings.push("the edges' attributes are no part of the pattern; -p can spell conditions");
  const { space } = graph.database;
  const order = Array.from(performSync(space, verticesInOrder(graph)));
  const names = namesOf(graph, order);
  const parts = [
    ...spellVertices(graph, order, names, labelAttribute),
    ...performSync(
      space,
      spellEdges(graph, names, directed ?? origin.declaresArcs ?? false, labels),
    ),
  ];
  return { text: parts.join(','), warnings };
}
