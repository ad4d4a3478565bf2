// How the kernel is to read the rows of a table.

import type { Kernel } from '../generated/kernel.js';
import { Layout as Cell, type MarkedRow, PAIR_FORM_BYTES, PAIR_STOPS } from '../kernel/protocol.js';
import type { AttributeCondition } from '../relation/conditions.js';
import { testCells } from '../relation/kernel-test.js';
import type { Arena } from '../runtime/arena.js';

const NO_MARKER = 10;

/** A condition on a field, counted from 0. */
export interface FieldTest extends AttributeCondition {
  field: number;
}

/** What is wanted of each row. */
export interface Selection {
  /** For each column of the table, the field that it comes from. */
  fields: number[];
  /** The fields that are kept as attributes. They may be empty or missing. */
  attributes?: number[];
  /** The one of those that must hold a time. */
  time?: number;
  /** A relation may have empty fields, but no further ones. */
  isRelation?: boolean;
  /** The first two columns must be numbers from 1 to these. */
  limits?: [number, number];
  /** A row that fails one is left out. */
  tests?: FieldTest[];
  /** A test for 0. The rows that meet it are counted, in a sample of the file. */
  watched?: FieldTest;
}

export interface Layout extends Selection {
  separator: number;
  width: number;
  markers: string;
  markedRow: MarkedRow;
  skipsBadLines: boolean;
}

/** The addresses of the kernel's `Layout`, without the watched test and with it. */
export type Layouts = Record<'plain' | 'watching', number>;

export function writeLayouts(arena: Arena, kernel: Kernel, layout: Layout): Layouts {
  const pairForms = arena.allocateZeroed(PAIR_STOPS ** 2 * PAIR_FORM_BYTES);
  kernel.writePairForms(pairForms);
  return {
    plain: writeLayout(arena, { ...layout, watched: undefined }, pairForms),
    watching: writeLayout(arena, layout, pairForms),
  };
}

function writeLayout(arena: Arena, layout: Layout, pairForms: number): number {
  const { fields, attributes = [], limits = [0, 0], tests = [], watched, markers } = layout;
  const all = watched ? [...tests, watched] : tests;
  const cells = all.flatMap((test) => testCells(arena, test, test.field, test === watched));
  const first = arena.allocateCells(cells);
  const needed = Math.max(...fields) + 1;
  const columns = [...fields, ...attributes];
  const length = Math.max(...columns, ...all.map(({ field }) => field)) + 1;
  const header: Record<Exclude<Cell, Cell.Columns>, number> = {
    [Cell.Separator]: layout.separator,
    [Cell.Arity]: fields.length,
    [Cell.IsRelation]: Number(layout.isRelation ?? false),
    [Cell.FirstLimit]: limits[0],
    [Cell.SecondLimit]: limits[1],
    [Cell.FirstMarker]: markers.charCodeAt(0) || NO_MARKER,
    [Cell.SecondMarker]: markers.charCodeAt(1) || NO_MARKER,
    [Cell.MarkedRow]: layout.markedRow,
    [Cell.Width]: layout.width,
    [Cell.SkipsBadLines]: Number(layout.skipsBadLines),
    [Cell.Tests]: first,
    [Cell.TestsEnd]: first + 4 * cells.length,
    [Cell.Needed]: needed,
    [Cell.Fields]: length,
    [Cell.PairForms]: pairForms,
    [Cell.Attributes]: attributes.length,
    [Cell.TimeField]: layout.time ?? -1,
  };
  const places = Array.from({ length }, (_, field) => columns.indexOf(field));
  return arena.allocateCells([...Object.values(header), ...places]);
}
