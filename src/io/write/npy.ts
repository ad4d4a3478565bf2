// A table as one array of NumPy's, row by row: of 64-bit integers, or of floats if some column has those.

import { TrigonError } from '../../errors.js';
import {
  type Cell,
  doubleFrom,
  inGroups,
  longFrom,
  type ResultColumn,
  type ResultTable,
} from './table.js';

const CELLS_PER_CHUNK = 1 << 18;

/** The same for any number of rows, so that it can be written again once that is known. */
const HEADER_BYTES = 128;

function headerOf(isFloat: boolean, rows: number, width: number): Uint8Array {
  const described = `{'descr': '<${isFloat ? 'f' : 'i'}8', 'fortran_order': False, 'shape': (${rows}, ${width}), }`;
  const start = `\x93NUMPY\x01\0${String.fromCharCode(HEADER_BYTES - 10)}\0`;
  return Uint8Array.from(`${(start + described).padEnd(HEADER_BYTES - 1)}\n`, (each) =>
    each.charCodeAt(0),
  );
}

/** Writes a column into every `width`th place from `first` on. */
function spread(
  buffer: ArrayBuffer,
  cells: ArrayLike<Cell>,
  column: ResultColumn,
  { first, width, isFloat }: { first: number; width: number; isFloat: boolean },
): void {
  const floats = new Float64Array(buffer);
  const longs = new BigInt64Array(buffer);
  const halves = new Uint32Array(buffer);
  for (let row = 0, at = first; row < cells.length; row++, at += width) {
    const cell = typeof cells[row] === 'boolean' ? Number(cells[row]) : cells[row];
    if (isFloat) floats[at] = cell === null ? Number.NaN : doubleFrom(cell, column);
    else if (typeof cell === 'number' && cell >>> 0 === cell) halves[2 * at] = cell;
    else longs[at] = longFrom(cell, column);
  }
}

/** `rewriteStart` is needed unless the table knows its rows. */
export async function* npyChunks(
  table: ResultTable,
  rewriteStart?: (bytes: Uint8Array) => void,
): AsyncGenerator<Uint8Array> {
  if (table.rows === undefined && !rewriteStart)
    throw new TrigonError(
      'BAD_ARGUMENT',
      "an array starts with its number of rows, so a listing's needs a plain file",
    );
  const kept = [...table.columns.keys()].filter((at) => !table.columns[at].isKey);
  const { length: width } = kept;
  let isFloat: boolean | undefined;
  let rows = 0;
  for await (const [group, types] of inGroups(table, CELLS_PER_CHUNK)) {
    if (isFloat === undefined) {
      isFloat = kept.some((at) => types[at] === 'double');
      yield headerOf(isFloat, table.rows ?? 0, width);
    }
    for (const batch of group) {
      const buffer = new ArrayBuffer(8 * width * batch[0].length);
      for (const [first, at] of kept.entries())
        spread(buffer, batch[at], table.columns[at], { first, width, isFloat });
      rows += batch[0].length;
      yield new Uint8Array(buffer);
    }
  }
  if (table.rows === undefined) rewriteStart?.(headerOf(isFloat === true, rows, width));
}
