import { checkInteger } from '../errors.js';
import { balancedRanges } from '../relation/trie.js';
import { uses } from '../runtime/special-cases.js';
import type { Tuning } from '../runtime/tuning.js';

const MIN_TASKS = 16;
const MAX_TASKS = 2048;

/** In a plan's units of cost: long enough to hide what handing out a task takes. */
const TASK_COST = 500_000;
const MAX_PARTS = 256;
const MOST_PARTS_OF_VALUE = 16;

/** A root is shared out once it has as many children as this many tasks. */
const HUB_TASKS = 4;

const TASKS_PER_SHARD = 64;

const SEARCH_TASKS = 512;
const VALUES_PER_SEARCH = 64;

const SHORT_PASS_COST = 5e6;
const LONG_PASS_COST = 3e9;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** One of `count` shares of a count, from 1. */
export interface Shard {
  index: number;
  count: number;
}

/** What decides how a pass is cut into tasks. */
export interface Cutting {
  cost: number;
  tuning: Tuning;
  /** The roots to cover, if not all. */
  range?: [from: number, to: number];
  shard?: Shard;
  /** Whether the tasks must stay in the order of their roots. */
  isOrdered: boolean;
}

/** Shards must all cut alike, so no estimate has a say in their tasks. */
function taskCount({ cost, tuning, shard }: Cutting, values: number): number {
  if (shard) return Math.max(MAX_TASKS, TASKS_PER_SHARD * shard.count);
  const fewest = Math.min(MIN_TASKS, 1 + Math.floor(values / tuning.valuesPerTask));
  return Math.min(Math.max(Math.floor(cost / TASK_COST), fewest), MAX_TASKS);
}

/** Whether a pass over a small graph is expected to be too short to cut. */
export const isOneTask = ({ cost, shard, tuning }: Cutting): boolean =>
  !shard && cost < SHORT_PASS_COST && uses(tuning, 'one-task');

/** Neighbouring tasks cost about the same, so they are dealt to the shards there and back. */
function shareOf(tasks: number[][], shard: Shard | undefined): number[][] {
  if (!shard) return tasks;
  const round = 2 * shard.count;
  return tasks.filter(
    (_, task) => Math.min((task % round) + 1, round - (task % round)) === shard.index,
  );
}

/**
 * Takes the tasks of a long pass in strides, so that those done at any time are a fair sample of
 * all, and tell how long the rest will take. The parts of a hub stay together, since a thread
 * keeps what it computed for a root only until it moves on to another.
 */
function arranged(tasks: number[][], { cost, shard, isOrdered }: Cutting): number[][] {
  const own = shareOf(tasks, shard);
  if (isOrdered || cost < LONG_PASS_COST) return own;
  const turns = new Map(own.map(([firstRoot], at) => [firstRoot, (at * GOLDEN_RATIO) % 1]));
  const turnOf = ([firstRoot]: number[]): number => turns.get(firstRoot) as number;
  return own.toSorted((left, right) => turnOf(left) - turnOf(right));
}

function rowsIn(offsets: Uint32Array, { range }: Cutting): [first: number, offsets: Uint32Array] {
  const [from, to] = range ?? [0, offsets.length - 1];
  return [from, offsets.subarray(from, to + 1)];
}

/**
 * Cuts a join into tasks by its first variable, given the offsets of that variable's rows. Light
 * roots share a task, and a hub is spread over several by its second variable if the plan allows.
 * The cut does not depend on the number of threads, so neither does the order of a listing.
 */
export function tasksFromOffsets(
  all: Uint32Array,
  splitsHubs: boolean,
  cutting: Cutting,
): number[][] {
  const [first, offsets] = rowsIn(all, cutting);
  const nodes = offsets.length - 1;
  const values = offsets[nodes] - offsets[0];
  const load = Math.max(1, (values + nodes) / taskCount(cutting, values));
  const tasks: number[][] = [];
  for (const [from, to] of balancedRanges(offsets, load)) {
    const shares = Math.floor((offsets[to] - offsets[from]) / load);
    const parts =
      splitsHubs && shares >= HUB_TASKS && uses(cutting.tuning, 'split-hubs')
        ? Math.min(shares, MAX_PARTS)
        : 1;
    for (let part = 0; part < parts; part++) tasks.push([first + from, first + to, part, parts]);
  }
  return arranged(tasks, cutting);
}

/** Tasks of equally many values, for a root that has no rows to weigh it by. Too few are split, if allowed. */
export function tasksFromValues(
  values: Uint32Array,
  maySplit: boolean,
  cutting: Cutting,
): number[][] {
  const [least, end] = cutting.range ?? [0, Infinity];
  const wanted = taskCount(cutting, values.length);
  const size = Math.ceil(values.length / wanted);
  const parts = maySplit ? Math.min(Math.ceil(wanted / values.length), MOST_PARTS_OF_VALUE) : 1;
  const tasks: number[][] = [];
  for (let at = 0; at < values.length; at += size) {
    const from = Math.max(least, values[at]);
    const to = Math.min(end, values[at + size] ?? values[values.length - 1] + 1);
    for (let part = 0; part < parts && from < to; part++) tasks.push([from, to, part, parts]);
  }
  return arranged(tasks, cutting);
}

/** No estimate tells what a search for maximal cliques takes, so all but a small graph's are cut finely. */
export function tasksForSearch(offsets: Uint32Array, cutting: Omit<Cutting, 'cost'>): number[][] {
  const tasks = Math.min(SEARCH_TASKS, offsets[offsets.length - 1] / VALUES_PER_SEARCH);
  return tasksFromOffsets(offsets, false, { ...cutting, cost: tasks * TASK_COST });
}

/** The work under a root grows steeply with its row, the more so the larger the cliques. */
export function cliqueTasks(all: Uint32Array, size: number, cutting: Cutting): number[][] {
  const [, offsets] = rowsIn(all, cutting);
  const roots = offsets.length - 1;
  const loadOf = (root: number): number => {
    const row = offsets[root + 1] - offsets[root];
    return 1 + row * row * row * (size > 4 ? row : 1);
  };
  let total = 0;
  for (let root = 0; root < roots; root++) total += loadOf(root);
  const byLoad = { ...cutting, cost: Math.min(total, cutting.cost) };
  const share = total / taskCount(byLoad, offsets[roots] - offsets[0]);
  const tasks: number[][] = [];
  for (let from = 0, to = 0; from < roots; from = to) {
    let load = loadOf(to++);
    while (to < roots && load + loadOf(to) <= share) load += loadOf(to++);
    // Each part builds the root's matrix again, so a root is split only where it is far ahead.
    const parts = Math.min(Math.ceil(load / share / HUB_TASKS ** 2), MAX_PARTS);
    for (let part = 0; part < parts; part++) tasks.push([from, to, part, parts]);
  }
  return arranged(tasks, byLoad);
}

const MAX_SHARDS = 10_000;

export function checkShard({ index, count }: Shard): void {
  checkInteger('the number of shards', count, 1, MAX_SHARDS);
  checkInteger('the shard', index, 1, count);
}
