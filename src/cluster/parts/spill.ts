// Writes what a reader hands over as blocks, and weighs them for the layout.

import {
  type AttributeTable,
  EMPTY_CELL,
  findAttribute,
  wordsForColumn,
} from '../../relation/attributes.js';
import { cellsOf, rowCount, type Table } from '../../relation/table.js';
import type { WordTable } from '../../relation/words.js';
import type { Jobs } from '../../runtime/job.js';
import { endSliceIfDue } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';
import {
  type Block,
  blockFrom,
  isEdge,
  isMention,
  type Kind,
  NO_WORDS,
  type TokenColumn,
  wordsOf,
} from './block.js';
import type { BlockWriter } from './block-file.js';
import { fillKeys } from './buckets.js';
import { Weights } from './layout.js';
import { MetBefore } from './met.js';
import { ReusedColumns } from './reused.js';
import { SLOTS } from './tasks.js';

/** What a plain edge usually takes in a task, and what a word takes beside its text. */
export const EDGE_BYTES = 16;
const WORD_BYTES = 48;

/** A block, and the table of vertices that have been met, each have a cell for so many bytes of the heap. */
const HEAP_BYTES_PER_CELL = 512;

/** Rows of two numbers take little room, and in smaller blocks each pair of parts would get only a few. */
const LEAST_PLAIN_ROWS = 1 << 18;

/** How a vertex is met, in the order in which a whole graph takes its vertices. */
export const enum Met {
  InTable,
  Declared,
  LeftOut,
  InArc,
  InLine,
}

/** Where a vertex was met is one exact number, in two cells that are no words. */
export const LOW_PLACES = 2 ** 26;
const PLACES_PER_PIECE = 2 ** 33;
const PLACES_PER_WAY = 2 ** 50;

/** The first places of a piece are for a first row that comes late. */
const LATE_PLACES = 2;

export interface Mentions {
  how: Met;
  /** Whether the second of two columns is another side. */
  hasSides?: boolean;
  isLate?: boolean;
  except?: Uint32Array;
}

function addToEach(weights: Float64Array, keys: Uint32Array, weight: number): void {
  for (let row = 0; row < keys.length; row++) weights[keys[row]] += weight;
}

function copyColumn(into: Uint32Array, cells: Uint32Array, first: number, step: number): void {
  for (let row = 0, at = first; row < into.length; row++, at += step) into[row] = cells[at];
}

export class BlockSpill {
  private readonly weights = new Weights();
  hasWords = false;
  private readonly blockRows: number;
  /** For each way to meet a vertex, and each side. */
  private readonly met = new Map<number, MetBefore>();
  private places = LATE_PLACES;
  private readonly columns = new ReusedColumns();
  private readonly keys = new ReusedColumns();

  /** `piece` is given if the vertices are to come out in their order. `edgeBytes` are those of one without attributes. */
  constructor(
    private readonly space: Workspace,
    private readonly writer: BlockWriter,
    private readonly settings: { piece?: number; edgeBytes: number },
  ) {
    this.blockRows =
      2 ** Math.min(21, Math.floor(Math.log2(space.tuning.heapBytes / HEAP_BYTES_PER_CELL)));
  }

  /** Writes rows with their attributes, which start at the row `first` of those. */
  *write(
    kind: Kind,
    words: WordTable,
    rows: Table,
    attributes: (TokenColumn | undefined)[] = [],
    first = 0,
  ): Jobs<void> {
    const blank = attributes.includes(undefined) ? wordsForColumn(this.space) : wordsOf(NO_WORDS);
    let row = first;
    const isPlain = words.size === 0 && attributes.length === 0;
    const blockRows = Math.max(this.blockRows, isPlain ? LEAST_PLAIN_ROWS : 0);
    for (const ids of this.columnsOf(rows, blockRows)) {
      const { length } = ids[0];
      const own = attributes.map((column) => ({
        words: column?.words ?? blank,
        cells: column?.cells.slice(row, row + length) ?? new Uint32Array(length).fill(EMPTY_CELL),
      }));
      this.add(blockFrom(kind, [...ids.map((cells) => ({ words, cells })), ...own]));
      row += length;
      yield* endSliceIfDue();
    }
  }

