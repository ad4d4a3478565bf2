import { TrigonError } from '../errors.js';
import type { Kernel } from '../generated/kernel.js';
import { Status } from '../kernel/protocol.js';
import type { Progress } from '../options.js';
import type { Arena } from './arena.js';

/** A job's tasks as plain data. Any thread may take any task. */
export type Work =
  /**
   * A task is a series of short calls. Each gets the thread's scratch as a last argument. One that may
   * pause returns whether it has, and is then made again.
   */
  | { kind: 'calls'; entry: keyof Kernel; tasks: number[][][]; mayPause?: boolean }
  /** A task is the arguments of `startTask`, for the join machine in the thread's scratch. */
  | { kind: 'join'; tasks: number[][] };

export interface Job {
  work: Work;
  phase?: Progress['phase'];
  /** The span of the phase that this job is, between 0 and 1, if it is not all of it. */
  span?: [from: number, to: number];
  /** What it should take one thread, if that is known better than its first tasks tell. */
  expectedMs?: number;
  /** Ends the job at the first result that is not 0. */
  stopsAtAny?: boolean;
  /** Leaves its one task to a worker, if one is running, so that the calling thread is free for other jobs. */
  isForWorker?: boolean;
  /** Sets up the scratch of one more thread and returns its address. */
  prepareLane?: (arena: Arena) => number;
}

/** News of a task. Its last report carries a result. */
export interface Report {
  task: number;
  /** Matches, row after row. */
  rows?: Uint32Array<ArrayBuffer>;
  /** A join's count, or the sum of what the calls returned. */
  result?: bigint;
  /** A join's work since its last report, by the kernel's own count. */
  work?: number;
  /** Why the task, and so the job, cannot be finished. */
  fault?: Status;
}

/** Thrown into the generator whose job has met a count past 2⁶⁴. */
export class Overflow extends Error {}

/** Thrown likewise where the kernel had to decide a condition, and could not. */
export class Undecided extends Error {}

/** Returns the report's result, if it has one. */
export function resultOf({ result, fault }: Report): bigint | undefined {
  if (fault === undefined) return result;
  if (fault === Status.Overflow) throw new Overflow();
  if (fault === Status.Undecided) throw new Undecided();
  const message =
    'a projection has more distinct tuples under one value than fit its memory budget';
  throw new TrigonError('LIMIT', message);
}

/**
 * A computation that yields jobs and is resumed with their tasks' results. It does not know how
 * they are run, so one piece of code serves `perform` and `performSync`.
 */
export type Jobs<Result> = Generator<Job, Result, bigint[]>;

type Arguments<Entry extends keyof Kernel> = Partial<Parameters<Kernel[Entry]>>;

/** Runs the series in parallel, each one's calls in order, and returns each one's sum. */
export function* inSeries<Entry extends keyof Kernel>(
  entry: Entry,
  series: Arguments<Entry>[][],
  details: Omit<Job, 'work'> = {},
): Jobs<number[]> {
  const results = yield {
    work: { kind: 'calls', entry, tasks: series as number[][][] },
    ...details,
  };
  return results.map(Number);
}

export function inParallel<Entry extends keyof Kernel>(
  entry: Entry,
  calls: Arguments<Entry>[],
  details: Omit<Job, 'work'> = {},
): Jobs<number[]> {
  return inSeries(
    entry,
    calls.map((call) => [call]),
    details,
  );
}

/** Runs the calls one after another and returns the sum of their results. */
export function* inOrder<Entry extends keyof Kernel>(
  entry: Entry,
  calls: Arguments<Entry>[],
): Jobs<number> {
  const [sum] = yield* inSeries(entry, [calls]);
  return sum;
}

/** Cuts the numbers under `count` into ranges of at most `size`. */
export function ranges(count: number, size: number): [from: number, to: number][] {
  const cut: [number, number][] = [];
  for (let from = 0; from < count; from += size) cut.push([from, Math.min(count, from + size)]);
  return cut;
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** Lets timers and signals through, between stretches of planning that yield no job. */
export function* pause(): Jobs<void> {
  yield { work: { kind: 'join', tasks: [] }, phase: 'count', span: [0, 0] };
}
