// Chooses the parts of the vertices, and the tasks over them (the Shares scheme of Afrati and Ullman).
//
// A match of k vertices touches at most k parts. A task counts in the graph that a set of parts
// induces, and signed weights cancel the matches that several tasks see. A clique that touches k
// parts uses no edge inside a part, so the largest tasks of a clique leave those edges out.

import { choose } from '../common/arithmetic.js';
import { scramble } from '../common/random.js';
import { TrigonError } from '../errors.js';
import { naturalOrder } from '../relation/relation.js';
import { sum } from '../runtime/job.js';

/** Vertices are hashed into buckets, and buckets are dealt to parts by their measured weight. */
export const BUCKETS = 256;
const MAX_TASKS = 200_000n;

export const bucketOf = (token: number): number => scramble(token) >>> 24;

/** The index of the edges between two parts, or inside one. */
function pairOf(left: number, right: number): number {
  const high = Math.max(left, right);
  return (high * (high + 1)) / 2 + Math.min(left, right);
}

export interface Shape {
  vertices: number;
  isClique: boolean;
}

export interface TaskLayout {
  pairs: number[];
  rows: number;
  weight: bigint;
  /** Whether it has every edge among its parts, so that its size counts towards the graph's. */
  isInduced: boolean;
}

export interface Layout {
  parts: number;
  /** The pair of parts for each cell of the histogram. */
  pairs: Int32Array;
  /** By pair of parts. */
  rows: number[];
  /** The heaviest first. */
  tasks: TaskLayout[];
}

function* subsets(below: number, size: number): Iterable<number[]> {
  if (size === 0) return yield [];
  for (let last = size - 1; last < below; last++) {
    for (const rest of subsets(last, size - 1)) yield [...rest, last];
  }
}

/** The heaviest bucket goes to the lightest part, so that hubs end up apart and with little else. */
function dealBuckets(histogram: Float64Array, parts: number): number[] {
  const weights = new Array<number>(BUCKETS).fill(0);
  histogram.forEach((rows, cell) => {
    weights[cell % BUCKETS] += rows;
    weights[Math.floor(cell / BUCKETS)] += rows;
  });
  const loads = new Array<number>(parts).fill(0);
  const partOf = new Array<number>(BUCKETS);
  for (const bucket of naturalOrder(BUCKETS).sort((a, b) => weights[b] - weights[a])) {
    partOf[bucket] = loads.indexOf(Math.min(...loads));
    loads[partOf[bucket]] += weights[bucket];
  }
  return partOf;
}

function* tasksFor(
  { vertices, isClique }: Shape,
  parts: number,
  rows: number[],
): Iterable<TaskLayout> {
  const task = (members: number[], weight: bigint, isInduced: boolean): TaskLayout => {
    const pairs = members.flatMap((high, at) =>
      members.slice(0, isInduced ? at + 1 : at).map((low) => pairOf(low, high)),
    );
    return { pairs, rows: sum(pairs.map((pair) => rows[pair])), weight, isInduced };
  };
  const spansAlone = isClique && vertices > 2;
  const reach = Math.min(spansAlone ? vertices - 1 : vertices, parts);
  for (let size = 1; size <= reach; size++) {
    const weight = (-1n) ** BigInt(reach - size) * choose(parts - size - 1, reach - size);
    if (weight !== 0n)
      for (const members of subsets(parts, size)) yield task(members, weight, true);
  }
  for (const members of spansAlone ? subsets(parts, vertices) : []) {
    const spanning = task(members, 1n, false);
    if (spanning.pairs.every((pair) => rows[pair] > 0)) yield spanning;
  }
}

/** `histogram` has the rows from each bucket to each. */
export function layOut(histogram: Float64Array, shape: Shape, parts: number): Layout {
  const partOf = dealBuckets(histogram, parts);
  const pairs = new Int32Array(histogram.length).map((_, cell) =>
    pairOf(partOf[cell % BUCKETS], partOf[Math.floor(cell / BUCKETS)]),
  );
  const rows = new Array<number>(pairOf(0, parts)).fill(0);
  histogram.forEach((count, cell) => {
    rows[pairs[cell]] += count;
  });
  const tasks = [...tasksFor(shape, parts, rows)].filter((task) => task.rows > 0);
  return { parts, pairs, rows, tasks: tasks.sort((left, right) => right.rows - left.rows) };
}

/** About the fewest parts with which no task has more than `capacity` rows. */
export function layOutWithin(histogram: Float64Array, shape: Shape, capacity: number): Layout {
  const sizes = naturalOrder(Math.min(shape.vertices, BUCKETS)).map((size) => size + 1);
  const taskCount = (parts: number): bigint =>
    sizes.reduce((total, size) => total + choose(parts, size), 0n);
  for (
    let parts = 1;
    parts <= BUCKETS && taskCount(parts) <= MAX_TASKS;
    parts += Math.ceil(parts / 8)
  ) {
    const layout = layOut(histogram, shape, parts);
    if ((layout.tasks[0]?.rows ?? 0) <= capacity) return layout;
  }
  const message = `no cut into at most ${MAX_TASKS} tasks makes this graph fit, for a pattern of ${shape.vertices} vertices; raise --max-memory`;
  throw new TrigonError('LIMIT', message);
}
