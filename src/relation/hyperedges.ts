import type { Heap } from '../runtime/heap.js';
import type { Jobs } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';
import { Database } from './database.js';
import type { GraphSize } from './edge-relation.js';
import { cellsOf, rowCount, type Table } from './table.js';
import { Tally } from './tally.js';
import type { WordTable } from './words.js';

export const HYPEREDGES = 'H';

/** A uniform hypergraph as one relation, whose rows are in falling order. */
export interface HyperedgeRelation extends GraphSize {
  database: Database;
  /** The vertices in each hyperedge, or 0 if there are none. */
  arity: number;
}

/** Sorts each row into falling order and drops those with a repeated value, in place. */
function sortRows(heap: Heap, table: Table): void {
  const { arity } = table;
  for (const segment of table.segments) {
    const cells = cellsOf(heap, table, segment);
    let kept = 0;
    for (let start = 0; start < cells.length; start += arity) {
      let isSet = true;
      for (let column = 0; column < arity; column++) {
        const value = cells[start + column];
        let at = kept + column;
        for (; at > kept && cells[at - 1] < value; at--) cells[at] = cells[at - 1];
        if (at > kept && cells[at - 1] === value) isSet = false;
        cells[at] = value;
      }
      if (isSet) kept += arity;
    }
    segment.rows = kept / arity;
  }
}

export function* indexHyperedges(
  space: Workspace,
  words: WordTable,
  table: Table,
): Jobs<HyperedgeRelation> {
  const lines = rowCount(table);
  const tally = yield* Tally.of(space, words, [table]);
  const database = new Database(space, yield* tally.rank());
  sortRows(space.heap, table);
  database.addTable(HYPEREDGES, table);
  const edges = yield* database.get(HYPEREDGES).size();
  const kept = rowCount(table);
  return {
    database,
    arity: lines && table.arity,
    vertices: database.dictionary.size,
    edges,
    loops: lines - kept,
    repeats: kept - edges,
  };
}
