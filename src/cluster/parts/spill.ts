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
  BUCKETS,
  blockFrom,
  bucketsIn,
  type Kind,
  NO_WORDS,
  type TokenColumn,
  wordsOf,
} from './block.js';
import type { BlockWriter } from './block-file.js';
import { Weights } from './layout.js';
import { MetBefore } from './met.js';
import { SLOTS } from './tasks.js';

/** What a plain edge usually takes in a task, and what a word takes beside its text. */
export const EDGE_BYTES = 16;
const WORD_BYTES = 48;

/** A block, and the table of vertices that have been met, each have a cell for so many bytes of the heap. */
const HEAP_BYTES_PER_CELL = 512;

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

const halvesOf = (places: number[]): Uint32Array[] => [
  Uint32Array.from(places, (place) => place / LOW_PLACES),
  Uint32Array.from(places, (place) => place % LOW_PLACES),
];

const NUMBERS = wordsOf(NO_WORDS);

export class BlockSpill {
  private readonly weights = new Weights();
  hasWords = false;
  private readonly blockRows: number;
  /** For each way to meet a vertex, and each side. */
  private readonly met = new Map<number, MetBefore>();
  private places = LATE_PLACES;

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
    const blank = attributes.includes(undefined) ? wordsForColumn(this.space) : NUMBERS;
    let row = first;
    for (const ids of this.columnsOf(rows)) {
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
    const { piece } = this.settings;
    const first = how * PLACES_PER_WAY + (piece ?? 0) * PLACES_PER_PIECE;
    const sides = hasSides ? 2 : 1;
    this.hasWords ||= words.size > 0;
    for (let side = 0; side < sides; side++) {
      const kind = how === Met.InTable ? 'in table' : side === 0 ? 'left' : 'right';
      const met = isLate ? new MetBefore(1) : this.metIn(2 * how + side);
      let start = first + (isLate ? 0 : this.places);
      let tokens: number[] = [];
      let places: number[] = [];
      for (const [index, segment] of rows.segments.entries()) {
        const cells = cellsOf(this.space.heap, rows, segment);
        for (const at of met.newAmong(cells, side, sides)) {
          if (except?.includes(cells[at])) continue;
          tokens.push(cells[at]);
          if (piece !== undefined) places.push(start + at);
        }
        start += cells.length;
        yield* endSliceIfDue();
        if (tokens.length < this.blockRows / 2 && index < rows.segments.length - 1) continue;
        const where = (piece === undefined ? [] : halvesOf(places)).map((cells) => ({
          words: NUMBERS,
          cells,
        }));
        this.add(blockFrom(kind, [{ words, cells: Uint32Array.from(tokens) }, ...where]));
        tokens = [];
        places = [];
      }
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

  /** Copies a table's columns, a block's worth of rows at a time. */
  private *columnsOf(table: Table): Iterable<Uint32Array[]> {
    const { arity } = table;
    let left = rowCount(table);
    let columns: Uint32Array[] = [];
    let filled = 0;
    for (const segment of table.segments) {
      const cells = cellsOf(this.space.heap, table, segment);
      for (let row = 0; row < segment.rows; ) {
        if (filled === 0)
          columns = Array.from(
            { length: arity },
            () => new Uint32Array(Math.min(left, this.blockRows)),
          );
        const count = Math.min(segment.rows - row, columns[0].length - filled);
        for (const [column, own] of columns.entries())
          for (let at = 0; at < count; at++) own[filled + at] = cells[arity * (row + at) + column];
        row += count;
        left -= count;
        filled = (filled + count) % columns[0].length;
        if (filled === 0) yield columns;
      }
    }
  }

  private add(block: Block): void {
    const { kind, columns, words } = block;
    const [first, second] = columns;
    if (first.length === 0) return;
    const { edges, descriptions, mentions } = this.weights;
    const isEdge = kind === 'arcs' || kind === 'lines';
    const ofWords = (words.text.length + WORD_BYTES * words.lengths.length) / first.length;
    const bytes =
      (isEdge ? this.settings.edgeBytes - EDGE_BYTES : EDGE_BYTES) + 8 * columns.length + ofWords;
    const weight = bytes / EDGE_BYTES;
    const bucketOf = bucketsIn(words);
    const single = isMention(kind) ? mentions : descriptions;
    if (isEdge)
      for (let row = 0; row < first.length; row++)
        edges[BUCKETS * bucketOf(first[row]) + bucketOf(second[row])] += weight;
    else for (let row = 0; row < first.length; row++) single[bucketOf(first[row])] += weight;
    this.writer.add(SLOTS.rows, block);
  }
}

export const isMention = (kind: Kind): boolean =>
  kind === 'left' || kind === 'right' || kind === 'in table';

/** The columns of some attributes, as far as a table has them. */
export const columnsNamed = (
  table: AttributeTable | undefined,
  names: readonly string[],
): (TokenColumn | undefined)[] =>
  names.map((name) => table?.columns.get(findAttribute(table, name) ?? ''));
