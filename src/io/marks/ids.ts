// The marks of ids that are none. The edges are still tokens.

import { hasLetter } from '../../common/letters.js';
import { option } from '../../common/option-names.js';
import { isNumeric } from '../../common/values.js';
import { excerpt } from '../../errors.js';
import { Outcome, WORD_BIT } from '../../kernel/protocol.js';
import {
  type AttributeCondition,
  exclusionOf,
  parseConditions,
} from '../../relation/conditions.js';
import { MISSING_IDS, warningsOfLookalikes } from '../../relation/odd-ids.js';
import { cellsOf, type Table } from '../../relation/table.js';
import type { Tally } from '../../relation/tally.js';
import type { Workspace } from '../../runtime/workspace.js';
import type { Reading } from '../formats/reading.js';

const MOST_STRAY_WORDS = 4;
const NUMBERS_FOR_STRAYS = 4;

const hasAtEnd = ({ heap }: Workspace, edges: Table, end: number, token: number): boolean =>
  edges.segments.some((segment) =>
    cellsOf(heap, edges, segment).some((cell, at) => at % 2 === end && cell === token),
  );

/** The ids that stand for a missing value, and that `where` leaves out for that. They are no vertices. */
export function excludedIds({ where }: { where?: string }): string[] {
  const isExcluding = ({ outcomes }: AttributeCondition): boolean =>
    outcomes === (Outcome.Less | Outcome.Greater);
  return (where === undefined ? [] : parseConditions(where))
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
    const ends = names.filter((_, end) => hasAtEnd(space, edges, end, token));
    return ends.map((name) => exclusionOf(name, id));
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
    hasLetter(id) && !isNumeric(id) && !MISSING_IDS.includes(id);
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
