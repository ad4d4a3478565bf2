// An adjacency matrix, or an incidence matrix whose rows and columns are different vertices.

import { option } from '../../common/option-names.js';
import { excerpt, throwIfAborted } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { shareEventLoop } from '../../runtime/run.js';
import type { Id } from '../../types.js';
import { usualWidth } from '../table-top.js';
import { entryOf, type Grid, marginsOf, withoutTrailingCell } from './matrix-shape.js';
import { FORMATS } from './names.js';
import { type Reading, UNIT_WEIGHT } from './reading.js';

/** The entries other than 0 of one row. */
interface Row {
  columns: Uint32Array;
  weights: Float64Array;
}

/** What spreadsheets, R and pandas call the row and the column of sums. */
const MARGIN = /^((grand )?totals?|sum|all)$/i;

/** What R makes of a name when it reads it as a column's. */
const asInR = (name: string): string =>
  name.replace(/^X(?=[\d.])/, '').replace(/[^\p{L}\d_]/gu, '.');

/** Whether names only count, like 0, 1, 2 or V1, V2, V3, as programs number what has no names. */
const areNumbering = (names: readonly string[] | undefined): boolean =>
  !names ||
  [0, 1].some((first) => names.every((name, at) => name.replace(/^[VX]/, '') === `${first + at}`));

const upTo = (count: number, first = 1): number[] =>
  Array.from({ length: count }, (_, at) => first + at);

/** The ids of the rows and of the columns, if both stand for the same vertices. */
function sharedIds(
  rows: string[] | undefined,
  columns: string[] | undefined,
  height: number,
  width: number,
): [Id[], Id[]] | undefined {
  if (areNumbering(rows) || areNumbering(columns)) {
    const named = areNumbering(rows) && !areNumbering(columns) ? columns : (rows ?? columns);
    return height === width ? [named ?? upTo(width), named ?? upTo(width)] : undefined;
  }
  const own = new Set(rows);
  const all = columns as string[];
  const byR = new Map(rows?.map((name) => [asInR(name), name]));
  const matched = all.map((name) => (own.has(name) ? name : byR.get(asInR(name))));
  const common = matched.filter((name) => name !== undefined).length;
  // Numbers meet by chance, unless all of them do.
  const needed = all.every((name) => /^\d+$/.test(name))
    ? Math.max(height, width)
    : Math.min(height, width) / 2;
  return common >= needed
    ? [rows as string[], matched.map((name, at) => name ?? all[at])]
    : undefined;
}

/** A square matrix whose margins differ in a few names most likely has a slip in one of them. */
function warnOfStrays(reading: Reading, [sources, targets]: [Id[], Id[]]): void {
  const [row, column] = [
    [sources, targets],
    [targets, sources],
  ].map(([own, other]) => {
    const others = new Set(other);
    return own.find((id) => !others.has(id));
  });
  if (row === undefined || column === undefined) return;
  reading.warn(
    `no column is called ${excerpt(`${row}`)} and no row ${excerpt(`${column}`)}, so they are two vertices; mend the name if they are one`,
  );
}

/** Where no cell is empty, one value may stand for no edge. Or the table is not a graph at all. */
function warnOfFull(reading: Reading, rows: Row[], width: number, isSquare: boolean): void {
  const isFull = rows.every(({ columns }) => columns.length >= width - Number(isSquare));
  if (!isFull || width < 3 || reading.filter) return;
  const weights = rows
    .slice(0, 100)
    .flatMap(({ weights }) => [...weights])
    .sort((left, right) => left - right);
  const least = weights[0];
  const most = weights[weights.length - 1];
  const isCommon = (weight: number): boolean =>
    weights.lastIndexOf(weight) - weights.indexOf(weight) + 1 >= Math.max(2, weights.length / 5);
  const below = weights[weights.indexOf(most) - 1];
  const filler =
    least === -1 && most > 0 && isCommon(least)
      ? least
      : most >= 5 * below && isCommon(most)
        ? most
        : undefined;
  if (filler !== undefined)
    reading.warn(
      `every cell is an edge, and many hold ${filler}; pass ${option('where', `weight!=${filler}`)} if that means no edge`,
    );
  else if (!isSquare && !reading.options.bipartite)
    reading.warn(
      `the table is read as a matrix in which every row is joined to every column; pass ${option('bipartite', true)} if that is meant, or name the ends with ${option('columns')}`,
    );
}

