// How the kernel is to read the rows of a table.

import type { MarkedRow } from '../kernel/protocol.js';
import type { AttributeCondition } from '../relation/conditions.js';
import { scientific } from '../relation/id-order.js';
import type { Arena } from '../runtime/arena.js';

const NO_MARKER = 10;
const HUGE_POWER = 10n ** 9n;

/** A condition on a field, counted from 0. */
export interface FieldTest extends AttributeCondition {
  field: number;
}

/** What is wanted of each row. */
export interface Selection {
  /** For each column of the table, the field that it comes from. */
  fields: number[];
  /** A relation may have empty fields, but no further ones. */
  isRelation?: boolean;
  /** The first two columns must be numbers from 1 to these. */
  limits?: [number, number];
  /** A row that fails one is left out. */
  tests?: FieldTest[];
  /** The rows that meet this are counted, in a sample of the file. */
  watched?: FieldTest;
}

export interface Layout extends Selection {
  separator: number;
  width: number;
  markers: string;
  markedRow: MarkedRow;
  skipsBadLines: boolean;
}

/** The cells of the kernel's `Test`. */
function testCells(arena: Arena, test: FieldTest, isWatched: boolean): number[] {
  const { field, outcomes, isNumber, value } = test;
  const [sign, power, text] = isNumber ? scientific(value) : [0, 0n, value];
  const bytes = new TextEncoder().encode(text);
  const address = arena.allocate(bytes.length);
  arena.heap.bytes(address, bytes.length).set(bytes);
  const bounded = power > HUGE_POWER ? HUGE_POWER : power < -HUGE_POWER ? -HUGE_POWER : power;
  return [
    field,
    outcomes,
    Number(isWatched),
    Number(isNumber),
    sign,
    Number(bounded),
    address,
    bytes.length,
  ];
}

/** Returns the address of the kernel's `Layout`. */
export function writeLayout(arena: Arena, layout: Layout, isWatching: boolean): number {
  const { fields, limits = [0, 0], tests = [], watched, markers } = layout;
  const all = isWatching && watched ? [...tests, watched] : tests;
  const cells = all.flatMap((test) => testCells(arena, test, test === watched));
  const first = arena.allocateCells(cells);
  const needed = Math.max(...fields) + 1;
  const length = Math.max(needed, ...all.map(({ field }) => field + 1));
  return arena.allocateCells([
    ...[layout.separator, fields.length, Number(layout.isRelation ?? false), ...limits],
    ...[0, 1].map((at) => markers.charCodeAt(at) || NO_MARKER),
    ...[layout.markedRow, layout.width, Number(layout.skipsBadLines)],
    ...[first, first + 4 * cells.length, needed, length],
    ...Array.from({ length }, (_, field) => fields.indexOf(field)),
  ]);
}
