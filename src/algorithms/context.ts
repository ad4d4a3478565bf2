import { TrigonError } from '../errors.js';
import type { Effort } from './effort.js';

/** What every algorithm works with: one tuple under construction, and the counters. */
export class Context implements Effort {
  work = 0;
  largest = 0;
  /** The value of each variable that is bound at the moment. */
  readonly tuple: Uint32Array;

  constructor(
    variables: number,
    private readonly maxMemory: number,
  ) {
    this.tuple = new Uint32Array(variables);
  }

  noteIntermediate(tuples: number): void {
    this.largest = Math.max(this.largest, tuples);
  }

  /** Refuses an intermediate result before its memory is taken. */
  checkRoom(tuples: number, bytes: number): void {
    if (bytes <= this.maxMemory) return;
    const limit = `${Number((this.maxMemory / 2 ** 20).toPrecision(3))} MiB`;
    const message = `an intermediate result of ${tuples} tuples would pass the memory limit of ${limit}`;
    throw new TrigonError('LIMIT', message);
  }
}

/** Called once for each result, which stands in the context's tuple. */
export type Emit = () => void;
