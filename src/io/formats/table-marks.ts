// The marks of a misreading that show in a table's columns.

import { option } from '../../common/option-names.js';
import { excerpt } from '../../errors.js';
import { Outcome } from '../../kernel/protocol.js';
import {
  kindsNamed,
  namedPairs,
  namesAttribute,
  namesId,
  namesRelative,
  namesWeight,
  type Pair,
  wordsIn,
} from '../column-names.js';
import { ColumnPairs, FAIR } from '../column-pairs.js';
import { ColumnValues } from '../column-values.js';
import type { FieldTest } from '../layout.js';
import { columnsOption } from '../picked-columns.js';
import { SampleGraph } from '../sample-graph.js';

export interface TableShape {
  names: readonly string[] | undefined;
  ends: Pair;
  width: number;
  /** A sample of the rows, which is taken when first asked for; or as many as are at hand. */
  rows(isFull?: boolean): string[][];
}

/** A column that is named like a weight; or else the one after the ends, if it could be one. */
export function weightColumn({ names, ends, width, rows }: TableShape): number | undefined {
  const others = Array.from({ length: width }, (_, column) => column).filter(
    (column) => !ends.includes(column),
  );
  const named = others.find((column) => namesWeight(names?.[column] ?? ''));
  const next = others.find((column) => column > Math.max(...ends));
  if (named !== undefined || next === undefined || (names && namesAttribute(names[next] ?? '')))
    return named;
  const { kind, least, most, cells } = new ColumnValues(rows(), next);
  const isRising =
    most > 1 && cells.every((cell, at) => at === 0 || Number(cell) >= Number(cells[at - 1]));
  if (names) return least >= 0 && most <= 1 && kind === 'integers' ? next : undefined;
  return (kind === 'integers' || kind === 'decimals') && !isRising ? next : undefined;
}

export const zeroIn = (field: number): FieldTest => ({
  field,
  attribute: '',
  outcomes: Outcome.Equal,
  text: '0',
  isQuoted: false,
  value: { kind: 'number', number: 0n },
});

/** A table as it was read, with a sample of its rows. */
export interface ReadTable extends TableShape {
  /** Whether the user has named the ends. */
  isPicked: boolean;
}

const nameOf = ({ names }: TableShape, column: number): string =>
  names?.[column] ? excerpt(names[column]) : `column ${column + 1}`;

/**
 * Whether leaving out the rows with 0 could be meant, which leaves this share of them. A column that
 * is not named as a weight may as well be a flag, or number the rows between two vertices.
 */
export function mayMeanNoEdge(
  { names, ends, width, rows }: TableShape,
  column: number,
  share: number,
): boolean {
  if (namesWeight(names?.[column] ?? '')) return true;
  const [zeros, others] = [true, false].map((isZero) =>
    rows().filter((row) => (Number(row[column]) === 0) === isZero),
  );
  const [all, ofZeros] = [rows(), zeros].map((some) => new SampleGraph(some, ends));
  if (names && others.length > 0 && ofZeros.edges === all.edges && ofZeros.rows < 2 * ofZeros.edges)
    return false;
  // A table of all pairs is mostly zeros. The sample has some of its sources, with all their targets.
  const sources = new ColumnValues(rows().slice(0, 100), ends[0]).distinct.size;
  const listsAllPairs =
    2 * Math.min(100, all.rows) >= (sources - 1) * (all.vertices - 1) || sources === 1;
  return listsAllPairs || (share >= 1 / 3 && (!names || width === 3));
}

/** Stars and a time, as in MovieLens, or a column that is named so. */
function hasRatings({ names, width, rows }: TableShape): boolean {
  if (names?.some((name) => wordsIn(name).some((word) => /^(rating|star)s?$/.test(word))))
    return true;
  if (width !== 4) return false;
  const [stars, time] = [2, 3].map((column) => new ColumnValues(rows(), column));
  const areHalves = stars.cells.every((cell) => Number.isInteger(2 * Number(cell)));
  return (
    time.isTime && areHalves && stars.least > 0 && stars.most <= 10 && stars.distinct.size >= 3
  );
}

/** In fewer rows, the ids of one end may run higher by chance. */
const ROWS_FOR_RANGES = 50;

/** Two kinds of thing do harm only if their ids can be the same. `largest` gives the largest number at each end. */
export function warningOfTwoKinds(table: TableShape, largest: () => number[]): string | undefined {
  const { names, ends, width, rows } = table;
  if (!names && width !== 4) return undefined;
  const own = ends.map((column) => names?.[column] ?? '');
  const [first, second] = kindsNamed(own);
  const isOneKind = namedPairs(own).length > 0 || (first >= 0 && first === second);
  const isRated = hasRatings(table);
  if (!isRated && (isOneKind || !names) && !(first >= 0 && second >= 0 && first !== second))
    return undefined;
  const [source, target] = ends.map((column) => new ColumnValues(rows(), column));
  const areNumbers = source.kind === 'integers' && target.kind === 'integers';
  const canMeet =
    (areNumbers && source.least <= target.most && target.least <= source.most) ||
    source.shared(target) > 0;
  // In a sorted file the sample misses the larger ids of one end, so all rows have to bear it out.
  const isUneven = (ratio: number): boolean => {
    const differ = (numbers: number[]): boolean =>
      Math.max(...numbers) > ratio * Math.min(...numbers);
    return areNumbers && differ([source.most, target.most]) && differ(largest());
  };
  const isNamedSo = first !== second && (Math.min(first, second) >= 0 || (isRated && !isOneKind));
  const isTelling = !names || rows().length >= ROWS_FOR_RANGES;
  if (
    !canMeet ||
    (source.isRowNumber && !isNamedSo) ||
    !(isNamedSo || (isTelling && isUneven(isRated && !isOneKind ? 1.4 : 3)))
  )
    return undefined;
  const columns = names ? `the columns ${own.map(excerpt).join(' and ')}` : 'the first two columns';
  return `${columns} seem to hold different kinds of thing, but equal ids are one vertex; pass ${option('bipartite', true)} to keep them apart`;
}

/** Numbered names are the first part of a graph's file, or a table of its vertices. */
function startsWithVertices({ ends, rows }: TableShape): boolean {
  const firstRows = rows().slice(0, 100);
  if (firstRows.length < 20 || /^\d+$/.test(firstRows[0][ends[1]] ?? '')) return false;
  const [source, target] = ends.map((column) => new ColumnValues(firstRows, column));
  return source.isRowNumber && target.isUnique && target.kind === 'words';
}

/** With a space between the ends and a tab behind them, both become one id, and a weight the other. */
function hasEndsInOneCell({ ends, rows }: TableShape): boolean {
  if (ends[0] !== 0 || !rows().every(([cell]) => /^\S+ +\S+$/.test(cell))) return false;
  const halves = new ColumnPairs(
    undefined,
    rows().map(([cell]) => cell.split(/ +/)),
    2,
  );
  return halves.shared([0, 1]) > 0 && !rows().some((row) => row[ends[1]]?.includes(' '));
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

/** For any graph. */
export function warningOfCells(table: ReadTable): string | undefined {
  if (table.isPicked || table.rows().length === 0) return undefined;
  if (hasEndsInOneCell(table))
    return `each cell of the first column holds two words that look like an edge; pass ${option('delimiter', 'space')} if they are its ends`;
  return startsWithVertices(table)
    ? `the rows look like numbered vertices and not like edges${adviceOnEnds(table, table.ends[0])}`
    : undefined;
}
