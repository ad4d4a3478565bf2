// Merges the runs of vertices into input order.

import { WORD_BIT } from '../../kernel/protocol.js';
import { type Block, wordsOf } from './block.js';
import { blocksIn } from './block-file.js';
import { collectIfDue } from './garbage.js';
import { LOW_PLACES } from './spill.js';
import { SLOTS } from './tasks.js';

const ROWS_PER_BATCH = 1 << 12;

/** An id that is a small number comes as one. */
export type VertexRow = [id: string | number, count: number | bigint, side: number];

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function* rowsIn(blocks: Iterable<Block>): Generator<[place: number, row: VertexRow], undefined> {
  for (const { columns, words } of blocks) {
    const [ids, sides, counts, high, low] = columns;
    const { bytes } = wordsOf(words);
    const textOf = (token: number): string => decoder.decode(bytes(token - WORD_BIT));
    for (const [row, id] of ids.entries()) {
      const count = counts[row] < WORD_BIT ? counts[row] : BigInt(textOf(counts[row]));
      yield [
        high[row] * LOW_PLACES + low[row],
        [id < WORD_BIT ? id : textOf(id), count, sides[row]],
      ];
    }
  }
}

export function* vertexRowsIn(folder: string, names: readonly string[]): Generator<VertexRow[]> {
  const runs = names.map((name) => rowsIn(blocksIn(folder, [name], [SLOTS.rows])));
  try {
    const heads = runs.map((run) => run.next().value);
    let batch: VertexRow[] = [];
    for (;;) {
      let first = 0;
      for (let run = 1; run < heads.length; run++)
        if ((heads[run]?.[0] ?? Infinity) < (heads[first]?.[0] ?? Infinity)) first = run;
      const head = heads[first];
      if (!head) break;
      batch.push(head[1]);
      heads[first] = runs[first].next().value;
      if (batch.length < ROWS_PER_BATCH) continue;
      yield batch;
      batch = [];
      collectIfDue();
    }
    yield batch;
  } finally {
    for (const run of runs) run.return(undefined);
  }
}
