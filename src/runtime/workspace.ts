import type { Kernel } from '../generated/kernel.js';
import { hostTuning } from './budget.js';
import { Crew } from './crew.js';
import { Heap } from './heap.js';
import type { Steps } from './job.js';
import { now } from './platform.js';
import { Region } from './region.js';
import { DEFAULT_TUNING, type Tuning } from './tuning.js';

/** Graphs of up to this many rows share a region. */
export const SMALL_ROWS = 1 << 13;

/** One graph that lives on keeps all of its region, so a shared one takes no more past this. */
const SHARED_BYTES = 8 << 20;

let shared: Region | undefined;

/** The region of a large graph that has been disposed of, until it is collected. */
let spare: WeakRef<Region> | undefined;

/** A limit on memory could not be kept in a region that has already touched more. */
function ownRegion(limit: number): Region {
  const region = spare?.deref();
  spare = undefined;
  return region && region.untouched <= limit ? region : new Region();
}

/** A graph's part of a memory, the kernel over that, and the threads that help. */
export class Workspace {
  readonly heap: Heap;
  readonly kernel: Kernel;
  readonly crew: Crew;
  readonly tuning: Tuning;
  /** The time spent on tries that were built on demand, in the middle of other work. */
  indexSeconds = 0;
  private readonly region: Region;

  static forRows(rows: number): Workspace {
    return new Workspace(undefined, rows <= SMALL_ROWS);
  }

  constructor(
    tuning?: Partial<Tuning>,
    readonly isSmall = false,
  ) {
    if (isSmall && (!shared || shared.usedBytes > SHARED_BYTES)) shared = new Region();
    const wanted = tuning ? { ...DEFAULT_TUNING, ...tuning } : hostTuning();
    this.region = isSmall ? (shared as Region) : ownRegion(wanted.heapBytes);
    const { kernel, capacity } = this.region;
    this.kernel = kernel;
    this.tuning = capacity < wanted.heapBytes ? { ...wanted, heapBytes: capacity } : wanted;
    this.heap = new Heap(this.region, this.tuning.heapBytes);
    this.crew = new Crew({ module: this.region.module, memory: this.region.memory });
  }

  *indexing<Result>(steps: Steps<Result>): Steps<Result> {
    const start = now();
    const result = yield* steps;
    this.indexSeconds += (now() - start) / 1000;
    return result;
  }

  /** Hands its memory on to later graphs, unless another thread may still be at work in it. Call it once. */
  dispose(): void {
    if (this.crew.isIdle) {
      this.heap.freeAll();
      if (!this.isSmall) spare = new WeakRef(this.region);
    }
    this.heap.close();
  }
}
