import type { Widths } from '../bound/width.js';
import { Hypergraph, has, setOf, sizeOf, type VariableSet } from '../query/hypergraph.js';
import { type Atom, isFull, type Query } from '../query/query.js';
import type { Database } from '../relation/database.js';
import { EDGES, HUBS } from '../relation/edge-relation.js';
import type { Profile, Statistics } from '../relation/profile.js';
import { SymmetricRelation } from '../relation/relation.js';
import type { Jobs } from '../runtime/job.js';
import { endSliceIfDue } from '../runtime/slices.js';
import { type SpecialCase, uses } from '../runtime/special-cases.js';
import type { Bindings } from './bindings.js';
import { SearchBudget, type Way } from './budget.js';
import { Constraints } from './constraints.js';
import { COST, PLANNING_COST, THRESHOLD } from './cost.js';
import { estimatedBindings } from './estimate.js';
import { sourcedConstraints } from './loops.js';
import { indexKey, type JoinPlan, type Step, stepsUnder, type Term, type Weight } from './plan.js';
import type { Operator } from './problem.js';
import { type Range, Sampler } from './samples.js';
import { PlanSearch } from './search.js';
import type { Node } from './shape.js';
import { markSplit, stepFromNode } from './steps.js';

/** Overrides choices that are otherwise made by cost, so that tests reach every operator. */
export interface Overrides {
  avoid?: readonly Operator[];
  favour?: Operator;
  /** Plans hubs apart wherever there are any. */
  splitsHubs?: boolean;
}

export interface PlanOptions {
  /** Whether the answers are listed and not counted. */
  lists?: boolean;
  /** Whether few of them are wanted, so that nothing is to be built ahead. */
  isLazy?: boolean;
  /** Keeps the plan to decompositions of least fractional hypertree width. */
  widths?: (graph: Hypergraph) => Widths;
  /** A variable that must be bound first. */
  root?: number;
  /** Whether conditions make the root the heaviest. */
  isAnchored?: boolean;
  /** How many matches each answer stands for. */
  multiplicity?: bigint;
  weights?: Weight[];
  /** The variables, or pairs of them, to whose values the answers are credited. */
  credits?: number[][];
}

const BUILT_AHEAD: Operator[] = ['table', 'universe'];

/** Terms that add up to a query's count, times its multiplicity. */
export interface Summed {
  terms: Term[];
  cost: number;
}

/** Picks decompositions and variable orders for queries over some relations. */
export class Planner {
  readonly budget: SearchBudget;
  /** Whether plans may have tables by edge. */
  readonly hasRoom: boolean;
  /** The share that one plan pays of what it builds for its root, if other plans build the same. */
  share = 1;
  private sampler: Sampler | undefined;

  /** Lends a planner to `use`, and frees its samples afterwards. */
  static *over<Result>(
    database: Database,
    relations: Iterable<string>,
    overrides: Overrides,
    use: (planner: Planner) => Jobs<Result>,
  ): Jobs<Result> {
    const planner = new Planner(database, yield* database.statistics(relations), overrides);
    try {
      return yield* use(planner);
    } finally {
      planner.sampler?.free();
    }
  }

  private constructor(
    private readonly database: Database,
    readonly statistics: Statistics,
    readonly overrides: Overrides,
  ) {
    const rows = Math.max(0, ...[...statistics.profiles.values()].map((each) => each.rows));
    const edges = statistics.profiles.has(EDGES) ? database.get(EDGES) : undefined;
    const longest =
      edges instanceof SymmetricRelation ? edges.oriented.levels[1].longestRow : Infinity;
    this.budget = new SearchBudget(rows, longest, this.uses('search'));
    this.hasRoom = rows <= database.space.tuning.rowsForCopies;
  }

  uses(name: SpecialCase): boolean {
    return uses(this.database.space.tuning, name);
  }

  /** Samples take unary and binary relations, one at least of the latter. */
  get canSample(): boolean {
    const profiles = [...this.statistics.profiles.values()];
    return Math.max(...profiles.map(({ columns }) => columns.length)) === 2;
  }

  /** From here on, plans rest on samples of the data and not on its profiles. */
  *sample(): Jobs<void> {
    this.sampler = yield* Sampler.of(this.database, this.statistics.profiles.keys(), this.budget);
    this.budget.isSkewed = this.sampler.isSkewed;
    this.budget.hasLoneHubs = this.sampler.dominanceOfHubs > THRESHOLD.gainByHubs;
    this.budget.isNoisy = !this.budget.hasLoneHubs;
  }

  /** Lets later queries have these relations too. */
  *include(relations: readonly string[]): Jobs<void> {
    const { database, statistics } = this;
    for (const name of relations)
      statistics.profiles.set(name, yield* (yield* database.obtain(name)).profile());
    if (this.sampler) yield* this.sampler.include(database, relations);
  }

