import {
  type Branch,
  branchSignature,
  type CliquePlan,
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
import { Arena } from '../runtime/arena.js';
import { type Job, Overflow, type Steps } from '../runtime/job.js';
import type { Goal } from './assembler/goals.js';
import { EDGE_ROWS } from './assembler/vectors.js';
import { addLeaves, cliquePassOf, createTallies } from './cliques.js';
import { Passes, type PassRequest } from './passes.js';
import { fromResidues, mostBits, primesFor } from './residues.js';
import type { Shard } from './schedule.js';
import { Store } from './store.js';

const LARGEST_CELL = 2n ** 64n - 1n;

const branchKey = (branch: Branch, exists: boolean): string =>
  `${exists} ${branchSignature({ ...branch, power: 1 }, () => 'key')}`;

const tableKey = ({ name }: Table, shard: Shard | undefined): string =>
  shard ? `${name} ${shard.index}/${shard.count}` : name;

/** Runs plans over one database. Plans that contain the same table share it. */
export class Evaluation {
  readonly passes: Passes;
  private readonly arena: Arena;
  private readonly store: Store;
  /** The cost of all that is to run, and of what has. */
  private expected = 0;
  private done = 0;

  /** With `isMetered` it must run on one thread, which also makes the counters repeatable. */
  constructor(
    readonly database: Database,
    isMetered = false,
  ) {
    this.arena = new Arena(database.space.heap);
    this.store = new Store(database);
    this.passes = new Passes(database, this.arena, isMetered);
  }

  /** Says what is going to run, so that progress is a share of all that. */
  expect(terms: readonly Term[]): void {
    [this.expected, this.done] = [costOf([...new Set(termsUnder(terms))]), 0];
  }

  /** With a shard, its share of the count. */
  *count(plan: Plan, shard?: Shard): Steps<bigint> {
    if (plan.operator === 'cliques') return (yield* this.cliques(plan, shard))[plan.least] ?? 0n;
    this.store.emptyIfFull();
    let product = 1n;
    for (const root of plan.roots) {
      if (product === 0n) break;
      // The shares of one factor add up to the product.
      const share = root === plan.roots.find(hasOutput) ? shard : undefined;
      const goal = { kind: 'count', exists: !hasOutput(root) } as const;
      const count = function* (this: Evaluation): Steps<bigint[]> {
        const results = yield* this.run(plan, root, goal, share);
        return [results.reduce((sum, result) => sum + result, 0n)];
      };
      product *= (yield* this.exactly([{ coefficient: 1n, plan }], count.bind(this)))[0];
    }
    return product;
  }

  /** The number of cliques by size, right from `plan.least` on. Sizes past the end have none. */
  *cliques(plan: CliquePlan, shard?: Shard): Steps<bigint[]> {
    const { space, dictionary } = this.database;
    const pass = yield* cliquePassOf(this.database, plan);
    const counts = new Array<bigint>((pass?.most ?? 1) + 1).fill(0n);
    if (pass) {
      const { root, range, most } = pass;
      const tallies: number[] = [];
      const create = (members: number): number =>
        tallies[tallies.push(createTallies(this.arena, most, members)) - 1];
      const cliques = { kind: 'tally', least: Math.max(plan.least - 1, 1), create } as const;
      const goal = { kind: 'count', exists: false, cliques } as const;
      yield this.jobFor({ plan, root, goal, range, shard, stretch: this.advance(plan.cost) });
      for (const address of tallies) addLeaves(space.heap, address, counts);
    }
    counts[1] = (shard?.index ?? 1) === 1 ? BigInt(dictionary.size) : 0n;
    return counts;
  }

  /** A table's counts: by vertex, or by the edges' places in the oriented trie. */
  *tabulate(table: Table): Steps<ArrayLike<bigint>> {
    this.store.emptyIfFull();
    const read = function* (this: Evaluation): Steps<BigUint64Array> {
      const counts = yield* this.fill(table, undefined);
      if (table.unit === 'vertex') return yield* this.store.read(counts);
      const [symmetric, oriented] = [EDGE_ROWS, { ...EDGE_ROWS, columns: 'oriented' as const }].map(
        (access) => this.passes.trieOf(access).levels[1],
      );
      return yield* this.store.read(counts, { symmetric, oriented });
    };
    return yield* this.exactly(table.terms, read.bind(this));
  }

  /** The job that lists a plan's answers, or nothing if it is plain that there are none. */
  *listing(plan: JoinPlan): Steps<Job | undefined> {
    const conditions = plan.roots.filter((root) => !hasOutput(root));
    if ((yield* this.count({ ...plan, roots: conditions })) === 0n) return undefined;
    const [root, ...others] = plan.roots.filter(hasOutput);
    yield* this.passes.index(plan.roots);
    for (const step of [root, ...others]) yield* this.fillBranches(plan, step, true);
    const goal = { kind: 'list', output: plan.query.head, others } as const;
    return this.jobFor({ plan, root, goal, stretch: [0, 1] });
  }

  /** Runs tasks of random walks, each `[firstRoot, endRoot, its index, walks]`. Returns their sums. */
  *sample(
    plan: JoinPlan,
    seed: [number, number],
    tasks: number[][],
    stretch: Job['stretch'],
  ): Steps<Float64Array> {
    yield* this.passes.index(plan.roots);
    const sums = this.arena.allocateZeroed(24 * tasks.length);
    const goal = { kind: 'sample', seed, sums } as const;
    yield {
      ...this.jobFor({ plan, root: plan.roots[0], goal, stretch }),
      work: { kind: 'join', tasks },
    };
    const { buffer } = this.database.space.heap.memory;
    const floats = new Float64Array(buffer, sums, 3 * tasks.length).slice();
    this.arena.release(sums);
    return floats;
  }

  free(): void {
    this.store.empty();
    this.arena.free();
  }

  /** Computes in 64 bits, and by residues if that overflows. */
  private *exactly(
    terms: readonly Term[],
    compute: () => Steps<ArrayLike<bigint>>,
  ): Steps<ArrayLike<bigint>> {
    try {
      return yield* compute();
    } catch (error) {
      if (!(error instanceof Overflow)) throw error;
    }
    const primes = primesFor(mostBits(terms, this.database.dictionary.size));
    const residues: ArrayLike<bigint>[] = [];
    for (const modulus of [...primes, 0]) {
      this.store.empty();
      this.store.modulus = modulus;
      if (modulus) residues.push(yield* compute());
    }
    const combine = fromResidues(primes);
    return Array.from(residues[0], (_, index) => combine(residues.map((counts) => counts[index])));
  }

  /** Fills what a pass reads, and runs it. A shard takes its share of the pass, or of one table. */
  private *run(plan: JoinPlan, root: Step, goal: Goal, shard: Shard | undefined): Steps<bigint[]> {
    yield* this.passes.index(plan.roots);
    const weights = weightsOf(plan);
    const arrays = new Map<string, number>();
    for (const { table, isSharded } of weights) {
      const share = isSharded ? shard : undefined;
      const counts = yield* this.fill(table, share);
      arrays.set(table.name, counts);
      if (table.unit === 'edge' && !table.isSymmetric)
        arrays.set(`${table.name} reversed`, yield* this.reversed(tableKey(table, share), counts));
    }
    yield* this.fillBranches(plan, root, 'exists' in goal && goal.exists);
    const weightOf = ({ table, variables }: Weight, source?: number): number => {
      const isReversed = source === variables[1] && table.unit === 'edge' && !table.isSymmetric;
      return arrays.get(isReversed ? `${table.name} reversed` : table.name) as number;
    };
    const isPassedOn = weights.some(({ isSharded }) => isSharded);
    const stretch = this.advance(plan.cost / plan.roots.length);
    const request = { plan, root, goal, range: plan.range, stretch };
    return yield this.jobFor({ ...request, shard: isPassedOn ? undefined : shard }, weightOf);
  }

  private *fill(table: Table, shard: Shard | undefined): Steps<number> {
    const { store } = this;
    const known = store.get(tableKey(table, shard));
    if (known) return known;
    const edges =
      table.unit === 'edge' ? (yield* this.passes.load(EDGE_ROWS)).levels[1] : undefined;
    const cells = edges?.size ?? this.database.dictionary.size;
    const counts = store.create(cells);
    const reversed = edges && !table.isSymmetric ? store.create(cells) : counts;
    for (const { coefficient, plan } of table.terms) {
      // Threads share the arrays of edges. Those of vertices are small, and each has its own.
      const arrays: number[] = [];
      const arraysFor = (): [number, number?] => {
        if (edges) return [counts, reversed];
        return [arrays[arrays.push(arrays.length === 0 ? counts : store.create(cells)) - 1]];
      };
      if (coefficient > LARGEST_CELL && !store.modulus) throw new Overflow();
      const factor = store.modulus ? coefficient % BigInt(store.modulus) : coefficient;
      yield* this.credit(plan, table.unit, { coefficient: factor, arraysFor }, shard);
      for (const own of arrays.slice(1)) {
        yield* store.add(counts, own, cells);
        store.release(own);
      }
    }
    if (edges) yield* store.fold(counts, reversed, edges);
    if (reversed !== counts) store.release(reversed);
    store.keep(tableKey(table, shard), counts, cells);
    return counts;
  }

  private *credit(
    plan: Plan,
    unit: Table['unit'],
    details: Omit<Extract<Goal, { kind: 'credit' }>, 'kind' | 'credits'>,
    shard: Shard | undefined,
  ): Steps<void> {
    if (plan.operator === 'join') {
      const goal = { kind: 'credit', credits: plan.credits ?? [], ...details } as const;
      yield* this.run(plan, plan.roots[0], goal, shard);
      return;
    }
    const pass = yield* cliquePassOf(this.database, plan);
    const stretch = this.advance(plan.cost);
    const credits = unit === 'edge' ? [[0, 1]] : [[0], [1]];
    if (pass)
      yield this.jobFor({
        plan,
        ...pass,
        goal: { kind: 'credit', credits, ...details },
        shard,
        stretch,
      });
  }

  private *reversed(key: string, counts: number): Steps<number> {
    const { store } = this;
    const known = store.get(`${key} reversed`);
    if (known) return known;
    const edges = this.passes.trieOf(EDGE_ROWS).levels[1];
    const reversed = store.create(edges.size);
    yield* store.fold(reversed, counts, edges);
    store.keep(`${key} reversed`, reversed, edges.size);
    return reversed;
  }

  /** Fills the tables of the branches under a step, and first the ones that those read. */
  private *fillBranches(plan: JoinPlan, step: Step, onlyExists: boolean): Steps<void> {
    const { store } = this;
    for (const branch of step.branches) {
      // Under a hidden variable, answers are enumerated and branches only checked.
      const exists = onlyExists || !step.isOutput || !hasOutput(branch.step);
      const key = branch.passing === 'table' && branchKey(branch, exists);
      if (key && !store.get(key)) {
        const { size } = this.database.dictionary;
        const counts = store.create(size);
        const inner: Branch = { ...branch, passing: 'nested', power: 1 };
        const target = { ...(branch.target as Step), isOutput: true, branches: [inner] };
        const root = exists ? target : markSplit(target, false);
        yield* this.fillBranches(plan, root, exists);
        const goal = { kind: 'tabulate', exists, counts } as const;
        yield this.jobFor({ plan, root, goal, stretch: this.advance(0) });
        store.keep(key, counts, size);
      }
      if (!key || exists) yield* this.fillBranches(plan, branch.step, exists);
    }
  }

  private jobFor(
    request: PassRequest,
    weightOf: (weight: Weight, source?: number) => number = () => 0,
  ): Job {
    const { store } = this;
    return this.passes.jobFor(request, {
      modulus: store.modulus,
      tableOf: (branch, exists) => store.get(branchKey(branch, exists)) as number,
      weightOf,
    });
  }

  /** The stretch of the progress that a pass of this cost takes. */
  private advance(cost: number): [number, number] {
    const share = (): number =>
      this.done < this.expected * (1 - 1e-9) ? this.done / this.expected : 1;
    const from = this.expected > 0 ? share() : 0;
    this.done += cost;
    return [from, this.expected > 0 ? share() : 0];
  }
}
