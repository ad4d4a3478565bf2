// Runs tasks from the queue. The kernel works in slices, so BullMQ can renew its locks meanwhile.

import { setTimeout } from 'node:timers/promises';
import type { Worker } from 'bullmq';
import { TrigonError } from '../errors.js';
import type { RunOptions } from '../options.js';
import { now } from '../runtime/platform.js';
import { type Connection, QUEUE, refusal } from './connection.js';
import type { Task } from './task.js';
import { type Outcome, TaskRunner } from './task-runner.js';

/** A task that has outlived this many workers is taken to be what kills them. */
const MAX_STALLS = 10;

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 30_000;

export interface WorkerOptions extends RunOptions {
  /** The real path of the folder below which it may read. */
  root: string;
  /** How long a dead worker's task stays locked. */
  lockMs: number;
  onReady(): void;
  onStart(task: Task): void;
  onFault(message: string): void;
}

/**
 * BullMQ repeats a refused request at once. This makes it wait, twice as long each time, and says
 * each cause once until the worker has been well for a while.
 */
function backOff(worker: Worker, connection: Connection, onFault: (message: string) => void): void {
  const said = new Set<string>();
  let pauseMs = 0;
  let resumedAt = -Infinity;
  worker.on('error', async (error) => {
    // The connection speaks for itself when it is lost.
    if (connection.redis.status !== 'ready' || worker.isPaused()) return;
    const isLasting = now() - resumedAt < LONGEST_PAUSE_MS;
    pauseMs = isLasting ? Math.min(2 * pauseMs, LONGEST_PAUSE_MS) : FIRST_PAUSE_MS;
    if (!isLasting) said.clear();
    const { message } = refusal(connection, error);
    if (!said.has(message)) onFault(`${message}; trying again`);
    said.add(message);
    await Promise.all([worker.pause(true), setTimeout(pauseMs)]);
    resumedAt = now();
    worker.resume();
  });
}

/** Takes one task at a time, until the process ends. */
export async function serve(connection: Connection, options: WorkerOptions): Promise<void> {
  const { bullmq } = connection;
  const { root, threads, lockMs, onStart, onFault } = options;
  const runner = new TaskRunner(root, { threads });
  const process = async ({ data }: { data: Task }): Promise<Outcome> => {
    onStart(data);
    return runner.run(data).catch((error: Error) => {
      onFault(error.message);
      const isFinal = error instanceof TrigonError && error.code !== 'WORKER_FAILED';
      if (!isFinal) throw error;
      const code = error.code.startsWith('BAD') ? `${error.code} ` : '';
      throw new bullmq.UnrecoverableError(code + error.message);
    });
  };
  const worker = new bullmq.Worker<Task, Outcome>(QUEUE, process, {
    ...connection.options,
    // One that fails to get ready would retry without ever letting a signal through.
    autorun: false,
    lockDuration: lockMs,
    stalledInterval: lockMs,
    maxStalledCount: MAX_STALLS,
  });
  backOff(worker, connection, onFault);
  try {
    await worker.waitUntilReady();
    options.onReady();
    await worker.run();
  } catch (cause) {
    throw refusal(connection, cause);
  }
}
