// Runs passes in the order in which they need each other's tables, in 64 bits or by one modulus.

import type { CountTable } from '../nest/nest.js';
import {
  type Branch,
  branchSignature,
  costOf,
  EDGE_ROWS,
  hasOutput,
  isDirected,
  type JoinPlan,
  type Plan,
  type Step,
  type Table,
  type Term,
  termsUnder,
  weightsOf,
} from '../plan/plan.js';
import { markSplit } from '../plan/steps.js';
import type { Database } from '../relation/database.js';
import { type Job, type Jobs, ranges, sum } from '../runtime/job.js';
import { endSliceIfDue } from '../runtime/slices.js';
import { cliquePassOf } from './cliques.js';
import { fillGiven } from './given.js';
import type { Passes, PassRequest, Run } from './passes.js';
import type { Shard } from './schedule.js';
import { canShareLoop, mostInOneLoop, type Stage } from './stages.js';
import type { Store } from './store.js';
import { TableFilling } from './tables.js';

const branchKey = (branch: Branch, exists: boolean): string =>
  `${exists} ${branchSignature({ ...branch, power: 1 }, () => 'key')}`;

const tableKey = ({ name }: Table, shard?: Shard): string =>
  shard ? `${name} ${shard.index}/${shard.count}` : name;

/** A run of a whole plan. */
type PlanRun = Omit<Run, 'root'>;
type JoinRun = Run & { plan: JoinPlan };

/** The same steps find the same nest. */
const tableRoots = new WeakMap<Branch, Record<'checking' | 'counting', Step>>();

