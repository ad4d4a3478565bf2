// A pass is one run of a step and all under it. This makes the job for one, from tries and tables
// that are ready.

import {
  type Access,
  indexKey,
  type JoinPlan,
  type Plan,
  type Step,
  stepsUnder,
} from '../plan/plan.js';
import { isByIdOrder } from '../query/query.js';
import type { Database } from '../relation/database.js';
import { SymmetricRelation } from '../relation/relation.js';
import { offsetsOf, type Trie, trieOfSet } from '../relation/trie.js';
import type { Arena } from '../runtime/arena.js';
import { type Job, type Steps, sum } from '../runtime/job.js';
import { Pool } from '../runtime/pool.js';
import { assemble, type Goal } from './assembler/goals.js';
import type { Meters, Pass } from './assembler/scope.js';
import { bandsOf, rowsReadLast } from './bands.js';
import {
  cliqueTasks,
  isOneTask,
  type Shard,
  tasksFromOffsets,
  tasksFromValues,
} from './schedule.js';

/** The most room for the bits of one fringe, which has a row for every value at worst. */
const FRINGE_BYTES = 64 << 20;

/** What one step did, by the kernel's deterministic counters. */
export interface StepWork {
  bindings: bigint;
  work: bigint;
}

export interface PassRequest {
  /** Several if they share the root's loop. */
  plans: Plan[];
  root: Step;
  goal: Goal;
  range?: JoinPlan['range'];
  shard?: Shard;
  stretch: Job['stretch'];
}

const knownTries = new WeakMap<Step, Access[]>();

function variantOf(access: Access): Access {
  const { columns } = access;
  return { ...access, columns: columns === 'oriented' ? [0, 1] : columns.toReversed() };
}

/** One access to each trie that is read under a step. */
function triesUnder(root: Step): Access[] {
  let tries = knownTries.get(root);
  if (!tries) {
    const steps = stepsUnder(root);
    const accesses = steps.flatMap(({ sources, excluded }) => sources.concat(excluded));
    // A universe reads rows in both directions, unless it only holds a clique.
    if (steps.some(({ universe }) => universe && !universe.isAlwaysBits))
      accesses.push(...accesses.map(variantOf));
    tries = [...new Map(accesses.map((access) => [indexKey(access), access])).values()];
    knownTries.set(root, tries);
  }
  return tries;
}

export class Passes {
  private readonly pool: Pool;
  private readonly tries = new Map<string, Trie>();
  private readonly sets = new Map<Uint32Array, Trie>();
  private readonly meters = new Map<Step['sources'], Meters>();

  /** With `isMetered` they must run on one thread, which also makes the counters repeatable. */
  constructor(
    private readonly database: Database,
    private readonly arena: Arena,
    private readonly isMetered: boolean,
  ) {
    this.pool = new Pool(arena.heap);
  }

  /** Builds the tries that some steps read. */
  *index(roots: readonly Step[]): Steps<void> {
    for (const root of roots) for (const access of triesUnder(root)) yield* this.load(access);
  }

  *load(access: Access): Steps<Trie> {
    const { relation, columns, members } = access;
    if (members) this.sets.set(members, this.sets.get(members) ?? trieOfSet(this.arena, members));
    else if (columns !== 'oriented' && !this.tries.has(indexKey(access)))
      this.tries.set(indexKey(access), yield* this.database.get(relation).trie(columns));
    return this.trieOf(access);
  }

  trieOf(access: Access): Trie {
    if (access.members) return this.sets.get(access.members) as Trie;
    return access.columns === 'oriented'
      ? (this.database.get(access.relation) as SymmetricRelation).oriented
      : (this.tries.get(indexKey(access)) as Trie);
  }

