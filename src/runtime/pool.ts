import { Arena } from './arena.js';
import type { Heap } from './heap.js';

/**
 * Room for the worst case, of which a job touches little. Given back to the heap, such a block would
 * soon be cleared for another use, and so become resident. Here it waits for the next job instead.
 */
export class Pool {
  private readonly arena: Arena;
  private readonly sizes = new Map<number, { blocks: number[]; taken: number }>();

  constructor(heap: Heap) {
    this.arena = new Arena(heap);
  }

  /** Returns the address of a block with arbitrary contents. */
  take(bytes: number): number {
    const size = this.sizes.get(bytes) ?? { blocks: [], taken: 0 };
    this.sizes.set(bytes, size);
    size.blocks[size.taken] ??= this.arena.allocate(bytes);
    return size.blocks[size.taken++];
  }

  /** Makes all blocks available again. No job may be using them. */
  recycle(): void {
    for (const size of this.sizes.values()) size.taken = 0;
  }

  free(): void {
    this.arena.free();
    this.sizes.clear();
  }
}
