// What is written of a graph: its edges or all its rows, and its attributes with their types.

import { WORD_BIT } from '../../kernel/protocol.js';
import type { AttributeColumn, Unit } from '../../relation/attributes.js';
import type { Dictionary } from '../../relation/dictionary.js';
import { type EdgeRelation, undirectedRows } from '../../relation/edge-relation.js';
import { edgesInOrder } from '../../relation/input-order.js';
import { labelsByToken } from '../../relation/labels.js';
import { rowsOf } from '../../relation/selection.js';
import { SIDES } from '../../relation/sides.js';
import { allCells } from '../../relation/table.js';
import type { Heap } from '../../runtime/heap.js';
import { ranges } from '../../runtime/job.js';
import { performSync } from '../../runtime/perform.js';
import type { Batch, Cell, ColumnType, ResultTable } from './table.js';

const ITEMS_PER_CHUNK = 1 << 14;

export interface WriteOptions {
  /** Write arcs, and not edges without a direction. */
  directed: boolean;
  /** In CSV, put ' before an id that a spreadsheet would run. */
  formulaGuard: boolean;
  /** Write every row, with the attributes that the graph has kept, and not each pair once. */
  keepsRows?: boolean;
}

export type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

export function* inChunks(count: number, textOf: (index: number) => string): Iterable<string> {
  for (const [from, to] of ranges(count, ITEMS_PER_CHUNK))
    yield Array.from({ length: to - from }, (_, index) => textOf(from + index)).join('');
}

export interface WrittenEdges {
  pairs: Uint32Array;
  /** The row that an edge has its attributes from. */
  rowOf(edge: number): number;
}

/** As arcs, the undirected rows come again at the end, the other way round. */
export function edgesToWrite(
  graph: EdgeRelation,
  { directed, keepsRows }: WriteOptions,
): WrittenEdges {
  const { space } = graph.database;
  if (!keepsRows)
    return { ...performSync(space, edgesInOrder(graph, directed)), rowOf: (edge) => edge };
  const rows = performSync(space, rowsOf(graph));
  const own = allCells(space.heap, rows.edges);
  const count = own.length / 2;
  const mutual = directed ? undirectedRows(rows) : 0;
  const turned = new Uint32Array(mutual)
    .map((_, at) => count - mutual + at)
    .filter((row) => own[2 * row] !== own[2 * row + 1]);
  const pairs = new Uint32Array(own.length + 2 * turned.length);
  pairs.set(own);
  for (const [at, row] of turned.entries())
    pairs.set([own[2 * row + 1], own[2 * row]], 2 * (count + at));
  return { pairs, rowOf: (edge) => (edge < count ? edge : turned[edge - count]) };
}

export interface Field {
  name: string;
  type: ColumnType;
  /** For a vertex or a row. It is empty where that has no value. */
  textAt(index: number): string;
}

function typeOfCell(cell: string): ColumnType {
  if (/^(0|-?[1-9]\d*)$/.test(cell))
    return BigInt.asIntN(64, BigInt(cell)) === BigInt(cell) ? 'long' : 'string';
  if (/^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i.test(cell) && Number.isFinite(Number(cell)))
    return 'double';
  return /^(true|false)$/i.test(cell) ? 'boolean' : 'string';
}

/** A column is text unless every cell would come back as the same value: 007 is an id, and no number. */
export function typeOf({ words, cells }: AttributeColumn): ColumnType {
  const isSeen = new Uint8Array(words.size);
  const types = new Set<ColumnType>();
  let hasWideInteger = false;
  for (let at = 0; at < cells.length && !types.has('string'); at++) {
    if (cells[at] < WORD_BIT) types.add('long');
    if (cells[at] < WORD_BIT || isSeen[cells[at] - WORD_BIT]) continue;
    isSeen[cells[at] - WORD_BIT] = 1;
    const cell = words.idOf(cells[at]);
    if (cell !== '') types.add(typeOfCell(cell));
    hasWideInteger ||= /^-?\d+$/.test(cell) && !Number.isSafeInteger(Number(cell));
  }
  if (types.has('double') && !hasWideInteger) types.delete('long');
  return types.size === 1 ? [...types][0] : 'string';
}

function fieldOf(name: string, column: AttributeColumn): Field {
  const { words, cells } = column;
  const type = typeOf(column);
  const textAt = (index: number): string => words.idOf(cells[index]);
  return {
    name,
    type,
    textAt: type === 'boolean' ? (index) => textAt(index).toLowerCase() : textAt,
  };
}

/** The attributes that the graph has kept. The vertices of a bipartite graph also have their side. */
export function fieldsOf({ attributes, sides }: EdgeRelation, unit: Unit): Field[] {
  const { columns } = attributes[unit];
  const fields = [...columns].map(([name, column]) => fieldOf(name, column));
  if (unit === 'vertex' && sides && !columns.has('side'))
    fields.push({ name: 'side', type: 'string', textAt: (vertex) => SIDES[sides[vertex]] });
  return fields;
}

/** Ids are text, and so are stored as numbers only if all are plain integers. */
export function typeOfIds({ words, tokens, size }: Dictionary, heap: Heap): ColumnType {
  return size === 0 || typeOf({ words, cells: heap.cells(tokens, size) }) === 'long'
    ? 'long'
    : 'string';
}

export function edgeTable(graph: EdgeRelation, options: WriteOptions): ResultTable {
  const { space, dictionary } = graph.database;
  const { pairs, rowOf } = edgesToWrite(graph, options);
  const fields = options.keepsRows ? fieldsOf(graph, 'edge') : [];
  const type = typeOfIds(dictionary, space.heap);
  const cellAt = cellsFor(dictionary, space.heap);
  const rows = pairs.length / 2;
  function* batches(): Iterable<Batch> {
    for (const [from, to] of ranges(rows, ITEMS_PER_CHUNK)) {
      const each = (cellOf: (edge: number) => Cell) =>
        Array.from({ length: to - from }, (_, at) => cellOf(from + at));
      yield [
        ...[0, 1].map((end) => each((edge) => cellAt(pairs[2 * edge + end]))),
        ...fields.map(({ textAt }) => each((edge) => textAt(rowOf(edge)) || null)),
      ];
    }
  }
  const ends = ['source', 'target'].map((name) => ({ name, type }));
  return { columns: [...ends, ...fields], batches: batches(), rows };
}

/** Returns what gives a value's id, as a number where it is a small one. */
export function cellsFor(dictionary: Dictionary, heap: Heap): (value: number) => Cell {
  const tokens = heap.cells(dictionary.tokens, dictionary.size);
  return (value) => (tokens[value] < WORD_BIT ? tokens[value] : dictionary.idOf(value));
}

/** The name under which labels are written, and each vertex's. */
export function labelsToWrite(graph: EdgeRelation): {
  name: string;
  of(vertex: number): string[] | undefined;
} {
  const { space, dictionary } = graph.database;
  const labels = labelsByToken(graph);
  const tokens = space.heap.cells(dictionary.tokens, dictionary.size);
  return {
    name: graph.attributes.vertex.columns.has('label') ? ':LABEL' : 'label',
    of: (vertex) => labels.get(tokens[vertex]),
  };
}
