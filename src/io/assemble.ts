// Makes one graph of what was read, under the options that hold for all formats.

import type { RawEdges } from '../relation/edge-relation.js';
import { rename, separateSides } from '../relation/retoken.js';
import { asOneColumn, copyOf, selectRows, type Table } from '../relation/table.js';
import { tokensOf } from '../relation/table-builder.js';
import type { Jobs } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';
import type { ReaderOutput } from './formats/run-reader.js';
import { labelsFromTable, unknownLabels } from './labels.js';
import { excludedIds } from './marks/ids.js';
import type { ReadOptions } from './options.js';
import type { VertexTable } from './vertex-table.js';

export interface Findings extends ReaderOutput {
  /** The input's, for messages. */
  name?: string;
  vertexTable?: VertexTable;
  hasSides: boolean;
  lastOfLeft?: number;
}

/** The ends of the rows that `where` has left out, which stay vertices. */
function* verticesLeft(
  space: Workspace,
  { words }: RawEdges,
  leftOut: Table,
  options: ReadOptions,
): Jobs<Table> {
  const excluded = tokensOf(space, words, excludedIds(options));
  if (excluded.length === 0) return asOneColumn(leftOut);
  return yield* selectRows(
    space.heap,
    asOneColumn(leftOut),
    [0],
    (cells, at) => !excluded.includes(cells[at]),
  );
}

/** Changes `raw`. Returns the vertices that the input lists, and how many ids are on both sides. */
export function* assemble(
  space: Workspace,
  { raw, leftOut, names, name, vertexTable, hasSides, lastOfLeft }: Findings,
  options: ReadOptions,
): Jobs<{ listed: Table; shared: number }> {
  const { direction, labelAttribute } = options;
  if (direction) raw.undirected = direction === 'both' ? raw.edges.segments : [];
  if (lastOfLeft !== undefined) raw.isRight = (token) => token > lastOfLeft;
  if (labelAttribute !== undefined) {
    raw.labels =
      (vertexTable && (yield* labelsFromTable(space, raw.words, vertexTable, labelAttribute))) ??
      raw.labels;
    if (!raw.labels) throw unknownLabels(labelAttribute, vertexTable, name);
  }
  const shared = hasSides ? yield* separateSides(space, raw, leftOut) : 0;
  const listed = raw.declared ?? { arity: 1, segments: [] };
  const left = yield* verticesLeft(space, raw, leftOut, options);
  raw.declared = { arity: 1, segments: [...listed.segments, ...left.segments] };
  if (vertexTable) {
    raw.described = [vertexTable, ...(raw.described ?? [])];
    // A row does not say on which side its vertex would be.
    if (!raw.isRight)
      raw.declared.segments.unshift(...copyOf(space.heap, vertexTable.ids).segments);
  }
  if (names.segments.length > 0) yield* rename(space, raw, names);
  return { listed, shared };
}
