import * as record from '../generated/records.js';
import type { Syntax } from '../kernel/protocol.js';
import type { WordTable } from '../relation/words.js';
import { Arena } from '../runtime/arena.js';
import type { Workspace } from '../runtime/workspace.js';

const CHUNK_BYTES = 256 << 10;

/** JSON may spend six bytes on one, and a cell has its quotes, guard and separator. */
const cellBytes = (longestWord: number): number => 6 * longestWord + 24;

/** What the values of a column stand for. Without `tokens`, they are tokens themselves. */
export interface ColumnText {
  words: WordTable;
  tokens?: number;
  isNumeric?: boolean;
}

export interface RowShape {
  width: number;
  /** Whether each row starts with its own width, which is at most that. All have the first column's text. */
  isRagged?: boolean;
  syntax: Syntax;
  /** Without them, values are written as numbers. */
  columns?: readonly ColumnText[];
}

/** Turns batches of rows into text. Each chunk is valid until the next is asked for. */
export async function* textFromRows(
  space: Workspace,
  batches: AsyncIterable<Uint32Array> | Iterable<Uint32Array>,
  shape: RowShape,
): AsyncGenerator<Uint8Array> {
  const { heap, kernel } = space;
  const { width, isRagged, syntax, columns = [] } = shape;
  const texts = Array.from({ length: width }, (_, at) =>
    record.ColumnText({
      tokens: columns[at]?.tokens,
      words: columns[at]?.words.addresses,
      isNumeric: Number(columns[at]?.isNumeric ?? false),
    }),
  );
  const longest = Math.max(0, ...columns.map(({ words }) => words.longest));
  const arena = new Arena(heap);
  try {
    const text = arena.allocate(CHUNK_BYTES + width * cellBytes(longest));
    const ofColumns = arena.allocateCells(texts.flat());
    const report = arena.allocate(4);
    for await (const batch of batches) {
      const rows = arena.allocateCells(batch);
      for (let done = 0; done < batch.length; done += heap.cells(report, 1)[0]) {
        const left = [rows + 4 * done, batch.length - done, isRagged ? 0 : width] as const;
        yield heap.bytes(
          text,
          kernel.formatRows(...left, ofColumns, syntax, text, CHUNK_BYTES, report),
        );
      }
      arena.release(rows);
    }
  } finally {
    arena.free();
  }
}
