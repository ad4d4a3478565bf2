import { csvCell } from '../common/wording.js';
import type { Units } from '../question/local.js';
import type { Dictionary } from '../relation/dictionary.js';
import { ranges } from '../runtime/job.js';
import { CsvBytes } from './csv-bytes.js';

const ROWS_PER_CHUNK = 4096;

/** A figure for each vertex or edge, by its place. */
export type NamedColumns = [name: string, figures: ArrayLike<number | bigint>][];

/** A row for each unit: as CSV, or as JSON lines in which `counts` are strings. */
export function* textFromColumns(
  dictionary: Dictionary,
  { width, values, places, sideOf }: Units,
  columns: NamedColumns,
  {
    json,
    guard,
    areCounts,
  }: { json?: boolean; guard?: boolean; areCounts: (name: string) => boolean },
): Iterable<string | Uint8Array> {
  const keys = width === 1 ? ['vertex'] : ['source', 'target'];
  const idAt = (row: number, end: number): string => dictionary.idOf(values[row * width + end]);
  const csv = new CsvBytes();
  const figures = columns.map(([, column]) => column);
  const cells: (number | bigint)[] = [];
  const writeCsv = (row: number): void => {
    csv.text(
      csvCell(idAt(row, 0), guard) + (width === 2 ? `,${csvCell(idAt(row, 1), guard)}` : ''),
    );
    // Fetched in a loop of their own, the figures' cache misses overlap.
    for (let column = 0; column < figures.length; column++)
      cells[column] = figures[column][places[row]];
    for (const cell of cells) csv.figure(cell);
    if (sideOf) csv.text(`,${sideOf(values[row])}`);
    csv.endLine();
  };
  const jsonRow = (row: number): string => {
    const fields = columns.map(([name, column]) => [
      name,
      (areCounts(name) ? String : Number)(column[places[row]]),
    ]);
    const ids = keys.map((key, end) => [key, idAt(row, end)]);
    return JSON.stringify({
      ...Object.fromEntries([...ids, ...fields]),
      side: sideOf?.(values[row]),
    });
  };
  if (!json)
    yield `${[...keys, ...columns.map(([name]) => csvCell(name)), ...(sideOf ? ['side'] : [])]}\n`;
  for (const [from, to] of ranges(places.length, ROWS_PER_CHUNK)) {
    let text = '';
    for (let row = from; row < to; row++) {
      if (json) text += `${jsonRow(row)}\n`;
      else writeCsv(row);
    }
    yield json ? text : csv.take();
  }
}
