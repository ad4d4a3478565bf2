const NEXT_TASK = 0;
const STOPPED = 1;
const ACTIVE_WORKERS = 2;
const BACKLOGS = 3;

/** The batches of matches that a lane may be ahead of the reader. */
const MAX_BACKLOG = 8;

/**
 * What the threads of one job agree on. It lies outside the heap, so a worker that arrives after
 * the job has ended learns so without touching memory that has been reused.
 */
export class Control {
  constructor(readonly cells: Int32Array) {}

  static forLanes(lanes: number): Control {
    const cells = BACKLOGS + lanes;
    return new Control(
      lanes > 1 ? new Int32Array(new SharedArrayBuffer(4 * cells)) : new Int32Array(cells),
    );
  }

  claim(): number {
    return Atomics.add(this.cells, NEXT_TASK, 1);
  }

  get claimed(): number {
    return Atomics.load(this.cells, NEXT_TASK);
  }

  get stopped(): boolean {
    return Atomics.load(this.cells, STOPPED) === 1;
  }

  stop(): void {
    Atomics.store(this.cells, STOPPED, 1);
    for (let cell = BACKLOGS; cell < this.cells.length; cell++) {
      Atomics.store(this.cells, cell, 0);
      Atomics.notify(this.cells, cell);
    }
  }

  get hasActiveWorkers(): boolean {
    return Atomics.load(this.cells, ACTIVE_WORKERS) > 0;
  }

  addActiveWorkers(change: 1 | -1): void {
    Atomics.add(this.cells, ACTIVE_WORKERS, change);
  }

  addBacklog(lane: number, change: 1 | -1): void {
    Atomics.add(this.cells, BACKLOGS + lane, change);
    Atomics.notify(this.cells, BACKLOGS + lane);
  }

  isAhead(lane: number): boolean {
    return Atomics.load(this.cells, BACKLOGS + lane) >= MAX_BACKLOG;
  }

  /** Waits without blocking, so that a paused listing leaves the worker free for other jobs. */
  async waitForReader(lane: number): Promise<void> {
    await Atomics.waitAsync(this.cells, BACKLOGS + lane, MAX_BACKLOG).value;
  }
}
