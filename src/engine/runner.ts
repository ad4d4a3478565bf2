// Runs passes in the order in which they need each other's tables, in 64 bits or by one modulus.

import {
  type Branch,
  branchSignature,
  costOf,
  hasOutput,
  type JoinPlan,
  type Plan,
  type Step,
  type Table,
  type Term,
  termsUnder,
  type Weight,
  weightsOf,
} from '../plan/plan.js';
import { markSplit } from '../plan/steps.js';
import type { Database } from '../relation/database.js';
import { type Job, ranges, type Steps, sum } from '../runtime/job.js';
import type { CreditGoal } from './assembler/credits.js';
import type { Goal, Member } from './assembler/goals.js';
import { EDGE_ROWS } from './assembler/vectors.js';
import { cliquePassOf } from './cliques.js';
import type { Passes, PassRequest } from './passes.js';
import type { Shard } from './schedule.js';
import type { Store } from './store.js';
import { TableFilling } from './tables.js';
import { canShareLoop, mostInOneLoop, SHARED_ROOT, type Wave } from './waves.js';

const branchKey = (branch: Branch, exists: boolean): string =>
  `${exists} ${branchSignature({ ...branch, power: 1 }, () => 'key')}`;

const tableKey = ({ name }: Table, shard?: Shard): string =>
  shard ? `${name} ${shard.index}/${shard.count}` : name;

const isDirected = ({ unit, isSymmetric }: Table): boolean => unit === 'edge' && !isSymmetric;

export class Runner {
  /** The cost of all that is to run, and of what has. */
  private expected = 0;
  private done = 0;

  constructor(
    private readonly database: Database,
    private readonly passes: Passes,
    private readonly store: Store,
  ) {}

  /** Says what is going to run, so that progress is a share of all that, and help comes in time. */
  expect(terms: readonly Term[]): void {
    [this.expected, this.done] = [costOf([...new Set(termsUnder(terms))]), 0];
    this.database.space.crew.plannedMs = this.expected / 1e6;
  }

  /** The stretch of the progress that a pass of this cost takes. */
  advance(cost: number): [number, number] {
    const { expected } = this;
    // Sums of floats may fall just short of the whole.
    const shareOf = (done: number): number => (done < expected * (1 - 1e-9) ? done / expected : 1);
    const before = this.done;
    this.done += cost;
    return expected > 0 ? [shareOf(before), shareOf(this.done)] : [0, 0];
  }

  /** Fills what a pass reads, and runs it. A shard takes its share of the pass, or of one table. */
  *run(plan: JoinPlan, root: Step, goal: Goal, shard?: Shard): Steps<bigint[]> {
    yield* this.prepare(plan, root, 'exists' in goal && goal.exists, shard);
    const isPassedOn = weightsOf(plan).some(({ isSharded }) => isSharded);
    const stretch = this.advance(plan.cost / plan.roots.length);
    const own = isPassedOn ? undefined : shard;
    const request = { plans: [plan], root, goal, range: plan.range, stretch, shard: own };
    return yield this.jobFor(request, shard);
  }

  /** Fills a wave's tables, and notes those of its totals that can share a loop with something. */
  *runTogether({ tables, totals }: Wave, known: Map<Plan, bigint>): Steps<void> {
    const { store } = this;
    const fillings: TableFilling[] = [];
    for (const table of tables)
      if (!store.has(tableKey(table))) fillings.push(yield* this.begin(table));
    const credits = fillings.flatMap((filling) =>
      filling.table.terms.map((term) => ({ plan: term.plan, goal: filling.goalFor(term) })),
    );
    const counted = totals.filter(canShareLoop);
    const cells = store.create(counted.length);
    const sharing: { plan: JoinPlan; goal: Member['goal'] }[] = [
      ...credits.flatMap(({ plan, goal }) => (canShareLoop(plan) ? [{ plan, goal }] : [])),
      ...counted.map((plan, at) => ({
        plan,
        goal: { kind: 'total' as const, cell: cells + 8 * at },
      })),
    ];
    const isShared = sharing.length > 1;
    for (const { plan, goal } of credits)
      if (!isShared || !canShareLoop(plan)) yield* this.credit(plan, goal);
    const most = mostInOneLoop(this.database.dictionary.size);
    for (const range of isShared ? ranges(sharing.length, most) : [])
      yield* this.runInOneLoop(sharing.slice(...range));
    yield* this.finish(fillings);
    if (isShared)
      store
        .cellsAt(cells, counted.length)
        .forEach((count, at) => void known.set(counted[at], count));
    store.release(cells);
  }

