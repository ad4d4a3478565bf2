// The arrays of counts that an evaluation has filled and may read again.

import type { Database } from '../relation/database.js';
import { balancedRanges, type Level, offsetsOf } from '../relation/trie.js';
import { Arena } from '../runtime/arena.js';
import { inOrder, inParallel, inSeries, type Jobs, Overflow, ranges, sum } from '../runtime/job.js';

/** Finished arrays are kept for later plans until they take this much. */
export const KEPT_BYTES = 256 << 20;

/** Adds to each edge's count what `reversed` has for the edge the other way round. */
export interface Fold {
  edges: Level;
  counts: number;
  reversed: number;
}

interface Kept {
  counts: number;
  cells: number;
  isExact: boolean;
}

export class Store {
  /** If not 0, new counts are residues. */
  modulus = 0;
  private readonly arena: Arena;
  private readonly kept = new Map<string, Kept>();
  private bytes = 0;

  constructor(private readonly database: Database) {
    this.arena = new Arena(database.space.heap);
  }

  has(key: string): boolean {
    return this.kept.has(key);
  }

  get(key: string): number {
    const counts = this.kept.get(key)?.counts;
    if (counts === undefined) throw new Error(`The table ${key} has not been filled.`);
    return counts;
  }

  /** Zeroed room for counts. It lasts until it is released or the store is emptied. */
  create(cells: number): number {
    return this.arena.allocateZeroed(8 * cells);
  }

  /** The same for a large array, whose pages all threads clear and so bring into memory together. */
  *createLarge(cells: number): Jobs<number> {
    const counts = this.arena.allocate(8 * cells);
    const shares = ranges(cells, this.database.space.tuning.cellsPerCall);
    yield* inParallel(
      'clearBytes',
      shares.map(([from, to]) => [counts + 8 * from, 8 * (to - from)]),
    );
    return counts;
  }

  keep(key: string, counts: number, cells: number): void {
    this.kept.set(key, { counts, cells, isExact: this.modulus === 0 });
    this.bytes += 8 * cells;
  }

  release(counts: number): void {
    this.arena.release(counts);
  }

  empty(): void {
    this.arena.free();
    this.kept.clear();
    this.bytes = 0;
  }

  /** Frees all but the exact arrays, whose counts are residues by any modulus. */
  switchTo(modulus: number): void {
    this.keepOnly(() => true);
    this.modulus = modulus;
  }

  /** Frees all but the exact arrays with some keys. */
  keepOnly(isWanted: (key: string) => boolean): void {
    const exact = [...this.kept].filter(([key, { isExact }]) => isExact && isWanted(key));
    for (const [, { counts }] of exact) this.arena.keep(counts);
    this.empty();
    this.modulus = 0;
    for (const [key, { counts, cells }] of exact) this.keep(key, this.arena.adopt(counts), cells);
  }

  emptyIfFull(): void {
    if (this.bytes > KEPT_BYTES) this.empty();
  }

  *add(counts: number, terms: number, cells: number): Jobs<void> {
    const calls = ranges(cells, 8 * this.database.space.tuning.cellsPerCall);
    checkOverflow(
      yield* inOrder(
        'addCounts',
        calls.map((range) => [...range, counts, terms, this.modulus]),
      ),
    );
  }

  /** One thread does all of a fold, since its rows have to come in order. */
  *fold(folds: readonly Fold[]): Jobs<void> {
    if (folds.length === 0) return;
    const series = folds.map(({ edges, counts, reversed }) =>
      this.rowsOf(edges).map((range) => [...range, edges.address, counts, reversed, this.modulus]),
    );
    const prepareLane = (arena: Arena): number => arena.allocate(4 * folds[0].edges.nodes);
    checkOverflow(sum(yield* inSeries('foldEdges', series as [][][], { prepareLane })));
  }

  /** A view, which lasts as long as the counts do. */
  cellsAt(counts: number, cells: number): BigUint64Array {
    return new BigUint64Array(this.database.space.heap.memory.buffer, counts, cells);
  }

  /** The counts of a symmetric level's edges by their places in the oriented one, until the store is emptied. */
  *byOrientedEdge(counts: number, symmetric: Level, oriented: Level): Jobs<BigUint64Array> {
    const out = this.arena.allocate(8 * oriented.size);
    yield* inParallel(
      'takeOrientedEdges',
      this.rowsOf(oriented).map((range) => [
        ...range,
        symmetric.address,
        oriented.address,
        counts,
        out,
      ]),
    );
    this.bytes += 8 * oriented.size;
    return this.cellsAt(out, oriented.size);
  }

  private rowsOf(level: Level): [number, number][] {
    const { space } = this.database;
    return balancedRanges(offsetsOf(space, level), space.tuning.cellsPerCall);
  }
}

function checkOverflow(overflows: number): void {
  if (overflows > 0) throw new Overflow();
}
