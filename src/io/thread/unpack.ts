// Has the reader thread unpack bzip2. Where there is no thread, that is done in place.

import type { ByteSource, Chunks } from '../bytes.js';
import { type Connection, connectToReaderThread } from './connection.js';

async function* unpackedBy({ calls, end }: Connection): Chunks {
  try {
    for (let chunk = await calls.unpackBzip2(); chunk; chunk = await calls.unpackBzip2())
      yield chunk;
  } finally {
    end();
  }
}

export async function unpackBzip2OnThread(source: ByteSource): Promise<Chunks> {
  const connection = await connectToReaderThread(source, {});
  return connection
    ? unpackedBy(connection)
    : (await import('../unpack/bzip2.js')).bzip2Blocks(source);
}
