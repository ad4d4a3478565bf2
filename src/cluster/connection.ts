import { setTimeout } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { TrigonError } from '../errors.js';
import { reasonOf } from '../io/io-error.js';
import { type Address, addressFrom } from './address.js';
import { TASK_VERSION } from './task.js';

/** Workers never see tasks of a layout that they do not know. */
export const QUEUE = `trigon-${TASK_VERSION}`;

const CONNECT_MS = 10_000;
const RECONNECT_MS = 500;

export interface Connection extends Omit<Address, 'url'> {
  bullmq: typeof import('bullmq');
  redis: Redis;
  /** What a queue or a worker takes. */
  options: { connection: Redis; skipVersionCheck: boolean };
}

export function refusal({ name }: Pick<Address, 'name'>, cause: unknown): TrigonError {
  return new TrigonError('IO', `Redis at ${name} refused a request: ${reasonOf(cause)}`, { cause });
}

async function loadLibraries() {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (cause) {
    const message =
      'a cluster needs two optional packages; install them with: npm install bullmq ioredis';
    throw new TrigonError('IO', message, { cause });
  }
}

/** Waits until the server has loaded its data. Returns false if the user may not ask for that. */
async function waitForData(redis: Redis): Promise<boolean> {
  for (; ; await setTimeout(RECONNECT_MS)) {
    const info = await redis.info('persistence').catch(() => undefined);
    if (!info?.includes('\nloading:1')) return info !== undefined;
  }
}

/** Tries what the queue will need, so that a server which cannot serve it is refused once. */
async function checkServer(redis: Redis, address: Address): Promise<void> {
  const { name, database } = address;
  try {
    // The client goes on in database 0 if it cannot have the one that it was given.
    if (database > 0) await redis.select(database);
    await redis.eval('return 0', 2, `bull:${QUEUE}:wait`, `bull:${QUEUE}:active`);
  } catch (cause) {
    const reason = reasonOf(cause);
    if (/^(CROSSSLOT|CLUSTERDOWN|MOVED)|cluster mode/.test(reason)) {
      const message = `Redis at ${name} is in cluster mode, which is not supported; one plain server is enough`;
      throw new TrigonError('IO', message, { cause });
    }
    if (!reason.includes('DB index')) throw refusal(address, cause);
    throw new TrigonError('IO', `Redis at ${name} has no database ${database}`, { cause });
  }
}

/** Fails if Redis does not answer now. Later losses are waited out, with a word to `warn`. */
export async function connect(text: string, warn: (text: string) => void): Promise<Connection> {
  const address = addressFrom(text);
  const { url, name, database } = address;
  const [bullmq, { Redis }] = await loadLibraries();
  let wasReady = false;
  let isLost = false;
  let reason = 'no answer';
  const redis = new Redis(url, {
    lazyConnect: true,
    enableReadyCheck: false,
    maxRetriesPerRequest: null,
    retryStrategy: () => (wasReady ? RECONNECT_MS : null),
  });
  redis.on('error', (error: NodeJS.ErrnoException) => {
    reason = error.code ?? error.message;
  });
  redis.on('ready', () => {
    isLost = false;
  });
  redis.on('reconnecting', () => {
    if (!isLost) warn(`Redis at ${name} is unreachable; waiting for it to come back`);
    isLost = true;
  });
  try {
    await Promise.race([
      redis.connect().catch(() => {}),
      setTimeout(CONNECT_MS, null, { ref: false }),
    ]);
    if (redis.status !== 'ready')
      throw new TrigonError('IO', `cannot reach Redis at ${name} (${reason})`);
    // Both libraries ask for INFO by default, which a user without @dangerous may not.
    const hasInfo = await waitForData(redis);
    await checkServer(redis, address);
    wasReady = true;
    redis.options.enableReadyCheck = hasInfo;
    return {
      bullmq,
      redis,
      name,
      database,
      options: { connection: redis, skipVersionCheck: !hasInfo },
    };
  } catch (error) {
    redis.disconnect();
    throw error;
  }
}