export async function readMatrix(
  reading: Reading,
  text: Grid,
  isNamed = reading.options.header,
): Promise<RawEdges> {
  const { graph, options } = reading;
  reading.input.decisions[0] = FORMATS.matrix;
  if (text.rows.length === 0) return graph.finish();
  await shareEventLoop();
  const trimmed = withoutTrailingCell(text.rows);
  const sample = text.rows.map(trimmed);
  const { hasHeader, hasRowNames } = marginsOf(sample, isNamed);
  const width = usualWidth(sample) - Number(hasRowNames);
  const header = hasHeader ? sample[0].slice(-width) : undefined;
  if (header && (header.length < width || sample[0].length > width + 1))
    throw reading.error(
      `the header has ${sample[0].length} cells, but the matrix has ${width} columns`,
    );
  text.dropLines(Number(hasHeader));
  const rows: Row[] = [];
  const rowNames: string[] = [];
  const readRow = (cells: string[]): void => {
    const entries = cells.slice(Number(hasRowNames)).map(entryOf);
    const isBad = entries.length !== width || entries.some(Number.isNaN);
    // A bad row keeps its place, so that the later ones keep their numbers.
    const columns = Uint32Array.from(
      isBad ? [] : [...entries.keys()].filter((at) => entries[at] !== 0),
    );
    rows.push({ columns, weights: Float64Array.from(columns, (at) => entries[at]) });
    rowNames.push(cells[0]);
    if (isBad)
      throw reading.badLine(
        `expected ${width} numbers in this row of a matrix, found ${excerpt(cells.join(' '))}`,
      );
  };
  await text.forEachRow((cells, line) => {
    reading.line = line;
    reading.attempt(readRow, trimmed(cells));
  });
  reading.line = undefined;

  const named = hasRowNames ? rowNames : undefined;
  if ([named, header].some((names) => names && new Set(names).size < names.length))
    reading.warn('two rows or two columns of the matrix have the same name, and are one vertex');
  const margin = [named?.at(-1), header?.at(-1)].find((name) => MARGIN.test(name ?? ''));
  if (margin)
    reading.warn(`${excerpt(margin)} is read as a vertex; if it holds sums, remove it first`);
  const shared = reading.hasSides ? undefined : sharedIds(named, header, rows.length, width);
  const [sources, targets] = shared ?? [
    named ?? upTo(rows.length),
    header ?? upTo(width, named ? 1 : rows.length + 1),
  ];
  reading.hasSides = !shared;
  reading.decide(`${rows.length} × ${width}`);
  if (!shared && !(named && header) && !options.bipartite)
    reading.warn(
      `the matrix is not square, so its rows and columns are read as different vertices; pass ${option('bipartite', true)} if that is meant, or ${option('columns', [1, 2])}`,
    );
  else warnOfFull(reading, rows, width, Boolean(shared));
  if (shared && rows.length === width) warnOfStrays(reading, shared);
  for (const id of sources) graph.addVertex(id);
  for (const id of sources.length > 0 ? targets : []) reading.leaveOut(sources[0], id);
  const isWeighted = rows.some(({ weights }) => weights.some((weight) => weight !== 1));
  for (const [at, { columns, weights }] of rows.entries()) {
    for (const [entry, column] of columns.entries()) {
      const attributes = isWeighted ? { weight: weights[entry] } : undefined;
      reading.addEdge(sources[at], targets[column], !shared, attributes, UNIT_WEIGHT);
    }
    await shareEventLoop();
    throwIfAborted(options.signal);
  }
  return graph.finish();
}