  /** Writes that the ids in some rows are vertices. Most of those that have been met before are passed over. */
  *mention(words: WordTable, rows: Table, { how, hasSides, isLate, except }: Mentions): Jobs<void> {
    this.hasWords ||= words.size > 0;
    if (rowCount(rows) === 0) return;
    const { piece } = this.settings;
    const first = how * PLACES_PER_WAY + (piece ?? 0) * PLACES_PER_PIECE;
    const sides = hasSides ? 2 : 1;
    const blockRows = Math.min(this.blockRows, rows.arity * rowCount(rows));
    for (let side = 0; side < sides; side++) {
      const kind = how === Met.InTable ? 'in table' : side === 0 ? 'left' : 'right';
      const met = isLate ? new MetBefore(1) : this.metIn(2 * how + side);
      let start = first + (isLate ? 0 : this.places);
      const columns = this.columns.take(piece === undefined ? 1 : 3, blockRows);
      const [tokens, high, low] = columns;
      let filled = 0;
      const flush = (): void => {
        const own = columns.map((cells) => ({ words, cells: cells.subarray(0, filled) }));
        this.add(blockFrom(kind, own));
        filled = 0;
      };
      const take = (token: number, at: number): void => {
        if (except?.includes(token)) return;
        tokens[filled] = token;
        if (high) {
          high[filled] = (start + at) / LOW_PLACES;
          low[filled] = (start + at) % LOW_PLACES;
        }
        if (++filled === blockRows) flush();
      };
      for (const segment of rows.segments) {
        const cells = cellsOf(this.space.heap, rows, segment);
        met.forEachNew(cells, side, sides, take);
        start += cells.length;
        yield* endSliceIfDue();
      }
      flush();
      if (words.size > 0) met.forgetWords();
    }
    this.places += rows.arity * rowCount(rows);
  }

  finish(): void {
    this.writer.add(SLOTS.weights, this.weights.toBlock());
  }

  private metIn(key: number): MetBefore {
    if (!this.met.has(key)) this.met.set(key, new MetBefore(2 * this.blockRows));
    return this.met.get(key) as MetBefore;
  }

  /** Copies a table's columns, a block's worth of rows at a time. Each lasts until the next is asked for. */
  private *columnsOf(table: Table, blockRows: number): Iterable<Uint32Array[]> {
    const { arity } = table;
    let left = rowCount(table);
    let columns: Uint32Array[] = [];
    let filled = 0;
    for (const segment of table.segments) {
      const cells = cellsOf(this.space.heap, table, segment);
      for (let row = 0; row < segment.rows; ) {
        if (filled === 0) columns = this.columns.take(arity, Math.min(left, blockRows));
        const count = Math.min(segment.rows - row, columns[0].length - filled);
        for (const [column, own] of columns.entries())
          copyColumn(own.subarray(filled, filled + count), cells, arity * row + column, arity);
        row += count;
        left -= count;
        filled = (filled + count) % columns[0].length;
        if (filled === 0) yield columns;
      }
    }
  }

  private add(block: Block): void {
    const { kind, columns, words } = block;
    const { length } = columns[0];
    if (length === 0) return;
    const ofWords = (words.text.length + WORD_BYTES * words.lengths.length) / length;
    const ofKind = isEdge(kind) ? this.settings.edgeBytes - EDGE_BYTES : EDGE_BYTES;
    const { edges, descriptions, mentions } = this.weights;
    const weights = isEdge(kind) ? edges : isMention(kind) ? mentions : descriptions;
    const [keys] = this.keys.take(1, length);
    fillKeys(keys, block);
    addToEach(weights, keys, (ofKind + 8 * columns.length + ofWords) / EDGE_BYTES);
    this.writer.add(SLOTS.rows, block);
  }
}

/** The columns of some attributes, as far as a table has them. */
export const columnsNamed = (
  table: AttributeTable | undefined,
  names: readonly string[],
): (TokenColumn | undefined)[] =>
  names.map((name) => table?.columns.get(findAttribute(table, name) ?? ''));
