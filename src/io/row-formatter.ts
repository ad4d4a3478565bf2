import * as record from '../generated/records.js';
import type { Syntax } from '../kernel/protocol.js';
import type { Dictionary } from '../relation/dictionary.js';
import { Arena } from '../runtime/arena.js';
import type { Workspace } from '../runtime/workspace.js';

const CHUNK_BYTES = 256 << 10;

/** JSON may spend six bytes on one, and a cell has its quotes, guard and separator. */
const cellBytes = (longestWord: number): number => 6 * longestWord + 24;

/**
 * Turns batches of rows into text. Without a dictionary for each column, values are written as numbers.
 * Each chunk is valid until the next is asked for.
 */
export async function* textFromRows(
  space: Workspace,
  batches: AsyncIterable<Uint32Array> | Iterable<Uint32Array>,
  shape: { width: number; syntax: Syntax; columns?: readonly Dictionary[] },
): AsyncGenerator<Uint8Array> {
  const { heap, kernel } = space;
  const { width, syntax, columns = [] } = shape;
  const texts = Array.from({ length: width }, (_, at) =>
    record.ColumnText({ tokens: columns[at]?.tokens, words: columns[at]?.words.addresses }),
  );
  const longest = Math.max(0, ...columns.map(({ words }) => words.longest));
  const arena = new Arena(heap);
  try {
    const text = arena.allocate(CHUNK_BYTES + width * cellBytes(longest));
    const ofColumns = arena.allocateCells(texts.flat());
    const report = arena.allocate(4);
    for await (const batch of batches) {
      const rows = arena.allocateCells(batch);
      for (let done = 0; done < batch.length; done += heap.cells(report, 1)[0] * width) {
        const left = [rows + 4 * done, (batch.length - done) / width, width] as const;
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
