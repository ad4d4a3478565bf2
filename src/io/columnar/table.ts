// A table that is stored column by column, as in Parquet, Arrow and NumPy. Its cells come a page at a
// time, so that memory does not follow its size.

/** Some rows of one column, as they are stored. */
export interface Page {
  start: number;
  cells: ArrayLike<unknown>;
}

/** Makes a cell of a stored value. A 64-bit integer comes as a number or as a bigint. */
export type Decoder = (stored: never) => unknown;

export interface StoredColumn {
  /** One or more pages from this row on. A group ends at `groupEnd`. */
  pagesAt(row: number, groupEnd: number): Promise<Page[]> | Page[];
  decode?: Decoder;
}

export interface ColumnTable {
  /** Without a header, the columns' numbers from 1. */
  names: string[];
  hasHeader: boolean;
  /** The names of the columns that hold text. */
  texts: string[];
  /** The rows in each group. No page spans two. */
  groups: number[];
  column(index: number): StoredColumn;
}

export const ROWS_PER_PAGE = 1 << 18;

const ROWS_PER_RUN = 1 << 12;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Bytes that are no text are spelled as PostgreSQL does, so that different ones stay different. */
export function binaryText(bytes: Uint8Array): string {
  const text = decoder.decode(bytes);
  if (!/[\p{Cc}\ufffd]|^\\x/u.test(text)) return text;
  return `\\x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

/** `whole` is the number without its point. */
export function decimalText(whole: bigint, scale: number): string {
  if (scale <= 0) return String(whole * 10n ** BigInt(-scale));
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, '0');
  return `${whole < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** 64-bit integers as plain numbers if all are small, since a bigint for each takes far longer. */
function withoutBigints(cells: Page['cells']): Page['cells'] {
  if (!(cells instanceof BigInt64Array || cells instanceof BigUint64Array)) return cells;
  const halves = new Uint32Array(cells.buffer, cells.byteOffset, 2 * cells.length);
  const numbers = new Uint32Array(cells.length);
  for (let at = 0; at < numbers.length; at++) {
    if (halves[2 * at + 1] !== 0) return cells;
    numbers[at] = halves[2 * at];
  }
  return numbers;
}

export class ColumnCursor {
  readonly name: string;
  private readonly column: StoredColumn;
  private pages: Page[] = [];

  constructor(table: ColumnTable, index: number) {
    this.name = table.names[index];
    this.column = table.column(index);
  }

  /** Moves on to the page with this row, and returns the row at which that page ends. */
  async seek(row: number, groupEnd: number): Promise<number> {
    const isAhead = ({ start, cells }: Page): boolean => start + cells.length > row;
    this.pages = this.pages.filter(isAhead);
    if (this.pages.length === 0)
      this.pages = (await this.column.pagesAt(row, groupEnd))
        .filter(isAhead)
        .map(({ start, cells }) => ({ start, cells: withoutBigints(cells) }));
    const [page] = this.pages;
    if (!(page?.start <= row)) throw new RangeError('a column has fewer rows than the file');
    return page.start + page.cells.length;
  }

  at(row: number): unknown {
    const { start, cells } = this.pages[0];
    const cell = cells[row - start];
    if (cell === null || cell === undefined) return undefined;
    if (this.column.decode) return this.column.decode(cell as never);
    if (typeof cell === 'bigint') return cell >= 0n && cell < 1e9 ? Number(cell) : cell;
    return cell instanceof Uint8Array ? binaryText(cell) : cell;
  }
}

/** Yields the first `most` rows in short runs, each of which the cursors then hold. */
export async function* runsOfRows(
  { groups }: ColumnTable,
  cursors: readonly ColumnCursor[],
  most = Infinity,
): AsyncGenerator<[from: number, to: number]> {
  let row = 0;
  for (const rows of groups) {
    for (const groupEnd = Math.min(most, row + rows); row < groupEnd; ) {
      let end = Math.min(groupEnd, row + ROWS_PER_RUN);
      for (const cursor of cursors) end = Math.min(end, await cursor.seek(row, groupEnd));
      yield [row, end];
      row = end;
    }
  }
}
