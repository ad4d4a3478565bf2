// A census as JSON, as lines and as a table.

import type { ResultTable } from '../io/write/table.js';
import type { CensusEntry } from '../results.js';
import { namedRows } from './count-tables.js';
import {
  figuresOf,
  SIGNIFICANCE_HEADER,
  significanceCells,
  significanceFields,
} from './significance.js';

export const censusFields = (entries: CensusEntry[]): object[] =>
  entries.map(({ count, significance, ...names }) => ({
    ...names,
    count: String(count),
    ...(significance && significanceFields(significance)),
  }));

/** With a header, if the counts have been compared. */
export function censusLines(entries: CensusEntry[]): string[] {
  const header = entries[0].significance ? [['name', ...SIGNIFICANCE_HEADER, 'description']] : [];
  const rows = entries.map(({ name, count, significance, description }) => [
    name,
    ...(significance ? significanceCells(significance) : [count]),
    description,
  ]);
  return [...header, ...rows].map((row) => row.join('\t'));
}

export const censusTable = (entries: CensusEntry[]): ResultTable =>
  namedRows(
    'name',
    entries.map(({ name, count, significance }) => [name, figuresOf(count, significance)]),
  );