/** The step that computes a branch for each value of its key. */
function tableRootOf(branch: Branch, exists: boolean): Step {
  let roots = tableRoots.get(branch);
  if (!roots) {
    const inner: Branch = { ...branch, passing: 'nested', power: 1 };
    const checking = { ...(branch.target as Step), isOutput: true, branches: [inner] };
    roots = { checking, counting: markSplit(checking, false) };
    tableRoots.set(branch, roots);
  }
  return exists ? roots.checking : roots.counting;
}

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
    this.expected = costOf([...new Set(termsUnder(terms))]);
    this.done = 0;
    this.database.space.workers.plannedMs = this.expected / 1e6;
  }

  /** The span of the progress that a pass of this cost takes. */
  advance(cost: number): [number, number] {
    const { expected } = this;
    // Sums of floats may fall just short of the whole.
    const shareOf = (done: number): number => (done < expected * (1 - 1e-9) ? done / expected : 1);
    const before = this.done;
    this.done += cost;
    return expected > 0 ? [shareOf(before), shareOf(this.done)] : [0, 0];
  }

  /** Fills what a pass reads, and runs it. A shard takes its share of the pass, or of one table. */
  *run(run: JoinRun, shard?: Shard): Jobs<bigint[]> {
    const { plan, root, goal } = run;
    yield* this.prepare(plan, root, 'exists' in goal && goal.exists, shard);
    const isPassedOn = weightsOf(plan).some(({ isSharded }) => isSharded);
    const span = this.advance(plan.cost / plan.roots.length);
    const own = isPassedOn ? undefined : shard;
    return yield* this.pass({ runs: [{ ...run, range: plan.range }], span, shard: own }, shard);
  }

  /** Fills a stage's tables, and notes those of its totals that can share a loop with something. */
  *runTogether({ tables, totals }: Stage, known: Map<Plan, bigint>): Jobs<void> {
    const { store } = this;
    const fillings: TableFilling[] = [];
    for (const table of tables)
      if (!store.has(tableKey(table))) fillings.push(yield* this.begin(table));
    const credits = fillings.flatMap((filling) =>
      filling.table.terms.map((term) => filling.runFor(term)),
    );
    const counted = totals.filter(canShareLoop);
    const cells = store.create(counted.length);
    const counts = counted.map(
      (plan, at): PlanRun => ({
        plan,
        goal: { kind: 'count', exists: false },
        outlet: { counts: cells + 8 * at },
      }),
    );
    const sharing = [...credits, ...counts].flatMap(({ plan, ...run }) =>
      canShareLoop(plan) ? { ...run, plan, root: plan.roots[0], range: plan.range } : [],
    );
    const isShared = sharing.length > 1;
    for (const run of credits) if (!isShared || !canShareLoop(run.plan)) yield* this.credit(run);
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
  *read(table: Table): Jobs<BigUint64Array> {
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
  *fillBranches(plan: JoinPlan, step: Step, onlyExists: boolean): Jobs<void> {
    const { store } = this;
    for (const branch of step.branches) {
      // Under a hidden variable, answers are enumerated and branches only checked.
      const exists = onlyExists || !step.isOutput || !hasOutput(branch.step);
      const key = branch.passing === 'table' && branchKey(branch, exists);
      if (key && !store.has(key)) {
        const { size } = this.database.dictionary;
        const counts = store.create(size);
        const root = tableRootOf(branch, exists);
        yield* this.fillBranches(plan, root, exists);
        const run = { plan, root, goal: { kind: 'tabulate', exists }, outlet: { counts } } as const;
        yield* this.pass({ runs: [run], span: this.advance(0) });
        store.keep(key, counts, size);
      }
      if (!key || exists) yield* this.fillBranches(plan, branch.step, exists);
    }
  }

  /** Runs one pass, whose tries and tables are ready. */
  *pass(request: PassRequest, shard?: Shard): Jobs<bigint[]> {
    return yield yield* this.jobFor(request, shard);
  }

  /** `shard` is the one whose share a sharded weight holds. */
  jobFor(request: PassRequest, shard?: Shard): Jobs<Job> {
    const { store } = this;
    const keyOf = (table: Exclude<CountTable, { kind: 'scattered' }>): string => {
      if (table.kind === 'branch') return branchKey(table.branch, table.exists);
      const { weight, isReversed } = table;
      const key = tableKey(weight.table, weight.isSharded ? shard : undefined);
      return isReversed && isDirected(weight.table) ? `${key} reversed` : key;
    };
    return this.passes.jobFor(request, {
      modulus: store.modulus,
      tableOf: (table) => store.get(keyOf(table)),
    });
  }

  /** Builds and fills all that a root's pass reads. */
  *prepare(plan: JoinPlan, root: Step, exists: boolean, shard?: Shard): Jobs<void> {
    const { store } = this;
    yield* this.passes.index(plan.roots);
    yield* fillGiven(this.database, this.passes, store, plan);
    for (const { table, isSharded } of weightsOf(plan)) {
      if (table.given) continue;
      const share = isSharded ? shard : undefined;
      const counts = yield* this.fill(table, share);
      const key = `${tableKey(table, share)} reversed`;
      if (!isDirected(table) || store.has(key)) continue;
      const edges = this.passes.trieOf(EDGE_ROWS).levels[1];
      const reversed = yield* store.createLarge(edges.size);
      yield* store.fold([{ edges, counts: reversed, reversed: counts }]);
      store.keep(key, reversed, edges.size);
    }
    yield* this.fillBranches(plan, root, exists);
  }

  private *runInOneLoop(runs: JoinRun[]): Jobs<void> {
    yield* this.passes.load(EDGE_ROWS);
    for (const { plan, root } of runs) yield* this.prepare(plan, root, false);
    const span = this.advance(sum(runs.map(({ plan }) => plan.cost)));
    yield* this.pass({ runs, isShared: true, span });
  }

  private *begin(table: Table): Jobs<TableFilling> {
    yield* endSliceIfDue();
    const edges =
      table.unit === 'edge' ? (yield* this.passes.load(EDGE_ROWS)).levels[1] : undefined;
    return yield* TableFilling.begin(this.store, table, this.database.dictionary.size, edges);
  }

  private *finish(fillings: TableFilling[], shard?: Shard): Jobs<void> {
    yield* this.store.fold(fillings.flatMap(({ fold }) => fold ?? []));
    for (const filling of fillings) yield* filling.finish(tableKey(filling.table, shard));
  }

  private *fill(table: Table, shard?: Shard): Jobs<number> {
    const key = tableKey(table, shard);
    if (!this.store.has(key)) {
      const filling = yield* this.begin(table);
      for (const term of table.terms) yield* this.credit(filling.runFor(term), shard);
      yield* this.finish([filling], shard);
    }
    return this.store.get(key);
  }

  private *credit({ plan, ...run }: PlanRun, shard?: Shard): Jobs<void> {
    if (plan.operator === 'join') {
      yield* this.run({ ...run, plan, root: plan.roots[0] }, shard);
      return;
    }
    const pass = yield* cliquePassOf(this.database, plan);
    const span = this.advance(plan.cost);
    if (pass) yield* this.pass({ runs: [{ ...run, ...pass, plan }], shard, span });
  }
}
