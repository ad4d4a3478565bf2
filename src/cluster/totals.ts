// Decides where the totals of some patterns are counted: in this process or on a cluster, and on
// the whole graph or in parts. What lies beyond this process's memory is loaded only when needed.

import { warn } from '../common/warn.js';
import { OutOfMemory, TrigonError } from '../errors.js';
import type { RunOptions } from '../options.js';
import { loadForPatterns } from '../question/load.js';
import { type Total, timedCount } from '../question/question.js';
import { budgetFor } from '../runtime/budget.js';
import { Workspace } from '../runtime/workspace.js';
import type { Coordinator } from './coordinator.js';
import type { VertexRows } from './parts/request.js';
import type { Totals, TotalsRequest } from './totals-request.js';

async function countWhole(
  space: Workspace,
  request: TotalsRequest,
  options: RunOptions,
  coordinator: Coordinator | undefined,
): Promise<Totals> {
  const { input, patterns, algorithm } = request;
  const countOne = coordinator
    ? await (await import('./shard-tasks.js')).counterOn(coordinator, request)
    : timedCount;
  const loading = { ...options, space, isForTotals: true, algorithm: algorithm.algorithm };
  const { graph, questions, ...overview } = await loadForPatterns(input, patterns, loading);
  const totals: Total[] = [];
  for (const question of questions)
    totals.push(await countOne(question, overview.origin.seconds, { ...algorithm, ...options }));
  return { ...overview, totals, resumed: coordinator?.resumed };
}

/** Two ways to one result. */
export interface Ways<Result> {
  whole(
    space: Workspace,
    options: RunOptions,
    coordinator: Coordinator | undefined,
  ): Promise<Result>;
  fromParts(found: Totals, rows: VertexRows): Promise<Result>;
}

async function inWholeOrParts<Result>(
  request: TotalsRequest,
  options: RunOptions,
  coordinator: Coordinator | undefined,
  { whole, fromParts }: Ways<Result>,
): Promise<Result> {
  const parts = () => import('./parts/request.js');
  const { maxMemory } = request.resources;
  // Only totals have shards.
  const needsParts = coordinator && request.per;
  const obstacle = needsParts && (await (await parts()).obstacleToParts(request));
  if (obstacle)
    throw new TrigonError(
      'BAD_ARGUMENT',
      `a cluster counts for each vertex in parts, but ${obstacle}`,
    );
  if (!needsParts && !(maxMemory && (await (await parts()).startsInParts(request)))) {
    const space = new Workspace(maxMemory ? budgetFor(maxMemory, options).tuning : undefined);
    try {
      return await whole(space, options, coordinator);
    } catch (error) {
      if (!(error instanceof OutOfMemory)) throw error;
      await (await parts()).checkSecondTry(request, error);
      // The parts then take the same memory, and not as much again.
      space.dispose();
    }
  }
  return (await parts()).withCountInParts(request, options, coordinator, fromParts);
}

export async function whereItFits<Result>(
  request: TotalsRequest,
  run: RunOptions,
  ways: Ways<Result>,
): Promise<Result> {
  const { maxMemory, cluster } = request.resources;
  const options =
    maxMemory === undefined ? run : { ...run, threads: budgetFor(maxMemory, run).threads };
  if (cluster === undefined) return inWholeOrParts(request, options, undefined, ways);
  const { Coordinator } = await import('./coordinator.js');
  const coordinator = await Coordinator.open(cluster, (text) => warn(options, text));
  try {
    return await inWholeOrParts(request, options, coordinator, ways);
  } finally {
    coordinator.close();
  }
}

export const countTotals = (request: TotalsRequest, run: RunOptions): Promise<Totals> =>
  whereItFits(request, run, {
    whole: (space, options, coordinator) => countWhole(space, request, options, coordinator),
    fromParts: async (found) => found,
  });
