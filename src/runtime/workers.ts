import type { TrigonError } from '../errors.js';
import { WORKER_SOURCE } from '../generated/embedded.js';
import type { Report, Work } from './job.js';
import { roomForThreads } from './limits.js';
import { NoThread, startThread, type Thread } from './platform.js';

/** Idle workers end after this long, which lets go of the memory that they share. */
const IDLE_MS = 500;

/** Set once the host has refused a thread. From then on, none is asked for. */
let isRefused = false;

export interface WorkerSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

export interface Assignment {
  job: number;
  /** From 1: lane 0 is the calling thread. */
  lane: number;
  work: Work;
  scratch: number;
  controlCells: Int32Array;
  /** The size of the memory, which by now holds all that the work touches. */
  memoryBytes: number;
}

export interface Delivery {
  job: number;
  lane: number;
  reports: Report[];
}

export interface JobListener {
  onDelivery(delivery: Delivery): void;
  /** Called once no worker is running any more. */
  onFailure(error: TrigonError): void;
}

/** The worker threads of one workspace. They start on demand and never keep the process alive. */
export class Workers {
  /** How long the calling thread has worked, which tells whether help is worth its start-up. */
  busyMs = 0;
  /** The values that all joins so far have read. On one thread, the same question always adds the same. */
  work = 0;
  /** What all passes of the latest count are expected to take one thread. */
  plannedMs = 0;
  threads: Thread[] = [];
  private readonly listeners = new Map<number, JobListener>();
  private nextJob = 0;
  private idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly setup: WorkerSetup) {}

  get isIdle(): boolean {
    return this.listeners.size === 0;
  }

  openJob(listener: JobListener): number {
    clearTimeout(this.idleTimer);
    this.listeners.set(this.nextJob, listener);
    return this.nextJob++;
  }

  closeJob(job: number): void {
    this.listeners.delete(job);
    if (this.listeners.size > 0 || this.threads.length === 0) return;
    this.idleTimer = setTimeout(() => this.dismiss(), IDLE_MS);
    this.idleTimer.unref?.();
  }

  /** How many workers there can be, of those that are wanted. */
  muster(wanted: number): number {
    const { length } = this.threads;
    return wanted <= length
      ? wanted
      : Math.min(wanted, length + (isRefused ? 0 : roomForThreads()));
  }

  assign(assignment: Omit<Assignment, 'memoryBytes'>): void {
    while (this.threads.length < assignment.lane) this.threads.push(this.startWorker());
    const memoryBytes = this.setup.memory.buffer.byteLength;
    this.threads[assignment.lane - 1].post({ ...assignment, memoryBytes });
  }

  private startWorker(): Thread {
    const worker: Thread = startThread<Delivery>(
      WORKER_SOURCE,
      (delivery) => this.listeners.get(delivery.job)?.onDelivery(delivery),
      (error) => this.fail(worker, error),
    );
    worker.post(this.setup);
    return worker;
  }

  private async fail(worker: Thread, error: TrigonError): Promise<void> {
    if (!this.threads.includes(worker)) return;
    if (error instanceof NoThread) {
      // It has claimed no task, so the others do them all.
      isRefused = true;
      this.threads.splice(this.threads.indexOf(worker), 1);
      return;
    }
    const affected = [...this.listeners.values()];
    await this.dismiss();
    for (const listener of affected) listener.onFailure(error);
  }

  private async dismiss(): Promise<void> {
    await Promise.all(this.threads.splice(0).map((worker) => worker.terminate()));
  }
}
