import type { Heap } from '../runtime/heap.js';
import { type Jobs, ranges, sum } from '../runtime/job.js';
import { endSliceIfDue, withoutPauses } from '../runtime/slices.js';

export const ROWS_PER_SEGMENT = 1 << 15;

/** Rows that lie side by side in the heap. Short enough for one kernel call. */
export interface Segment {
  address: number;
  rows: number;
}

/** Rows in input order, repeats included. Cells are tokens until ranked, and values after. */
export interface Table {
  arity: number;
  segments: Segment[];
}

export function rowCount(table: Table): number {
  return sum(table.segments.map((segment) => segment.rows));
}

export function segmentFromCells(heap: Heap, cells: ArrayLike<number>, arity: number): Segment {
  return { address: heap.allocateCells(cells), rows: cells.length / arity };
}

/** Copies each part into a segment. */
export function* tableFromParts(
  heap: Heap,
  parts: readonly Uint32Array[],
  arity: number,
): Jobs<Table> {
  const segments: Segment[] = [];
  for (const cells of parts) {
    segments.push(segmentFromCells(heap, cells, arity));
    yield* endSliceIfDue();
  }
  return { arity, segments };
}

export function tableFromCells(heap: Heap, cells: Uint32Array, arity: number): Jobs<Table> {
  const parts = ranges(cells.length, arity * ROWS_PER_SEGMENT).map((range) =>
    cells.subarray(...range),
  );
  return tableFromParts(heap, parts, arity);
}

export function cellsOf(heap: Heap, table: Table, segment: Segment): Uint32Array {
  return heap.cells(segment.address, segment.rows * table.arity);
}

/** A copy of all cells, row after row. */
export function allCells(heap: Heap, table: Table): Uint32Array {
  const cells = new Uint32Array(table.arity * rowCount(table));
  let at = 0;
  for (const segment of table.segments) {
    cells.set(cellsOf(heap, table, segment), at);
    at += table.arity * segment.rows;
  }
  return cells;
}

export function copyOf(heap: Heap, table: Table): Table {
  return withoutPauses(tableFromCells(heap, allCells(heap, table), table.arity));
}

/** Each of its segments is a block of its own. */
export function freeTable(heap: Heap, { segments }: Table): void {
  for (const { address } of segments) heap.free(address);
}

/** Takes a table off the heap. */
export function takeCells(heap: Heap, table: Table): Uint32Array {
  const cells = allCells(heap, table);
  freeTable(heap, table);
  return cells;
}

/** The given columns of the rows that pass a test. A row is `cells` from `start` on. */
export function* selectRows(
  heap: Heap,
  table: Table,
  columns: readonly number[],
  passes: (cells: Uint32Array, start: number) => boolean,
): Jobs<Table> {
  const segments: Segment[] = [];
  for (const segment of table.segments) {
    const address = heap.allocate(4 * columns.length * segment.rows);
    const kept = heap.cells(address, columns.length * segment.rows);
    const cells = cellsOf(heap, table, segment);
    let rows = 0;
    for (let start = 0; start < cells.length; start += table.arity) {
      if (!passes(cells, start)) continue;
      for (let index = 0; index < columns.length; index++) {
        kept[rows * columns.length + index] = cells[start + columns[index]];
      }
      rows++;
    }
    segments.push({ address, rows });
    yield* endSliceIfDue();
  }
  return { arity: columns.length, segments };
}

/** A table with one column. */
export function tableFromValues(heap: Heap, values: ArrayLike<number>): Table {
  return { arity: 1, segments: [segmentFromCells(heap, values, 1)] };
}

/** The same cells, each as a row. */
export function asOneColumn({ arity, segments }: Table): Table {
  return {
    arity: 1,
    segments: segments.map(({ address, rows }) => ({ address, rows: arity * rows })),
  };
}
