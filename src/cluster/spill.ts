// Keeps a graph's rows on disk: first in input order, and then grouped by pair of parts.

import type { SpillTarget } from '../io/delimited.js';
import type { RunOptions } from '../options.js';
import { asOneColumn, cellsOf, rowCount, type Table } from '../relation/table.js';
import { Arena } from '../runtime/arena.js';
import { ranges } from '../runtime/job.js';
import { shareEventLoop } from '../runtime/run.js';
import type { Workspace } from '../runtime/workspace.js';
import { finishFingerprint, startFingerprint } from './fingerprint.js';
import { BUCKETS, bucketOf, type Layout } from './layout.js';
import { ROW_BYTES, RowFile } from './row-file.js';

const ROWS_PER_READ = 1 << 16;
const ROWS_BUFFERED = 1 << 21;

/** Vertices are counted in a bitmap, for one range of 2²⁷ tokens at a time. */
const RANGE_BITS = 27;

/** The rows of one pair of parts in the grouped file. */
export interface Stretch {
  start: number;
  rows: number;
  fingerprint: string;
}

function markRange(cells: Uint32Array, range: number, seen: Uint32Array): number {
  let fresh = 0;
  for (let at = 0; at < cells.length; at++) {
    const token = cells[at];
    if (token >>> RANGE_BITS !== range) continue;
    const word = (token >>> 5) & (seen.length - 1);
    fresh += (~seen[word] >>> token) & 1;
    seen[word] |= 1 << token;
  }
  return fresh;
}

export class Spill implements SpillTarget {
  rows = 0;
  /** The rows that are loops only to stand for a vertex. */
  declared = 0;
  /** The rows from each bucket to each. */
  readonly histogram = new Float64Array(BUCKETS * BUCKETS);
  /** A bit for each range that has tokens. */
  private usedRanges = 0;

  constructor(
    private readonly space: Workspace,
    private readonly file: RowFile,
    private readonly options: RunOptions,
  ) {}

  /** An input that is small stays whole until it is read, since readers then know more about it. */
  offer(edges: Table, leftOut: Table): boolean {
    const isSmall =
      ROW_BYTES * (rowCount(edges) + rowCount(leftOut)) < this.space.tuning.heapBytes / 4;
    if (this.rows === 0 && isSmall) return false;
    this.add(edges);
    this.add(asOneColumn(leftOut));
    return true;
  }

  /** A table of one column is added as loops. */
  add(table: Table): void {
    for (const segment of table.segments) {
      const cells = cellsOf(this.space.heap, table, segment);
      const pairs =
        table.arity === 2
          ? cells
          : new Uint32Array(2 * cells.length).map((_, at) => cells[at >> 1]);
      this.measure(pairs);
      this.file.write(pairs, this.rows);
      this.rows += segment.rows;
      if (table.arity === 1) this.declared += segment.rows;
    }
  }

  async countVertices(): Promise<number> {
    const { heap } = this.space;
    const words = 2 ** (RANGE_BITS - 5);
    let vertices = 0;
    for (let range = 0; range < 2 ** (32 - RANGE_BITS); range++) {
      if (!((this.usedRanges >>> range) & 1)) continue;
      const seen = heap.allocateZeroed(4 * words);
      await this.scan((cells) => {
        vertices += markRange(cells, range, heap.cells(seen, words));
      });
      heap.free(seen);
    }
    return vertices;
  }

  /** Writes the rows to `path`, those of each pair of parts side by side. */
  async group({ pairs, rows }: Layout, path: string): Promise<Stretch[]> {
    const target = new RowFile(path, 'w+');
    const arena = new Arena(this.space.heap);
    try {
      const room = 2 * Math.min(ROWS_PER_READ, Math.floor(ROWS_BUFFERED / rows.length));
      const buffers = arena.heap.cells(arena.allocate(4 * room * rows.length), room * rows.length);
      const filled = new Int32Array(rows.length);
      const hashes = rows.map(startFingerprint);
      let total = 0;
      const ends = rows.map((count) => {
        total += count;
        return total - count;
      });
      const flush = (pair: number): void => {
        const cells = buffers.subarray(pair * room, pair * room + filled[pair]);
        target.write(cells, ends[pair]);
        hashes[pair].update(cells);
        ends[pair] += filled[pair] / 2;
        filled[pair] = 0;
      };
      await this.scan((cells) => {
        for (let at = 0; at < cells.length; at += 2) {
          const pair = pairs[BUCKETS * bucketOf(cells[at]) + bucketOf(cells[at + 1])];
          buffers[pair * room + filled[pair]] = cells[at];
          buffers[pair * room + filled[pair] + 1] = cells[at + 1];
          filled[pair] += 2;
          if (filled[pair] === room) flush(pair);
        }
      });
      return rows.map((count, pair) => {
        flush(pair);
        return {
          start: ends[pair] - count,
          rows: count,
          fingerprint: finishFingerprint(hashes[pair]),
        };
      });
    } finally {
      arena.free();
      target.close();
    }
  }

  private measure(cells: Uint32Array): void {
    const { histogram } = this;
    let used = this.usedRanges;
    for (let at = 0; at < cells.length; at += 2) {
      histogram[BUCKETS * bucketOf(cells[at]) + bucketOf(cells[at + 1])]++;
      used |= (1 << (cells[at] >>> RANGE_BITS)) | (1 << (cells[at + 1] >>> RANGE_BITS));
    }
    this.usedRanges = used;
  }

  private async scan(visit: (cells: Uint32Array) => void): Promise<void> {
    const buffer = new Uint32Array(2 * Math.min(this.rows, ROWS_PER_READ));
    for (const [from, to] of ranges(this.rows, ROWS_PER_READ)) {
      const cells = buffer.subarray(0, 2 * (to - from));
      this.file.read(cells, from);
      visit(cells);
      this.options.onProgress?.({ phase: 'index', done: to, total: this.rows });
      await shareEventLoop();
    }
  }
}
