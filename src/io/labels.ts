import { LABELS } from '../relation/labels.js';
import type { Table } from '../relation/table.js';
import { tableFromRows } from '../relation/table-builder.js';
import type { WordTable } from '../relation/words.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Rows } from '../types.js';
import { isSource } from './input.js';
import type { TextOptions } from './options.js';
import { readRelationFile } from './relation-file.js';

export async function readLabels(
  space: Workspace,
  words: WordTable,
  labels: Rows,
  run: TextOptions,
): Promise<Table> {
  if (!isSource(labels)) return tableFromRows(space, words, labels, LABELS);
  const { threads, signal, onProgress, encoding } = run;
  const expected = { subject: 'a label file', arity: 2, ignoresRest: true };
  return readRelationFile(space, words, labels, expected, {
    threads,
    signal,
    onProgress,
    encoding,
  });
}
