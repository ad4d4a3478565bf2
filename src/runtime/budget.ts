// How the limits of the host, or one of the user's, are shared out among the heap and the threads.

import { checkInteger, TrigonError } from '../errors.js';
import type { RunOptions } from '../options.js';
import { availableCores, memoryLimit } from './limits.js';
import { canShareMemory } from './platform.js';
import { DEFAULT_TUNING, type Tuning } from './tuning.js';

const MIB = 1 << 20;
const LEAST_BYTES = 128 * MIB;
const MAX_THREADS = 256;

/** What Node takes beside the engine's heap, by itself and for each further thread. */
const NODE_BYTES = 80 * MIB;
const THREAD_BYTES = 16 * MIB;

/** For a moment, the reader thread holds a second copy of the edges. */
const LEAST_FOR_READER_THREAD = 1024 * MIB;

/** Further threads get an eighth of a limit on the whole process. */
const threadsWithin = (maxMemory: number): number => 1 + Math.floor(maxMemory / 8 / THREAD_BYTES);

const heapWithin = (maxMemory: number): number => Math.floor(maxMemory * (7 / 8)) - NODE_BYTES;

export function threadCount({ threads }: RunOptions): number {
  if (threads !== undefined) checkInteger('threads', threads, 1, MAX_THREADS);
  if (!canShareMemory) return 1;
  return threads ?? Math.min(availableCores(), threadsWithin(memoryLimit()), MAX_THREADS);
}

export interface Budget {
  tuning: Partial<Tuning>;
  threads: number;
}

/** Shares out a limit on the whole process. */
export function budgetFor(maxMemory: number, options: RunOptions): Budget {
  if (!(maxMemory >= LEAST_BYTES)) {
    throw new TrigonError('BAD_ARGUMENT', `--max-memory must be ${LEAST_BYTES / MIB}M or more`);
  }
  const heapBytes = Math.min(heapWithin(maxMemory), DEFAULT_TUNING.heapBytes);
  const threads = Math.min(threadCount(options), threadsWithin(maxMemory));
  const share = (parts: number): number => MIB * Math.ceil(heapBytes / parts / MIB);
  return {
    threads,
    tuning: {
      heapBytes,
      readerThreadBytes:
        maxMemory < LEAST_FOR_READER_THREAD ? Infinity : DEFAULT_TUNING.readerThreadBytes,
      windowBytes: Math.min(DEFAULT_TUNING.windowBytes, share(64)),
      memoBytes: Math.min(DEFAULT_TUNING.memoBytes, share(16 * threads)),
    },
  };
}

/** A limit that the host sets by itself, as far as the engine can keep it. */
export const atLeastUsable = (maxMemory: number): number => Math.max(maxMemory, LEAST_BYTES);

let ofHost: Tuning | undefined;

/** In a small container the heap ends before the system would kill the process. */
export function hostTuning(): Tuning {
  ofHost ??=
    heapWithin(memoryLimit()) < DEFAULT_TUNING.heapBytes
      ? { ...DEFAULT_TUNING, ...budgetFor(atLeastUsable(memoryLimit()), {}).tuning }
      : DEFAULT_TUNING;
  return ofHost;
}
