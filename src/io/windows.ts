import { TrigonError } from '../errors.js';
import type { Arena } from '../runtime/arena.js';
import type { Tuning } from '../runtime/tuning.js';
import { fill } from './bytes.js';
import type { Input } from './input.js';
import { lastLineStart } from './records.js';

const LF = 10;

/** A stretch has this share of room in front, for what the caller has left unused. */
const FRONT_SHARE = 1 / 16;

/** Whole lines of the input, in the heap. */
export interface TextWindow {
  address: number;
  bytes: Uint8Array;
  isLast: boolean;
}

interface Block {
  address: number;
  bytes: number;
}

/** Text that is being read into a block, from `start` on. */
interface Stretch {
  block: Block;
  start: number;
  wanted: number;
  count: Promise<number>;
}

/**
 * Slides a window over the input. It stays narrow, since touching fresh memory takes longer than
 * parsing the text in it. A long input gets a wider one, for all threads, and its next stretch is read
 * while the caller works on this one.
 */
export class TextWindows {
  /** The line at which the window starts, from 1. */
  line: number;
  private block: Block | undefined;
  private spare: Block | undefined;
  private ahead: Stretch | undefined;
  private bytesRead = 0;
  private start = 0;
  private end = 0;
  private isLast = false;
  private isWide = false;

  constructor(
    readonly input: Input,
    private readonly arena: Arena,
    private readonly tuning: Tuning,
    private readonly threads: number,
  ) {
    this.line = input.firstLine;
  }

  /** Whether the input is known to be long enough for wide windows, and for workers. */
  get isLong(): boolean {
    return Math.max(this.bytesRead, this.input.file?.size ?? 0) > this.tuning.longTextBytes;
  }

  /** The unused text followed by the next stretch, or nothing once all has been used. */
  async next(): Promise<TextWindow | undefined> {
    const { windowBytes, narrowWindowBytes, windowBytesPerThread } = this.tuning;
    const unused = this.end - this.start;
    if (this.isLast) return unused > 0 ? this.current() : undefined;
    if (unused > windowBytes) throw this.lineTooLong();
    const usual = this.isLong ? this.threads * windowBytesPerThread : narrowWindowBytes;
    const stretch = Math.min(windowBytes, Math.max(usual, unused));
    await this.extend(stretch);
    this.isWide = false;
    if (this.isLong && !this.isLast) this.ahead = this.read(stretch);
    return this.current();
  }

  /** Makes the window as wide as it gets, for a look at more of the text. Returns whether it was not. */
  async widen(): Promise<boolean> {
    if (this.isWide || this.isLast) return false;
    const missing = (): number => this.tuning.windowBytes - (this.end - this.start);
    while (!this.isLast && missing() > 0) await this.extend(missing());
    this.isWide = true;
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

  private read(wanted: number, unused = 0): Stretch {
    const front = Math.max(unused, Math.ceil(wanted * FRONT_SHARE));
    const block = this.blockOf(front + wanted + 1);
    const start = block.address + front;
    const count = fill(this.input, this.arena.heap.bytes(start, wanted));
    // A failure is met in `extend`, unless an earlier line's fault ends the reading first.
    count.catch(() => {});
    return { block, start, wanted, count };
  }

  /** Moves the unused text in front of the next stretch. */
  private async extend(bytes: number): Promise<void> {
    const { heap } = this.arena;
    const unused = this.end - this.start;
    const stretch = this.ahead ?? this.read(bytes, unused);
    this.ahead = undefined;
    const count = await stretch.count;
    let { block, start } = stretch;
    if (start - unused < block.address) {
      block = this.blockOf(unused + count + 1);
      start = block.address + unused;
      heap.bytes(start, count).set(heap.bytes(stretch.start, count));
      this.arena.release(stretch.block.address);
    }
    heap.bytes(start - unused, unused).set(heap.bytes(this.start, unused));
    this.spare = this.block;
    this.block = block;
    this.start = start - unused;
    this.end = start + count;
    this.bytesRead += count;
    this.isLast = count < stretch.wanted;
    if (this.isLast) heap.bytes(this.end++, 1)[0] = LF;
  }

  private blockOf(bytes: number): Block {
    const { spare, arena } = this;
    this.spare = undefined;
    if (spare && spare.bytes >= bytes) return spare;
    if (spare) arena.release(spare.address);
    return { address: arena.allocate(bytes), bytes };
  }

  private lineTooLong(): TrigonError {
    const message = `the line, or a quote that it opens, runs past ${this.tuning.windowBytes >> 20} MiB`;
    return new TrigonError('LIMIT', message, { file: this.input.name, line: this.line });
  }
}
