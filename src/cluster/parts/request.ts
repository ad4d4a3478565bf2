// Whether a count can be made in parts, and with what memory and folder.

import { statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { warn } from '../../common/warn.js';
import { type OutOfMemory, TrigonError } from '../../errors.js';
import { regularFilesOf } from '../../io/file.js';
import { openInput } from '../../io/input.js';
import type { RunOptions } from '../../options.js';
import { hasLabels } from '../../pattern/conditions.js';
import { isAboutArcs, overviewOf } from '../../question/load.js';
import { atLeastUsable, budgetFor } from '../../runtime/budget.js';
import { sum } from '../../runtime/job.js';
import { memoryLimit } from '../../runtime/limits.js';
import { now } from '../../runtime/platform.js';
import { Workspace } from '../../runtime/workspace.js';
import type { Source } from '../../types.js';
import { askedFrom } from '../asked.js';
import type { Coordinator } from '../coordinator.js';
import type { Executor } from '../task.js';
import type { Totals, TotalsRequest } from '../totals-request.js';
import { limitGarbage } from './garbage.js';
import { hasEdgelessVertex, keepsLines } from './goal.js';
import { type Counted, countInParts } from './rounds.js';
import { withScratchFolder } from './scratch.js';
import type { Goal } from './tasks.js';
import { type VertexRow, vertexRowsIn } from './vertex-rows.js';

/** Without a limit of the user's or the host's, parts get the engine's 4 GiB, with Node beside it. */
const MOST_USEFUL_BYTES = 5 * 2 ** 30;

/** A cluster gets about so many ranges of plain text, within these sizes. */
const RANGES = 32;
const LEAST_RANGE_BYTES = 128 << 20;
const MOST_RANGE_BYTES = 1 << 30;

/** Files of up to this share of a limit are likely to fit it. */
const SMALL_SHARE = 1 / 16;

async function isSnapshot(source: Source): Promise<boolean> {
  const [file] = (await regularFilesOf(source)) ?? [];
  if (!file) return false;
  const input = await openInput(file, {});
  input.close();
  return input.binaryFormat === 'trigon';
}

/** Infinity if some input is a stream. */
async function storedBytes({ input: { source, read } }: TotalsRequest): Promise<number> {
  let bytes = 0;
  for (const each of [source, read.labels, read.vertices]) {
    const files = each === undefined ? [] : await regularFilesOf(each as Source);
    bytes += files ? sum(files.map((file) => statSync(file).size)) : Infinity;
  }
  return bytes;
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
  if (hasEdgelessVertex(patterns[0]))
    return 'a task sees only the vertices that have an edge in it';
  return (await isSnapshot(input.source)) ? 'a snapshot is read whole' : undefined;
}

const goalOf = ({ input, patterns, per }: TotalsRequest): Goal => ({
  asked: askedFrom(patterns[0]),
  per,
  directed: isAboutArcs(input, patterns),
});

/**
 * Under a limit parts come first, since a stream can be read only once. But small files are tried whole
 * if more than their edges is asked for, since more can then be said of what looks wrong.
 */
export async function startsInParts(request: TotalsRequest): Promise<boolean> {
  if (await obstacleToParts(request)) return false;
  const {
    input,
    patterns: [{ pattern }],
    resources: { maxMemory = 0, cluster },
  } = request;
  const isPlain = !keepsLines(goalOf(request)) && !input.read.vertices && !hasLabels(pattern);
  return cluster !== undefined || isPlain || (await storedBytes(request)) > SMALL_SHARE * maxMemory;
}

/** Throws unless parts can follow an attempt on the whole graph. */
export async function checkSecondTry(request: TotalsRequest, overflow: OutOfMemory): Promise<void> {
  const obstacle = await obstacleToParts(request);
  if (!obstacle && (await storedBytes(request)) < Infinity) return;
  const reason = obstacle
    ? `it cannot be counted in parts, since ${obstacle}`
    : 'with --max-memory a stream is counted in parts';
  throw new TrigonError('LIMIT', `${overflow.message}; ${reason}`);
}

/** The vertices in input order, each with its count. */
export interface VertexRows extends Omit<Counted['runs'], 'names'> {
  batches: Iterable<VertexRow[]>;
}

/** The rows last until `use` is done. */
export async function withCountInParts<Result>(
  request: TotalsRequest,
  options: RunOptions,
  coordinator: Coordinator | undefined,
  use: (found: Totals, rows: VertexRows) => Promise<Result>,
): Promise<Result> {
  const { input, resources } = request;
  const { maxMemory = atLeastUsable(Math.min(memoryLimit(), MOST_USEFUL_BYTES)), tempDir } =
    resources;
  const { tuning, threads } = budgetFor(maxMemory, options);
  limitGarbage(maxMemory);
  // Workers must see the parts, as they are expected to see the files.
  const [file = '.'] = (await regularFilesOf(input.source)) ?? [];
  const scratch = resolve(tempDir ?? (coordinator ? dirname(file) : tmpdir()));
  const executor: Executor | undefined =
    coordinator && ((tasks, phase) => coordinator.run(tasks, options, phase));
  const even = Math.ceil((await storedBytes(request)) / RANGES);
  const rangeBytes = coordinator && Math.min(MOST_RANGE_BYTES, Math.max(LEAST_RANGE_BYTES, even));
  const goal = goalOf(request);
  return withScratchFolder(scratch, async (folder) => {
    const start = now();
    const settings = { ...options, threads, folder, maxMemory, executor, rangeBytes };
    const { count, size, origin, notes, warnings, cut, runs } = await countInParts(
      new Workspace(tuning),
      input,
      goal,
      settings,
    );
    const { load, index } = origin.seconds;
    const seconds = { load, index, count: (now() - start) / 1000 - load - index };
    const overview = overviewOf(
      input.source,
      { size, noun: goal.directed ? 'arc' : 'edge', origin, notes },
      options,
    );
    for (const warning of warnings) warn(options, warning);
    const found = { ...overview, totals: [{ count, seconds }], cut, resumed: coordinator?.resumed };
    return use(found, { ...runs, batches: vertexRowsIn(folder, runs.names) });
  });
}
