// Indexes that are worth keeping for the next call, but not for ever.

import { type Jobs, sum } from './job.js';
import type { Workspace } from './workspace.js';

/** What no call is using is kept up to this many items, and this share of the heap. */
const MOST_IDLE = 32;
const IDLE_SHARE = 1 / 64;

interface Item {
  value: unknown;
  /** Holds the value's blocks. */
  space: Workspace;
  borrowers: number;
}

/** The items that one call is using. */
export interface Loan {
  /** `make` must allocate in the workspace that it is given. */
  borrow<Value>(key: string, make: (space: Workspace) => Jobs<Value>): Jobs<Value>;
  /** From here on the items may be freed, and their use is then an error. */
  end(): void;
}

export class Shelf {
  /** The one that was borrowed longest ago comes first. */
  private readonly items = new Map<string, Item>();

  constructor(private readonly space: Workspace) {}

  openLoan(): Loan {
    const borrowed: Item[] = [];
    return {
      borrow: (key, make) => this.lend(key, make, borrowed),
      end: () => this.takeBack(borrowed.splice(0)),
    };
  }

  private *lend<Value>(
    key: string,
    make: (space: Workspace) => Jobs<Value>,
    borrowed: Item[],
  ): Jobs<Value> {
    if (!this.items.has(key)) yield* this.stock(key, make);
    const item = this.items.get(key) as Item;
    this.items.delete(key);
    this.items.set(key, item);
    item.borrowers++;
    borrowed.push(item);
    return item.value as Value;
  }

  private *stock(key: string, make: (space: Workspace) => Jobs<unknown>): Jobs<void> {
    const space = this.space.annex();
    try {
      const value = yield* make(space);
      // Another call may have been quicker.
      if (!this.items.has(key)) this.items.set(key, { value, space, borrowers: 0 });
    } finally {
      if (this.items.get(key)?.space !== space) this.space.heap.freeAnnex(space.heap);
    }
  }

  /** What has just come back stays, however large: a loop may be about to ask for it again. */
  private takeBack(returned: Item[]): void {
    if (returned.length === 0) return;
    for (const item of returned) item.borrowers--;
    const idle = [...this.items].filter(
      ([, item]) => item.borrowers === 0 && !returned.includes(item),
    );
    let bytes = sum(idle.map(([, item]) => item.space.heap.heldBytes));
    for (const [at, [key, { space }]] of idle.entries()) {
      if (idle.length - at <= MOST_IDLE && bytes <= IDLE_SHARE * space.tuning.heapBytes) return;
      bytes -= space.heap.heldBytes;
      this.items.delete(key);
      this.space.heap.freeAnnex(space.heap);
    }
  }
}
