// What follows the join: each stage filters, groups, works out its items, sorts and cuts.

import { throwIfAborted } from '../../errors.js';
import type { RunOptions } from '../../options.js';
import { inputsOf, wantedBy } from '../../plan/rows/sink.js';
import type { Keeper } from '../../query/expression/aggregates.js';
import { order as compareData, orderOfLists } from '../../query/expression/datum.js';
import {
  type Evaluator,
  evaluatorOf,
  type Row,
  resultsOf,
} from '../../query/expression/evaluate.js';
import { applied, constant, type Expression } from '../../query/expression/expression.js';
import type { Grouping, Stage } from '../../query/statement.js';
import { perform } from '../../runtime/perform.js';
import { isTurnOver, shareEventLoop } from '../../runtime/run.js';
import { mapped, sortedIndexes } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';
import { type Counted, type Gathered, Groups } from './groups.js';

/** Short enough to be dealt with between two pauses. */
export const BATCH_ROWS = 512;

export type Batches<Item> = AsyncIterable<Item[]>;

export interface Setting extends RunOptions {
  space: Workspace;
  keep: Keeper;
  /** Hears the sort keys of the last row that the first stage wants, whenever that gets better. */
  onLast(keys: Row): void;
}

export async function* inBatches<Item>(
  items: Iterable<Item>,
  { signal }: RunOptions,
): AsyncGenerator<Item[]> {
  let batch: Item[] = [];
  for (const item of items) {
    if (batch.push(item) < BATCH_ROWS) continue;
    yield batch;
    batch = [];
    if (isTurnOver()) await shareEventLoop();
    throwIfAborted(signal);
  }
  if (batch.length > 0) yield batch;
}

export function testOf(
  conditions: readonly Expression[],
  inputs?: readonly Expression[],
): Evaluator {
  return evaluatorOf(applied('AND', constant(true), ...conditions), inputs);
}

async function* filtered(batches: Batches<Counted>, conditions: Expression[]): Batches<Counted> {
  const holds = testOf(conditions);
  for await (const batch of batches) yield batch.filter(({ row }) => holds(row));
}

/** Groups that come whole are passed on at once, and so take no memory. */
async function* grouped(
  batches: Batches<Counted | Gathered>,
  stage: Stage,
  inputs: readonly Expression[] | undefined,
  setting: Setting,
): Batches<Counted> {
  const groups = new Groups(stage.grouping as Grouping, setting.keep, inputs);
  const wanted = wantedBy(stage);
  for await (const batch of batches) {
    if ((batch[0] as Gathered | undefined)?.isWhole)
      yield (batch as Gathered[]).map((item) => groups.rowOfWhole(item));
    else for (const item of batch) if (groups.size < wanted) groups.add(item);
    if (groups.size >= wanted) break;
  }
  yield* inBatches(groups.rows(), setting);
}

async function* projected(batches: Batches<Counted>, items: Evaluator[]): Batches<Counted> {
  for await (const batch of batches)
    yield batch.map(({ row, times }) => ({ row: resultsOf(items, row), times }));
}

/** Ties go by the other items, so that the order owes nothing to the plan. Under a limit only the best rows are kept. */
async function* sorted(
  batches: Batches<Counted>,
  { order, skip, limit, items }: Stage,
  setting: Setting,
  tells: boolean,
): Batches<Counted> {
  const compare = ({ row: left }: Counted, { row: right }: Counted): number => {
    for (let at = 0; at < order.length; at++) {
      const { item, isDescending } = order[at];
      const sign = compareData(left[item], right[item]);
      if (sign !== 0) return isDescending ? -sign : sign;
    }
    return orderOfLists(left, right);
  };
  const wanted = skip + limit;
  let best: Counted[] = [];
  let last: Counted | undefined;
  let mostHeld = 0;
  function* sort() {
    const places = yield* sortedIndexes(best.length, (left, right) =>
      compare(best[left], best[right]),
    );
    best = yield* mapped([...places.subarray(0, wanted)], (place) => best[place]);
  }
  for await (const batch of batches) {
    for (const item of batch) {
      if (last && compare(item, last) >= 0) continue;
      if (best.push(item) > mostHeld) setting.keep(1 + items.length, item.row[0]);
      mostHeld = Math.max(mostHeld, best.length);
    }
    if (best.length < 2 * wanted) continue;
    await perform(setting.space, sort(), setting);
    last = best[wanted - 1];
    const { row } = last;
    if (tells) setting.onLast(order.map(({ item }) => row[item]));
  }
  await perform(setting.space, sort(), setting);
  yield* inBatches(best, setting);
}

async function* cut(batches: Batches<Counted>, { skip, limit }: Stage): Batches<Counted> {
  let toSkip = BigInt(skip);
  let left = limit === Infinity ? undefined : BigInt(limit);
  const least = (count: bigint, other = count): bigint => (other < count ? other : count);
  for await (const batch of batches) {
    const kept: Counted[] = [];
    for (const { row, times: all } of batch) {
      const skipped = least(all, toSkip);
      const times = least(all - skipped, left);
      toSkip -= skipped;
      if (left !== undefined) left -= times;
      if (times > 0n) kept.push({ row, times });
    }
    yield kept;
    if (left === 0n) return;
  }
}

async function* nothing(): Batches<Counted> {}

function through(
  stage: Stage,
  given: Batches<Counted | Gathered>,
  setting: Setting,
  { isFirst, sorts }: { isFirst: boolean; sorts: boolean },
): Batches<Counted> {
  const { conditions, grouping, items, limit } = stage;
  if (limit === 0) return nothing();
  const inputs = isFirst ? inputsOf(stage) : undefined;
  // The join has checked the first stage's conditions, and gathers only for one that groups.
  let batches = given as Batches<Counted>;
  if (!isFirst && conditions.length > 0) batches = filtered(batches, conditions);
  if (grouping) batches = grouped(batches, stage, inputs, setting);
  batches = projected(
    batches,
    items.map((item) => evaluatorOf(item, inputs)),
  );
  if (sorts) batches = sorted(batches, stage, setting, isFirst);
  return cuts(stage) ? cut(batches, stage) : batches;
}

const cuts = ({ skip, limit }: Stage): boolean => skip > 0 || limit < Infinity;

/**
 * Threads find groups in no order of their own, so those are sorted: by the first stage that sorts
 * anyway, or after which their order could show.
 */
function stageToSortGroups(stages: readonly Stage[]): Stage | undefined {
  const collects = ({ grouping }: Stage) =>
    grouping?.aggregates.some(({ name }) => name === 'collect');
  if (!stages[0].grouping) return undefined;
  return stages.find(
    (stage, at) =>
      stage.order.length > 0 || cuts(stage) || !stages[at + 1] || collects(stages[at + 1]),
  );
}

export function throughStages(
  stages: readonly Stage[],
  matches: Batches<Counted | Gathered>,
  setting: Setting,
): Batches<Counted> {
  const sorter = stageToSortGroups(stages);
  return stages.reduce(
    (batches, stage, at) =>
      through(stage, batches, setting, {
        isFirst: at === 0,
        sorts: stage.order.length > 0 || stage === sorter,
      }),
    matches as Batches<Counted>,
  );
}

function* repeated(batch: Counted[]): Generator<Row> {
  for (const { row, times } of batch) for (let left = Number(times); left > 0; left--) yield row;
}

/** Each row as often as it counts. */
export async function* rowsIn(
  batches: Batches<Counted>,
  options: RunOptions,
): AsyncGenerator<Row[], void> {
  for await (const batch of batches) yield* inBatches(repeated(batch), options);
}
