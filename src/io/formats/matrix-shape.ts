// Tells a matrix from a list of edges, by its first rows.

import { isNumeric } from '../../common/values.js';
import { countsOn, namedPairs, namesAttribute, namesEnds } from '../column-names.js';
import { isBlankCell } from '../column-values.js';

/** Whether the first row names the columns, and the first column the rows. */
export interface Margins {
  hasHeader: boolean;
  hasRowNames: boolean;
}

/** A cell's number, where an empty one is 0; NaN for anything else. */
export function entryOf(cell: string): number {
  if (cell === '0') return 0;
  if (isNumeric(cell.replace(',', '.'))) return Number(cell.replace(',', '.'));
  if (/^(true|false)$/i.test(cell)) return Number(cell.length === 4);
  return isBlankCell(cell) || cell === '.' ? 0 : Number.NaN;
}

const isWord = (cell: string): boolean => Number.isNaN(entryOf(cell));

/** More than two cells that all differ and are no zeros, as names do. */
function areLabels(cells: string[], body: string[][]): boolean {
  const isBinary = body.every((row) =>
    row.every((cell) => entryOf(cell) === 0 || entryOf(cell) === 1),
  );
  const isCounting = cells.every((cell, at) => Number(cell) === Number(cells[0]) + at);
  return (
    cells.length > 2 &&
    new Set(cells).size === cells.length &&
    (isBinary || (isCounting && cells.length > 4))
  );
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
    ([name, ...cells]) => names.delete(name) && cells.filter(isWord).length < cells.length / 2,
  );
  return named.length > 2 && named.length > rows.length / 2;
}

export function isMatrix(rows: readonly string[][]): boolean {
  if (rows.length > 0 && namesItsRows(rows)) return true;
  if (
    rows.length < 2 ||
    rows[1].length < 3 ||
    rows.slice(1).some((row) => row.length !== rows[1].length)
  )
    return false;
  // A quick way out for a list with one or two further columns.
  if (rows.length > 6 && rows[1].length <= 4 && rows.slice(1).some((row) => entryOf(row[1]) > 1))
    return false;
  const { hasHeader, hasRowNames } = marginsOf(rows);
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
    (width > 4 && body.length > 2 && isSparse(0) && isSparse(1) && isSparse(2))
  );
}
