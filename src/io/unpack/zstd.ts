// zstddec is the reference decoder as WebAssembly, so it checks the checksums and bounds the window.

import { type ByteSource, type Chunks, chunksFromSource, EndsEarly } from '../bytes.js';

/** It reports no fault, but stalls. In sound data only an empty frame gives nothing. */
const MOST_STALLS = 1000;

export async function zstdDecoder(): Promise<import('zstddec/stream').ZSTDDecoder> {
  const decoder = new (await import('zstddec/stream')).ZSTDDecoder();
  await decoder.init();
  return decoder;
}

export async function* unpackZstd(source: ByteSource): Chunks {
  const chunks = chunksFromSource(source);
  let ahead = await chunks.next();
  let stalls = 0;
  let isTaken = false;
  // The decoder cannot wait for input, and takes at most one chunk for each piece that it gives.
  function* packed(): Generator<Uint8Array> {
    while (!ahead.done) {
      isTaken = true;
      stalls = 0;
      yield ahead.value;
    }
  }
  const pieces = (await zstdDecoder()).decodeStreaming(packed())[Symbol.iterator]();
  const nextPiece = (): IteratorResult<Uint8Array> => {
    try {
      return pieces.next();
    } catch (error) {
      throw ahead.done ? new EndsEarly() : error;
    }
  };
  for (let piece = nextPiece(); !piece.done; piece = nextPiece()) {
    stalls = piece.value.length > 0 ? 0 : stalls + 1;
    if (stalls > MOST_STALLS) throw new Error('or its window is larger than 128 MiB');
    yield piece.value;
    if (isTaken) [ahead, isTaken] = [await chunks.next(), false];
  }
}
