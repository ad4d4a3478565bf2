import { TrigonError } from '../errors.js';
import type { Arena } from '../runtime/arena.js';
import { fill } from './bytes.js';
import type { Input } from './input.js';
import { lastLineStart } from './records.js';

const LF = 10;

/** Whole lines of the input, in the heap. */
export interface TextWindow {
  address: number;
  bytes: Uint8Array;
  isLast: boolean;
}

/**
 * Slides a window over the input. The next stretch is read into a second buffer while the caller
 * works on this one; each buffer keeps room in front for what the caller leaves unused.
 */
export class TextWindows {
  /** The line at which the window starts, from 1. */
  line: number;
  private readonly buffers: number[] = [];
  private reading: Promise<number>;
  private start = 0;
  private end = 0;
  private isLast = false;

  constructor(
    readonly input: Input,
    private readonly arena: Arena,
    private readonly size: number,
  ) {
    this.line = input.firstLine;
    this.reading = this.readAhead();
  }

  /** The unused text followed by the next stretch, or nothing once all has been used. */
  async next(): Promise<TextWindow | undefined> {
    const { heap } = this.arena;
    const unused = this.end - this.start;
    if (!this.isLast) {
      if (unused > this.size) throw this.lineTooLong();
      const count = await this.reading;
      const fresh = this.buffers[0] + this.size;
      heap.bytes(fresh - unused, unused).set(heap.bytes(this.start, unused));
      [this.start, this.end] = [fresh - unused, fresh + count];
      this.isLast = count < this.size;
      if (this.isLast) heap.bytes(this.end++, 1)[0] = LF;
      else this.reading = this.readAhead();
    } else if (unused === 0) {
      return undefined;
    }
    return this.current();
  }

  /** What is left of the window. */
  current(): TextWindow {
    const all = this.arena.heap.bytes(this.start, this.end - this.start);
    return { address: this.start, bytes: all.subarray(0, lastLineStart(all)), isLast: this.isLast };
  }

  use(bytes: number, lines: number): void {
    this.start += bytes;
    this.line += lines;
  }

  private readAhead(): Promise<number> {
    if (this.buffers.length < 2) this.buffers.push(this.arena.allocate(2 * this.size + 1));
    this.buffers.reverse();
    const reading = fill(this.input, this.arena.heap.bytes(this.buffers[0] + this.size, this.size));
    // A failure is met in `next`, unless an earlier line's fault ends the reading first.
    reading.catch(() => {});
    return reading;
  }

  private lineTooLong(): TrigonError {
    const message = `the line, or a quote that it opens, runs past ${this.size >> 20} MiB`;
    return new TrigonError('LIMIT', message, { file: this.input.name, line: this.line });
  }
}