  /** The best single plan that is worth looking for. */
  *plan(query: Query, options: PlanOptions): Jobs<JoinPlan> {
    const planning = new QueryPlanning(this, this.sampler, query, options);
    const summed = yield* this.budget.cheapest([(limit) => planning.whole(limit)]);
    return (summed as Summed).terms[0].plan as JoinPlan;
  }

  /** The plan of the first choices. */
  *guess(query: Query, options: PlanOptions): Jobs<JoinPlan> {
    const summed = yield* new QueryPlanning(this, this.sampler, query, options).whole(Infinity);
    return (summed as Summed).terms[0].plan as JoinPlan;
  }

  /** About how many bindings some variables have. Each should be joined to one before it, if to any. */
  bindingsOf(query: Query, order: number[]): number {
    return new QueryPlanning(this, this.sampler, query, {}).bindingsOf(order);
  }

  /** A way to count a query, which may plan the hubs among its root's values apart. */
  wayFor(query: Query, options: PlanOptions): Way<Summed> {
    const { budget, overrides } = this;
    const planning = new QueryPlanning(this, this.sampler, query, options);
    const splits = budget.isSkewed && this.uses('hub-ranges');
    let best: Summed | undefined;
    return function* (limit) {
      if (best && best.cost < THRESHOLD.minorShare * limit) return best;
      const room = (): number => Math.min(limit, best?.cost ?? Infinity);
      if (overrides.splitsHubs)
        return (yield* planning.split(limit)) ?? (yield* planning.whole(limit));
      best = (yield* planning.whole(room())) ?? best;
      const toBeat = Math.min(limit, budget.toBeat(best?.cost ?? Infinity));
      if (budget.canAfford && splits) best = (yield* planning.split(toBeat)) ?? best;
      return best && best.cost < limit ? best : undefined;
    };
  }
}

function trieCost({ rows, columns, isSymmetric }: Profile): number {
  return isSymmetric ? 0 : COST.sort * rows * columns.length;
}

/** One query's search, which is run again with more discrepancies. */
class QueryPlanning {
  private readonly graph: Hypergraph;
  private readonly constraints: Constraints;
  private readonly widths: Widths | undefined;
  private readonly searches = new Map<string, PlanSearch>();
  private readonly estimated: Bindings | undefined;
  /** The first variable of the best plan so far. */
  private root: number | undefined;

  constructor(
    private readonly planner: Planner,
    private readonly sampler: Sampler | undefined,
    private readonly query: Query,
    private readonly options: PlanOptions,
  ) {
    const { statistics, budget } = planner;
    const anchor = options.isAnchored ? options.root : undefined;
    this.graph = new Hypergraph(query);
    this.constraints = new Constraints(query, statistics, options.weights ?? []);
    this.widths = options.widths?.(this.graph);
    this.estimated = sampler ? undefined : estimatedBindings(query, statistics, anchor);
    this.root = options.root;
    budget.spend(PLANNING_COST.query);
  }

  *whole(limit: number): Jobs<Summed | undefined> {
    yield* endSliceIfDue();
    const { graph, options } = this;
    const bindings = this.estimated ?? (this.sampler as Sampler).start();
    const nodes: Node[] = [];
    for (const part of graph.components(graph.all)) {
      const root = options.root !== undefined && has(part, options.root) ? options.root : undefined;
      const node = yield* this.searchOf(part).plan(part, bindings, limit, root);
      if (!node) return undefined;
      nodes.push(node);
    }
    this.root = nodes[0]?.variable;
    yield* endSliceIfDue();
    const term = this.termFrom(nodes);
    yield* endSliceIfDue();
    return term.plan.cost < limit ? { terms: [term], cost: term.plan.cost } : undefined;
  }

  bindingsOf(order: number[]): number {
    const { graph, constraints } = this;
    let product = 1;
    for (const part of graph.components(graph.all)) {
      const own = order.filter((variable) => has(part, variable));
      product *= own.reduce(
        (bindings, variable, at) =>
          bindings.extend(
            variable,
            sourcedConstraints(constraints, variable, setOf(own.slice(0, at))),
          ),
        this.estimated ?? (this.sampler as Sampler).start(),
      ).size;
    }
    return product;
  }

