// The attributes of a graph's edges and vertices, column by column.

import { suggestion } from '../common/suggest.js';
import { excerpt, TrigonError } from '../errors.js';
import { WORD_BIT } from '../kernel/protocol.js';
import type { Jobs } from '../runtime/job.js';
import { fillWith, indexesWhere } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Unit } from '../types.js';
import { tokensOf } from './table-builder.js';
import { WordTable } from './words.js';

export type { Unit };

/** Which attributes to keep. */
export type Wanted = readonly string[] | 'all';

/** A token for each row. A missing value is the empty word. */
export interface AttributeColumn {
  words: WordTable;
  cells: Uint32Array;
}

export interface AttributeTable {
  /** All that the input has, kept or not. A column that holds ids has no name here. */
  names: string[];
  /** How many of those are a table's columns, and so also go by their numbers. */
  numbered: number;
  /** The third of three columns without a header. */
  usualTime?: string;
  /** Each row's line or 0, for messages, where a reader of records knows it. */
  lines?: Uint32Array;
  columns: Map<string, AttributeColumn>;
}

export const noAttributes = (): AttributeTable => ({ names: [], numbered: 0, columns: new Map() });

/** The first word of every column. */
export const EMPTY_CELL = WORD_BIT;

export function wordsForColumn(space: Workspace): WordTable {
  const words = new WordTable(space);
  tokensOf(space, words, ['']);
  return words;
}

/** The place of a column that is asked for by its number from 1, or by its name in any case; or -1. */
export function findColumn(typed: string, names: readonly string[], numbered: number): number {
  if (/^\d+$/.test(typed) && Number(typed) >= 1 && Number(typed) <= numbered)
    return Number(typed) - 1;
  const lower = typed.toLowerCase();
  const exact = names.indexOf(typed);
  return exact >= 0 ? exact : names.findIndex((name) => name.toLowerCase() === lower);
}

/** The attributes of a table's rows. A column with no name of its own goes by its number. */
export function attributesOfTable(
  header: readonly string[],
  idFields: readonly number[],
): AttributeTable {
  const seen = new Set(['']);
  const names = header.map((name, field) => {
    if (idFields.includes(field)) return '';
    return seen.size < seen.add(name).size ? name : String(field + 1);
  });
  return { names, numbered: names.length, columns: new Map() };
}

/** The places of the wanted ones among the names. */
export function wantedFields({ names, numbered }: AttributeTable, wanted: Wanted): number[] {
  const fields =
    wanted === 'all' ? names.keys() : wanted.map((name) => findColumn(name, names, numbered));
  return [...new Set(fields)].filter((field) => names[field]);
}

export function keepColumns(
  table: AttributeTable,
  fields: readonly number[],
  columns: readonly AttributeColumn[],
): void {
  for (const [at, field] of fields.entries()) table.columns.set(table.names[field], columns[at]);
}

/** The name by which the table knows an attribute, if it has it. */
export function findAttribute(table: AttributeTable, typed: string): string | undefined {
  return table.names[findColumn(typed, table.names, table.numbered)] || undefined;
}

export function unknownAttribute(
  unit: Unit,
  typed: string,
  names: Iterable<string>,
  file?: string,
): TrigonError {
  const known = [...new Set(names)].filter(Boolean);
  const list = known.slice(0, 20).map(excerpt).join(', ') + (known.length > 20 ? ', ...' : '');
  const advice =
    unit === 'vertex' && known.length < 2 ? '; a table of vertices can give them more' : '';
  const message = `no ${unit} has the attribute ${excerpt(typed)}; they have ${list || 'none'}${suggestion(typed, known)}${advice}`;
  return new TrigonError('BAD_ARGUMENT', message, { file });
}

/** Puts the rows in another order. `sources` has the old place of each new row, or -1 for none. */
export function* rearranged(
  table: AttributeTable,
  sources: ArrayLike<number>,
): Jobs<AttributeTable> {
  const columns = new Map<string, AttributeColumn>();
  for (const [name, { words, cells }] of table.columns) {
    const cellAt = (row: number): number => (sources[row] < 0 ? EMPTY_CELL : cells[sources[row]]);
    columns.set(name, { words, cells: yield* fillWith(new Uint32Array(sources.length), cellAt) });
  }
  const { lines: old } = table;
  const lines =
    old && (yield* fillWith(new Uint32Array(sources.length), (row) => old[sources[row]]));
  return { ...table, lines, columns };
}

/** The order in which a graph holds its rows: first the arcs, and then the undirected edges. */
export function* arcsFirst(
  rows: number,
  isUndirected: (row: number) => boolean,
): Jobs<Uint32Array> {
  const order = new Uint32Array(rows);
  const arcs = yield* indexesWhere(rows, (row) => !isUndirected(row));
  order.set(arcs);
  order.set(yield* indexesWhere(rows, isUndirected), arcs.length);
  return order;
}

/** The attributes of tables over the same rows. Where two have a name, the first one's counts. */
export function sideBySide(tables: readonly AttributeTable[]): AttributeTable {
  const all = noAttributes();
  for (const { names, numbered, columns } of tables) {
    if (all.names.length === 0) all.numbered = numbered;
    for (const [name, column] of columns)
      if (!all.names.includes(name)) all.columns.set(name, column);
    all.names.push(...names);
  }
  return all;
}
