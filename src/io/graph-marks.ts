// The marks of a misreading that show only in the whole graph. Each draws a warning, and no more.

import { option } from '../common/option-names.js';
import { quantity } from '../common/wording.js';
import { excerpt } from '../errors.js';
import { quoted } from '../relation/conditions.js';
import { rowsOfTokens } from '../relation/described-vertices.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { MISSING_VALUES, warningsOfLookalikes } from '../relation/odd-ids.js';
import { cellsOf, rowCount, type Table } from '../relation/table.js';
import type { Tally } from '../relation/tally.js';
import { tupleCount } from '../relation/trie.js';
import type { WordTable } from '../relation/words.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Reading } from './formats/reading.js';
import type { Notes } from './notes.js';
import type { VertexTable } from './vertex-table.js';

export const noneKept = (): string => `no row meets the conditions of ${option('where')}`;

export function warnOfRows(reading: Reading, kept: number): void {
  const { zeroWeights, input } = reading;
  if (zeroWeights !== undefined) {
    const name = /^[^=!<>,"]+$/.test(zeroWeights) ? zeroWeights : quoted(zeroWeights);
    const where = /^\d+$/.test(zeroWeights) ? `column ${zeroWeights}` : excerpt(zeroWeights);
    reading.warn(
      `some rows have 0 in ${where}, and are edges like the others; pass ${option('where', `${name}!=0`)} if 0 means no edge`,
    );
  }
  if (kept === 0 && input.ledger.leftOut > 0) reading.warn(noneKept());
}

export function warnOfIds(reading: Reading, tally: Tally): void {
  if (!tally.hasWords) return;
  const isFiltered = (id: string): boolean =>
    reading.filter?.conditions.some(({ text }) => text === id) ?? false;
  const missing = MISSING_VALUES.find((id) => tally.hasWord(id) && !isFiltered(id));
  if (missing)
    reading.warn(
      `${excerpt(missing)} is read as one vertex, but often stands for a missing value; ${option('where')} can leave its rows out`,
    );
  // Display names need not differ.
  if (!reading.options.names)
    reading.input.warnings.push(...warningsOfLookalikes(reading.space, tally));
}

export function warnOfLoops(reading: Reading, { loops, repeats, relation }: EdgeRelation): void {
  const rows = loops + repeats + tupleCount(relation.oriented);
  if (loops >= 3 && loops > 0.9 * rows)
    reading.warn(
      `${loops} of ${quantity(rows, 'edge')} are self-loops, as if one id was read twice; pass ${option('columns')} if the ends lie elsewhere`,
    );
}

/** `listed` is the file's own list of vertices, by now as values. */
export function warnOfUnlisted(reading: Reading, listed: Table, { database }: EdgeRelation): void {
  const { dictionary, space } = database;
  const isListed = new Uint8Array(dictionary.size);
  for (const segment of listed.segments)
    for (const vertex of cellsOf(space.heap, listed, segment)) isListed[vertex] = 1;
  const first = isListed.indexOf(0);
  if (first < 0 || rowCount(listed) === 0) return;
  const count = dictionary.size - isListed.reduce((sum, flag) => sum + flag, 0);
  reading.warn(
    `edges name ${quantity(count, 'vertex', 'vertices')} that the file's list of nodes lacks, such as ${excerpt(dictionary.idOf(first))}`,
  );
}

/** `tokens` has each vertex's id as the table would write it. */
export function warnOfUndescribed(
  { warnings }: Notes,
  { heap }: Workspace,
  words: WordTable,
  table: VertexTable,
  tokens: Uint32Array,
): void {
  const rows = rowsOfTokens(heap, table.ids, tokens);
  const lacking = tokens.filter((_, vertex) => rows[vertex] < 0);
  if (lacking.length === 0) return;
  warnings.push(
    `${table.name} has no row for ${quantity(lacking.length, 'vertex', 'vertices')}, such as ${excerpt(words.idOf(lacking[0]))}`,
  );
}
