// Tables and attributes as plain data, in which they move from one heap to another.

import type { Heap } from '../runtime/heap.js';
import type { Jobs } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';
import type { AttributeTable } from './attributes.js';
import { cellsOf, type Table } from './table.js';
import { type Spelled, WordTable } from './words.js';

export interface PlainTable {
  arity: number;
  segments: Uint32Array[];
}

export interface PlainAttributes extends Omit<AttributeTable, 'columns'> {
  columns: { name: string; words: Spelled; cells: Uint32Array }[];
}

export function plainFromTable(heap: Heap, table: Table): PlainTable {
  const segments = table.segments.map((segment) => cellsOf(heap, table, segment).slice());
  return { arity: table.arity, segments };
}

export function* plainFromAttributes(table: AttributeTable): Jobs<PlainAttributes> {
  const columns = [];
  for (const [name, { words, cells }] of table.columns)
    columns.push({ name, cells, words: yield* words.spell() });
  return { ...table, columns };
}

export function* attributesFromPlain(
  space: Workspace,
  plain: PlainAttributes,
): Jobs<AttributeTable> {
  const table: AttributeTable = { ...plain, columns: new Map() };
  for (const { name, words, cells } of plain.columns)
    table.columns.set(name, { cells, words: yield* WordTable.from(space, words) });
  return table;
}
