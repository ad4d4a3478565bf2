// The cells of a table's attribute columns, as the kernel parses them piece by piece. Each column
// has words of its own, so that no value is taken for an id.

import { Pending } from '../kernel/protocol.js';
import { type AttributeColumn, wordsForColumn } from '../relation/attributes.js';
import { PENDING_BYTES, type WordTable } from '../relation/words.js';
import { Arena } from '../runtime/arena.js';
import { sum } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';

/** Where the kernel has left a piece's rows and pending words. */
export interface ParsedPiece {
  start: number;
  end: number;
  rows: number;
  leftOut: number;
  pending: number;
}

export class AttributeCells {
  private readonly columns: { words: WordTable; chunks: Uint32Array[] }[];
  /** The cells of a parsed row: its ids, and then its attributes. */
  readonly arity: number;

  constructor(
    private readonly space: Workspace,
    private readonly ids: number,
    attributes: number,
  ) {
    this.columns = Array.from({ length: attributes }, () => ({
      words: wordsForColumn(space),
      chunks: [],
    }));
    this.arity = ids + attributes;
  }

  /**
   * Interns a piece's words, and takes the attributes out of its rows, which are left with their
   * ids alone. Rows that were left out have no attributes.
   */
  take(piece: ParsedPiece, words: WordTable, pending: number, kept: number, leftOut: number): void {
    const { heap } = this.space;
    const arena = new Arena(heap);
    const tables = [words, ...this.columns.map((column) => column.words)];
    const lists = this.dealWords(arena, piece, pending, kept);
    for (const [at, { address, count, bytes }] of lists.entries())
      tables[at].intern(address, count, bytes);
    arena.free();
    const cells = heap.cells(piece.rows, kept * this.arity);
    for (const [at, { chunks }] of this.columns.entries())
      chunks.push(this.columnFrom(cells, this.ids + at));
    this.keepIds(cells);
    this.keepIds(heap.cells(piece.leftOut, leftOut * this.arity));
  }

  finish(): AttributeColumn[] {
    return this.columns.map(({ words, chunks }) => {
      const cells = new Uint32Array(sum(chunks.map((chunk) => chunk.length)));
      chunks.reduce((at, chunk) => {
        cells.set(chunk, at);
        return at + chunk.length;
      }, 0);
      return { words, cells };
    });
  }

  /** Sorts pending words into lists: one for the ids, and one for each attribute. */
  private dealWords(arena: Arena, piece: ParsedPiece, count: number, kept: number) {
    const { arity, ids } = this;
    const pending = arena.heap.cells(piece.pending, Pending.Cells * count);
    const lists = [0, ...this.columns].map(() => ({ address: 0, count: 0, bytes: 0 }));
    const listOf = new Int32Array(count);
    for (let word = 0; word < count; word++) {
      const target = pending[Pending.Cells * word + Pending.Target];
      const isKept = target >= piece.rows && target < piece.rows + 4 * arity * kept;
      const column = ((target - (isKept ? piece.rows : piece.leftOut)) / 4) % arity;
      listOf[word] = column < ids ? 0 : isKept ? column - ids + 1 : -1;
      if (listOf[word] < 0) continue;
      lists[listOf[word]].count++;
      lists[listOf[word]].bytes += pending[Pending.Cells * word + Pending.Length];
    }
    const address = arena.allocate(PENDING_BYTES * count);
    const dealt = arena.heap.cells(address, Pending.Cells * count);
    const ends = new Uint32Array(lists.length);
    lists.reduce((first, list, at) => {
      [list.address, ends[at]] = [address + PENDING_BYTES * first, Pending.Cells * first];
      return first + list.count;
    }, 0);
    for (let word = 0; word < count; word++) {
      for (let cell = 0; listOf[word] >= 0 && cell < Pending.Cells; cell++)
        dealt[ends[listOf[word]]++] = pending[Pending.Cells * word + cell];
    }
    return lists;
  }

  private columnFrom(cells: Uint32Array, column: number): Uint32Array {
    const { arity } = this;
    const own = new Uint32Array(cells.length / arity);
    for (let row = 0; row < own.length; row++) own[row] = cells[row * arity + column];
    return own;
  }

  private keepIds(cells: Uint32Array): void {
    const { arity, ids } = this;
    for (let from = 0, to = 0; from < cells.length; from += arity) {
      for (let column = 0; column < ids; column++) cells[to++] = cells[from + column];
    }
  }
}
