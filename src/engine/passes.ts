// A pass is one run of a step and all under it. This makes the job for one, from tries and tables
// that are ready.

import { type EventSet, setsIn } from '../nest/events.js';
import type { Goal } from '../nest/lower/lower.js';
import type { Data } from '../nest/lower/place.js';
import type { Nest } from '../nest/nest.js';
import { transform } from '../nest/transform.js';
import {
  type Access,
  EDGE_ROWS,
  eventsIn,
  indexKey,
  type JoinPlan,
  type Plan,
  type Step,
  stepsUnder,
  widthOf,
} from '../plan/plan.js';
import type { Database } from '../relation/database.js';
import type { EventIndex } from '../relation/events/event-index.js';
import { SymmetricRelation } from '../relation/relation.js';
import { type Csr, offsetsOf, type Trie, trieOfSet } from '../relation/trie.js';
import type { Arena } from '../runtime/arena.js';
import { type Job, type Jobs, sum } from '../runtime/job.js';
import { Pool } from '../runtime/pool.js';
import { endSliceIfDue } from '../runtime/slices.js';
import { uses } from '../runtime/special-cases.js';
import { bandsOf, rowsReadLast } from './bands.js';
import type { Links, Outlet } from './encode/lane.js';
import { encode } from './encode/machine.js';
import { nestFor } from './nests.js';
import {
  cliqueTasks,
  isOneTask,
  type Shard,
  tasksFromOffsets,
  tasksFromValues,
} from './schedule.js';
import type { Trace } from './trace.js';

/** Some steps of a plan, what they are run for, and where that goes. */
export interface Run {
  plan: Plan;
  root: Step;
  goal: Goal;
  range?: JoinPlan['range'];
  outlet?: Outlet;
}

export interface PassRequest {
  runs: Run[];
  /** Whether they share one loop over their roots. If not, there is only one. */
  isShared?: boolean;
  shard?: Shard;
  span: Job['span'];
}

/** A clique's steps are its lightest vertex and one that stands for the others. */
const namesOf = (plan: Plan): string[] =>
  plan.operator === 'join' ? plan.query.variables : ['a', 'b'];

