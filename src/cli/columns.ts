// Tables of figures, with a row for each vertex, edge or graph.

import { csvCell } from '../common/wording.js';
import { cellsFor, typeOfIds } from '../io/write/contents.js';
import {
  type Batch,
  type Cell,
  type ResultColumn,
  type ResultTable,
  typeOfTexts,
} from '../io/write/table.js';
import type { Loaded } from '../question/load.js';
import { unitsOf } from '../question/local.js';
import type { Unit } from '../relation/attributes.js';
import type { Collection } from '../relation/collection.js';
import { ranges } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { CsvBytes } from './csv-bytes.js';
import type { Terminal } from './terminal.js';

const ROWS_PER_BATCH = 2048;

/** A figure for each vertex, edge or graph, by its place. */
export interface Figures extends ResultColumn {
  figures: ArrayLike<number | bigint>;
}

/** What says whose row it is. */
export interface Key extends ResultColumn {
  cellAt(row: number): Cell;
}

export interface Style {
  json?: boolean;
  guard?: boolean;
}

export const countsNamed = (name: string, figures: Figures['figures']): Figures => ({
  name,
  type: 'long',
  isQuoted: true,
  figures,
});

function csvOf(csv: CsvBytes, batch: Batch, { guard }: Style): Uint8Array {
  for (let row = 0; row < batch[0].length; row++) {
    for (let column = 0; column < batch.length; column++) {
      const cell = batch[column][row];
      if (typeof cell === 'string') csv.text(csvCell(cell, guard));
      else csv.figure(cell as number | bigint);
    }
    csv.endLine();
  }
  return csv.take();
}

function jsonOf(columns: ResultColumn[], batch: Batch): string {
  const line = (_: unknown, row: number): string => {
    const fields = columns.map(({ name, isQuoted }, at) => {
      const cell = batch[at][row];
      return `${JSON.stringify(name)}:${JSON.stringify(isQuoted ? `${cell}` : typeof cell === 'bigint' ? Number(cell) : cell)}`;
    });
    return `{${fields}}\n`;
  };
  return Array.from(batch[0], line).join('');
}

/** As CSV or JSON lines, unless the output's name asks for another format. */
export async function printTable(
  terminal: Terminal,
  table: ResultTable,
  style: Style,
): Promise<void> {
  const { columns, batches } = table;
  const csv = new CsvBytes();
  async function* text(): AsyncGenerator<Uint8Array | string> {
    if (!style.json) yield `${columns.map(({ name }) => csvCell(name))}\n`;
    for await (const batch of batches)
      yield style.json ? jsonOf(columns, batch) : csvOf(csv, batch, style);
  }
  await terminal.write(text(), () => table);
}

function gathered({ figures }: Figures, places: Uint32Array): ArrayLike<Cell> {
  if (!ArrayBuffer.isView(figures)) return Array.from(places, (place) => figures[place]);
  const cells = new Float64Array(places.length);
  for (let row = 0; row < places.length; row++) cells[row] = figures[places[row]] as number;
  return cells;
}

/** `places` tells where each row's figures are. */
export function tableOf(columns: (Key | Figures)[], places: Uint32Array): ResultTable {
  function* batches(): Iterable<Batch> {
    for (const [from, to] of ranges(places.length, ROWS_PER_BATCH))
      yield columns.map((column) =>
        'figures' in column
          ? gathered(column, places.subarray(from, to))
          : Array.from({ length: to - from }, (_, at) => column.cellAt(from + at)),
      );
  }
  return { columns, batches: batches(), rows: places.length };
}

export const warnOfUnnamedRows = (terminal: Terminal): void =>
  terminal.warn(
    'the array has no ids, and its rows are in the order in which the input first names the vertices; .csv and .parquet have the ids',
  );

/** The first column of a result about a collection. An array keeps it unless the rows are in a known order. */
export const graphKey = (
  { graphIds }: Collection,
  graphAt: (row: number) => number,
  isKey: boolean,
): Key => ({
  name: 'graph',
  type: typeOfTexts(graphIds),
  isKey,
  isQuoted: true,
  cellAt: (row) => graphIds[graphAt(row)],
});

/** A row for each graph. */
export function printGraphs(
  terminal: Terminal,
  collection: Collection,
  columns: Figures[],
  style: Style,
): Promise<void> {
  const key = graphKey(collection, (row) => row, true);
  return printTable(
    terminal,
    tableOf([key, ...columns], Uint32Array.from(collection.graphIds.keys())),
    style,
  );
}

/** A row for each vertex or edge, in input order. */
export async function printUnits(
  terminal: Terminal,
  { graph, origin: { collection } }: Loaded,
  unit: Unit,
  columns: Figures[],
  style: Style,
): Promise<void> {
  const { space } = graph.database;
  const finding = collection
    ? (await import('../question/collection/union.js')).unitsByGraph({ graph, collection }, unit)
    : unitsOf(graph, unit);
  const { width, values, places, sideOf } = await perform(space, finding, terminal.runOptions);
  const dictionary = collection?.ids ?? graph.database.dictionary;
  const idOf = cellsFor(dictionary, space.heap);
  const type = terminal.tableTarget && typeOfIds(dictionary, space.heap);
  const isKey = unit === 'vertex';
  const keys = (isKey ? ['vertex'] : ['source', 'target']).map(
    (name, end): Key => ({
      name,
      type,
      isKey,
      isQuoted: true,
      cellAt: (row) => idOf(values[width * row + end]),
    }),
  );
  if (collection)
    keys.unshift(graphKey(collection, (row) => collection.graphOf[values[width * row]], isKey));
  else if (
    isKey &&
    terminal.tableTarget === 'npy' &&
    values.some((vertex, row) => idOf(vertex) !== row)
  )
    warnOfUnnamedRows(terminal);
  const sides: Key[] = sideOf
    ? [{ name: 'side', type: 'string', isKey, cellAt: (row) => sideOf(values[row]) }]
    : [];
  await printTable(terminal, tableOf([...keys, ...columns, ...sides], places), style);
}
