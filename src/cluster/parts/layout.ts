// Chooses the parts of the vertices, and the tasks over them (the Shares scheme of Afrati and Ullman).
//
// A match of k vertices touches at most k parts. A task counts in the graph that a set of parts
// induces, and signed coefficients cancel the matches that several tasks see. A clique that touches k
// parts uses no edge inside a part, so the largest tasks of a clique leave those edges out.

import { choose } from '../../common/arithmetic.js';
import { TrigonError } from '../../errors.js';
import { naturalOrder } from '../../relation/relation.js';
import { sum } from '../../runtime/job.js';
import { type Block, NO_WORDS } from './block.js';
import { BUCKETS } from './buckets.js';

const MAX_TASKS = 200_000n;

/**
 * What the rows will take in a task, in units of a plain edge: those from each bucket to each, those
 * that describe each bucket's vertices, and those that only name them.
 */
export class Weights {
  private readonly all = new Float64Array(BUCKETS * (BUCKETS + 2));
  readonly edges = this.all.subarray(0, BUCKETS * BUCKETS);
  readonly descriptions = this.all.subarray(BUCKETS * BUCKETS, BUCKETS * (BUCKETS + 1));
  readonly mentions = this.all.subarray(BUCKETS * (BUCKETS + 1));

  /** A small piece has few that are not 0, so only those are stored. */
  toBlock(): Block {
    const places = Uint32Array.from(this.all.keys()).filter((place) => this.all[place] > 0);
    const floats = Float32Array.from(places, (place) => this.all[place]);
    return { kind: 'weights', columns: [places, new Uint32Array(floats.buffer)], words: NO_WORDS };
  }

  add({ columns: [places, bits] }: Block): void {
    const floats = new Float32Array(bits.buffer, bits.byteOffset, bits.length);
    for (let at = 0; at < places.length; at++) this.all[places[at]] += floats[at];
  }
}

/** The index of the edges between two parts, or inside one. */
export function pairOf(left: number, right: number): number {
  const high = Math.max(left, right);
  return (high * (high + 1)) / 2 + Math.min(left, right);
}

export interface Shape {
  vertices: number;
  isClique: boolean;
}

export interface TaskLayout {
  members: number[];
  pairs: number[];
  rows: number;
  coefficient: bigint;
  /** Whether it has every edge among its parts, so that its size counts towards the graph's. */
  isInduced: boolean;
}

export interface Layout {
  parts: number;
  /** By bucket. */
  partOf: number[];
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

/** `rows` are by pair of parts, and `described` by part. */
function* tasksFor(
  { vertices, isClique }: Shape,
  rows: number[],
  described: number[],
): Iterable<TaskLayout> {
  const { length: parts } = described;
  const task = (members: number[], coefficient: bigint, isInduced: boolean): TaskLayout => {
    const pairs = members.flatMap((high, at) =>
      members.slice(0, isInduced ? at + 1 : at).map((low) => pairOf(low, high)),
    );
    const own = sum(pairs.map((pair) => rows[pair])) + sum(members.map((part) => described[part]));
    return { members, pairs, rows: own, coefficient, isInduced };
  };
  const spansAlone = isClique && vertices > 2;
  const reach = Math.min(spansAlone ? vertices - 1 : vertices, parts);
  for (let size = 1; size <= reach; size++) {
    const coefficient = (-1n) ** BigInt(reach - size) * choose(parts - size - 1, reach - size);
    if (coefficient !== 0n)
      for (const members of subsets(parts, size)) yield task(members, coefficient, true);
  }
  for (const members of spansAlone ? subsets(parts, vertices) : []) {
    const spanning = task(members, 1n, false);
    if (spanning.pairs.every((pair) => rows[pair] > 0)) yield spanning;
  }
}

export function layOut({ edges, descriptions }: Weights, shape: Shape, parts: number): Layout {
  const partOf = dealBuckets(edges, parts);
  const rows = new Array<number>(pairOf(0, parts)).fill(0);
  edges.forEach((count, cell) => {
    rows[pairOf(partOf[cell % BUCKETS], partOf[Math.floor(cell / BUCKETS)])] += count;
  });
  const described = new Array<number>(parts).fill(0);
  for (const [bucket, count] of descriptions.entries()) described[partOf[bucket]] += count;
  // One task always runs, so that what is amiss with the question is said of an empty graph too.
  const tasks = [...tasksFor(shape, rows, described)].filter(
    (task) => task.rows > 0 || parts === 1,
  );
  return { parts, partOf, tasks: tasks.sort((left, right) => right.rows - left.rows) };
}

/** The vertices are added up in runs of buckets, each within `capacity` if one bucket is. Returns each bucket's run. */
export function runsWithin({ mentions }: Weights, capacity: number): number[] {
  let run = 0;
  let load = 0;
  return Array.from(mentions, (weight) => {
    load += weight;
    if (load > capacity && load > weight) {
      run++;
      load = weight;
    }
    return run;
  });
}

/** About the fewest parts with which no task has more than `capacity` rows. */
export function layOutWithin(weights: Weights, shape: Shape, capacity: number): Layout {
  const sizes = naturalOrder(Math.min(shape.vertices, BUCKETS)).map((size) => size + 1);
  const taskCount = (parts: number): bigint =>
    sizes.reduce((total, size) => total + choose(parts, size), 0n);
  for (
    let parts = 1;
    parts <= BUCKETS && taskCount(parts) <= MAX_TASKS;
    parts += Math.ceil(parts / 8)
  ) {
    const layout = layOut(weights, shape, parts);
    if ((layout.tasks[0]?.rows ?? 0) <= capacity) return layout;
  }
  const message = `no cut into at most ${MAX_TASKS} tasks makes this graph fit, for a pattern of ${shape.vertices} vertices; raise --max-memory`;
  throw new TrigonError('LIMIT', message);
}
