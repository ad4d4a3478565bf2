import { checkInteger, type TrigonError, throwIfAborted } from '../errors.js';
import type { RunOptions } from '../options.js';
import { Arena } from './arena.js';
import { Control } from './control.js';
import type { Delivery, JobListener } from './crew.js';
import { type Job, type Report, resultOf } from './job.js';
import { runLane, type Slices } from './lane.js';
import { availableThreads, canShareMemory, nextTurn, now } from './platform.js';
import type { Workspace } from './workspace.js';

const MAX_THREADS = 256;

/** The longest that the calling thread keeps the event loop waiting. */
const TURN_MS = 8;

/** While idle, how often it looks at the abort signal. The timer also keeps the process alive. */
const POLL_MS = 20;

/** Progress is reported this often even if there is none, so that a listener can tell it is slow. */
const HEARTBEAT_MS = 500;

let turnStart = 0;

export function threadCount({ threads }: RunOptions): number {
  if (threads !== undefined) checkInteger('threads', threads, 1, MAX_THREADS);
  return canShareMemory ? (threads ?? Math.min(availableThreads(), MAX_THREADS)) : 1;
}

/** Lets timers, signals and messages through, if they have waited long enough. */
export async function shareEventLoop(): Promise<void> {
  if (now() - turnStart < TURN_MS) return;
  await nextTurn();
  turnStart = now();
}

/**
 * Runs a job on the calling thread and, once that has proved worthwhile, on workers too. Threads
 * take the next free task as they finish one. Reports come in task order whoever made them.
 */
export async function* runJob(
  space: Workspace,
  job: Job,
  options: RunOptions,
): AsyncGenerator<Report> {
  const total = job.work.tasks.length;
  const run = new JobRun(space, job, Math.min(threadCount(options), total));
  const [from, to] = job.stretch ?? [0, 1];
  let [finished, reportedAt] = [-1, 0];
  const reportProgress = (): void => {
    if (!job.phase || (run.finished === finished && now() - reportedAt < HEARTBEAT_MS)) return;
    [finished, reportedAt] = [run.finished, now()];
    const done = finished === total ? to : from + ((to - from) * finished) / total;
    options.onProgress?.({ phase: job.phase, done, total: 1 });
  };
  try {
    for (let done = 0; ; ) {
      await shareEventLoop();
      throwIfAborted(options.signal);
      reportProgress();
      if (done === total) return;
      const report = run.takeReport(done);
      if (report) {
        const result = resultOf(report);
        yield report;
        if (result === undefined) continue;
        if (result > 0n && job.stopsAtAny) return;
        done++;
      } else if (!run.workOneSlice()) {
        await run.waitForNews(POLL_MS);
      }
    }
  } finally {
    await run.close();
  }
}

class JobRun implements JobListener {
  /** The tasks that are done, whether or not it is their turn to be reported. */
  finished = 0;
  private readonly id: number;
  private readonly arena: Arena;
  private readonly control: Control;
  private readonly inbox = new Map<number, { lane: number; report: Report }[]>();
  /** A report that settles the job, and so does not wait for its turn. */
  private decisive: { lane: number; report: Report } | undefined;
  private ownSlices: Slices | undefined;
  private hasRecruited = false;
  private failure: TrigonError | undefined;
  private wake: (() => void) | undefined;

  constructor(
    private readonly space: Workspace,
    private readonly job: Job,
    private readonly lanes: number,
  ) {
    this.id = space.crew.openJob(this);
    this.arena = new Arena(space.heap);
    this.control = Control.forLanes(lanes);
  }

  onDelivery({ lane, reports }: Delivery): void {
    for (const report of reports) {
      if (report.fault || (this.job.stopsAtAny && report.result)) this.decisive = { lane, report };
      if (report.result !== undefined) this.finished++;
      const waiting = this.inbox.get(report.task) ?? [];
      waiting.push({ lane, report });
      this.inbox.set(report.task, waiting);
    }
    this.wake?.();
  }

  onFailure(error: TrigonError): void {
    this.failure = error;
    this.wake?.();
  }

  takeReport(task: number): Report | undefined {
    if (this.failure) throw this.failure;
    const delivery = this.decisive ?? this.inbox.get(task)?.shift();
    if (delivery?.report.rows) this.control.addBacklog(delivery.lane, -1);
    return delivery?.report;
  }

  /** Returns false if this thread has nothing to do but wait. */
  workOneSlice(): boolean {
    const { space, control } = this;
    if (control.isAhead(0)) return false;
    this.ownSlices ??= runLane(
      {
        kernel: space.kernel,
        memory: space.heap.memory,
        scratch: this.prepareLane(),
        claim: () => control.claim(),
      },
      this.job.work,
    );
    if (!this.hasRecruited && space.crew.busyMs >= space.tuning.recruitAfterMs) this.recruit();
    const start = now();
    const { done, value: report } = this.ownSlices.next();
    space.crew.busyMs += now() - start;
    if (report?.rows) control.addBacklog(0, 1);
    if (report) this.onDelivery({ job: this.id, lane: 0, reports: [report] });
    return !done;
  }

  waitForNews(atMostMs: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, atMostMs);
      this.wake = () => {
        this.wake = undefined;
        clearTimeout(timer);
        resolve();
      };
    });
  }

  /** Frees the scratch once no worker can touch it. */
  async close(): Promise<void> {
    this.control.stop();
    while (this.control.hasActiveWorkers && !this.failure) await this.waitForNews(1);
    this.space.crew.closeJob(this.id);
    this.arena.free();
  }

  private prepareLane(): number {
    return this.job.prepareLane?.(this.arena) ?? 0;
  }

  private recruit(): void {
    this.hasRecruited = true;
    const { work } = this.job;
    const lanes = Math.min(this.lanes, work.tasks.length - this.control.claimed + 1);
    for (let lane = 1; lane < lanes; lane++) {
      let scratch: number;
      try {
        scratch = this.prepareLane();
      } catch (error) {
        // The threads that already have their scratch can finish the job.
        if ((error as TrigonError).code === 'LIMIT') return;
        throw error;
      }
      this.space.crew.assign({
        job: this.id,
        lane,
        work,
        scratch,
        controlCells: this.control.cells,
      });
    }
  }
}
