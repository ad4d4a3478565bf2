// Opens a table in any of the formats that store columns, and gives it as CSV to readers of text.

import { cellOf } from '../../common/values.js';
import { csvCell } from '../../common/wording.js';
import { TrigonError } from '../../errors.js';
import { shareEventLoop } from '../../runtime/run.js';
import { randomAccessTo, type Stored, sliceOf } from '../bytes.js';
import { FORMATS } from '../formats/names.js';
import { reasonOf } from '../io-error.js';
import { ColumnCursor, type ColumnTable, runsOfRows } from './table.js';

export type ColumnFormat = 'parquet' | 'arrow' | 'npy';

/** Arrow and NumPy are held whole. */
const MOST_MIB = 2000;

export async function wholeFile(source: Stored, name: string): Promise<Uint8Array> {
  const file = await randomAccessTo(source, name);
  if (file.size <= MOST_MIB * 2 ** 20) return sliceOf(file, 0, file.size);
  const message = `a file in this format may have at most ${MOST_MIB} MiB; use several, or Parquet`;
  throw new TrigonError('LIMIT', message, { file: name });
}

/** Puts what a library or a decoder has thrown in plain words. */
export function unreadable(format: ColumnFormat, file: string, cause: unknown): TrigonError {
  if (cause instanceof TrigonError) return cause;
  const message = `the ${FORMATS[format]} file cannot be read: ${reasonOf(cause)}`;
  return new TrigonError('BAD_DATA', message, { file });
}

export async function openColumnTable(
  format: ColumnFormat,
  source: Stored,
  name: string,
): Promise<ColumnTable> {
  if (format === 'parquet')
    return (await import('./parquet.js')).openParquet(await randomAccessTo(source, name));
  const bytes = await wholeFile(source, name);
  if (format === 'arrow') return (await import('./arrow.js')).openArrow(bytes);
  const { arrayFromNpy, tableFromArray } = await import('./npy.js');
  return tableFromArray(arrayFromNpy(bytes));
}

/** pandas stores the names of rows as a column, unless they are 0, 1, 2 and so on. */
export const PANDAS_INDEX = '__index_level_0__';

/** An empty cell has quotes, so that a row of them is no blank line. */
const lineOf = (cells: string[]): string =>
  `${cells.map((cell) => (cell === '' ? '""' : csvCell(cell, false))).join()}\n`;

async function* linesOf(table: ColumnTable): AsyncGenerator<string> {
  const { names, texts, hasHeader } = table;
  // Such numbers are what a filter has left of the rows' places, and no data.
  const isData = (name: string): boolean => name !== PANDAS_INDEX || texts.includes(name);
  const columns = [...names.keys()].filter((column) => isData(names[column]));
  const cursors = columns.map((column) => new ColumnCursor(table, column));
  if (hasHeader) yield lineOf(cursors.map(({ name }) => (name === PANDAS_INDEX ? 'id' : name)));
  for await (const [from, to] of runsOfRows(table, cursors)) {
    let text = '';
    for (let row = from; row < to; row++)
      text += lineOf(cursors.map((cursor) => cellOf(cursor.at(row))));
    yield text;
    await shareEventLoop();
  }
}

export async function csvOfColumns(
  format: ColumnFormat,
  source: Stored,
  name: string,
): Promise<{ text: AsyncIterable<string>; hasHeader: boolean }> {
  const fail = (error: unknown): never => {
    throw unreadable(format, name, error);
  };
  const table = await openColumnTable(format, source, name).catch(fail);
  async function* text(): AsyncGenerator<string> {
    try {
      yield* linesOf(table);
    } catch (error) {
      fail(error);
    }
  }
  return { text: text(), hasHeader: table.hasHeader };
}
