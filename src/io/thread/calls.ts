// What the reader thread and its caller ask of each other. Each source has a port of its own.

import type { MessagePort } from 'node:worker_threads';
import { type BirpcReturn, createBirpc } from 'birpc';
import { OutOfMemory, TrigonError } from '../../errors.js';
import type { Progress } from '../../options.js';
import { EndsEarly } from '../bytes.js';
import { BadLine } from '../notes.js';
import type { ReadAnswer, ReadRequest } from './messages.js';

export interface CallerCalls {
  /** The next bytes of the source, or none at its end. */
  read(most: number): Promise<Uint8Array>;
  readAt(position: number, most: number): Promise<Uint8Array>;
  report(progress: Progress): Promise<void>;
}

export interface ThreadCalls {
  /** Returns once the thread has started. */
  greet(): Promise<void>;
  readGraph(request: ReadRequest): Promise<ReadAnswer>;
  /** The next bytes of the source as bzip2 unpacks it, or undefined at its end. */
  unpackBzip2(): Promise<Uint8Array | undefined>;
}

/** The classes that callers tell apart, each before its base. A message would lose them. */
const ERROR_CLASSES = [BadLine, OutOfMemory, TrigonError, EndsEarly];

/** birpc has a failed call's error in `e`. */
interface Message {
  e?: object;
}

function withPlainError(message: Message): Message {
  if (!message.e) return message;
  const { name, message: text, code, file, line } = message.e as TrigonError;
  const kind = ERROR_CLASSES.findIndex((each) => message.e instanceof each);
  return { ...message, e: { kind, text, fields: { name, code, file, line } } };
}

function withRealError(message: Message): Message {
  if (!message.e) return message;
  const { kind, text, fields } = message.e as { kind: number; text: string; fields: object };
  const error = Reflect.construct(Error, [text], ERROR_CLASSES[kind] ?? Error);
  return { ...message, e: Object.assign(error, fields) };
}

function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

/** A typed array in an argument or a result moves to the other side, so it must be its buffer's only user. */
export function callsOver<Theirs extends object, Ours extends object>(
  port: MessagePort,
  ours: Ours,
): BirpcReturn<Theirs, Ours> {
  return createBirpc<Theirs, Ours>(ours, {
    post: (message) => port.postMessage(message, buffersIn(message)),
    on: (listener) => void port.on('message', listener),
    serialize: withPlainError,
    deserialize: withRealError,
    timeout: -1,
  });
}
