import { basename, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { LIBRARY, TRIGON } from './inputs.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const LOCAL_CLUSTER = fileURLToPath(new URL('local-cluster.js', import.meta.url));

export const IDLE_NODE = {
  prepare: () => ({ command: [process.execPath, '-e', 0], isOurs: true }),
};

/** A run of our command with --json. `args` is called only if the case is wanted. */
export function trigon(args, threads, { withIndex, ...extra } = {}) {
  const read = (stdout) => {
    const { count, cliques, seconds } = JSON.parse(stdout);
    // Sizes 1 and 2 depend on how a program treats isolated vertices.
    const total =
      count ??
      Object.values(cliques)
        .slice(2)
        .reduce((sum, part) => sum + BigInt(part), 0n);
    return { count: String(total), counting: seconds.count + (withIndex ? seconds.index : 0) };
  };
  return {
    prepare: () => ({
      command: [...TRIGON, ...args(), '--json', '--threads', threads],
      read,
      isOurs: true,
      ...extra,
    }),
  };
}

/** What a script prints of its result and of the time that it took. */
export const PRINTED = { count: /total (\d+)/, counting: /seconds (\S+)/ };

/** A run of a module's source that uses our library. */
export function script(source, args, patterns = PRINTED) {
  return peer(
    undefined,
    () => [process.execPath, '--input-type=module', '-e', source, ...args()],
    patterns,
  );
}

/** A peer that the flag `needs` points at, with the patterns that find its count and its time. */
export function peer(needs, command, patterns) {
  const read = (stdout) => ({
    count:
      patterns.count instanceof RegExp ? stdout.match(patterns.count)[1] : patterns.count?.(stdout),
    counting:
      patterns.counting instanceof RegExp
        ? Number(stdout.match(patterns.counting)[1])
        : patterns.counting?.(stdout),
  });
  return { needs, prepare: () => ({ command: command(), read }) };
}

/**
 * Each run of our command or library again, by the Trigon in another folder. Like a peer, it may be
 * stopped.
 */
export function withOtherBuild(contenders, folder) {
  const library = pathToFileURL(resolve(folder, 'dist/index.js')).href;
  const isProgram = (word) => word === TRIGON[1] || word === LOCAL_CLUSTER;
  const inOther = (word) =>
    isProgram(word)
      ? resolve(folder, relative(ROOT, word))
      : String(word).replace(LIBRARY, () => library);
  const namesThisBuild = (word) => isProgram(word) || String(word).includes(LIBRARY);
  const again = Object.entries(contenders)
    .filter(([, { command }]) => command.some(namesThisBuild))
    .map(([label, contender]) => {
      const command = contender.command.map(inOther);
      return [
        `other ${label} (${basename(folder)})`,
        { ...contender, command, isOurs: false, mayRefuse: true },
      ];
    });
  return Object.fromEntries(again);
}
