import { TrigonError } from '../errors.js';
import {
  type Cell,
  type ResultColumn,
  type ResultTable,
  tableFromRows,
} from '../io/write/table.js';
import type { RewiringOptions } from '../options.js';
import type { CensusEntry, Significance } from '../results.js';
import type { FlagValues } from './command.js';
import type { SIGNIFICANCE_FLAGS } from './flags.js';

export function rewiringFrom(flags: FlagValues<typeof SIGNIFICANCE_FLAGS>): RewiringOptions {
  const { significance: samples, null: nullModel, seed } = flags;
  if (nullModel && samples === undefined)
    throw new TrigonError('BAD_ARGUMENT', '--null needs --significance');
  return { samples, nullModel, seed };
}

export const SIGNIFICANCE_HEADER = ['observed', 'mean', 'deviation', 'z', 'p', 'p_lower'];

export function significanceCells({
  observed,
  mean,
  deviation,
  z,
  p,
  pLower,
}: Significance): string[] {
  return [
    String(observed),
    ...[mean, deviation, z, p, pLower].map((figure) => String(Number(figure.toFixed(4)))),
  ];
}

export function significanceFields({ observed, ...figures }: Significance): object {
  return { observed: String(observed), ...figures };
}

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

/** A count with its comparison, if it has one, as the columns of a table. */
export function figuresOf(count: bigint, compared?: Significance): [ResultColumn, Cell][] {
  if (!compared) return [[{ name: 'count', type: 'long' }, count]];
  const { mean, deviation, z, p, pLower } = compared;
  return [count, mean, deviation, z, p, pLower].map((cell, at) => [
    { name: SIGNIFICANCE_HEADER[at], type: at === 0 ? 'long' : 'double' },
    cell,
  ]);
}

/** A row for each name. */
export function namedRows(
  heading: string,
  rows: [name: string, figures: [ResultColumn, Cell][]][],
): ResultTable {
  return tableFromRows(
    [{ name: heading, type: 'string', isKey: true }, ...rows[0][1].map(([column]) => column)],
    rows.map(([name, figures]) => [name, ...figures.map(([, cell]) => cell)]),
  );
}

export const countTable = (count: bigint): ResultTable =>
  tableFromRows([{ name: 'count', type: 'long' }], [[count]]);

export const censusTable = (entries: CensusEntry[]): ResultTable =>
  namedRows(
    'name',
    entries.map(({ name, count, significance }) => [name, figuresOf(count, significance)]),
  );