/** The lists of the root's values, if a hub's tasks share out a scan of them. */
function splitListsOf({ plan, root, outlet }: Run): Csr | undefined {
  const lines = (plan as JoinPlan).rows?.lines[root.variable];
  const scan = lines?.find((line) => line.kind === 'scan');
  return scan?.isSplit && scan.near && !scan.far
    ? outlet?.rows?.index?.listsOf(scan.lists).rows
    : undefined;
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
  private readonly data: Data;

  constructor(
    private readonly database: Database,
    private readonly arena: Arena,
    private readonly trace: Trace | undefined,
  ) {
    this.pool = new Pool(arena.heap);
    this.data = {
      domain: database.dictionary.size,
      tuning: database.space.tuning,
      isSymmetric: (relation) => database.get(relation) instanceof SymmetricRelation,
      levelOf: (access, level) => this.trieOf(access).levels[level],
    };
  }

  /** Builds the tries that some steps read. */
  *index(roots: readonly Step[]): Jobs<void> {
    for (const root of roots) for (const access of triesUnder(root)) yield* this.load(access);
  }

  *load(access: Access): Jobs<Trie> {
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

  *jobFor(
    request: PassRequest,
    { tableOf, modulus }: Pick<Links, 'tableOf' | 'modulus'>,
  ): Jobs<Job> {
    const { database, data, trace } = this;
    const { runs, span } = request;
    const [{ plan, goal }] = runs;
    const nest = yield* this.nestOf(request);
    yield* endSliceIfDue();
    const lists = eventsIn(plan) ? yield* this.listsIn(nest) : [];
    const tasks = this.tasksFor(request, lists[0] ?? splitListsOf(runs[0]));
    if (goal.kind === 'list' && (plan as JoinPlan).isLightFirst) tasks.reverse();
    trace?.passes.push({ runs, nest, tasks, modulus });
    this.pool.recycle();
    const links: Links = {
      domain: data.domain,
      tuning: data.tuning,
      tableOf,
      modulus,
      pool: this.pool,
      outlets: runs.map(({ outlet }) => outlet ?? {}),
      events: database.events,
      places: () => database.idOrder.places,
      trieOf: (access) => this.trieOf(access),
      sortScratchBytes: database.space.kernel.sortScratchBytes,
      metersOf: trace && ((part) => trace.metersOf(part)),
    };
    const width = goal.kind === 'list' || goal.kind === 'match' ? widthOf(plan as JoinPlan) : 0;
    return {
      work: { kind: 'join', tasks },
      phase: goal.kind === 'list' ? 'list' : 'count',
      span,
      expectedMs: sum(runs.map(({ plan }) => plan.cost)) / 1e6,
      stopsAtAny: nest.stopsAtAny,
      prepareLane: (arena) => encode(nest, arena, links, width),
    };
  }

  free(): void {
    this.pool.free();
  }

  private nestOf({ runs, isShared = false }: PassRequest): Jobs<Nest> {
    const parts = runs.map(({ plan, root, goal, range }) => ({
      root,
      names: namesOf(plan),
      goal,
      range,
      events: eventsIn(plan),
      rows: plan.operator === 'join' ? plan.rows : undefined,
    }));
    return nestFor(parts, isShared, this.data);
  }

  /** Builds the lists of events that a nest reads, and gives them in the order of its lines. */
  private *listsIn(nest: Nest): Jobs<Csr[]> {
    const sets: EventSet[] = [];
    transform(nest, {
      block(statements) {
        for (const each of statements)
          if (each.kind === 'events') sets.push(...each.lines.flatMap(setsIn));
        return statements;
      },
    });
    const all: Csr[] = [];
    for (const { lists } of sets)
      all.push(yield* (this.database.events as EventIndex).obtain(lists));
    return all;
  }

  private tasksFor({ runs, isShared, shard }: PassRequest, firstLists?: Csr): number[][] {
    const { space, dictionary } = this.database;
    const [{ plan, root, goal }] = runs;
    const range = isShared ? undefined : runs[0].range;
    const cost = sum(runs.map((run) => run.plan.cost));
    const cut = { cost, range, shard, tuning: space.tuning, isOrdered: goal.kind === 'list' };
    // A statement without a vertex loops over one value, which an empty graph lacks.
    if (space.isSmall && isOneTask(cut)) return [[...(range ?? [0, dictionary.size || 1]), 0, 1]];
    const offsetsIn = (rows: Access): Uint32Array => offsetsOf(space, this.trieOf(rows).levels[1]);
    if (isShared) return tasksFromOffsets(offsetsIn(EDGE_ROWS), true, cut);
    const events = eventsIn(plan);
    if (firstLists && (events?.joined.length ?? 1) === 1)
      return tasksFromOffsets(offsetsOf(space, firstLists), events?.loops.length !== 0, cut);
    const split = root.branches.find(({ step }) => step.isSplit)?.step;
    const members = root.sources.find((source) => source.members)?.members;
    if (members) return tasksFromValues(members, split !== undefined, cut);
    const top = root.sources
      .map((source) => this.trieOf(source).levels[0])
      .find(({ size }) => size === 1);
    // Shards keep the cut that their results have always had.
    if (top && !shard)
      return tasksFromValues(space.heap.cells(top.values, 1), split !== undefined, cut);
    const isRow = ({ prefix }: Access): boolean => prefix[0] === root.variable;
    const rows = [...(split ? stepsUnder(split) : []), ...stepsUnder(root)]
      .find(({ sources }) => sources.some(isRow))
      ?.sources.find(isRow);
    if (!rows) {
      const [{ values, size }] = this.trieOf(root.sources[0]).levels;
      return tasksFromValues(space.heap.cells(values, size), false, cut);
    }
    if (plan.operator === 'cliques' && uses(space.tuning, 'clique-tasks'))
      return cliqueTasks(offsetsIn(rows), plan.most, cut);
    const read =
      goal.kind === 'list' || goal.kind === 'match' || events ? undefined : rowsReadLast(root);
    const bands = read
      ? bandsOf(space, this.trieOf(rows).levels[1], this.trieOf(read).levels[1])
      : [];
    if (bands.length < 2) return tasksFromOffsets(offsetsIn(rows), split !== undefined, cut);
    const tasks = tasksFromOffsets(offsetsIn(rows), true, { ...cut, cost: cost / bands.length });
    return bands.flatMap((band) => tasks.map((task) => task.concat(band)));
  }
}
