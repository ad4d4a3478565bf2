// Whether a total can be counted in parts, and with what memory and folder.

import { tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import type { OutOfMemory } from '../errors.js';
import { TrigonError } from '../errors.js';
import { regularFilesOf } from '../io/file.js';
import { openInput } from '../io/input.js';
import { binaryFormatOf } from '../io/magic.js';
import type { RunOptions } from '../options.js';
import { overviewOf } from '../question/load.js';
import { atLeastUsable, budgetFor } from '../runtime/budget.js';
import { memoryLimit } from '../runtime/limits.js';
import { now } from '../runtime/platform.js';
import { Workspace } from '../runtime/workspace.js';
import type { Source } from '../types.js';
import type { Coordinator } from './coordinator.js';
import { countInParts, obstacleTo } from './partitions.js';
import { askedFrom, type Task } from './task.js';
import type { Totals, TotalsRequest } from './totals-request.js';

/** Without a limit of the user's or the host's, parts get the engine's 4 GiB, with Node beside it. */
const MOST_USEFUL_BYTES = 5 * 2 ** 30;

async function isSnapshot(source: Source): Promise<boolean> {
  const [file] = (await regularFilesOf(source)) ?? [];
  if (!file) return false;
  const input = await openInput(file, {});
  input.close();
  return binaryFormatOf(input.head) === 'trigon';
}

/** Why the request cannot be counted in parts, if it cannot. */
export async function obstacleToParts({
  input,
  patterns,
  algorithm: { algorithm = 'auto' },
}: TotalsRequest): Promise<string | undefined> {
  if (patterns.length > 1) return 'parts take one pattern at a time';
  if (patterns[0].timing) return 'parts keep no events';
  if (algorithm !== 'auto') return `${algorithm} needs the whole graph`;
  if (input.hypergraph) return 'parts keep no hyperedges';
  if (input.directed) return 'parts keep no directions';
  if (input.read.labels !== undefined) return 'parts keep no labels';
  if (input.read.vertices !== undefined) return 'parts keep no attributes';
  if (await isSnapshot(input.source)) return 'a snapshot is read whole';
  return obstacleTo(patterns[0]);
}

/** Throws unless parts can follow an attempt on the whole graph. */
export async function checkSecondTry(request: TotalsRequest, overflow: OutOfMemory): Promise<void> {
  const obstacle = await obstacleToParts(request);
  if (!obstacle && (await regularFilesOf(request.input.source))) return;
  const reason = obstacle
    ? `it cannot be counted in parts, since ${obstacle}`
    : 'with --max-memory a stream is counted in parts';
  throw new TrigonError('LIMIT', `${overflow.message}; ${reason}`);
}

export async function countTotalInParts(
  { input: { source, read }, patterns: [pattern], resources }: TotalsRequest,
  options: RunOptions,
  coordinator: Coordinator | undefined,
): Promise<Totals> {
  const { maxMemory = atLeastUsable(Math.min(memoryLimit(), MOST_USEFUL_BYTES)), tempDir } =
    resources;
  const { tuning, threads } = budgetFor(maxMemory, options);
  // Workers must see the parts, as they are expected to see the file.
  const beside = typeof source === 'string' ? dirname(source) : '.';
  const scratch = resolve(tempDir ?? (coordinator ? beside : tmpdir()));
  const executor = coordinator && ((tasks: Task[]) => coordinator.run(tasks, options));
  const start = now();
  const { count, size, origin, ...cut } = await countInParts(
    new Workspace(tuning),
    source,
    askedFrom(pattern),
    { ...read, ...options, threads, maxMemory, scratch, executor },
  );
  const { load, index } = origin.seconds;
  const seconds = { load, index, count: (now() - start) / 1000 - load - index };
  const overview = overviewOf(source, { size, noun: 'edge', origin }, options);
  return { ...overview, totals: [{ count, seconds }], cut };
}
