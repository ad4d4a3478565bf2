import { TrigonError } from '../errors.js';
import { MAX_VARIABLES } from '../query/hypergraph.js';
import { type HyperedgeRelation, indexHyperedges } from '../relation/hyperedges.js';
import { rowCount, type Table } from '../relation/table.js';
import { tableFromRows } from '../relation/table-builder.js';
import { WordTable } from '../relation/words.js';
import { perform } from '../runtime/perform.js';
import { now } from '../runtime/platform.js';
import { Workspace } from '../runtime/workspace.js';
import type { Rows } from '../types.js';
import { isSource } from './input.js';
import type { Notes } from './notes.js';
import type { TextOptions } from './options.js';
import type { Origin } from './read-graph.js';
import { readRelationFile } from './relation-file.js';

/** Reads and indexes hyperedges of equal size, one a line or one an array. */
export async function readHyperedges(
  rows: Rows,
  options: TextOptions,
): Promise<[HyperedgeRelation, Origin]> {
  const start = now();
  const space = new Workspace();
  const words = new WordTable(space);
  const subject = 'the hypergraph';
  const given = isSource(rows) ? [] : Array.from(rows ?? []);
  const shape = { subject, arity: given[0]?.length || 1, isExact: true };
  const table: Table & Partial<Notes> = isSource(rows)
    ? await readRelationFile(space, words, rows, { subject }, options)
    : await perform(space, tableFromRows(space, words, given, shape), options);
  if (rowCount(table) > 0 && (table.arity < 2 || table.arity >= MAX_VARIABLES)) {
    throw new TrigonError(
      'BAD_DATA',
      `a hyperedge must have from 2 to ${MAX_VARIABLES - 1} vertices, not ${table.arity}`,
    );
  }
  const loaded = now();
  const relation = await perform(space, indexHyperedges(space, words, table), options);
  const seconds = { load: (loaded - start) / 1000, index: (now() - loaded) / 1000 };
  const origin = { decisions: table.decisions ?? [], warnings: table.warnings ?? [], seconds };
  return [relation, origin];
}
