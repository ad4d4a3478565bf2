// Cuts blocks into one for each slot that some row has, by a counting sort.

import { type Block, blockFrom, wordsOf } from './block.js';
import type { BlockWriter } from './block-file.js';
import { fillKeys } from './buckets.js';
import { ReusedColumns } from './reused.js';

/** Turns each row's key into its place in the order of slots. Returns where each slot ends. */
function placeRows(keys: Uint32Array, slotOf: Uint16Array, slots: number): Uint32Array {
  const next = new Uint32Array(slots + 1);
  for (let row = 0; row < keys.length; row++) next[slotOf[keys[row]] + 1]++;
  for (let slot = 0; slot < slots; slot++) next[slot + 1] += next[slot];
  for (let row = 0; row < keys.length; row++) keys[row] = next[slotOf[keys[row]]]++;
  return next.subarray(0, slots);
}

function scatter(into: Uint32Array, cells: Uint32Array, places: Uint32Array): void {
  for (let row = 0; row < places.length; row++) into[places[row]] = cells[row];
}

export class Dealer {
  private readonly reused = new ReusedColumns();

  constructor(private readonly writer: BlockWriter) {}

  /** Returns what deals a block. `slots` is by the key of a row. */
  to(slots: ArrayLike<number>, nameOf: (slot: number) => string): (block: Block) => void {
    const slotOf = Uint16Array.from(slots);
    const count = 1 + slotOf.reduce((most, slot) => Math.max(most, slot));
    return (block) => {
      const { kind, columns } = block;
      const [keys, ...sorted] = this.reused.take(1 + columns.length, columns[0].length);
      fillKeys(keys, block);
      const ends = placeRows(keys, slotOf, count);
      for (const [at, cells] of columns.entries()) scatter(sorted[at], cells, keys);
      const words = wordsOf(block.words);
      for (let slot = 0, start = 0; slot < count; start = ends[slot++]) {
        if (start === ends[slot]) continue;
        const own = sorted.map((cells) => ({ words, cells: cells.subarray(start, ends[slot]) }));
        this.writer.add(nameOf(slot), blockFrom(kind, own));
      }
    };
  }
}
