// Parsers in JavaScript take steps that nothing can cut short: a library's call, a line with a
// million neighbours, the collection of a heap full of records. So in Node they run on the reader
// thread, and the caller's event loop only passes bytes on. All sources share that one thread, but for
// the later files of one graph, which take turns among as many as there are threads.

import type { Worker } from 'node:worker_threads';
import { abortion, TrigonError, throwIfAborted } from '../../errors.js';
import type { RunOptions } from '../../options.js';
import { addressLimit } from '../../runtime/limits.js';
import { builtin, isNode, now } from '../../runtime/platform.js';
import { fill, type RandomAccess, type Stored } from '../bytes.js';
import { type CallerCalls, callsOver, type ThreadCalls } from './calls.js';

/** A loop over files finds the thread started, and its code optimised. */
const IDLE_MS = 1000;

export interface Connection {
  calls: ThreadCalls;
  end(): void;
}

class ReaderThread {
  /** How to fail each connection that has not ended. */
  private readonly connections = new Set<(error: unknown) => void>();
  private readonly worker: Worker;
  /** The global ones may be a page's, as under jsdom. */
  private readonly timers = builtin('node:timers');
  private idleTimer: NodeJS.Timeout | undefined;
  isStopped = false;

  /** Throws in a user's bundle, which lacks the thread's file. */
  constructor() {
    const file = builtin('node:module')
      .createRequire(import.meta.url)
      .resolve('#trigon-reader');
    const fail = (cause: unknown): void => {
      const how = cause instanceof Error ? `failed: ${cause.message}` : 'ended early';
      this.stop();
      for (const failConnection of this.connections)
        failConnection(new TrigonError('WORKER_FAILED', `the reader thread ${how}`, { cause }));
    };
    // The parent's flags may not suit it, and it prints nothing.
    const settings = { execArgv: [], stdout: true, stderr: true };
    this.worker = new (builtin('node:worker_threads').Worker)(file, settings);
    this.worker.on('error', fail).on('exit', fail).unref();
  }

  open(source: Stored, { signal, onProgress }: RunOptions): Connection {
    const { port1, port2 } = new (builtin('node:worker_threads').MessageChannel)();
    const fail = (error: unknown): void => {
      calls.$rejectPendingCalls(({ reject }) => reject(error as Error));
      calls.$close();
    };
    // The caller's own errors reach it as they are, and not by way of the thread.
    const orFail = <Result>(work: Promise<Result>): Promise<Result> =>
      new Promise((resolve) => work.then(resolve, fail));
    const readWith = async (most: number, read: (into: Uint8Array) => Promise<number>) => {
      const bytes = new Uint8Array(most);
      return bytes.subarray(0, await read(bytes));
    };
    const calls = callsOver<ThreadCalls, CallerCalls>(port1, {
      read: (most) => orFail(readWith(most, (into) => fill(source, into))),
      readAt: (position, most) =>
        orFail(readWith(most, (into) => (source.file as RandomAccess).readAt(into, position))),
      report: (progress) => orFail((async () => onProgress?.(progress))()),
    });
    const abort = (): void => fail(abortion(signal as AbortSignal));
    signal?.addEventListener('abort', abort);
    this.timers.clearTimeout(this.idleTimer);
    this.connections.add(fail);
    this.worker.postMessage(port2, [port2]);
    const start = now();
    const end = (): void => {
      signal?.removeEventListener('abort', abort);
      port1.close();
      this.connections.delete(fail);
      if (this.connections.size > 0) return;
      // After long work it has much memory to give back, and an abort may find it in a long step.
      if (signal?.aborted || now() - start > IDLE_MS) this.stop();
      else this.idleTimer = this.timers.setTimeout(() => this.stop(), IDLE_MS).unref();
    };
    return { calls, end };
  }

  private stop(): void {
    this.isStopped = true;
    this.worker.terminate();
  }
}

const threads: ReaderThread[] = [];

/** Gives nothing where the thread cannot start. The source is then untouched. */
export async function connectToReaderThread(
  source: Stored,
  options: RunOptions,
  turn = 0,
): Promise<Connection | undefined> {
  // The thread has an engine of its own, which would take the addresses that workers need.
  if (!isNode || addressLimit() < Infinity) return undefined;
  let connection: Connection | undefined;
  try {
    if (!threads[turn] || threads[turn].isStopped) threads[turn] = new ReaderThread();
    connection = threads[turn].open(source, options);
    await connection.calls.greet();
    throwIfAborted(options.signal);
    return connection;
  } catch {
    connection?.end();
    throwIfAborted(options.signal);
    return undefined;
  }
}
