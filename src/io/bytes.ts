import { joined } from '../common/joined.js';
import { TrigonError } from '../errors.js';
import type { WebStream } from '../types.js';

/** Bytes that are read once, in order, into the caller's memory. */
export interface ByteSource {
  /** Reads at least one byte, or returns 0 at the end. */
  read(into: Uint8Array): Promise<number>;
  close(): void;
}

export interface RandomAccess {
  size: number;
  readAt(into: Uint8Array, position: number): Promise<number>;
}

/** Bytes, with the regular file that holds them as they are, if there is one. */
export interface Stored extends ByteSource {
  file?: RandomAccess;
}

/** Formats that are read from their end have to hold a stream whole. */
const MAX_HELD_BYTES = 512 << 20;

export async function randomAccessTo(source: Stored, name: string): Promise<RandomAccess> {
  if (source.file) return source.file;
  const message = `a stream in this format may have at most ${MAX_HELD_BYTES >> 20} MiB; pass a plain file`;
  const all = await readAll(
    source,
    MAX_HELD_BYTES,
    () => new TrigonError('LIMIT', message, { file: name }),
  );
  const readAt = async (into: Uint8Array, position: number): Promise<number> => {
    const part = all.subarray(position, position + into.length);
    into.set(part);
    return part.length;
  };
  return { size: all.length, readAt };
}

/** A copy of some bytes, which must lie within the file. */
export async function sliceOf(
  file: RandomAccess,
  start: number,
  end: number,
): Promise<Uint8Array<ArrayBuffer>> {
  if (!(start >= 0 && start <= end && end <= file.size))
    throw new RangeError('an offset lies outside the file');
  const bytes = new Uint8Array(end - start);
  await file.readAt(bytes, start);
  return bytes;
}

/** Reads until the buffer is full or the source ends, and returns the bytes read. */
export async function fill(source: ByteSource, into: Uint8Array): Promise<number> {
  let filled = 0;
  while (filled < into.length) {
    const count = await source.read(into.subarray(filled));
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

/** Safari's streams are not async iterable, so every web stream is read through its reader. */
export function iterableFrom<Chunk>(stream: WebStream<Chunk>): AsyncIterable<Chunk> {
  return {
    [Symbol.asyncIterator]() {
      const reader = stream.getReader();
      return {
        next: () => reader.read() as Promise<IteratorResult<Chunk>>,
        async return() {
          await reader.cancel().finally(() => reader.releaseLock());
          return { done: true, value: undefined };
        },
      };
    },
  };
}

export function sourceFromChunks(
  chunks: AsyncIterable<Uint8Array | string>,
  onClose?: () => void,
): ByteSource {
  const iterator = chunks[Symbol.asyncIterator]();
  let rest: Uint8Array = new Uint8Array(0);
  return {
    async read(into) {
      while (rest.length === 0) {
        const { done, value } = await iterator.next();
        if (done) return 0;
        rest = typeof value === 'string' ? new TextEncoder().encode(value) : value;
        if (!ArrayBuffer.isView(rest)) {
          throw new TrigonError('BAD_ARGUMENT', 'a stream must yield bytes or strings');
        }
      }
      const count = Math.min(rest.length, into.length);
      into.set(rest.subarray(0, count));
      rest = rest.subarray(count);
      return count;
    },
    close() {
      // Whatever made us close is the news, not a second failure on the way out.
      iterator.return?.().catch(() => {});
      onClose?.();
    },
  };
}

/** All that is left of a source, which may be at most `most` bytes. */
export async function readAll(
  source: ByteSource,
  most: number,
  tooLarge: () => Error,
): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunksFromSource(source)) {
    size += chunk.length;
    if (size > most) throw tooLarge();
    chunks.push(chunk);
  }
  return joined(Uint8Array, chunks);
}

export async function* chunksFromSource(
  source: ByteSource,
  bytes = 256 << 10,
): AsyncGenerator<Uint8Array> {
  for (;;) {
    const chunk = new Uint8Array(bytes);
    const count = await fill(source, chunk);
    if (count === 0) return;
    yield chunk.subarray(0, count);
  }
}

/** Looks at the first bytes. The returned source gives them again, from `skip(head)` on. */
export async function peek(
  source: ByteSource,
  bytes: number,
  skip: (head: Uint8Array) => number = () => 0,
): Promise<[head: Uint8Array, source: ByteSource]> {
  const buffer = new Uint8Array(bytes);
  const head = buffer.subarray(0, await fill(source, buffer));
  let rest = head.subarray(skip(head));
  const read = async (into: Uint8Array): Promise<number> => {
    if (rest.length === 0) return source.read(into);
    const count = Math.min(rest.length, into.length);
    into.set(rest.subarray(0, count));
    rest = rest.subarray(count);
    return count;
  };
  return [head, { read, close: () => source.close() }];
}

export type Chunks = AsyncIterable<Uint8Array>;

/** What an unpacker throws if its input stops too soon. */
export class EndsEarly extends Error {}
