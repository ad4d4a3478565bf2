// What a container or a batch system allows this process. Each limit is Infinity where there is
// none, or where it cannot be read.

import { builtin, isNode } from './platform.js';

type Read = (path: string) => string;

/** Without it, Node reserves 10 GiB of addresses for each memory, to spare its code the bounds checks. */
export const BOUNDS_CHECKS_FLAG = '--disable-wasm-trap-handler';

function readSystemFile(path: string): string {
  if (!isNode || process.platform !== 'linux') return '';
  const fs = builtin('node:fs');
  try {
    return fs.existsSync(path) ? fs.readFileSync(path, 'utf8') : '';
  } catch {
    return '';
  }
}

const orNone = (limit: number): number => (limit > 0 ? limit : Infinity);

function once(measure: () => number): () => number {
  let value: number | undefined;
  return () => (value ??= measure());
}

/** The cores' worth of time that its control group, or one above that, may use. */
export function cpuQuota(read: Read): number {
  const groups = read('/proc/self/cgroup');
  const older = /^\d+:(?:\w+,)*cpu(?:,\w+)*:(.*)/m.exec(groups);
  const group = (older ?? /^0::(.*)/m.exec(groups))?.[1];
  const names = group?.replace(/\/$/, '').split('/') ?? [];
  const quotas = names.map((_, depth) => {
    const folder = `/sys/fs/cgroup${older ? '/cpu' : ''}${names.slice(0, depth + 1).join('/')}`;
    const [quota, period] = older
      ? ['quota', 'period'].map((name) => read(`${folder}/cpu.cfs_${name}_us`))
      : read(`${folder}/cpu.max`).split(' ');
    return orNone(Number(quota) / Number(period));
  });
  return Math.min(...quotas);
}

/** Node 20 heeds which cores a process may run on, but not a quota. */
export const availableCores = once(() => {
  if (!isNode) return globalThis.navigator?.hardwareConcurrency ?? 1;
  return Math.min(builtin('node:os').availableParallelism(), Math.ceil(cpuQuota(readSystemFile)));
});

export const memoryLimit = once(() => orNone(isNode ? process.constrainedMemory() : 0));

/** As `ulimit -v` sets it, in bytes. */
export const addressLimit = once(() =>
  orNone(Number(/^Max address space +(\d+)/m.exec(readSystemFile('/proc/self/limits'))?.[1])),
);

export function addressesLeft(): number {
  if (addressLimit() === Infinity) return Infinity;
  const kibibytes = /^VmSize:\s+(\d+)/m.exec(readSystemFile('/proc/self/status'))?.[1];
  return addressLimit() - 1024 * Number(kibibytes ?? 0);
}

/** The addresses that a thread's stack, code and heaps take, and those kept for the running ones. */
const THREAD_ADDRESSES = 256 * 2 ** 20;
const SPARE_ADDRESSES = 256 * 2 ** 20;

/** A thread that finds too few addresses ends the whole process. */
export function roomForThreads(): number {
  return Math.max(0, Math.floor((addressesLeft() - SPARE_ADDRESSES) / THREAD_ADDRESSES));
}
