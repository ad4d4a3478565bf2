import { excerpt, TrigonError } from '../errors.js';
import { EMPTY_CELL, findAttribute, unknownAttribute } from '../relation/attributes.js';
import { LABELS } from '../relation/labels.js';
import { allCells, type Table, tableFromCells } from '../relation/table.js';
import { tableFromRows, tokensOf } from '../relation/table-builder.js';
import type { WordTable } from '../relation/words.js';
import { perform } from '../runtime/perform.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Rows } from '../types.js';
import { isSource, nameOf } from './input.js';
import { asSideFile, type Notes } from './notes.js';
import type { TextOptions } from './options.js';
import { readRelationFile } from './relation-file.js';
import type { VertexTable } from './vertex-table.js';

export async function readLabels(
  space: Workspace,
  words: WordTable,
  labels: Rows,
  { threads, signal, onProgress, encoding }: TextOptions,
  notes: Notes,
): Promise<Table> {
  if (!isSource(labels))
    return perform(space, tableFromRows(space, words, labels, LABELS), { signal });
  const expected = { subject: 'a label file', arity: 2, ignoresRest: true };
  const read = await asSideFile(
    readRelationFile(space, words, labels, expected, { threads, signal, onProgress, encoding }),
  );
  notes.warnings.push(...read.warnings.map((warning) => `in ${nameOf(labels)}, ${warning}`));
  return read;
}

/** Each vertex with its cell in a column, if the table has that. An empty cell is no label. */
export function labelsFromTable(
  space: Workspace,
  words: WordTable,
  { ids, attributes }: VertexTable,
  attribute: string,
): Table | undefined {
  const column = attributes.columns.get(findAttribute(attributes, attribute) ?? '');
  if (!column) return undefined;
  const distinct = [...new Set(column.cells)];
  const tokens = tokensOf(
    space,
    words,
    distinct.map((cell) => column.words.idOf(cell)),
  );
  const labelOf = new Map(distinct.map((cell, at) => [cell, tokens[at]]));
  const pairs: number[] = [];
  for (const [row, vertex] of allCells(space.heap, ids).entries())
    if (column.cells[row] !== EMPTY_CELL)
      pairs.push(vertex, labelOf.get(column.cells[row]) as number);
  return tableFromCells(space.heap, Uint32Array.from(pairs), 2);
}

export function unknownLabels(
  attribute: string,
  table: VertexTable | undefined,
  file: string,
): TrigonError {
  if (table) return unknownAttribute('vertex', attribute, table.attributes.names, file);
  return new TrigonError('BAD_ARGUMENT', `no vertex has the attribute ${excerpt(attribute)}`, {
    file,
  });
}
