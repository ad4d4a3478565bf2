import type { CliquePlan, JoinPlan, Plan, Step, Table, Term } from '../plan/plan.js';
import { hasOutput, tablesUnder } from '../plan/plan.js';
import type { Database } from '../relation/database.js';
import { EDGES } from '../relation/edge-relation.js';
import { Arena } from '../runtime/arena.js';
import { type Job, type Jobs, Overflow, sum } from '../runtime/job.js';
import { uses } from '../runtime/special-cases.js';
import { addLeaves, cliquePassOf, createTallies } from './cliques.js';
import type { RowOutlet } from './encode/lane.js';
import { Passes } from './passes.js';
import { fromResidues, mostBits, primesFor } from './residues.js';
import { Runner } from './runner.js';
import type { Shard } from './schedule.js';
import { type Stage, stagesOf } from './stages.js';
import { KEPT_BYTES, Store } from './store.js';
import type { Trace } from './trace.js';

const termOf = (plan: Plan): Term => ({ coefficient: 1n, plan });

/** Some of `all` the random walks from a range of roots. */
interface WalkTask {
  roots: number[];
  first: number;
  end: number;
  all: number;
}

type WalkSums = Record<'weights' | 'squares' | 'hits', number>;

/** The kernel's `WalkTask` has three floats of each. */
const WALK_TASK_FLOATS = 6;

/** Answers plans over one database, exactly. Plans that contain the same table share it. */
export class Evaluation {
  private readonly passes: Passes;
  private readonly arena: Arena;
  private readonly store: Store;
  private readonly runner: Runner;

  constructor(
    readonly database: Database,
    trace?: Trace,
  ) {
    this.arena = new Arena(database.space.heap);
    this.store = new Store(database);
    this.passes = new Passes(database, this.arena, trace);
    this.runner = new Runner(database, this.passes, this.store);
  }

  /** The count of each plan, or a shard's share of it. */
  *counts(plans: readonly Plan[], shard?: Shard): Jobs<bigint[]> {
    const counts: bigint[] = [];
    this.runner.expect(plans.map(termOf));
    for (const totals of yield* this.batches(plans, (plan) => [termOf(plan)])) {
      const known = shard ? undefined : yield* this.inStages({ tables: [], totals });
      for (const plan of totals) counts.push(known?.get(plan) ?? (yield* this.count(plan, shard)));
      this.store.emptyIfFull();
    }
    return counts;
  }

  /** Lends each table's counts to `use`: by vertex, or by the edges' places in the oriented trie. */
  *tabulate<Result>(
    tables: readonly Table[],
    use: (counts: ArrayLike<bigint>) => Jobs<Result>,
  ): Jobs<Result[]> {
    const results: Result[] = [];
    this.runner.expect(tables.flatMap((table) => table.terms));
    for (const batch of yield* this.batches(tables, (table) => table.terms)) {
      yield* this.inStages({ tables: batch, totals: [] });
      for (const table of batch)
        results.push(yield* use(yield* this.exactly(table.terms, () => this.runner.read(table))));
      this.store.emptyIfFull();
    }
    return results;
  }

  /** The number of cliques by size, right from `plan.least` on. Sizes past the end have none. */
  *cliques(plan: CliquePlan): Jobs<bigint[]> {
    this.runner.expect([termOf(plan)]);
    return yield* this.tallyCliques(plan, undefined);
  }

  /** The job that lists a plan's answers, or nothing if it is plain that there are none. */
  *listing(plan: JoinPlan): Jobs<Job | undefined> {
    const conditions = plan.roots.filter((root) => !hasOutput(root));
    if ((yield* this.count({ ...plan, roots: conditions }, undefined)) === 0n) return undefined;
    const [root, ...others] = plan.roots.filter(hasOutput);
    yield* this.passes.index(plan.roots);
    for (const step of [root, ...others]) yield* this.runner.fillBranches(plan, step, true);
    const goal = { kind: 'list', output: plan.query.head, others } as const;
    return yield* this.runner.jobFor({ runs: [{ plan, root, goal }], span: [0, 1] });
  }

  /** The job of a plan with lines on rows. Its counts must fit 64 bits. */
  *matching(plan: JoinPlan, rows: RowOutlet): Jobs<Job> {
    for (const root of plan.roots) yield* this.runner.prepare(plan, root, false);
    const [root, ...others] = plan.roots;
    const goal = { kind: 'match', others } as const;
    return yield* this.runner.jobFor({
      runs: [{ plan, root, goal, outlet: { rows } }],
      span: [0, 1],
    });
  }

  /** Runs tasks of random walks, and returns what each has found. */
  *sample(
    plan: JoinPlan,
    seed: [number, number],
    tasks: WalkTask[],
    span: Job['span'],
  ): Jobs<WalkSums[]> {
    yield* this.passes.index(plan.roots);
    const address = this.arena.allocateZeroed(8 * WALK_TASK_FLOATS * tasks.length);
    const floatsOf = (task: number): Float64Array => {
      const { buffer } = this.database.space.heap.memory;
      return new Float64Array(buffer, address + 8 * WALK_TASK_FLOATS * task, WALK_TASK_FLOATS);
    };
    for (const [at, { first, end, all }] of tasks.entries()) floatsOf(at).set([first, end, all]);
    const walks = { seed: BigInt(seed[0] >>> 0) | (BigInt(seed[1] >>> 0) << 32n), tasks: address };
    const run = { plan, root: plan.roots[0], goal: { kind: 'sample' }, outlet: { walks } } as const;
    yield {
      ...(yield* this.runner.jobFor({ runs: [run], span })),
      work: { kind: 'join', tasks: tasks.map(({ roots }, at) => [...roots, at, 1]) },
    };
    const sums = tasks.map((_, at) => {
      const [weights, squares, hits] = floatsOf(at).subarray(3);
      return { weights, squares, hits };
    });
    this.arena.release(address);
    return sums;
  }

