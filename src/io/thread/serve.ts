// The entry point of the reader thread. It gets a port for each source.

import { type MessagePort, parentPort } from 'node:worker_threads';
import { nameOptionsAsFlags } from '../../common/option-names.js';
import type { RunOptions } from '../../options.js';
import { performSync } from '../../runtime/perform.js';
import { Workspace } from '../../runtime/workspace.js';
import type { ByteSource } from '../bytes.js';
import { Reading } from '../formats/reading.js';
import { runReader } from '../formats/run-reader.js';
import { Input } from '../input.js';
import { type CallerCalls, callsOver, type ThreadCalls } from './calls.js';
import {
  adoptState,
  plainFromOutput,
  type ReadAnswer,
  type ReadRequest,
  stateOf,
} from './messages.js';

function copyInto(target: Uint8Array, bytes: Uint8Array): number {
  target.set(bytes);
  return bytes.length;
}

const sourceOf = (caller: CallerCalls): ByteSource => ({
  read: async (into) => copyInto(into, await caller.read(into.length)),
  close() {},
});

async function inputFor(caller: CallerCalls, request: ReadRequest): Promise<Input> {
  const { fileBytes: size } = request;
  const input = new Input(request.input.name, sourceOf(caller));
  const readAt = async (into: Uint8Array, position: number): Promise<number> =>
    copyInto(into, await caller.readAt(position, into.length));
  if (size !== undefined) input.file = { size, readAt };
  adoptState(input, request.state);
  await input.lookAhead(request.headBytes);
  return Object.assign(input, request.input);
}

async function readGraph(
  input: Input,
  { format, options, tuning, isCommand }: ReadRequest,
  run: RunOptions,
): Promise<ReadAnswer> {
  if (isCommand) nameOptionsAsFlags();
  const space = new Workspace(tuning);
  try {
    const reading = new Reading(space, input, { ...options, ...run });
    const output = await runReader(reading, format);
    const { rows, ...table } = reading.table ?? {};
    return {
      output: performSync(space, plainFromOutput(space, output)),
      state: stateOf(input),
      findings: Object.fromEntries(
        Object.entries(reading).filter(([, value]) => !/^(object|function)$/.test(typeof value)),
      ),
      table: rows && ({ ...table, sample: rows() } as ReadAnswer['table']),
    };
  } finally {
    space.dispose();
  }
}

parentPort?.on('message', (port: MessagePort) => {
  const unwanted = new AbortController();
  let unpacked: AsyncIterator<Uint8Array> | undefined;
  const caller: CallerCalls & { $close(): void } = callsOver<CallerCalls, ThreadCalls>(port, {
    async greet() {},
    readGraph: async (request) =>
      readGraph(await inputFor(caller, request), request, {
        threads: 1,
        signal: unwanted.signal,
        onProgress: (progress) => void caller.report(progress).catch(() => {}),
      }),
    async unpackBzip2() {
      const { bzip2Blocks } = await import('../unpack/bzip2.js');
      unpacked ??= bzip2Blocks(sourceOf(caller))[Symbol.asyncIterator]();
      // The decoder writes each block into the same array.
      return (await unpacked.next()).value?.slice();
    },
  });
  port.on('close', () => {
    unwanted.abort();
    caller.$close();
  });
});
