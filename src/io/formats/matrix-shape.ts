// Tells a matrix from a list of edges, by its first rows.

import { isNumeric } from '../../common/values.js';
import { sum } from '../../runtime/job.js';
import { countsOn, namedPairs, namesAttribute, namesEnds } from '../column-names.js';
import { isBlankCell } from '../column-values.js';

/** Rows of cells, of which the first are at hand. */
export interface Grid {
  rows: string[][];
  dropLines(count: number): void;
  forEachRow(visit: (cells: string[], line?: number) => void): Promise<void>;
}

/** Whether the first row names the columns, and the first column the rows. */
export interface Margins {
  hasHeader: boolean;
  hasRowNames: boolean;
}

/** A cell's number, where an empty one or an infinite distance is 0; NaN for anything else. */
export function entryOf(cell: string): number {
  // Nearly all cells of an adjacency matrix.
  if (cell === '0' || cell === '1') return Number(cell);
  if (isNumeric(cell.replace(',', '.'))) return Number(cell.replace(',', '.'));
  if (/^(true|false)$/i.test(cell)) return Number(cell.length === 4);
  return isBlankCell(cell) || /^(\.|∞|[+-]?inf(inity)?)$/i.test(cell) ? 0 : Number.NaN;
}

const isWord = (cell: string): boolean => Number.isNaN(entryOf(cell));

/** More than two cells that all differ and are no zeros, as names do. */
function areLabels(cells: string[], body: string[][]): boolean {
  if (cells.length <= 2 || new Set(cells).size < cells.length) return false;
  const isCounting = cells.every((cell, at) => Number(cell) === Number(cells[0]) + at);
  const isBinary = (cell: string): boolean => entryOf(cell) === 0 || entryOf(cell) === 1;
  return (isCounting && cells.length > 4) || body.every((row) => row.every(isBinary));
}

export function marginsOf([first, ...rest]: readonly string[][], header?: boolean): Margins {
  const isShort = rest.length > 0 && rest.every((row) => row.length === first.length + 1);
  const inner = rest.map((row) => row.slice(1));
  const hasCorner =
    first[0] === '' && !first.slice(1).includes('') && rest.every((row) => row[0] !== '');
  const hasHeader =
    header ??
    (isShort || hasCorner || first.slice(1).some(isWord) || areLabels(first.slice(1), inner));
  const column = (hasHeader ? rest : [first, ...rest]).map((row) => row[0]);
  const isNamed =
    hasHeader && (isShort || hasCorner || `${column.slice(0, 3)}` === `${first.slice(1, 4)}`);
  return {
    hasHeader,
    hasRowNames:
      isNamed ||
      column.some(isWord) ||
      areLabels(column, hasHeader ? inner : [first.slice(1), ...inner]),
  };
}

/** Most rows go by a word of the first line and hold numbers, whatever is amiss with the others. */
function namesItsRows([header, ...rows]: readonly string[][]): boolean {
  const names = new Set(header.filter(isWord));
  const named = rows.filter(
    (row) => names.delete(row[0]) && row.slice(1).filter(isWord).length < (row.length - 1) / 2,
  );
  return named.length > 2 && named.length > rows.length / 2;
}

/**
 * Each row has a name of its own and then numbers. Read as edges, it would lose most of its cells and
 * collapse onto the vertex 0.
 */
function isIncidence([header, ...rows]: readonly string[][]): boolean {
  const width = rows[0].length - 1;
  const names = header.slice(-width);
  const isRow = ([name, ...cells]: string[]): boolean => isWord(name) && !cells.some(isWord);
  if (!rows.every(isRow) || new Set(rows.map(([name]) => name)).size < rows.length) return false;
  const hasCorner = header.length === width || header[0] === '';
  if (rows.length < 2 || !(hasCorner || names.every(isWord)) || namesEnds(header)) return false;
  const gaps = names.map(
    (_, column) => rows.filter((row) => entryOf(row[column + 1]) === 0).length,
  );
  const share = sum(gaps) / (width * rows.length);
  if (hasCorner) return share >= 0.2 || width > 4;
  return (
    share >= 0.25 &&
    width > 2 &&
    (gaps[0] > 0 || width > 5) &&
    !(width < 6 && names.some(namesAttribute))
  );
}

/** A first line of one or two sizes, the first of which is that of the rows below it. */
export function startsWithSize([first = [], ...rows]: readonly string[][]): boolean {
  const sizes = first.join(' ').trim();
  if (!/^\d+(\s+\d+)?$/.test(sizes) || rows.length < 3) return false;
  const height = Number.parseInt(sizes, 10);
  return (
    rows[0].length > 2 && (height === rows.length || (rows.length >= 90 && height > rows.length))
  );
}

/** A line may end in its delimiter. */
export function withoutTrailingCell(rows: readonly string[][]): (row: string[]) => string[] {
  const hasTrailer = rows.every((row) => row.at(-1) === '');
  return (row) => (hasTrailer && row.at(-1) === '' ? row.slice(0, -1) : row);
}

export function isMatrix(given: readonly string[][], header?: boolean): boolean {
  if (given.length > 0 && namesItsRows(given)) return true;
  const rows = given.map(withoutTrailingCell(given));
  if (
    rows.length < 2 ||
    rows[1].length < 3 ||
    rows.slice(1).some((row) => row.length !== rows[1].length)
  )
    return false;
  if (isIncidence(rows)) return true;
  // A quick way out for a list with one or two further columns.
  if (rows.length > 6 && rows[1].length <= 4 && rows.slice(1).some((row) => entryOf(row[1]) > 1))
    return false;
  const { hasHeader, hasRowNames } = marginsOf(rows, header);
  const body = rows
    .slice(Number(hasHeader))
    .map((row) => row.slice(Number(hasRowNames)).map(entryOf));
  const { length: width } = body[0];
  if (body.some((row) => row.length !== width || row.some(Number.isNaN))) return false;
  const names = hasHeader ? rows[0].slice(-width) : [];
  if (
    hasHeader &&
    hasRowNames &&
    body.length > 1 &&
    rows.slice(1).every(([name]) => names.includes(name))
  )
    return true;
  if (
    width < 3 ||
    (namesEnds(names) && !countsOn(names, namedPairs(names)[0])) ||
    (width < 6 && names.some(namesAttribute))
  )
    return false;

  const mayBeSquare = body.length === width || (body.length >= 90 && width > body.length);
  const hasEmptyDiagonal = mayBeSquare && body.every((row, at) => row[at] === 0);
  const isSymmetric =
    mayBeSquare &&
    body.every((row, at) => body.every((other, column) => row[column] === other[at]));
  if (body.every((row) => row.every((entry) => entry === 0 || entry === 1)))
    return body.length > 2 && (hasHeader || hasRowNames || mayBeSquare || body.length + width > 6);
  const isSparse = (column: number): boolean =>
    body.filter((row) => row[column] === 0).length >= 0.3 * body.length;
  return (
    (isSymmetric && (hasEmptyDiagonal || width > 3)) ||
    (hasEmptyDiagonal && width > 4) ||
    (width > 4 &&
      body.length > 2 &&
      isSparse(0) &&
      isSparse(1) &&
      body.flat().filter((entry) => entry === 0).length >= 0.3 * body.length * width)
  );
}