  /** For before a plan whose tables may have the names of others. The data's own weights stay. */
  forgetTables(): void {
    this.store.keepOnly((key) => this.database.weights.has(key.replace(/ reversed$/, '')));
  }

  free(): void {
    this.store.empty();
    this.passes.free();
    this.arena.free();
  }

  private *count(plan: Plan, shard: Shard | undefined): Jobs<bigint> {
    if (plan.operator === 'cliques')
      return (yield* this.tallyCliques(plan, shard))[plan.least] ?? 0n;
    // The shares of one factor add up to the product. Without any, the first shard has it all.
    const shared = plan.roots.findLast(hasOutput);
    let product = shared || (shard?.index ?? 1) === 1 ? 1n : 0n;
    for (const root of plan.roots) {
      if (product === 0n) break;
      const share = root === shared ? shard : undefined;
      const count = (): Jobs<bigint[]> => this.countUnder(plan, root, share);
      product *= (yield* this.exactly([termOf(plan)], count))[0];
    }
    return product;
  }

  private *countUnder(plan: JoinPlan, root: Step, shard: Shard | undefined): Jobs<bigint[]> {
    const goal = { kind: 'count', exists: !hasOutput(root) } as const;
    const results = yield* this.runner.run({ plan, root, goal }, shard);
    return [results.reduce((total, result) => total + result, 0n)];
  }

  private *tallyCliques(plan: CliquePlan, shard: Shard | undefined): Jobs<bigint[]> {
    const { space, dictionary } = this.database;
    const pass = yield* cliquePassOf(this.database, plan);
    const counts = new Array<bigint>((pass?.most ?? 1) + 1).fill(0n);
    const span = this.runner.advance(plan.cost);
    if (pass) {
      const { root, range, most } = pass;
      const tallies: number[] = [];
      const create = (members: number): number =>
        tallies[tallies.push(createTallies(this.arena, most, members)) - 1];
      const goal = {
        kind: 'count',
        exists: false,
        tallyFrom: Math.max(plan.least - 1, 1),
      } as const;
      const run = { plan, root, goal, range, outlet: { createTallies: create } };
      yield* this.runner.pass({ runs: [run], shard, span });
      for (const address of tallies) addLeaves(space.heap, address, counts);
    }
    counts[1] = (shard?.index ?? 1) === 1 ? BigInt(dictionary.size) : 0n;
    return counts;
  }

  /** Runs what it can in shared loops. If a count overflows, each is left to be done on its own. */
  private *inStages(all: Stage): Jobs<Map<Plan, bigint>> {
    const totals = new Map<Plan, bigint>();
    if (!uses(this.database.space.tuning, 'shared-roots')) return totals;
    try {
      for (const stage of stagesOf(all)) yield* this.runner.runTogether(stage, totals);
    } catch (error) {
      if (!(error instanceof Overflow)) throw error;
    }
    return totals;
  }

  /** Cuts a list into runs whose tables fit the store together. */
  private *batches<Item>(items: readonly Item[], termsOf: (item: Item) => Term[]): Jobs<Item[][]> {
    const { database } = this;
    const batches: Item[][] = [];
    let tables = new Set<Table>();
    for (const item of items) {
      const own = tablesUnder(termsOf(item));
      for (const table of own) tables.add(table);
      const edges = tables.size > 0 ? yield* database.get(EDGES).size() : 0;
      const batch = batches.at(-1) ?? [];
      const cells = [...tables].map(({ unit }) =>
        unit === 'edge' ? edges : database.dictionary.size,
      );
      if (
        batch.length > 0 &&
        8 * (sum(cells) + batch.length * database.dictionary.size) <= KEPT_BYTES
      ) {
        batch.push(item);
      } else {
        batches.push([item]);
        tables = own;
      }
    }
    return batches;
  }

  /** Computes in 64 bits, and by residues if that overflows. */
  private *exactly(
    terms: readonly Term[],
    compute: () => Jobs<BigUint64Array | bigint[]>,
  ): Jobs<ArrayLike<bigint>> {
    try {
      return yield* compute();
    } catch (error) {
      if (!(error instanceof Overflow)) throw error;
    }
    const primes = primesFor(mostBits(terms, this.database.dictionary.size));
    const residues: ArrayLike<bigint>[] = [];
    for (const modulus of [...primes, 0]) {
      this.store.switchTo(modulus);
      if (modulus) residues.push((yield* compute()).slice());
    }
    const combine = fromResidues(primes);
    return Array.from(residues[0], (_, index) => combine(residues.map((counts) => counts[index])));
  }
}
