// Matches are not spread evenly, and no estimate tells how long a plan searches before its first.
// So some plans take turns. Turns are reckoned in work, and the same plan always wins.

import type { JoinPlan } from '../plan/plan.js';
import type { Database } from '../relation/database.js';
import { Arena } from '../runtime/arena.js';
import type { Job, Jobs } from '../runtime/job.js';
import { runLane, type Slices } from '../runtime/lane.js';
import { endSliceIfDue } from '../runtime/slices.js';
import { Evaluation } from './evaluation.js';

/** About a millisecond. */
const TURN_WORK = 5e5;

/** A listing that runs on the calling thread, and only counts its matches. */
class Contender {
  matches = 0;
  isDone = false;
  private readonly evaluation: Evaluation;
  private readonly arena: Arena;
  private scratch = 0;
  private slices: Slices | undefined;

  constructor(
    private readonly database: Database,
    readonly plan: JoinPlan,
  ) {
    this.evaluation = new Evaluation(database);
    this.arena = new Arena(database.space.heap);
  }

  /** Returns the work that it has done. */
  *takeTurn(wanted: number): Jobs<number> {
    const { kernel, workers } = this.database.space;
    this.slices ??= this.start(yield* this.evaluation.listing(this.plan));
    let work = 0;
    while (work < TURN_WORK && this.matches < wanted && !this.isDone) {
      yield* endSliceIfDue();
      const { done = false, value: report } = this.slices.next();
      this.isDone = done;
      this.matches += (report?.rows?.length ?? 0) / this.plan.query.head.length;
      if (!done) work += report?.work ?? kernel.takeWork(this.scratch);
    }
    workers.work += work;
    return work;
  }

  free(): void {
    this.arena.free();
    this.evaluation.free();
  }

  private *start(job: Job | undefined): Slices {
    if (!job) return;
    const { kernel, heap } = this.database.space;
    this.scratch = job.prepareLane?.(this.arena) as number;
    // Encoding a long pattern is a slice's worth by itself.
    yield undefined;
    let claimed = 0;
    const lane = { kernel, memory: heap.memory, scratch: this.scratch, claim: () => claimed++ };
    yield* runLane(lane, job.work);
  }
}

/** A plan that is made when its first turn comes. */
export interface Entrant {
  plan(): Jobs<JoinPlan>;
  /** Whether it lists only some of the matches, so that its end says nothing. */
  isPartial?: boolean;
}

/** The first plan to find so many matches or to come to its end, unless none does within the work. */
export function* race(
  database: Database,
  entrants: readonly Entrant[],
  wanted: number,
  mostWork: number,
): Jobs<JoinPlan | undefined> {
  const contenders: Contender[] = [];
  try {
    for (let turn = 0, work = 0; work < mostWork; turn = (turn + 1) % entrants.length) {
      const { plan, isPartial } = entrants[turn];
      contenders[turn] ??= new Contender(database, yield* plan());
      const contender = contenders[turn];
      yield* endSliceIfDue();
      work += yield* contender.takeTurn(wanted);
      if (contender.matches >= wanted || (contender.isDone && !isPartial)) return contender.plan;
    }
    return undefined;
  } finally {
    for (const contender of contenders) contender.free();
  }
}
