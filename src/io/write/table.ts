// A result as a table, for the formats that store typed columns.

import { excerpt, TrigonError } from '../../errors.js';

export const TABLE_TARGETS = ['parquet', 'npy'] as const;

export type TableTarget = (typeof TABLE_TARGETS)[number];

/** In a column of numbers, text is a number's spelling, or if it is empty no value. */
export type Cell = string | number | bigint | boolean | null;

export type ColumnType = 'long' | 'double' | 'boolean' | 'string';

export interface ResultColumn {
  name: string;
  /** If it is missing, the first rows decide. */
  type?: ColumnType;
  /** Whether it only names a row that its place tells too. An array leaves it out. */
  isKey?: boolean;
  /** Whether JSON has its numbers as strings, as it has counts and ids. */
  isQuoted?: boolean;
}

/** Some rows, column by column. */
export type Batch = ArrayLike<Cell>[];

export interface ResultTable {
  columns: ResultColumn[];
  batches: AsyncIterable<Batch> | Iterable<Batch>;
  /** If that is known beforehand. */
  rows?: number;
}

export const batchFromRows = (rows: readonly Cell[][], width: number): Batch =>
  Array.from({ length: width }, (_, column) => rows.map((row) => row[column]));

export const tableFromRows = (columns: ResultColumn[], rows: readonly Cell[][]): ResultTable => ({
  columns,
  batches: [batchFromRows(rows, columns.length)],
  rows: rows.length,
});

/** Ids are stored as numbers only if all are plain integers that 64 bits hold. */
export const typeOfTexts = (ids: readonly string[]): ColumnType =>
  ids.every((id) => /^(0|[1-9]\d{0,17})$/.test(id)) ? 'long' : 'string';

function typeOfCells(batches: readonly Batch[], column: number): ColumnType {
  const kinds = new Set<string>();
  for (const batch of batches)
    for (const cell of Array.from(batch[column])) if (cell !== null) kinds.add(typeof cell);
  if (kinds.has('number')) kinds.delete('bigint');
  const types: Record<string, ColumnType> = {
    bigint: 'long',
    number: 'double',
    boolean: 'boolean',
  };
  return (kinds.size === 1 && types[[...kinds][0]]) || 'string';
}

/** Yields the batches in groups of at least so many cells, and at least one group, each with the types of the columns. */
export async function* inGroups(
  { columns, batches }: ResultTable,
  cells: number,
): AsyncGenerator<[group: Batch[], types: ColumnType[]]> {
  let types: ColumnType[] | undefined;
  let group: Batch[] = [];
  let size = 0;
  const typed = (): [Batch[], ColumnType[]] => {
    types ??= columns.map(({ type }, column) => type ?? typeOfCells(group, column));
    return [group, types];
  };
  for await (const batch of batches) {
    group.push(batch);
    size += columns.length * batch[0].length;
    if (size < cells) continue;
    yield typed();
    group = [];
    size = 0;
  }
  if (size > 0 || !types) yield typed();
}

export function unfit(cell: Cell, { name }: ResultColumn, what: string): TrigonError {
  const shown = cell === null || cell === '' ? 'an empty cell' : excerpt(`${cell}`);
  return new TrigonError(
    'LIMIT',
    `${shown} in the column ${excerpt(name)} cannot be written exactly as ${what}; write CSV instead`,
  );
}

export function longFrom(cell: Cell, column: ResultColumn): bigint {
  const isWhole =
    typeof cell === 'bigint' ||
    (typeof cell === 'string' ? /^(0|-?[1-9]\d*)$/.test(cell) : Number.isSafeInteger(cell));
  const long = isWhole ? BigInt(cell as string) : undefined;
  if (long !== undefined && BigInt.asIntN(64, long) === long) return long;
  throw unfit(cell, column, 'an integer of 64 bits');
}

export function doubleFrom(cell: Cell, column: ResultColumn): number {
  if (typeof cell === 'number') return cell;
  const double = Number(cell);
  const isNumber = cell !== null && cell !== '' && Number.isFinite(double);
  if (isNumber && (!/^-?\d+$/.test(`${cell}`) || `${cell}` === `${BigInt(double)}`)) return double;
  throw unfit(cell, column, 'a float of 64 bits');
}
