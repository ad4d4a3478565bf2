// The bytes of a snapshot: checksummed, and read in order from a file or a stream.

import { TrigonError, throwIfAborted } from '../errors.js';
import type { RunOptions } from '../options.js';
import { ranges } from '../runtime/job.js';
import { builtin } from '../runtime/platform.js';
import { fill } from './bytes.js';
import type { Input } from './input.js';
import { ioError } from './io-error.js';

const PIECE_BYTES = 2 << 20;
const READS_AHEAD = 3;

export const bytesOf = (cells: Uint32Array): Uint8Array =>
  new Uint8Array(cells.buffer, cells.byteOffset, cells.byteLength);

export const piecesOf = (parts: readonly Uint8Array[]): Uint8Array[] =>
  parts.flatMap((bytes) =>
    ranges(bytes.length, PIECE_BYTES).map(([from, to]) => bytes.subarray(from, to)),
  );

export function checksumOf(parts: readonly Uint8Array[], before = 0): number {
  return piecesOf(parts).reduce((crc, piece) => builtin('node:zlib').crc32(piece, crc), before);
}

export function allBelow(cells: Uint32Array | Uint8Array, limit: number): boolean {
  let largest = -1;
  for (let at = 0; at < cells.length; at++) largest = Math.max(largest, cells[at]);
  return largest < limit;
}

export function damaged(input: Input, how: string): TrigonError {
  return new TrigonError('BAD_DATA', `the snapshot is damaged: ${how}`, { file: input.name });
}

export class SnapshotBytes {
  constructor(
    readonly input: Input,
    private position: number,
    private readonly options: RunOptions,
  ) {}

  /** Refuses a file that is too short for what it declares, before room is made for that. */
  expect(bytes: number): void {
    if (this.position + bytes > (this.input.file?.size ?? Infinity))
      throw damaged(this.input, 'it ends early');
  }

  /** Fills the targets, and checks them if a checksum is given. A file is read several pieces at a time. */
  async read(targets: readonly Uint8Array[], checksum?: number): Promise<void> {
    const { input } = this;
    const { file } = input;
    const pieces = piecesOf(targets);
    const reads: Promise<number | Error>[] = [];
    let crc = 0;
    for (const [index, piece] of pieces.entries()) {
      for (const next of pieces.slice(reads.length, index + (file ? READS_AHEAD : 1))) {
        const read = file ? file.readAt(next, this.position) : fill(input, next);
        reads.push(read.catch((error) => error));
        this.position += next.length;
      }
      const count = await reads[index];
      if (count instanceof Error) throw ioError(input.name, count);
      if (count < piece.length) throw damaged(input, 'it ends early');
      throwIfAborted(this.options.signal);
      crc = checksumOf([piece], crc);
    }
    if (checksum !== undefined && crc !== checksum) throw damaged(input, 'its checksum is wrong');
  }

  async skip(bytes: number): Promise<void> {
    this.expect(bytes);
    if (this.input.file) {
      this.position += bytes;
      return;
    }
    const ignored = new Uint8Array(PIECE_BYTES);
    for (let left = bytes; left > 0; left -= PIECE_BYTES)
      await this.read([ignored.subarray(0, left)]);
  }

  async expectEnd(): Promise<void> {
    const { input } = this;
    const hasMore = input.file
      ? input.file.size > this.position
      : (await fill(input, new Uint8Array(1))) > 0;
    if (hasMore) throw damaged(input, 'it goes on past its end');
  }
}