  jobFor(request: PassRequest, tables: Pick<Pass, 'tableOf' | 'weightOf' | 'modulus'>): Job {
    const { plans, root, goal, stretch } = request;
    const { space, dictionary } = this.database;
    const comparesIds = plans.some(
      (plan) => 'query' in plan && plan.query.conditions.some(isByIdOrder),
    );
    const wordsThatFit = Math.max(1, Math.floor(FRINGE_BYTES / (8 * dictionary.size)));
    this.pool.recycle();
    const pass: Pass = {
      pool: this.pool,
      root,
      domain: dictionary.size,
      tuning: space.tuning,
      largestForBits: Math.min(space.tuning.largestForBits, 64 * wordsThatFit),
      places: comparesIds ? this.database.idOrder.places : 0,
      trieOf: (access) => this.trieOf(access),
      isSymmetric: (relation) => this.database.get(relation) instanceof SymmetricRelation,
      sortScratchBytes: space.kernel.sortScratchBytes,
      metersOf: this.isMetered ? (step) => this.metersOf(step) : undefined,
      ...tables,
    };
    return {
      work: { kind: 'join', tasks: this.tasksFor(request) },
      phase: goal.kind === 'list' ? 'list' : 'count',
      stretch,
      expectedMs: sum(plans.map(({ cost }) => cost)) / 1e6,
      stopsAtAny: goal.kind === 'count' && goal.exists,
      prepareLane: (arena) => assemble(arena, pass, goal),
    };
  }

  workOf(step: Step): StepWork {
    const { buffer } = this.database.space.heap.memory;
    const [bindings, work] = new BigUint64Array(buffer, this.metersOf(step).bindings, 2);
    return { bindings, work };
  }

  get totalWork(): number {
    const { buffer } = this.database.space.heap.memory;
    return sum(
      [...this.meters.values()].map(({ work }) => Number(new BigUint64Array(buffer, work, 1)[0])),
    );
  }

  free(): void {
    this.pool.free();
  }

  private tasksFor({ plans, root, range, shard, goal }: PassRequest): number[][] {
    const { space, dictionary } = this.database;
    const [[plan], cost] = [plans, sum(plans.map((each) => each.cost))];
    const cut = { cost, range, shard, tuning: space.tuning, isOrdered: goal.kind === 'list' };
    if (space.isSmall && isOneTask(cut)) return [[...(range ?? [0, dictionary.size]), 0, 1]];
    const offsetsIn = (rows: Access): Uint32Array => offsetsOf(space, this.trieOf(rows).levels[1]);
    if (goal.kind === 'together') return tasksFromOffsets(offsetsIn(root.sources[0]), true, cut);
    const split = root.branches.find(({ step }) => step.isSplit)?.step;
    const members = root.sources.find((source) => source.members)?.members;
    if (members) return tasksFromValues(members, split !== undefined, cut);
    const isRow = ({ prefix }: Access): boolean => prefix[0] === root.variable;
    const rows = [...(split ? stepsUnder(split) : []), ...stepsUnder(root)]
      .find(({ sources }) => sources.some(isRow))
      ?.sources.find(isRow);
    if (!rows) {
      const [{ values, size }] = this.trieOf(root.sources[0]).levels;
      return tasksFromValues(space.heap.cells(values, size), false, cut);
    }
    if (plan.operator === 'cliques') return cliqueTasks(offsetsIn(rows), plan.most, cut);
    const read = goal.kind === 'list' ? undefined : rowsReadLast(root);
    const bands = read
      ? bandsOf(space, this.trieOf(rows).levels[1], this.trieOf(read).levels[1])
      : [];
    if (bands.length < 2) return tasksFromOffsets(offsetsIn(rows), split !== undefined, cut);
    const tasks = tasksFromOffsets(offsetsIn(rows), true, { ...cut, cost: cost / bands.length });
    return bands.flatMap((band) => tasks.map((task) => task.concat(band)));
  }

  /** Keyed by the sources, which copies of a step share. */
  private metersOf({ sources }: Step): Meters {
    let meters = this.meters.get(sources);
    if (!meters) {
      const bindings = this.arena.allocateZeroed(16);
      meters = { bindings, work: bindings + 8 };
      this.meters.set(sources, meters);
    }
    return meters;
  }
}
