// Decides where the totals of some patterns are counted: in this process or on a cluster, and on
// the whole graph or in parts. What lies beyond this process's memory is loaded only when needed.

import { warn } from '../common/warn.js';
import { OutOfMemory } from '../errors.js';
import type { RunOptions } from '../options.js';
import { loadForPatterns } from '../question/load.js';
import { type Total, timedCount } from '../question/question.js';
import { budgetFor } from '../runtime/budget.js';
import { Workspace } from '../runtime/workspace.js';
import type { Coordinator } from './coordinator.js';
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
  return { ...overview, totals };
}

/** Under a limit parts come first, since a stream can be read only once. */
async function countWhereItFits(
  request: TotalsRequest,
  options: RunOptions,
  coordinator: Coordinator | undefined,
): Promise<Totals> {
  const parts = () => import('./parts-totals.js');
  const { maxMemory } = request.resources;
  if (!maxMemory || (await (await parts()).obstacleToParts(request))) {
    const space = new Workspace(maxMemory ? budgetFor(maxMemory, options).tuning : undefined);
    try {
      return await countWhole(space, request, options, coordinator);
    } catch (error) {
      if (!(error instanceof OutOfMemory)) throw error;
      await (await parts()).checkSecondTry(request, error);
      // The parts then take the same memory, and not as much again.
      space.dispose();
    }
  }
  return (await parts()).countTotalInParts(request, options, coordinator);
}

export async function countTotals(request: TotalsRequest, run: RunOptions): Promise<Totals> {
  const { maxMemory, cluster } = request.resources;
  const options =
    maxMemory === undefined ? run : { ...run, threads: budgetFor(maxMemory, run).threads };
  if (cluster === undefined) return countWhereItFits(request, options, undefined);
  const { Coordinator } = await import('./coordinator.js');
  const coordinator = await Coordinator.open(cluster, (text) => warn(options, text));
  try {
    const totals = await countWhereItFits(request, options, coordinator);
    return { ...totals, resumed: coordinator.resumed };
  } finally {
    coordinator.close();
  }
}
