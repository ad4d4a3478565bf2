// The cells of a table's attribute columns, as the kernel parses them piece by piece. Each column
// has words of its own, so that no value is taken for an id.

import { joined } from '../common/joined.js';
import { type AttributeColumn, wordsForColumn } from '../relation/attributes.js';
import { tokensOf } from '../relation/table-builder.js';
import { PENDING_BYTES, type WordTable } from '../relation/words.js';
import type { Arena } from '../runtime/arena.js';
import { type Jobs, sum } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';

/** Where the kernel leaves a piece's pending words, and for each column their number and then its tokens. */
export type AttributeRoom = [pending: number, tokens: number, rowsPerColumn: number];

export class AttributeCells {
  private readonly columns: { words: WordTable; chunks: Uint32Array[] }[];

  constructor(
    private readonly space: Workspace,
    count: number,
  ) {
    this.columns = Array.from({ length: count }, () => ({
      words: wordsForColumn(space),
      chunks: [],
    }));
  }

  get heldBytes(): number {
    const held = ({ words, chunks }: (typeof this.columns)[number]): number =>
      words.heldBytes + sum(chunks.map((chunk) => chunk.byteLength));
    return sum(this.columns.map(held));
  }

  clear(): void {
    for (const column of this.columns) {
      column.words.clear();
      tokensOf(this.space, column.words, ['']);
      column.chunks = [];
    }
  }

  roomFor(arena: Arena, start: number, end: number): AttributeRoom {
    if (this.columns.length === 0) return [0, 0, 0];
    const rows = this.space.kernel.countLineEnds(start, end) + 1;
    const cells = rows * this.columns.length;
    return [
      arena.allocate(PENDING_BYTES * cells),
      arena.allocate(4 * (cells + this.columns.length)),
      rows,
    ];
  }

  /** Takes the cells of a piece's kept rows, whose text has at most `bytes`. */
  *take([pending, tokens, rowsPerColumn]: AttributeRoom, rows: number, bytes: number): Jobs<void> {
    for (const [column, { words, chunks }] of this.columns.entries()) {
      const cells = this.space.heap.cells(tokens + 4 * column * (rowsPerColumn + 1), rows + 1);
      yield* words.internMany(pending + PENDING_BYTES * column * rowsPerColumn, cells[0], bytes);
      chunks.push(cells.slice(1));
    }
  }

  finish(): AttributeColumn[] {
    return this.columns.map(({ words, chunks }) => ({ words, cells: joined(Uint32Array, chunks) }));
  }
}