  /** The survey's split into heavy and light: each kind of root gets the plan that suits it. */
  *split(limit: number): Jobs<Summed | undefined> {
    const { graph, sampler, query, planner } = this;
    const hubs = sampler?.tooLargeForBits ?? 0;
    const isDeep = sizeOf(graph.all) > 3 && graph.components(graph.all).length === 1;
    if (!sampler || hubs === 0 || !isDeep || !isFull(query)) return undefined;
    const planned: Summed = { terms: [], cost: 0 };
    const ranges: Range[] = [
      [0, hubs],
      [hubs, planner.statistics.domain],
    ];
    let { root } = this;
    for (const range of ranges) {
      const room = limit - planned.cost;
      const node = yield* this.searchOf(graph.all).plan(
        graph.all,
        sampler.start(range),
        room,
        root,
      );
      if (!node) return undefined;
      root = node.variable;
      const term = this.termFrom([node], range);
      planned.terms.push(term);
      planned.cost += term.plan.cost;
    }
    return planned.cost < limit ? planned : undefined;
  }

  private searchOf(part: VariableSet): PlanSearch {
    const { graph, constraints, query, options, planner } = this;
    const { statistics, overrides, budget } = planner;
    const known = this.searches.get(`${part}`);
    if (known) return known;
    const { credits = [], lists = false } = options;
    const avoided = [...(overrides.avoid ?? []), ...(options.isLazy ? BUILT_AHEAD : [])];
    const isFew = ({ relation, variables }: Atom): boolean =>
      relation === HUBS ||
      (variables.length === 1 && statistics.profiles.get(relation)?.rows === 1);
    const space = {
      graph,
      constraints,
      head: setOf(query.head),
      credited: setOf(credits.flat()),
      few: setOf(query.atoms.flatMap((atom) => (isFew(atom) ? atom.variables : []))),
      creditCost: credits[0]?.length === 2 ? COST.edgeCredit : COST.credit,
      domain: statistics.domain,
      share: planner.share,
      lists,
      multiplicity: options.multiplicity ?? 1n,
      isUniform: query.atoms.every(({ relation }) => relation === query.atoms[0].relation),
      isSampled: this.sampler !== undefined,
      allows: (operator: Operator) => !avoided.includes(operator) && planner.uses(operator),
      favours: overrides.favour,
      admissible: this.widths?.admissible(part),
    };
    const search = new PlanSearch(space, budget);
    this.searches.set(`${part}`, search);
    return search;
  }

  private termFrom(nodes: Node[], range?: Range): Term {
    const { query, options, planner } = this;
    const { lists = false, weights = [], credits } = options;
    const { statistics } = planner;
    const merges = !lists && isFull(query);
    const settings = { query, statistics, weights, merges, credited: credits?.flat() ?? [] };
    const steps = nodes.map((node) => stepFromNode(node, settings));
    const indexing = this.sampler ? 0 : this.indexCost(steps);
    const cost = nodes.reduce((sum, node) => sum + node.cost, COST.pass + indexing);
    const roots = steps.map((step) => markSplit(step, lists));
    const { multiplicity = 1n } = options;
    const repeats = nodes.reduce((product, node) => product * this.repeatsUnder(node), 1n);
    if (multiplicity % repeats !== 0n)
      throw new Error('The orders of some twins do not divide a multiplicity.');
    return {
      coefficient: multiplicity / repeats,
      plan: { operator: 'join', query, roots, range, credits, cost },
    };
  }

  private repeatsUnder({ twins, branches }: Node): bigint {
    const own = (twins && this.constraints.twinGroup(twins)?.repeats) || 1n;
    return branches.reduce((product, { node }) => product * this.repeatsUnder(node), own);
  }

  private indexCost(roots: Step[]): number {
    const { profiles } = this.planner.statistics;
    const accesses = roots
      .flatMap(stepsUnder)
      .flatMap((step) => [...step.sources, ...step.excluded]);
    const tries = new Map(accesses.map((access) => [indexKey(access), access.relation]));
    return [...tries.values()].reduce(
      (sum, name) => sum + trieCost(profiles.get(name) as Profile),
      0,
    );
  }
}

/** Ways whose plans add up, and what their sum costs beside them. */
export interface Summands {
  ways: Way<Summed>[];
  overhead?: number;
}

export function* planSum(
  { ways, overhead = 0 }: Summands,
  limit: number,
): Jobs<Summed | undefined> {
  const sum: Summed = { terms: [], cost: overhead };
  for (const way of ways) {
    const summed = yield* way(limit - sum.cost);
    if (!summed) return undefined;
    sum.terms.push(...summed.terms);
    sum.cost += summed.cost;
  }
  return ways.length > 0 ? sum : undefined;
}

/** The way that plans each of some ways, and adds them up. They are made when first needed. */
export function sumOfWays(create: () => Way<Summed>[]): Way<Summed> {
  let ways: Way<Summed>[] | undefined;
  return (limit) => {
    ways ??= create();
    return planSum({ ways }, limit);
  };
}
