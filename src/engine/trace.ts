// What an evaluation has run, and the work that each part of its nests took by the kernel's own
// counters. Those are repeatable, but they need the passes to run on one thread.

import type { Goal } from '../nest/lower/lower.js';
import type { Nest } from '../nest/nest.js';
import type { Plan, Step } from '../plan/plan.js';
import { Arena } from '../runtime/arena.js';
import type { Heap } from '../runtime/heap.js';
import { sum } from '../runtime/job.js';
import type { Meters } from './encode/lane.js';

export interface TracedPass {
  runs: { plan: Plan; root: Step; goal: Goal }[];
  nest: Nest;
  tasks: number[][];
  modulus: number;
}

export class Trace {
  readonly passes: TracedPass[] = [];
  private readonly meters = new Map<object, Meters>();
  private readonly arena: Arena;

  constructor(heap: Heap) {
    this.arena = new Arena(heap);
  }

  metersOf(part: object): Meters {
    let meters = this.meters.get(part);
    if (!meters) {
      const bindings = this.arena.allocateZeroed(16);
      meters = { bindings, work: bindings + 8 };
      this.meters.set(part, meters);
    }
    return meters;
  }

  /** What the meters of a part show. */
  readingOf(part: object): Record<keyof Meters, number> {
    const address = this.metersOf(part).bindings;
    const [bindings, work] = new BigUint64Array(this.arena.heap.memory.buffer, address, 2);
    return { bindings: Number(bindings), work: Number(work) };
  }

  get work(): number {
    return sum([...this.meters.keys()].map((part) => this.readingOf(part).work));
  }

  free(): void {
    this.arena.free();
  }
}
