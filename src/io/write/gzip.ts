import { finished } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { Chunks } from './contents.js';

export async function* gzipped(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const packed: Uint8Array[] = [];
  const packer = createGzip({ chunkSize: 1 << 18 }).on('data', (bytes) => packed.push(bytes));
  try {
    for await (const chunk of chunks) {
      // A chunk may be reused once the next is asked for.
      await new Promise((resolve) => packer.write(chunk, resolve));
      yield* packed.splice(0);
    }
    await finished(packer.end());
    yield* packed;
  } finally {
    packer.destroy();
  }
}
