// The marks of a misreading that show only in the whole graph. Each draws a warning, and no more.

import { option } from '../common/option-names.js';
import { isNumeric } from '../common/values.js';
import { quantity } from '../common/wording.js';
import { excerpt } from '../errors.js';
import { Outcome, WORD_BIT } from '../kernel/protocol.js';
import { type AttributeCondition, quoted } from '../relation/conditions.js';
import { rowsOfTokens } from '../relation/described-vertices.js';
import type { EdgeRelation, GraphSize, RawEdges } from '../relation/edge-relation.js';
import { MISSING_IDS, warningsOfLookalikes } from '../relation/odd-ids.js';
import { cellsOf, rowCount, type Table } from '../relation/table.js';
import type { Tally } from '../relation/tally.js';
import type { WordTable } from '../relation/words.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Reading } from './formats/reading.js';
import {
  adviceOnEnds,
  areGuessed,
  warningOfCells,
  warningOfScatter,
  warningOfTwoKinds,
} from './formats/table-marks.js';
import { NOTHING_READ, type Notes } from './notes.js';
import type { VertexTable } from './vertex-table.js';

const ROWS_FOR_COLLAPSE = 20;
const MOST_STRAY_WORDS = 4;
const NUMBERS_FOR_STRAYS = 4;

export const noneKept = (): string => `no row meets the conditions of ${option('where')}`;

const conditionOn = (name: string, rest: string): string =>
  (/^[^=!<>,"]+$/.test(name) ? name : quoted(name)) + rest;

/** Visits the tokens at one end of the edges, until `visit` returns true. */
function someEnd(
  { heap }: Workspace,
  edges: Table,
  end: number,
  visit: (token: number) => boolean,
): boolean {
  return edges.segments.some((segment) => {
    const cells = cellsOf(heap, edges, segment);
    for (let at = end; at < cells.length; at += 2) if (visit(cells[at])) return true;
    return false;
  });
}

function largestAt(space: Workspace, edges: Table, end: number): number {
  let largest = 0;
  someEnd(space, edges, end, (token) => {
    if (token < WORD_BIT && token > largest) largest = token;
    return false;
  });
  return largest;
}

/** The edges are still tokens. */
export function warnOfRows(reading: Reading, { edges, declared }: RawEdges): void {
  const { zeroWeights, input, space, table } = reading;
  if (zeroWeights !== undefined) {
    const where = /^\d+$/.test(zeroWeights) ? `column ${zeroWeights}` : excerpt(zeroWeights);
    reading.warn(
      `some rows have 0 in ${where}, and are edges like the others; pass ${option('where', conditionOn(zeroWeights, '!=0'))} if 0 means no edge`,
    );
  }
  if (rowCount(edges) === 0 && !reading.hasSpilled) {
    if (input.ledger.leftOut > 0) reading.warn(noneKept());
    else if (!declared || rowCount(declared) === 0) reading.warn(NOTHING_READ);
  }
  if (!table || reading.hasSides || reading.lastOfLeft !== undefined) return;
  const warning =
    warningOfCells(table) ??
    warningOfTwoKinds(table, () => [0, 1].map((end) => largestAt(space, edges, end)));
  if (warning) reading.warn(warning);
}

/** The ids that stand for a missing value, and that `where` leaves out for that. They are no vertices. */
export function excludedIds({ filter }: Reading): string[] {
  const isExcluding = ({ outcomes }: AttributeCondition): boolean =>
    outcomes === (Outcome.Less | Outcome.Greater);
  return (filter?.conditions ?? [])
    .filter(isExcluding)
    .map(({ text }) => text)
    .filter((id) => MISSING_IDS.includes(id));
}

function warnOfMissing(reading: Reading, edges: Table, tally: Tally): void {
  const { space, table, filter } = reading;
  const isMeant = (id: string): boolean =>
    filter?.conditions.some(({ text }) => text === id) ?? false;
  const missing = MISSING_IDS.filter((id) => tally.hasWord(id) && !isMeant(id));
  if (missing.length === 0) return;
  const names = table?.ends.map((column) => table.names?.[column] || `${column + 1}`) ?? [
    'source',
    'target',
  ];
  const conditions = missing.flatMap((id) => {
    const token = WORD_BIT + tally.words.indexOf(id);
    const ends = names.filter((_, end) => someEnd(space, edges, end, (each) => each === token));
    return ends.map((name) => conditionOn(name, `!=${/[<>]/.test(id) ? quoted(id) : id}`));
  });
  const advice =
    conditions.length > 0
      ? `; pass ${option('where', conditions.join(','))} to leave its rows out`
      : '';
  reading.warn(
    `${excerpt(missing[0])} is read as one vertex, but often stands for a missing value${advice}`,
  );
}

/** A few words that each occur once, among numbers, are a second header or a row of sums. */
function warnOfStrayWords(
  { space, input }: Reading,
  { words, wordCount, wordCells, distinct }: Tally,
): void {
  if (wordCount > MOST_STRAY_WORDS || distinct < wordCount + NUMBERS_FOR_STRAYS) return;
  const degrees = space.heap.cells(wordCells, wordCount);
  const strays = [...degrees.keys()]
    .filter((word) => degrees[word] > 0)
    .map((word) => words.text(word));
  const isOdd = (id: string): boolean =>
    /\p{L}/u.test(id) && !isNumeric(id) && !MISSING_IDS.includes(id);
  if (strays.length === 0 || degrees.some((degree) => degree > 1) || !strays.every(isOdd)) return;
  input.warnings.push(
    `all ids are numbers but for ${strays.map(excerpt).join(' and ')}, as if a header or a row of sums was read as an edge`,
  );
}

export function warnOfIds(reading: Reading, edges: Table, tally: Tally): void {
  if (!tally.hasWords) return;
  warnOfMissing(reading, edges, tally);
  if (reading.table) warnOfStrayWords(reading, tally);
  // Display names need not differ.
  if (!reading.options.names)
    reading.input.warnings.push(...warningsOfLookalikes(reading.space, tally));
}

/** What is amiss with a graph of this size, whatever it was read from. */
export function flawOf({ vertices, edges, loops, repeats }: GraphSize): string | undefined {
  const rows = loops + repeats + edges;
  if (loops >= 3 && loops > 0.9 * rows)
    return `${loops} of ${quantity(rows, 'edge')} are self-loops, as if one id was read twice`;
  if (rows >= ROWS_FOR_COLLAPSE && edges <= 3 && vertices <= 6)
    return `${quantity(rows, 'row')} name only ${quantity(vertices, 'vertex', 'vertices')}`;
  return undefined;
}

export function warnOfShape(reading: Reading, size: GraphSize): void {
  const { table, input } = reading;
  const { vertices, edges, loops } = size;
  const flaw = flawOf(size);
  if (flaw) {
    const advice = table ? adviceOnEnds(table) : '';
    // Many rows between a few vertices are fine, unless other columns went unused for a guess.
    if (
      loops > 9 * (edges + size.repeats) ||
      (table && table.width > (table.names ? 2 : 3) && areGuessed(table))
    )
      reading.warn(flaw + advice);
  } else if (
    table &&
    vertices >= edges &&
    !reading.hasSides &&
    input.ledger.leftOut === 0 &&
    !warningOfCells(table)
  ) {
    const warning = warningOfScatter(table, vertices === 2 * edges);
    if (warning) reading.warn(warning);
  }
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
