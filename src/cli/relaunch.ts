// Under `ulimit -v` the engine needs a flag that Node takes only as it starts.

import { addressLimit, BOUNDS_CHECKS_FLAG } from '../runtime/limits.js';
import { builtin } from '../runtime/platform.js';

/** Enough for the several memories that a command may have at once, and for its threads. */
const AMPLE_BYTES = 64 * 2 ** 30;

export function needsRelaunch(): boolean {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS ?? ''];
  return addressLimit() < AMPLE_BYTES && !flags.some((flag) => flag.includes(BOUNDS_CHECKS_FLAG));
}

/** The standard streams, and the descriptors that a shell's `<(…)` has named in the arguments. */
function descriptorsOf(args: string[]): (number | 'ignore')[] {
  const named = args.flatMap(
    (word) => /\/(?:dev|proc\/self)\/fd\/(\d{1,3})$/.exec(word)?.[1] ?? [],
  );
  const kept = [0, 1, 2, ...named.map(Number)];
  return Array.from({ length: Math.max(...kept) + 1 }, (_, at) =>
    kept.includes(at) ? at : 'ignore',
  );
}

/** Runs the same command with the flag, and ends as that does. Resolves only if it cannot start. */
export function relaunch(): Promise<unknown> {
  const args = [BOUNDS_CHECKS_FLAG, ...process.execArgv, __filename, ...process.argv.slice(2)];
  return new Promise((resolve) => {
    const { spawn } = builtin('node:child_process');
    const child = spawn(process.execPath, args, { stdio: descriptorsOf(args) });
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
      process.on(signal, () => child.kill(signal));
    child.on('error', resolve).on('exit', (status, signal) => {
      process.exit(signal ? 128 + builtin('node:os').constants.signals[signal] : status);
    });
  }).catch(() => {});
}
