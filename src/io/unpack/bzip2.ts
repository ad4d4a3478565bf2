// Drives the decoder of unbzip2-stream a block at a time. Its own stream would need Node's, and
// would unpack without a pause whatever it holds. These files are private to the package, so
// package.json pins its version.

// @ts-expect-error The package has no types.
import bitIterator from 'unbzip2-stream/lib/bit_iterator.js';
// @ts-expect-error The package has no types.
import decoder from 'unbzip2-stream/lib/bzip2.js';
import { type ByteSource, type Chunks, chunksFromSource, EndsEarly } from '../bytes.js';

const LEVEL_BYTES = 100_000;

/** More than any block takes, packed. */
const AHEAD_BYTES = 2 << 20;

export async function* bzip2Blocks(source: ByteSource): Chunks {
  const chunks = chunksFromSource(source);
  const queue = [] as Uint8Array[];
  let received = 0;
  const readAhead = async (used: number): Promise<boolean> => {
    while (received - used < AHEAD_BYTES) {
      const { done, value } = await chunks.next();
      if (done) break;
      queue.push(value);
      received += value.length;
    }
    return received > used;
  };
  await readAhead(0);
  const bits = bitIterator(() => {
    if (queue.length === 0) throw new EndsEarly();
    return queue.shift();
  });
  // It keeps its tables in `this`, and another file may be read meanwhile.
  const own = Object.create(decoder);
  const work = new Int32Array(9 * LEVEL_BYTES);
  let bytes = new Uint8Array(LEVEL_BYTES);
  let length = 0;
  const write = (byte: number): void => {
    if (length === bytes.length) {
      const larger = new Uint8Array(2 * length);
      larger.set(bytes);
      bytes = larger;
    }
    bytes[length++] = byte;
  };
  // Parallel packers write several streams in a row.
  while (await readAhead(bits.bytesRead)) {
    const blockBytes = LEVEL_BYTES * own.header(bits);
    for (let checksum: number | null = 0; checksum !== null; length = 0) {
      await readAhead(bits.bytesRead);
      checksum = own.decompress(bits, write, work, blockBytes, checksum);
      yield bytes.subarray(0, length);
    }
  }
}
