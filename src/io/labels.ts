import { excerpt, TrigonError } from '../errors.js';
import { EMPTY_CELL, findAttribute, unknownAttribute } from '../relation/attributes.js';
import type { DescribedVertices } from '../relation/described-vertices.js';
import { LABELS } from '../relation/labels.js';
import { allCells, type Table, tableFromCells } from '../relation/table.js';
import { tableFromRows, tokensOfEach } from '../relation/table-builder.js';
import { TokenMap } from '../relation/token-map.js';
import type { WordTable } from '../relation/words.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { forEachIndex } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Rows } from '../types.js';
import { isSource, nameOf } from './input.js';
import { asSideFile, type Notes } from './notes.js';
import { readRelationFile } from './relation-file.js';
import type { TableOptions } from './table-text.js';
import type { VertexTable } from './vertex-table.js';

export async function readLabels(
  space: Workspace,
  words: WordTable,
  labels: Rows,
  { threads, signal, onProgress, encoding, spill }: TableOptions,
  notes: Notes,
): Promise<Table> {
  if (!isSource(labels))
    return perform(space, tableFromRows(space, words, labels, LABELS), { signal });
  const expected = { subject: 'a label file', arity: 2, ignoresRest: true };
  const read = await asSideFile(
    readRelationFile(space, words, labels, expected, {
      threads,
      signal,
      onProgress,
      encoding,
      spill,
    }),
  );
  notes.warnings.push(...read.warnings.map((warning) => `in ${nameOf(labels)}, ${warning}`));
  return read;
}

/** Each vertex with its cell in a column, if the table has that. An empty cell is no label. */
export function* labelsFromTable(
  space: Workspace,
  words: WordTable,
  { ids, attributes }: DescribedVertices,
  attribute: string,
): Jobs<Table | undefined> {
  const column = attributes.columns.get(findAttribute(attributes, attribute) ?? '');
  if (!column) return undefined;
  const { cells } = column;
  const distinct: number[] = [];
  const places = new TokenMap();
  yield* forEachIndex(cells.length, (row) => {
    if (places.get(cells[row]) === 0) places.set(cells[row], distinct.push(cells[row]));
  });
  const textAt = (at: number): string => column.words.idOf(distinct[at]);
  const tokens = yield* tokensOfEach(space, words, distinct.length, textAt);
  const vertices = allCells(space.heap, ids);
  const pairs = new Uint32Array(2 * cells.length);
  let end = 0;
  yield* forEachIndex(cells.length, (row) => {
    if (cells[row] === EMPTY_CELL) return;
    pairs[end++] = vertices[row];
    pairs[end++] = tokens[places.get(cells[row]) - 1];
  });
  return yield* tableFromCells(space.heap, pairs.subarray(0, end), 2);
}

export function unknownLabels(
  attribute: string,
  table: VertexTable | undefined,
  file?: string,
): TrigonError {
  if (table) return unknownAttribute('vertex', attribute, table.attributes.names, file);
  return new TrigonError('BAD_ARGUMENT', `no vertex has the attribute ${excerpt(attribute)}`, {
    file,
  });
}