  /** A table's counts: by vertex, or by the edges' places in the oriented trie. */
  *read(table: Table): Steps<BigUint64Array> {
    const counts = yield* this.fill(table);
    if (table.unit === 'vertex') return this.store.cellsAt(counts, this.database.dictionary.size);
    const levelOf = (columns: typeof EDGE_ROWS.columns) =>
      this.passes.trieOf({ ...EDGE_ROWS, columns }).levels[1];
    return yield* this.store.byOrientedEdge(
      counts,
      levelOf(EDGE_ROWS.columns),
      levelOf('oriented'),
    );
  }

  /** Fills the tables of the branches under a step, and first the ones that those read. */
  *fillBranches(plan: JoinPlan, step: Step, onlyExists: boolean): Steps<void> {
    const { store } = this;
    for (const branch of step.branches) {
      // Under a hidden variable, answers are enumerated and branches only checked.
      const exists = onlyExists || !step.isOutput || !hasOutput(branch.step);
      const key = branch.passing === 'table' && branchKey(branch, exists);
      if (key && !store.has(key)) {
        const { size } = this.database.dictionary;
        const counts = store.create(size);
        const inner: Branch = { ...branch, passing: 'nested', power: 1 };
        const target = { ...(branch.target as Step), isOutput: true, branches: [inner] };
        const root = exists ? target : markSplit(target, false);
        yield* this.fillBranches(plan, root, exists);
        const goal = { kind: 'tabulate', exists, counts } as const;
        yield this.jobFor({ plans: [plan], root, goal, stretch: this.advance(0) });
        store.keep(key, counts, size);
      }
      if (!key || exists) yield* this.fillBranches(plan, branch.step, exists);
    }
  }

  /** `shard` is the one whose share a sharded weight holds. */
  jobFor(request: PassRequest, shard?: Shard): Job {
    const { store } = this;
    const weightOf = ({ table, variables, isSharded }: Weight, source?: number): number => {
      const key = tableKey(table, isSharded ? shard : undefined);
      const isReversed = isDirected(table) && source === variables[1];
      return store.get(isReversed ? `${key} reversed` : key);
    };
    return this.passes.jobFor(request, {
      modulus: store.modulus,
      tableOf: (branch, exists) => store.get(branchKey(branch, exists)),
      weightOf,
    });
  }

  private *prepare(plan: JoinPlan, root: Step, exists: boolean, shard?: Shard): Steps<void> {
    const { store } = this;
    yield* this.passes.index(plan.roots);
    for (const { table, isSharded } of weightsOf(plan)) {
      const share = isSharded ? shard : undefined;
      const [counts, key] = [yield* this.fill(table, share), `${tableKey(table, share)} reversed`];
      if (!isDirected(table) || store.has(key)) continue;
      const edges = this.passes.trieOf(EDGE_ROWS).levels[1];
      const reversed = yield* store.createLarge(edges.size);
      yield* store.fold([{ edges, counts: reversed, reversed: counts }]);
      store.keep(key, reversed, edges.size);
    }
    yield* this.fillBranches(plan, root, exists);
  }

  private *runInOneLoop(sharing: { plan: JoinPlan; goal: Member['goal'] }[]): Steps<void> {
    const plans = sharing.map(({ plan }) => plan);
    yield* this.passes.load(EDGE_ROWS);
    for (const plan of plans) yield* this.prepare(plan, plan.roots[0], false);
    const members = sharing.map(({ plan, goal }) => ({
      root: plan.roots[0],
      range: plan.range,
      goal,
    }));
    const stretch = this.advance(sum(plans.map(({ cost }) => cost)));
    yield this.jobFor({ plans, root: SHARED_ROOT, goal: { kind: 'together', members }, stretch });
  }

  private *begin(table: Table): Steps<TableFilling> {
    const edges =
      table.unit === 'edge' ? (yield* this.passes.load(EDGE_ROWS)).levels[1] : undefined;
    return yield* TableFilling.begin(this.store, table, this.database.dictionary.size, edges);
  }

  private *finish(fillings: TableFilling[], shard?: Shard): Steps<void> {
    yield* this.store.fold(fillings.flatMap(({ fold }) => fold ?? []));
    for (const filling of fillings) yield* filling.finish(tableKey(filling.table, shard));
  }

  private *fill(table: Table, shard?: Shard): Steps<number> {
    const key = tableKey(table, shard);
    if (!this.store.has(key)) {
      const filling = yield* this.begin(table);
      for (const term of table.terms) yield* this.credit(term.plan, filling.goalFor(term), shard);
      yield* this.finish([filling], shard);
    }
    return this.store.get(key);
  }

  private *credit(plan: Plan, goal: CreditGoal, shard?: Shard): Steps<void> {
    if (plan.operator === 'join') return void (yield* this.run(plan, plan.roots[0], goal, shard));
    const [pass, stretch] = [yield* cliquePassOf(this.database, plan), this.advance(plan.cost)];
    if (pass) yield this.jobFor({ plans: [plan], ...pass, goal, shard, stretch });
  }
}
