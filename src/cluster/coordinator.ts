// Hands tasks to BullMQ and collects their results. A job's id is the fingerprint of its task, so a
// task counts once however often it runs, and a second run finds the results of the first.

import { setTimeout } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { type ErrorCode, OutOfMemory, TrigonError } from '../errors.js';
import type { Progress, RunOptions } from '../options.js';
import { ranges } from '../runtime/job.js';
import { now } from '../runtime/platform.js';
import { type Connection, connect, QUEUE, refusal } from './connection.js';
import { idOf, type ResultOf, type Task } from './task.js';
import type { Outcome } from './task-runner.js';

/** The most tasks in the queue at once. They are polled, since events do not survive a restart. */
const WINDOW = 512;
const POLL_MS = 100;
const LONELY_MS = 2000;

const KEPT = { age: 7 * 24 * 3600 };
const JOB_OPTIONS = { attempts: 3, removeOnComplete: KEPT, removeOnFail: KEPT };

interface Entry {
  id: string;
  task: Task;
  /** Whether this run queued it. The failures of an earlier run get another try. */
  isOwn?: boolean;
  result?: ResultOf;
}

/** A fault in the data or in the question keeps its code, which the worker has put in front. */
function failureFrom(reason: string): TrigonError {
  const [, code = 'WORKER_FAILED', message] =
    /^(?:(BAD_DATA|BAD_ARGUMENT|BAD_PATTERN) )?(.*)$/s.exec(reason) ?? [];
  return new TrigonError(code as ErrorCode, `a worker failed: ${message}`);
}

export class Coordinator {
  /** The tasks that an earlier run had finished. */
  resumed = 0;
  private readonly queue: Queue<Task, Outcome>;
  private lastCompany = 0;

  private constructor(
    private readonly connection: Connection,
    private readonly warn: (text: string) => void,
  ) {
    this.queue = new connection.bullmq.Queue(QUEUE, connection.options);
    // The connection speaks for itself when it is lost.
    this.queue.on('error', () => {});
  }

  static async open(address: string, warn: (text: string) => void): Promise<Coordinator> {
    return new Coordinator(await connect(address, warn), warn);
  }

  async run<Kind extends Task>(
    tasks: Kind[],
    { onProgress }: RunOptions,
    phase: Progress['phase'] = 'count',
  ): Promise<ResultOf<Kind>[]> {
    const ids = tasks.map(idOf);
    const entries = new Map(
      ids.map((id, index): [string, Entry] => [id, { id, task: tasks[index] }]),
    );
    this.lastCompany = now();
    try {
      for (let open = [...entries.values()]; open.length > 0; ) {
        onProgress?.({ phase, done: entries.size - open.length, total: entries.size });
        await Promise.all(open.slice(0, WINDOW).map((entry) => this.advance(entry)));
        open = open.filter(({ result }) => !result);
        if (open.length > 0) await Promise.all([this.checkForWorkers(), setTimeout(POLL_MS)]);
      }
    } catch (cause) {
      if (cause instanceof TrigonError) {
        await this.remove([...entries.values()].filter(({ result }) => !result));
        throw cause;
      }
      throw refusal(this.connection, cause);
    }
    await this.remove([...entries.values()]);
    return ids.map((id) => entries.get(id)?.result as ResultOf<Kind>);
  }

  close(): void {
    this.connection.redis.disconnect();
  }

  /** Takes a task's result if it has one, and queues it if Redis does not know it. */
  private async advance(entry: Entry): Promise<void> {
    const { id, task } = entry;
    const job = await this.queue.getJob(id);
    if (job && !job.finishedOn) return;
    const outcome = job?.returnvalue;
    if (outcome === 'too large') throw new OutOfMemory("a task does not fit its worker's memory");
    if (outcome) {
      if (!entry.isOwn) this.resumed++;
      entry.result = outcome;
      return;
    }
    if (job && entry.isOwn) throw failureFrom(job.failedReason);
    if (job) await this.queue.remove(id);
    await this.queue.add(task.kind, task, { ...JOB_OPTIONS, jobId: id });
    entry.isOwn = true;
  }

  /** The list of clients covers all databases, and a server may withhold it. */
  private async hasWorkers(): Promise<boolean> {
    const clients = await this.queue.getWorkers().catch(() => undefined);
    const { database } = this.connection;
    return clients?.some(({ db = database }) => Number(db) === database) ?? true;
  }

  /** Warns once for each stretch of time without a worker. */
  private async checkForWorkers(): Promise<void> {
    if (Number.isFinite(this.lastCompany) && now() - this.lastCompany < LONELY_MS) return;
    if (await this.hasWorkers()) {
      this.lastCompany = now();
    } else if (Number.isFinite(this.lastCompany)) {
      this.warn(
        `no worker is listening on ${this.connection.name}; start one with trigon worker --cluster`,
      );
      this.lastCompany = Infinity;
    }
  }

  private async remove(entries: Entry[]): Promise<void> {
    for (const [from, to] of ranges(entries.length, WINDOW)) {
      await Promise.allSettled(entries.slice(from, to).map(({ id }) => this.queue.remove(id)));
    }
  }
}
