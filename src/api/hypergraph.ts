import { TrigonError } from '../errors.js';
import { isSource } from '../io/input.js';
import type { Notes } from '../io/notes.js';
import type { TextOptions } from '../io/options.js';
import type { Origin } from '../io/read-graph.js';
import { readRelationFile } from '../io/relation-file.js';
import { HYPEREDGES } from '../pattern/compile.js';
import { MAX_VARIABLES } from '../query/hypergraph.js';
import { Database } from '../relation/database.js';
import { cellsOf, rowCount, type Table } from '../relation/table.js';
import { tableFromRows } from '../relation/table-builder.js';
import { Tally } from '../relation/tally.js';
import { WordTable } from '../relation/words.js';
import type { Heap } from '../runtime/heap.js';
import { perform } from '../runtime/perform.js';
import { now } from '../runtime/platform.js';
import { Workspace } from '../runtime/workspace.js';
import type { Rows } from '../types.js';

/** An indexed uniform hypergraph, for the pattern `lw:N`. It comes from `readHypergraph`. */
export class Hypergraph {
  readonly vertices: number;
  readonly #database: Database;
  readonly #origin: Origin;

  /** @internal */
  constructor(
    database: Database,
    origin: Origin,
    /** The vertices in each hyperedge, or 0 if there are none. */
    readonly arity: number,
    /** Distinct hyperedges. */
    readonly edges: number,
    /** The hyperedges that named a vertex twice, and were dropped. */
    readonly loops: number,
    /** The hyperedges that repeated another, in any order, and were merged. */
    readonly repeats: number,
  ) {
    this.vertices = database.dictionary.size;
    this.#database = database;
    this.#origin = origin;
  }

  /** @internal */
  get database(): Database {
    return this.#database;
  }

  /** @internal */
  get origin(): Origin {
    return this.#origin;
  }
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

/** Reads and indexes hyperedges of equal size, one a line or one an array. */
export async function readHypergraph(rows: Rows, options: TextOptions = {}): Promise<Hypergraph> {
  const start = now();
  const space = new Workspace();
  const words = new WordTable(space);
  const subject = 'the hypergraph';
  const given = isSource(rows) ? [] : Array.from(rows ?? []);
  const table: Table & Partial<Notes> = isSource(rows)
    ? await readRelationFile(space, words, rows, { subject }, options)
    : tableFromRows(space, words, given, { subject, arity: given[0]?.length || 1, isExact: true });
  const lines = rowCount(table);
  if (lines > 0 && (table.arity < 2 || table.arity >= MAX_VARIABLES)) {
    throw new TrigonError(
      'BAD_DATA',
      `a hyperedge must have from 2 to ${MAX_VARIABLES - 1} vertices, not ${table.arity}`,
    );
  }
  const loaded = now();
  const tally = await perform(space, Tally.of(space, words, [table]), options);
  const database = new Database(space, await perform(space, tally.rank(), options));
  sortRows(space.heap, table);
  database.addTable(HYPEREDGES, table);
  const edges = await perform(space, database.get(HYPEREDGES).size(), options);
  const seconds = { load: (loaded - start) / 1000, index: (now() - loaded) / 1000 };
  const origin = { decisions: table.decisions ?? [], warnings: table.warnings ?? [], seconds };
  const kept = rowCount(table);
  return new Hypergraph(database, origin, lines && table.arity, edges, lines - kept, kept - edges);
}
