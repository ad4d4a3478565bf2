// The caller's side of the work that the reader thread does.

import { runsAsCommand } from '../../common/option-names.js';
import { perform } from '../../runtime/perform.js';
import type { ByteSource, Chunks } from '../bytes.js';
import type { Reading } from '../formats/reading.js';
import type { ReaderOutput } from '../formats/run-reader.js';
import { PLAIN_OPTIONS } from '../options.js';
import { type Connection, connectToReaderThread } from './connection.js';
import { adoptState, outputFromPlain, type ReadRequest, stateOf } from './messages.js';

const SENT_OPTIONS = [...PLAIN_OPTIONS, 'edgeAttributes', 'vertexAttributes'];

function requestFor(
  { space, input, options }: Reading,
  format: ReadRequest['format'],
): ReadRequest {
  const { name, innerName, firstLine, isSheet, isWhole, isCut, head, file } = input;
  return {
    format,
    // A list may be a framework's proxy, which no message can hold.
    options: JSON.parse(JSON.stringify(options, SENT_OPTIONS)),
    tuning: space.tuning,
    isCommand: runsAsCommand(),
    input: { name, innerName, firstLine, isSheet, isWhole, isCut },
    headBytes: head.length,
    fileBytes: file?.size,
    state: stateOf(input),
  };
}

/** Leaves the reading as `runReader` would. Gives nothing if there is no thread. */
export async function runReaderOnThread(
  reading: Reading,
  format: ReadRequest['format'],
): Promise<ReaderOutput | undefined> {
  const { space, input, options } = reading;
  const connection = await connectToReaderThread(input, options);
  if (!connection) return undefined;
  const request = requestFor(reading, format);
  const { output, state, findings, table } = await connection.calls
    .readGraph(request)
    .finally(connection.end);
  adoptState(input, state, request.state);
  Object.assign(reading, findings, { table: table && { ...table, rows: () => table.sample } });
  return perform(space, outputFromPlain(space, output), options);
}

async function* unpackedBy({ calls, end }: Connection): Chunks {
  try {
    for (let chunk = await calls.unpackBzip2(); chunk; chunk = await calls.unpackBzip2())
      yield chunk;
  } finally {
    end();
  }
}

/** Gives nothing if there is no thread. */
export async function unpackBzip2OnThread(source: ByteSource): Promise<Chunks | undefined> {
  const connection = await connectToReaderThread(source, {});
  return connection && unpackedBy(connection);
}
