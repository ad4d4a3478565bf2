// A table that would not fit memory leaves it while it is read, a batch of rows at a time.

import type { AttributeTable } from '../relation/attributes.js';
import type { Table } from '../relation/table.js';
import type { WordTable } from '../relation/words.js';
import type { Jobs } from '../runtime/job.js';

/** It lasts until the reading goes on. The next has words of its own. */
export interface Batch {
  words: WordTable;
  rows: Table;
  attributes?: AttributeTable;
  /** The rest is for edges. */
  leftOut?: Table;
  isUndirected?: boolean;
  hasSides?: boolean;
}

export interface Spill<Taken = Batch> {
  /** Whether it is time, now that so much of the heap is held. */
  isDue(bytes: number): boolean;
  take(batch: Taken): Jobs<void>;
}
