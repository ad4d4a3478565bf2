import { type TrigonError, throwIfAborted } from '../errors.js';
import type { RunOptions } from '../options.js';
import { Arena } from './arena.js';
import { threadCount } from './budget.js';
import { Control } from './control.js';
import { type Job, type Report, resultOf } from './job.js';
import { runLane, type Slices } from './lane.js';
import { nextTurn, now } from './platform.js';
import type { Delivery, JobListener } from './workers.js';
import type { Workspace } from './workspace.js';

/** The longest that the calling thread keeps the event loop waiting. */
const TURN_MS = 8;

/** While idle, how often it looks at the abort signal. The timer also keeps the process alive. */
const POLL_MS = 20;

/** Progress is reported this often even if there is none, so that a listener can tell it is slow. */
const HEARTBEAT_MS = 500;

let turnStart = 0;

export const isTurnOver = (): boolean => now() - turnStart >= TURN_MS;

/** Lets timers, signals and messages through, if they have waited long enough. */
export async function shareEventLoop(): Promise<void> {
  if (!isTurnOver()) return;
  await nextTurn();
  turnStart = now();
}

/**
 * Runs a job on the calling thread and, once that has proved worthwhile, on workers too. Threads
 * take the next free task as they finish one. Reports come in task order whoever made them, and
 * a turn's worth at a time: a loop that ran for each would keep V8's compiler busy on another core.
 */
export async function* runJob(
  space: Workspace,
  job: Job,
  options: RunOptions,
): AsyncGenerator<Report[]> {
  const total = job.work.tasks.length;
  const run = new JobRun(space, job, Math.min(threadCount(options), job.isForWorker ? 2 : total));
  const [from, to] = job.span ?? [0, 1];
  let finished = -1;
  let reportedAt = 0;
  const reportProgress = (): void => {
    if (!job.phase || (run.finished === finished && now() - reportedAt < HEARTBEAT_MS)) return;
    finished = run.finished;
    reportedAt = now();
    const done = finished === total ? to : from + ((to - from) * finished) / total;
    options.onProgress?.({ phase: job.phase, done, total: 1 });
  };
  try {
    for (;;) {
      await shareEventLoop();
      throwIfAborted(options.signal);
      space.heap.checkOpen();
      reportProgress();
      if (run.isReported) return;
      const reports = run.takeReports();
      if (reports.length > 0) yield reports;
      else if (!run.workOneTurn()) await run.waitForNews(POLL_MS);
    }
  } finally {
    await run.close();
  }
}

class JobRun implements JobListener {
  /** The tasks that are done, whether or not it is their turn to be reported. */
  finished = 0;
  /** The first task whose result has not been taken. */
  private reported = 0;
  private readonly id: number;
  private readonly busyAtStart: number;
  private readonly arena: Arena;
  private readonly control: Control;
  private readonly inbox = new Map<number, { lane: number; report: Report }[]>();
  /** A report that settles the job, and so does not wait for its turn. */
  private decisive: { lane: number; report: Report } | undefined;
  private ownSlices: Slices | undefined;
  private hasNoMore = false;
  private hasRecruited = false;
  private hasLane = false;
  private failure: TrigonError | undefined;
  private wake: (() => void) | undefined;

  constructor(
    private readonly space: Workspace,
    private readonly job: Job,
    private readonly lanes: number,
  ) {
    this.id = space.workers.openJob(this);
    this.busyAtStart = space.workers.busyMs;
    this.arena = new Arena(space.heap);
    this.control = Control.forLanes(lanes);
  }

  onDelivery({ lane, reports }: Delivery): void {
    for (const report of reports) {
      if (report.fault || (this.job.stopsAtAny && report.result)) this.decisive = { lane, report };
      if (report.result !== undefined) this.finished++;
      this.space.workers.work += report.work ?? 0;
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

  get isReported(): boolean {
    return this.reported === this.job.work.tasks.length;
  }

  /** The reports whose turn it is, up to the first that has rows. */
  takeReports(): Report[] {
    if (this.failure) throw this.failure;
    const reports: Report[] = [];
    while (!this.isReported && !reports.at(-1)?.rows) {
      const delivery = this.decisive ?? this.inbox.get(this.reported)?.shift();
      if (!delivery) break;
      const { lane, report } = delivery;
      if (report.rows) this.control.addBacklog(lane, -1);
      if (resultOf(report) !== undefined) this.reported++;
      if (this.decisive) this.reported = this.job.work.tasks.length;
      reports.push(report);
    }
    return reports;
  }

  /** Works until the turn is over, or a report cannot wait. Returns false if there is nothing to do. */
  workOneTurn(): boolean {
    const { space, control } = this;
    if (control.isAhead(0) || this.hasNoMore) return false;
    if (this.job.isForWorker && this.lanes > 1 && space.workers.threads.length > 0) {
      if (!this.hasRecruited) this.recruit();
      return false;
    }
    let report: Report | undefined;
    do {
      // Workers get their share first, and are busy with it while this thread prepares its own.
      if (!this.hasRecruited && this.isWorthHelp) this.recruit();
      this.ownSlices ??= this.startOwnLane();
      const start = now();
      const slice = this.ownSlices.next();
      space.workers.busyMs += now() - start;
      this.hasNoMore = slice.done === true;
      report = slice.value ?? undefined;
      if (report?.rows) control.addBacklog(0, 1);
      if (report) this.onDelivery({ job: this.id, lane: 0, reports: [report] });
    } while (!(this.hasNoMore || report?.rows || this.decisive || isTurnOver()));
    return true;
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
    this.space.workers.closeJob(this.id);
    this.arena.free();
  }

  /** Starting a worker costs this thread some tens of milliseconds, which a short run never wins back. */
  private get isWorthHelp(): boolean {
    const { workers, tuning } = this.space;
    const { finished, job } = this;
    const { length: tasks } = job.work.tasks;
    const measured = finished > 0 ? (workers.busyMs - this.busyAtStart) / finished : 0;
    const foreseen = (tasks - finished) * (job.expectedMs ? job.expectedMs / tasks : measured);
    const inAll = Math.max(workers.busyMs + foreseen, workers.plannedMs);
    return workers.threads.length > 0 || inAll >= tuning.recruitAfterMs;
  }

  /** Returns nothing if memory has run out, but the threads that have their scratch can finish the job. */
  private prepareLane(): number | undefined {
    try {
      const scratch = this.job.prepareLane?.(this.arena) ?? 0;
      this.hasLane = true;
      return scratch;
    } catch (error) {
      if (this.hasLane && (error as TrigonError).code === 'LIMIT') return undefined;
      throw error;
    }
  }

  private *startOwnLane(): Slices {
    const { space, control, job } = this;
    const scratch = this.prepareLane();
    if (scratch === undefined) return;
    const claim = (): number => control.claim();
    yield* runLane({ kernel: space.kernel, memory: space.heap.memory, scratch, claim }, job.work);
  }

  private recruit(): void {
    this.hasRecruited = true;
    const { work } = this.job;
    const wanted = Math.min(this.lanes - 1, work.tasks.length - this.control.claimed);
    const helpers = this.space.workers.muster(wanted);
    for (let lane = 1; lane <= helpers; lane++) {
      const scratch = this.prepareLane();
      if (scratch === undefined) return;
      this.space.workers.assign({
        job: this.id,
        lane,
        work,
        scratch,
        controlCells: this.control.cells,
      });
    }
  }
}
