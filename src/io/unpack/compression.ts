// Compressed streams, told by their first bytes. Each is unpacked piece by piece, under one limit.

import { TrigonError } from '../../errors.js';
import { builtin, isNode } from '../../runtime/platform.js';
import {
  type ByteSource,
  type Chunks,
  chunksFromSource,
  EndsEarly,
  iterableFrom,
  peek,
  sourceFromChunks,
} from '../bytes.js';
import { startsWith } from '../encoding.js';
import { reasonOf } from '../io-error.js';

/** Real graphs shrink to a fifth or a tenth. Past the allowance, this ratio marks a bomb. */
const MAX_RATIO = 200;
const ALLOWANCE_BYTES = 128 << 20;

/** Between two steps the inflater waits for this thread, which may be busy parsing. */
const STEP_BYTES = 1 << 20;

const SHORT_BZIP2_BYTES = 32 << 10;

interface Compression {
  name: string;
  isStart(head: Uint8Array): boolean;
  unpack(source: ByteSource, aheadBytes?: number): Promise<Chunks>;
}

/** It goes on in the background until so many bytes are waiting. */
async function* inflatedByNode(source: ByteSource, aheadBytes: number): Chunks {
  const inflater = builtin('node:zlib').createGunzip({ chunkSize: STEP_BYTES });
  // A stream's own iterator would copy all that is waiting into one chunk.
  const highWaterMark = 1 + Math.floor(aheadBytes / STEP_BYTES);
  const events = builtin('node:events').on(inflater, 'data', { highWaterMark, close: ['end'] });
  let endOfData = 0;
  async function* packed(): Chunks {
    let start = 0;
    for await (const chunk of chunksFromSource(source, STEP_BYTES)) {
      const last = chunk.findLastIndex((byte) => byte !== 0);
      if (last >= 0) endOfData = start + last + 1;
      start += chunk.length;
      yield chunk;
    }
  }
  const fed = builtin('node:stream').promises.pipeline(packed(), inflater);
  // A failure of either side reaches the reader through the inflater.
  fed.catch(() => {});
  try {
    for await (const [chunk] of events) yield chunk;
    // Node takes a zero after a member for padding, and passes over whatever follows.
    await fed;
    if (endOfData > inflater.bytesWritten) throw new Error('more follows its end');
  } finally {
    inflater.destroy();
  }
}

export async function inflate(source: ByteSource, aheadBytes = 0): Promise<Chunks> {
  if (isNode) return inflatedByNode(source, aheadBytes);
  const chunks = chunksFromSource(source);
  const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
    const { done, value } = await chunks.next();
    return done ? controller.close() : controller.enqueue(value);
  };
  const inflated = new ReadableStream({ pull }).pipeThrough(new DecompressionStream('gzip'));
  return iterableFrom<Uint8Array>(inflated);
}

/** Its decoder takes a whole block in one step, which is short only if the file is. */
export async function unpackBzip2(packed: ByteSource): Promise<Chunks> {
  const [head, source] = await peek(packed, SHORT_BZIP2_BYTES);
  return head.length < SHORT_BZIP2_BYTES
    ? (await import('./bzip2.js')).bzip2Blocks(source)
    : (await import('../thread/unpack.js')).unpackBzip2OnThread(source);
}

const COMPRESSIONS: Compression[] = [
  { name: 'gzip', isStart: (head) => startsWith(head, 0x1f, 0x8b), unpack: inflate },
  {
    name: 'zstd',
    isStart: (head) =>
      startsWith(head, 0x28, 0xb5, 0x2f, 0xfd) ||
      (head[0] >> 4 === 5 && startsWith(head.subarray(1), 0x2a, 0x4d, 0x18)),
    unpack: async (source) => (await import('./zstd.js')).unpackZstd(source),
  },
  {
    name: 'bzip2',
    // The level is followed by a block, or by the end of an empty stream.
    isStart: (head) =>
      startsWith(head, 0x42, 0x5a, 0x68) &&
      [
        [0x31, 0x41, 0x59, 0x26],
        [0x17, 0x72, 0x45, 0x38],
      ].some((magic) => startsWith(head.subarray(4), ...magic)),
    unpack: unpackBzip2,
  },
];

export function compressionOf(head: Uint8Array): Compression | undefined {
  return COMPRESSIONS.find(({ isStart }) => isStart(head));
}

/** Puts a failure to unpack in plain words. */
export function damage(what: string, file: string, cause: unknown): TrigonError {
  if (cause instanceof TrigonError) return cause;
  const isCut =
    cause instanceof EndsEarly || (cause as NodeJS.ErrnoException)?.code === 'Z_BUF_ERROR';
  const how = isCut ? 'ends early; the file is truncated' : `is damaged (${reasonOf(cause)})`;
  return new TrigonError('BAD_DATA', `the ${what} ${how}`, { file, cause });
}

/** Passes unpacked chunks on until they are too many for the bytes that they came from. */
export async function* bounded(
  what: string,
  file: string,
  packedBytes: () => number,
  unpack: () => Promise<Chunks>,
): Chunks {
  let unpacked = 0;
  try {
    for await (const chunk of await unpack()) {
      unpacked += chunk.length;
      if (unpacked > ALLOWANCE_BYTES && unpacked > MAX_RATIO * packedBytes()) {
        const message = `the ${what} expands more than ${MAX_RATIO}-fold; if that is meant, unpack it first`;
        throw new TrigonError('LIMIT', message, { file });
      }
      yield chunk;
    }
  } catch (error) {
    throw damage(what, file, error);
  }
}

/** `storedBytes` tells how much of the file itself has been read, so that layers share the limit. */
export function decompress(
  { name, unpack }: Compression,
  source: ByteSource,
  { file, storedBytes, aheadBytes }: { file: string; storedBytes(): number; aheadBytes?: number },
): ByteSource {
  const chunks = bounded(`${name} stream`, file, storedBytes, () => unpack(source, aheadBytes));
  return sourceFromChunks(chunks, () => source.close());
}
