import { TrigonError } from '../errors.js';
import type { Arena } from '../runtime/arena.js';
import type { Tuning } from '../runtime/tuning.js';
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
 * Slides a window over the input. Each buffer keeps room in front for what the caller leaves unused.
 *
 * The window starts narrow, since touching fresh memory takes longer than parsing the text in it.
 * Once it is wide, the next stretch is read into a second buffer while the caller works on this one.
 */
export class TextWindows {
  /** The line at which the window starts, from 1. */
  line: number;
  private readonly size: number;
  private readonly buffers: number[];
  /** The stretch that is being read ahead, which only a wide window has. */
  private reading: Promise<number> | undefined;
  private bytesRead = 0;
  private start = 0;
  private end = 0;
  private isLast = false;

  constructor(
    readonly input: Input,
    private readonly arena: Arena,
    private readonly tuning: Tuning,
  ) {
    this.line = input.firstLine;
    this.size = tuning.windowBytes;
    this.buffers = [arena.allocate(2 * this.size + 1)];
  }

  /** Whether the input is known to be long enough for wide windows, and for workers. */
  get isLong(): boolean {
    return Math.max(this.bytesRead, this.input.file?.size ?? 0) > this.tuning.longTextBytes;
  }

  /** The unused text followed by the next stretch, or nothing once all has been used. */
  async next(): Promise<TextWindow | undefined> {
    const { arena, size, reading, buffers } = this;
    const unused = this.end - this.start;
    if (this.isLast) return unused > 0 ? this.current() : undefined;
    if (unused > size) throw this.lineTooLong();
    if (reading) buffers.reverse();
    const fresh = buffers[0] + size;
    arena.heap.bytes(fresh - unused, unused).set(arena.heap.bytes(this.start, unused));
    [this.start, this.end] = [fresh - unused, fresh];
    const narrow = Math.min(size, this.tuning.narrowWindowBytes);
    if (reading || this.isLong || unused >= narrow) await this.extend(size, reading);
    else await this.extend(narrow);
    return this.current();
  }

  /** Makes the window wide, for a look at more of the text. Returns whether it was narrow. */
  async widen(): Promise<boolean> {
    if (this.reading || this.isLast) return false;
    await this.extend(this.size);
    return true;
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

  /** Reads until the stretch has this many bytes. */
  private async extend(stretch: number, reading?: Promise<number>): Promise<void> {
    const { arena, size, buffers, input } = this;
    const wanted = buffers[0] + size + stretch - this.end;
    const count = await (reading ?? fill(input, arena.heap.bytes(this.end, wanted)));
    this.end += count;
    this.bytesRead += count;
    this.isLast = count < wanted;
    if (this.isLast) arena.heap.bytes(this.end++, 1)[0] = LF;
    if (this.isLast || stretch < size) return;
    buffers[1] ??= arena.allocate(2 * size + 1);
    this.reading = fill(input, arena.heap.bytes(buffers[1] + size, size));
    // A failure is met in `next`, unless an earlier line's fault ends the reading first.
    this.reading.catch(() => {});
  }

  private lineTooLong(): TrigonError {
    const message = `the line, or a quote that it opens, runs past ${this.size >> 20} MiB`;
    return new TrigonError('LIMIT', message, { file: this.input.name, line: this.line });
  }
}
