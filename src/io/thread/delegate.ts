// Has the reader thread run a format's reader. Where there is no thread, that is done in place.

import { runsAsCommand } from '../../common/option-names.js';
import { perform } from '../../runtime/perform.js';
import type { Reading } from '../formats/reading.js';
import { type ReaderOutput, runReader } from '../formats/run-reader.js';
import { PLAIN_OPTIONS } from '../options.js';
import { connectToReaderThread } from './connection.js';
import { adoptState, outputFromPlain, type ReadRequest, stateOf } from './messages.js';

const SENT_OPTIONS = [
  ...PLAIN_OPTIONS,
  'edgeAttributes',
  'vertexAttributes',
  'time',
  'isTurned',
  'graphColumn',
];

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

/** Leaves the reading as `runReader` would. */
export async function runReaderOnThread(
  reading: Reading,
  format: ReadRequest['format'],
): Promise<ReaderOutput> {
  const { space, input, options } = reading;
  const connection = await connectToReaderThread(input, options, reading.turn);
  if (!connection) return runReader(reading, format);
  const request = requestFor(reading, format);
  const { output, state, findings, table } = await connection.calls
    .readGraph(request)
    .finally(connection.end);
  adoptState(input, state, request.state);
  Object.assign(reading, findings, { table: table && { ...table, rows: () => table.sample } });
  return perform(space, outputFromPlain(space, output), options);
}
