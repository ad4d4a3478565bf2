// The marks of two columns that are not the ends of edges.

import { option } from '../../common/option-names.js';
import { isNumeric } from '../../common/values.js';
import { excerpt } from '../../errors.js';
import { namedPairs, namesId, namesRelative, type Pair, wordsIn } from '../column-names.js';
import { ColumnPairs, FAIR } from '../column-pairs.js';
import { ColumnValues } from '../column-values.js';
import { columnsOption } from '../picked-columns.js';
import type { ReadTable, TableShape } from '../table-shape.js';

const nameOf = ({ names }: TableShape, column: number): string =>
  names?.[column] ? excerpt(names[column]) : `column ${column + 1}`;

/** Numbered names are the first part of a graph's file, or a table of its vertices. */
function startsWithVertices({ ends, rows }: TableShape): boolean {
  const firstRows = rows().slice(0, 100);
  if (firstRows.length < 20 || /^\d+$/.test(firstRows[0][ends[1]] ?? '')) return false;
  const [source, target] = ends.map((column) => new ColumnValues(firstRows, column));
  return source.isRowNumber && target.isUnique && target.kind === 'words';
}

/** With a space between the ends and a tab behind them, both become one id, and a weight the other. */
function hasEndsInOneCell({ ends, rows, hasTabs }: ReadTable): boolean {
  if (!hasTabs || ends[0] !== 0 || !rows().every(([cell]) => /^\S+ +\S+$/.test(cell))) return false;
  const halves = new ColumnPairs(
    undefined,
    rows().map(([cell]) => cell.split(/ +/)),
    2,
  );
  // A few first names are last names too.
  const least = rows().every((row) => isNumeric(row[ends[1]] ?? '')) ? 0 : FAIR;
  return halves.shared([0, 1]) > least && halves.merit([0, 1]) > FAIR;
}

/** Advises two other columns, if some give a graph in which ids recur. */
export function adviceOnEnds({ names, ends, width, rows }: TableShape, without?: number): string {
  const table = new ColumnPairs(names, rows(), width);
  const columns = table.open.filter((column) => column !== without && !table.isSuspect(column));
  const areIds = (pair: Pair): boolean => pair.every((column) => namesId(names?.[column] ?? ''));
  const isFit = (pair: Pair): boolean => {
    const { isCollapsed, vertices, edges, rows: lines } = table.graphOf(pair);
    const [source, target] = pair.map((column) => table.at(column));
    const isOneSet =
      table.shared(pair) > 0 &&
      table.merit(pair) > FAIR &&
      !source.isCategory &&
      !target.isCategory;
    const isAlike = isOneSet || areIds(pair) || (!names && source.kind === target.kind);
    return (
      `${pair}` !== `${ends}` &&
      isAlike &&
      !isCollapsed &&
      vertices < 2 * lines &&
      4 * edges > lines
    );
  };
  const fitting = table.ranked(columns).filter(isFit);
  const other = fitting.find(areIds) ?? fitting[0];
  return other ? `; pass ${columnsOption(other)} if those are the ends` : '';
}

/** Whether neither the user nor the header has said that these columns are the ends. */
export const areGuessed = ({ names, ends, isPicked }: ReadTable): boolean =>
  !isPicked && namedPairs(ends.map((column) => names?.[column] ?? '')).length === 0;

/** For a graph with no more edges than vertices, as a table of vertices gives, or a column of row ids. */
export function warningOfScatter(table: ReadTable, isMatching: boolean): string | undefined {
  const { names, ends, width, rows } = table;
  const sample = new ColumnPairs(names, rows(), width);
  const [source, target] = ends.map((column) => sample.at(column));
  if (rows().length < 3 || !source.isUnique || !areGuessed(table)) return undefined;
  const [first, second] = ends.map((column) => names?.[column] ?? '');
  const isUnrelated =
    sample.shared(ends) === 0 || (names !== undefined && sample.merit(ends) <= FAIR);
  const advice = namesId(first) || isUnrelated ? adviceOnEnds(table, ends[0]) : '';
  const mark = `no id recurs in ${nameOf(table, ends[0])}`;
  if (advice) return `${mark}, as if it numbered the rows${advice}`;
  const namesOwnId = /^(node ?|vertex ?)?(id|name|label|key)s?$/.test(wordsIn(first).join(' '));
  const isListOfVertices =
    (isMatching && (source.kind !== target.kind || names !== undefined)) ||
    (names !== undefined && !namesRelative(second) && (namesOwnId || (width > 2 && isUnrelated)));
  return isListOfVertices
    ? `${mark}, so the rows look like vertices and not like edges`
    : undefined;
}

/** What the first rows show, whatever the whole graph is like. */
export function warningOfCells(table: ReadTable): string | undefined {
  if (table.isPicked || table.rows().length === 0) return undefined;
  if (hasEndsInOneCell(table))
    return `each cell of the first column holds two words that look like an edge; pass ${option('delimiter', 'space')} if they are its ends`;
  return startsWithVertices(table)
    ? `the rows look like numbered vertices and not like edges${adviceOnEnds(table, table.ends[0])}`
    : undefined;
}
