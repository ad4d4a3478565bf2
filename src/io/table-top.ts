// What stands above a table: titles, and lines that could be comments or rows.

import { hasLetter } from '../common/letters.js';
import { isNumeric } from '../common/values.js';
import { isColumnName, looksLikeHeader, namedPairs, namesEnds } from './column-names.js';
import { spellingOf } from './column-values.js';
import { MAX_TITLE_LINES } from './dialect.js';

/** So many rows show how a column is spelled, if that is in a few ways. */
const ROWS_FOR_HABITS = 10;
const FEW_SPELLINGS = 4;

const COLOUR = /^#[\da-f]{6}$/i;

/** The width that most rows have. */
export function usualWidth(rows: readonly (readonly unknown[])[]): number {
  return rows.map((row) => row.length).sort((left, right) => left - right)[rows.length >> 1] ?? 0;
}

/** Whether one of a row's first cells comes back in the others. */
export function recurs(row: readonly string[], others: readonly string[][]): boolean {
  const cells = row.slice(0, 3).filter((cell) => cell !== '' && !isNumeric(cell));
  return others.some((other) => other.some((cell) => cells.includes(cell)));
}

/** Whether a row is spelled unlike all the others in two columns, or names a pair such as `u v`. */
export function standsOut(row: readonly string[], others: readonly string[][]): boolean {
  const differs = (cell: string, column: number): boolean => {
    const spellings = new Set(others.map((other) => spellingOf(other[column] ?? '')));
    return spellings.size <= FEW_SPELLINGS && !spellings.has(spellingOf(cell));
  };
  const isPair = namedPairs(row).some(({ stem }) => stem === '');
  return (
    others.length >= ROWS_FOR_HABITS && (isPair || row.slice(0, 50).filter(differs).length >= 2)
  );
}

/** How many of the first rows are titles. */
export function countTitles(rows: string[][]): number {
  const filled = rows.map((row) => row.filter((field) => field !== ''));
  const width = usualWidth(filled);
  const isProse = (row: string[]): boolean => hasLetter(row[0] ?? '') && !isNumeric(row[0]);
  for (let top = 1; top <= MAX_TITLE_LINES && top < rows.length && isProse(rows[top - 1]); top++) {
    const above = rows.slice(0, top);
    const table = rows.slice(top);
    if (above.some((row) => row.length === table[0].length && namesEnds(row))) return 0;
    const isWide = (_: unknown, index: number): boolean => filled[index].length === width;
    // One line of the table's width may be a title, unless its words are vertices.
    if (
      above.filter(isWide).length > 1 ||
      above.some((row, at) => isWide(row, at) && recurs(row, table))
    )
      return 0;
    const isNamed = namesEnds(table[0], table.slice(1)) && !above.some((row) => namesEnds(row));
    if (isNamed || (!above.some(isWide) && filled[top].length >= width && looksLikeHeader(table)))
      return top;
    // One cell alone is a title if the table is of numbers, or if it was padded to the table's width.
    const isLone = above.every(
      (row, at) => filled[at].length === 1 && (row.length > 1 || isNumeric(table[0][0])),
    );
    if (isLone && width > 1 && filled[top].length > 1) return top;
  }
  return 0;
}

/** The rows of a sample, of which some are marked like comments. */
export class MarkedSample {
  readonly width: number;
  /** Whether a marked line of the table's width is a row. */
  readonly hasMarkedRows: boolean;
  private readonly plain: string[][];
  /** Whether a marker starts an id at a place where it cannot start a comment. */
  private readonly hasMarkedIds: boolean;

  constructor(
    private readonly rows: string[][],
    private readonly isMarked: boolean[],
    markers: string,
    isDelimited: boolean,
  ) {
    this.plain = rows.filter((_, at) => !isMarked[at]);
    this.width = usualWidth(this.plain.length > 0 ? this.plain : rows);
    const fitting = rows.filter((row) => row.length === this.width);
    const startsMarked = (cell: string): boolean => cell.length > 1 && markers.includes(cell[0]);
    // Between blanks, a later one could start a comment at the end of a row.
    const reach = (row: string[]): number => (isDelimited || startsMarked(row[0]) ? Infinity : 2);
    this.hasMarkedIds = fitting.some((row) =>
      row.slice(1, reach(row)).some((cell) => startsMarked(cell) && !COLOUR.test(cell)),
    );
    const body = this.plain.slice(this.plain.length > 1 ? 1 : 0);
    const isOfWords =
      body.some(([first]) => !isNumeric(first)) ||
      fitting.length > Math.max(1, 2 * this.plain.length);
    this.hasMarkedRows = this.width > 1 && (this.hasMarkedIds || (isDelimited && isOfWords));
  }

  fits(index: number): boolean {
    return this.rows[index].length === this.width;
  }

  isRow(index: number): boolean {
    return !this.isMarked[index] || (this.hasMarkedRows && this.fits(index));
  }

  /** Whether a marked line reads like the names of the columns. */
  isHeader(index: number): boolean {
    const [first, ...rest] = this.rows[index];
    const names = [first.slice(1), ...rest];
    const below = this.rows.slice(index + 1).filter((row) => row.length === this.width);
    return (
      !recurs(this.rows[index], below) &&
      (names.every(isColumnName) ||
        (below.length > 0 && looksLikeHeader([names, ...below])) ||
        namesEnds(names) ||
        (standsOut(names, below) && !recurs(names, below)))
    );
  }

  /** The comments at the top. That is where they belong, so a row there needs more evidence. */
  get leadingComments(): number {
    const { rows, isMarked, plain } = this;
    const hasLater = isMarked.some(
      (marked, at) => marked && this.fits(at) && isMarked.slice(0, at).includes(false),
    );
    const isFirstRow = (row: string[], at: number): boolean =>
      !isMarked[at] ||
      (this.isRow(at) &&
        !this.isHeader(at) &&
        (this.hasMarkedIds || hasLater || plain.length === 0 || recurs(row, rows.slice(at + 1))));
    const first = rows.findIndex(isFirstRow);
    return first < 0 ? rows.length : first;
  }

  /** A marked row whose first cell is another id but for the marker, as if it was commented out. */
  get commentedOut(): string | undefined {
    const ids = new Set(this.plain.flat());
    return this.rows.find(
      ([first], at) =>
        this.isMarked[at] && this.isRow(at) && !this.hasMarkedIds && ids.has(first.slice(1)),
    )?.[0];
  }
}
