// A table of edges in a format that stores columns.

import { cellOf } from '../../common/values.js';
import { throwIfAborted } from '../../errors.js';
import { AttributeBuilder } from '../../relation/attribute-builder.js';
import { MAX_EDGES, type RawEdges } from '../../relation/edge-relation.js';
import { sum } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { shareEventLoop } from '../../runtime/run.js';
import type { Id } from '../../types.js';
import { namedPairs, namesEnds, namesWeight } from '../column-names.js';
import { type ColumnFormat, openColumnTable, PANDAS_INDEX, unreadable } from '../columnar/open.js';
import { ColumnCursor, type ColumnTable, runsOfRows } from '../columnar/table.js';
import { pickedColumns } from '../picked-columns.js';
import { attributesFor, guessEnds, testsFor } from './edge-list.js';
import { type Grid, isMatrix } from './matrix-shape.js';
import type { Reader, Reading } from './reading.js';

const SAMPLE_ROWS = 200;
const MATRIX_SAMPLE_ROWS = 100;

/** Visits up to `most` rows, with the cursors at each. */
async function forEachRow(
  reading: Reading,
  table: ColumnTable,
  cursors: ColumnCursor[],
  most: number,
  visit: (row: number) => void,
): Promise<void> {
  const { onProgress, signal } = reading.options;
  const total = sum(table.groups);
  for await (const [from, to] of runsOfRows(table, cursors, most)) {
    for (let row = from; row < to; row++) reading.attempt(visit, row);
    if (most === Infinity) onProgress?.({ phase: 'load', done: to, total });
    await shareEventLoop();
    throwIfAborted(signal);
  }
}

function idAt(reading: Reading, cursor: ColumnCursor, row: number): Id {
  const cell = cursor.at(row);
  if (
    typeof cell === 'string' ||
    typeof cell === 'bigint' ||
    (typeof cell === 'number' && Math.abs(cell) < 2 ** 53)
  )
    return cell;
  const what =
    cell === undefined || Number.isNaN(cell)
      ? 'no id'
      : typeof cell === 'number'
        ? 'a float too large to be an exact id'
        : 'neither text nor a number';
  throw reading.badLine(`row ${row + 1} has ${what} in the column ${cursor.name}`);
}

/** The rows under their header, if they are a matrix. pandas stores the rows' names last. */
async function matrixIn(reading: Reading, file: ColumnTable): Promise<Grid | undefined> {
  const { names: stored, texts } = file;
  const index = stored.filter((name) => name === PANDAS_INDEX);
  const names = [...index, ...stored.filter((name) => name !== PANDAS_INDEX)];
  if (names.length < 3 || texts.length > 1 || namesEnds(names)) return undefined;
  if (!index[0] && texts[0] && stored.at(-1) === texts[0]) names.unshift(names.pop() as string);
  const visitRows = (most: number, visit: (cells: string[]) => void): Promise<void> => {
    const cursors = names.map((name) => new ColumnCursor(file, stored.indexOf(name)));
    return forEachRow(reading, file, cursors, most, (row) =>
      visit(cursors.map((cursor) => cellOf(cursor.at(row)))),
    );
  };
  const rows = [names.map((name) => (name === PANDAS_INDEX ? '' : name))];
  await visitRows(MATRIX_SAMPLE_ROWS, (cells) => rows.push(cells));
  if (!isMatrix(rows, true)) return undefined;
  return { rows, dropLines: () => {}, forEachRow: (visit) => visitRows(Infinity, visit) };
}

export async function readColumns(reading: Reading, file: ColumnTable): Promise<RawEdges> {
  const { options, input, filter } = reading;
  const { names, hasHeader, groups } = file;
  if (!(groups.every((rows) => rows >= 0) && sum(groups) <= MAX_EDGES))
    throw reading.error('the file declares more rows than the engine holds', 'LIMIT');
  if (names.length < 2) throw reading.error('an edge needs two columns');
  const cursorsAt = (columns: number[]): ColumnCursor[] =>
    columns.map((column) => new ColumnCursor(file, column));

  const grid =
    options.columns || options.graphColumn !== undefined || !hasHeader
      ? undefined
      : await matrixIn(reading, file);
  if (grid) return (await import('./matrix.js')).readMatrix(reading, grid, true);

  const sample: string[][] = [];
  const place = { file: input.name };
  const picked = options.columns && pickedColumns(options.columns, names, place);
  // One column after another, since each holds its pages of a whole row group.
  const isPlain = names.length === 2 && namedPairs(names).length > 0;
  for (const column of isPlain ? [] : (picked ?? [...names.keys()].slice(0, 50))) {
    const [cursor] = cursorsAt([column]);
    await forEachRow(reading, file, [cursor], SAMPLE_ROWS, (row) => {
      sample[row] ??= names.map(() => '');
      sample[row][column] = cellOf(cursor.at(row));
    });
  }
  const rows = (): string[][] => sample;
  const header = hasHeader ? names : undefined;
  const ends = picked ?? guessEnds(reading, { names: header, width: names.length, rows });
  const shape = { names: header, ends, width: names.length, rows };
  reading.decide(`columns ${ends.map((column) => names[column]).join(' and ')}`);
  reading.hasAttributes = names.length > 2;
  reading.table = { ...shape, isPicked: picked !== undefined };

  const [source, target] = cursorsAt(ends);
  const tested = cursorsAt(testsFor(reading, shape).map(({ field }) => field));
  const weights = cursorsAt(
    [...names.keys()]
      .filter((column) => !ends.includes(column) && namesWeight(names[column]))
      .slice(0, 1),
  );
  const [attributes, wanted] = attributesFor(reading, shape);
  const kept = cursorsAt(wanted);
  const cells = new AttributeBuilder(reading.space, wanted.map(String));
  const all = [source, target, ...tested, ...weights, ...kept];
  await forEachRow(reading, file, all, Infinity, (row) => {
    const from = idAt(reading, source, row);
    const to = idAt(reading, target, row);
    if (filter?.keepsCells((_, index) => cellOf(tested[index].at(row))) === false)
      return reading.leaveOut(from, to);
    reading.graph.addEdge(from, to, false);
    if (!cells.isIdle)
      cells.add(Object.fromEntries(kept.map((cursor, at) => [wanted[at], cursor.at(row) ?? ''])));
    if (weights.length > 0) reading.noteWeight(weights[0].name, weights[0].at(row));
  });
  for (const [field, column] of (await perform(reading.space, cells.finish(), options)).columns)
    attributes.columns.set(attributes.names[Number(field)], column);
  return { ...reading.graph.finish(), attributes };
}

export function readerOf(format: ColumnFormat): Reader {
  return (reading) => {
    const { input } = reading;
    return openColumnTable(format, input, input.name)
      .then((table) => readColumns(reading, table))
      .catch((error) => Promise.reject(unreadable(format, input.name, error)));
  };
}
