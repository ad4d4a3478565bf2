import type { Kernel } from '../generated/kernel.js';
import { hostTuning } from './budget.js';
import { Heap } from './heap.js';
import type { Jobs } from './job.js';
import { now } from './platform.js';
import { Region } from './region.js';
import { DEFAULT_TUNING, type Tuning } from './tuning.js';
import { Workers } from './workers.js';

/** Graphs of up to this many rows share a region. */
export const SMALL_ROWS = 1 << 13;

/** One graph that lives on keeps all of its region, so a shared one takes no more past this. */
const SHARED_BYTES = 8 << 20;

let shared: Region | undefined;

function sharedRegion(): Region {
  if (!shared || shared.usedBytes > SHARED_BYTES) shared = new Region();
  return shared;
}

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
  readonly workers: Workers;
  readonly tuning: Tuning;
  /** The time spent on tries that were built on demand, in the middle of other work. */
  readonly index: { seconds: number };
  private readonly region: Region;

  static forRows(rows: number): Workspace {
    return new Workspace(undefined, rows <= SMALL_ROWS);
  }

  constructor(
    tuning?: Partial<Tuning>,
    readonly isSmall = false,
    owner?: Workspace,
  ) {
    const wanted = tuning ? { ...DEFAULT_TUNING, ...tuning } : hostTuning();
    this.region = owner?.region ?? (isSmall ? sharedRegion() : ownRegion(wanted.heapBytes));
    const { kernel, capacity, module, memory } = this.region;
    this.kernel = kernel;
    this.tuning = capacity < wanted.heapBytes ? { ...wanted, heapBytes: capacity } : wanted;
    this.heap = owner?.heap.annex() ?? new Heap(this.region, this.tuning.heapBytes);
    this.workers = owner?.workers ?? new Workers({ module, memory });
    this.index = owner?.index ?? { seconds: 0 };
  }

  /** The same workspace on an annex of its heap. */
  annex(): Workspace {
    return new Workspace(this.tuning, this.isSmall, this);
  }

  /** Frees the annex afterwards. */
  *withAnnex<Result>(use: (annex: Workspace) => Jobs<Result>): Jobs<Result> {
    const annex = this.annex();
    try {
      return yield* use(annex);
    } finally {
      this.heap.freeAnnex(annex.heap);
    }
  }

  *indexing<Result>(jobs: Jobs<Result>): Jobs<Result> {
    const start = now();
    const result = yield* jobs;
    this.index.seconds += (now() - start) / 1000;
    return result;
  }

  /** Hands its memory on to later graphs, unless another thread may still be at work in it. Call it once. */
  dispose(): void {
    if (this.workers.isIdle) {
      this.heap.freeAll();
      if (!this.isSmall) spare = new WeakRef(this.region);
    }
    this.heap.close();
  }
}
