// What differs between Node and a browser. Node's modules are asked for at run time, so that a
// bundler finds nothing to shim.

import { TrigonError } from '../errors.js';

const node: NodeJS.Process | undefined =
  typeof globalThis.process?.getBuiltinModule === 'function' ? globalThis.process : undefined;

export const isNode = node !== undefined;

/** @internal Its type would make users need those of Node. */
export const builtin = ((name: string) => {
  if (node) return node.getBuiltinModule(name);
  throw new TrigonError('BAD_ARGUMENT', `this needs ${name}, which a browser does not have`);
}) as NodeJS.Process['getBuiltinModule'];

/** A page can share memory with its workers only if it is cross-origin isolated. */
export const canShareMemory = isNode || globalThis.crossOriginIsolated === true;

/** Milliseconds on a steady clock. Node's `performance` would have to be loaded first. */
export function now(): number {
  return node ? 1000 * node.uptime() : performance.now();
}

export function bytesFromBase64(text: string): Uint8Array<ArrayBuffer> {
  if (isNode) return builtin('node:buffer').Buffer.from(text, 'base64');
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** Resolves once waiting events have had their turn. A page's timers would add 4 ms each time. */
export function nextTurn(): Promise<unknown> {
  return new Promise((resolve) => {
    // Node may run the first immediate before it comes by the timers.
    if (isNode) return void setImmediate(() => setImmediate(resolve));
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(undefined);
  });
}

export interface Thread {
  post(message: unknown): void;
  terminate(): Promise<unknown>;
}

function failure(what: string, cause?: unknown): TrigonError {
  return new TrigonError('WORKER_FAILED', `a worker thread ${what}`, { cause });
}

/** A thread has not started, and so has done nothing that another could not do in its place. */
export class NoThread extends TrigonError {
  constructor(cause?: unknown) {
    super('WORKER_FAILED', 'a worker thread could not start', { cause });
  }
}

/** V8 would reserve 128 MiB or more for a thread's compiled JavaScript, of which a worker has little. */
const CODE_RANGE_MIB = 32;

type Listeners<Message> = [
  onMessage: (message: Message) => void,
  onEnd: (error: TrigonError) => void,
];

function startInNode<Message>(source: string, ...[onMessage, onEnd]: Listeners<Message>): Thread {
  const worker = new (builtin('node:worker_threads').Worker)(source, {
    eval: true,
    // The parent's flags, such as --input-type, would change how the source is read.
    execArgv: [],
    // A worker prints nothing, and piping that to the parent's streams would load those.
    stdout: true,
    stderr: true,
    resourceLimits: { codeRangeSizeMb: CODE_RANGE_MIB },
  })
    .on('message', onMessage)
    .on('error', (cause: NodeJS.ErrnoException) => {
      const hasRun = cause.code !== 'ERR_WORKER_INIT_FAILED';
      onEnd(hasRun ? failure(`failed: ${cause.message}`, cause) : new NoThread(cause));
    })
    .on('exit', (code) => onEnd(failure(`ended early with code ${code}`)));
  worker.unref();
  return { post: (message) => worker.postMessage(message), terminate: () => worker.terminate() };
}

function startInPage<Message>(source: string, ...[onMessage, onEnd]: Listeners<Message>): Thread {
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(url);
  URL.revokeObjectURL(url);
  worker.onmessage = ({ data }) => onMessage(data);
  // A script that was not allowed to load gives a plain event, without a message.
  worker.onerror = ({ message }) => onEnd(message ? failure(`failed: ${message}`) : new NoThread());
  return {
    post: (message) => worker.postMessage(message),
    terminate: async () => worker.terminate(),
  };
}

/**
 * Starts a thread on a script. It does not keep the process alive. Any end of it is reported, for
 * the caller to ignore if expected, and so is a failure to start.
 */
export function startThread<Message>(
  source: string,
  ...[onMessage, onEnd]: Listeners<Message>
): Thread {
  try {
    return (isNode ? startInNode : startInPage)(source, onMessage, onEnd);
  } catch (cause) {
    queueMicrotask(() => onEnd(new NoThread(cause)));
    return { post: () => {}, terminate: async () => {} };
  }
}

/** Inside a thread: listens to its parent, and returns the way to answer. */
export function serveParent<Message>(
  onMessage: (message: Message) => unknown,
): (answer: unknown, transfer?: ArrayBuffer[]) => void {
  if (isNode) {
    const port = builtin('node:worker_threads').parentPort?.on('message', onMessage);
    return (answer, transfer) => port?.postMessage(answer, transfer);
  }
  self.onmessage = ({ data }) => onMessage(data);
  // Otherwise the parent would never hear of a failure in an async function.
  self.onunhandledrejection = ({ reason }) => reportError(reason);
  return (answer, transfer) => self.postMessage(answer, { transfer });
}
