import { throwIfAborted } from '../errors.js';
import type { RunOptions } from '../options.js';
import { Arena } from './arena.js';
import { type Job, type Jobs, type Report, resultOf } from './job.js';
import { runLane } from './lane.js';
import { now } from './platform.js';
import { isTurnOver, runJob, shareEventLoop } from './run.js';
import type { Workspace } from './workspace.js';

/** Runs a job on the calling thread alone, and pauses after each slice. */
function* runAlone(
  { heap, kernel, workers }: Workspace,
  job: Job,
  results: bigint[],
): Generator<Report | undefined> {
  const arena = new Arena(heap);
  try {
    const scratch = job.work.tasks.length > 0 ? (job.prepareLane?.(arena) ?? 0) : 0;
    const lane = { kernel, memory: heap.memory, scratch, claim: () => results.length };
    for (const report of runLane(lane, job.work)) {
      workers.work += report?.work ?? 0;
      const result = report && resultOf(report);
      if (result !== undefined) results.push(result);
      if (result && job.stopsAtAny) break;
      yield report;
    }
  } finally {
    arena.free();
  }
}

/** Runs the jobs on all threads, without blocking the event loop. */
export async function perform<Result>(
  space: Workspace,
  jobs: Jobs<Result>,
  options: RunOptions,
): Promise<Result> {
  const checkWanted = (): void => {
    throwIfAborted(options.signal);
    space.heap.checkOpen();
  };
  checkWanted();
  let next = jobs.next();
  while (!next.done) {
    const job = next.value;
    const results: bigint[] = [];
    try {
      // Sharing out takes longer than a small graph's job itself.
      const isShared =
        job.work.tasks.length > 1 || (job.isForWorker && space.workers.threads.length > 0);
      if (!isShared && !(job.phase && options.onProgress)) {
        if (isTurnOver()) await shareEventLoop();
        const start = now();
        for (const _ of runAlone(space, job, results)) {
          if (isTurnOver()) await shareEventLoop();
          checkWanted();
        }
        space.workers.busyMs += now() - start;
      } else {
        for await (const reports of runJob(space, job, options))
          for (const { result } of reports) if (result !== undefined) results.push(result);
      }
      checkWanted();
    } catch (error) {
      // Thrown inside the generator, so that it can free what it holds.
      next = jobs.throw(error);
      continue;
    }
    next = jobs.next(results);
  }
  return next.value;
}

/** Runs the jobs to their end on the calling thread. */
export function performSync<Result>(space: Workspace, jobs: Jobs<Result>): Result {
  let next = jobs.next();
  while (!next.done) {
    const results: bigint[] = [];
    try {
      for (const _ of runAlone(space, next.value, results));
    } catch (error) {
      next = jobs.throw(error);
      continue;
    }
    next = jobs.next(results);
  }
  return next.value;
}

/** The rows of a listing, made on the calling thread as they are asked for. */
export function* rowsSync(space: Workspace, job: Job): Generator<Uint32Array> {
  for (const report of runAlone(space, job, [])) if (report?.rows) yield report.rows;
}
