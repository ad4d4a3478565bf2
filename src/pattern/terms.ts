// Plans homomorphism counts, in total or for each vertex or edge. The parts that hang on a
// pattern's core become tables, which all terms of one planner share.

import type { Way } from '../plan/budget.js';
import { cliqueOrder, planCliqueCount } from '../plan/cliques.js';
import { CLIQUE_CREDIT_FACTOR, PLANNING_LIMIT, THRESHOLD } from '../plan/cost.js';
import {
  costOf,
  type Plan,
  type Table,
  type Term,
  tablesUnder,
  type Weight,
} from '../plan/plan.js';
import { type Planner, planSum, type Summands, type Summed } from '../plan/planner.js';
import { markSharded } from '../plan/sharding.js';
import type { Query } from '../query/query.js';
import { EDGES, HUBS, NON_HUBS } from '../relation/edge-relation.js';
import { naturalOrder } from '../relation/relation.js';
import type { Jobs } from '../runtime/job.js';
import { anchoredTerms, CORE, type PatternTerm, ROOT, SECOND_ROOT, termsByHubs } from './basis.js';
import { homomorphismsQuery } from './compile.js';
import { coreOf, type HangingPart, partsHangingOn } from './core.js';
import { canonicalForm, orbitsOf } from './isomorphism.js';
import {
  areAllLinked,
  EDGE,
  isPlainClique,
  markedWith,
  type Pattern,
  required,
  subPattern,
  withLink,
  withMarks,
} from './pattern.js';

/** A table whose counts have to be multiplied by the scale. */
export interface Scaled {
  table: Table;
  scale: bigint;
}

/** The table of a hanging part, and its ends in the table's order. */
type HangingTable = Scaled & { ends: number[] };

export function asGraphClique(query: Query): number[] | undefined {
  return query.atoms[0].relation === EDGES ? cliqueOrder(query, 'heavier') : undefined;
}

const gcd = (left: bigint, right: bigint): bigint =>
  right === 0n ? left : gcd(right, left % right);

/** Takes the common factor out of the terms, which keeps a table's counts small. */
export function scaledTable(details: Omit<Table, 'terms'>, terms: Term[]): Scaled {
  const scale = terms.reduce((common, { coefficient }) => gcd(common, coefficient), 0n);
  const reduced = terms.map(({ coefficient, plan }) => ({
    coefficient: coefficient / scale,
    plan,
  }));
  return { table: { ...details, terms: reduced }, scale };
}

/** A clique's plan, made to credit each of its vertices or edges. */
export function creditingClique(query: Query, plan: Plan, unit: Table['unit']): Plan {
  if (plan.operator === 'cliques') return { ...plan, order: 'degree' };
  const credits =
    unit === 'edge' ? query.atoms.map((atom) => atom.variables) : query.head.map((v) => [v]);
  return { ...plan, credits };
}

export class TermPlanner {
  private readonly tables = new Map<string, Scaled>();
  private readonly paid = new Set<Table>();

  /** `split` forces a choice that is otherwise made by cost. */
  constructor(
    private readonly planner: Planner,
    private readonly split?: 'by anchors' | 'by hubs',
  ) {}

  /** The homomorphisms of a pattern without roots, unless that costs more than `limit`. */
  *total(pattern: Pattern, limit = Infinity): Jobs<Summed | undefined> {
    const summed = yield* this.cheapest(pattern, limit);
    tablesUnder(summed?.terms ?? [], this.paid);
    return summed;
  }

  /** The homomorphisms that put the pattern's roots on each vertex or edge. */
  *table(pattern: Pattern, name = canonicalForm(pattern)): Jobs<Scaled> {
    const known = this.tables.get(name);
    if (known) return known;
    const isByEdge = markedWith(pattern, ROOT | SECOND_ROOT).length === 2;
    const isSymmetric = markedWith(pattern, SECOND_ROOT).length === 0;
    const { terms } = (yield* this.cheapest(pattern, Infinity)) as Summed;
    const scaled = scaledTable({ name, unit: isByEdge ? 'edge' : 'vertex', isSymmetric }, terms);
    this.tables.set(name, scaled);
    return scaled;
  }

  /** The same, for a table that is sure to be filled. Later terms then get it for nothing. */
  *paidTable(pattern: Pattern): Jobs<Scaled> {
    const scaled = yield* this.table(pattern);
    tablesUnder(scaled.table.terms, this.paid).add(scaled.table);
    return scaled;
  }

  private *cheapest(pattern: Pattern, limit: number): Jobs<Summed | undefined> {
    const cored = (whole: Pattern, core = coreOf(whole)): Pattern =>
      withMarks(whole, (vertex, mark) =>
        !this.planner.hasRoom || core.includes(vertex) ? mark | CORE : mark,
      );
    const onCore = (core: number[]): PatternTerm[] => [
      { coefficient: 1n, pattern: cored(pattern, core) },
    ];
    const core = coreOf(pattern);
    const plain = this.wayFor(() => onCore(core));
    const anchored = this.anchorSets(pattern, core).map((among) =>
      this.wayFor(() =>
        anchoredTerms(pattern, among).map((term) => ({ ...term, pattern: cored(term.pattern) })),
      ),
    );
    const known = this.knownPlace(pattern, core);
    const others = (known ? [] : this.otherCores(pattern, core)).map((each) =>
      this.wayFor(() => onCore(each)),
    );
    const byHubs =
      core.length > 3 && core.length <= PLANNING_LIMIT.hubSplits && this.planner.uses('hub-terms')
        ? [this.hubsWay(() => termsByHubs(cored(pattern, core), core))]
        : [];
    const clique = this.cliqueWay(pattern);
    // Only a small clique by edge can be quicker in plain loops, which credit without sharing a cell.
    const isPlainToo = markedWith(pattern, ROOT).length === 2 && core.length <= THRESHOLD.pivots;
    const own = clique
      ? [...(isPlainToo ? [plain] : []), clique]
      : [plain, ...others, ...anchored, ...byHubs];
    const ways = [...(known ? [this.wayFor(() => onCore(known))] : []), ...own];
    const forced = { 'by anchors': anchored, 'by hubs': byHubs }[this.split as string];
    const summed = yield* this.planner.budget.cheapest(forced?.length ? forced : ways, limit);
    for (const { plan } of summed?.terms ?? []) markSharded(plan);
    return summed;
  }

  /** A vertex or an edge, with the roots, on which only tables hang that are filled anyway. */
  private knownPlace(pattern: Pattern, core: number[]): number[] | undefined {
    const roots = markedWith(pattern, ROOT | SECOND_ROOT);
    const isWholeCore = core.length > 2 && core.length === pattern.vertices.length;
    if (
      !isWholeCore ||
      roots.length > 1 ||
      this.paid.size === 0 ||
      !this.planner.uses('known-cores')
    )
      return undefined;
    const isPaid = (part: HangingPart): boolean =>
      this.rootings(pattern, part).some((rooted) =>
        this.paid.has(this.tables.get(canonicalForm(rooted))?.table as Table),
      );
    const [first = 0] = roots;
    const edge = [first, pattern.links[first].findIndex(required)];
    const places = roots.length === 0 ? [[first], edge] : [edge];
    return places.find(
      (place) => !place.includes(-1) && partsHangingOn(pattern, place).every(isPaid),
    );
  }

  /** The place where all parts hang, so that the core too becomes a table; and the whole pattern. */
  private otherCores(pattern: Pattern, core: number[]): number[][] {
    const parts = partsHangingOn(pattern, core);
    const roots = markedWith(pattern, ROOT | SECOND_ROOT);
    const ends = [...new Set([...roots, ...parts.flatMap((part) => part.ends)])];
    if (parts.length === 0 || !this.planner.uses('other-cores')) return [];
    const isOnePlace = ends.length <= 2 && ends.length < core.length && areAllLinked(pattern, ends);
    // Within a universe, or where labels leave few matches, parts can cost less than their tables.
    const hasApex = core.some((u) => pattern.links[u].every((link, v) => link || u === v));
    const isWhole =
      (hasApex && core.length > 2) || pattern.vertices.some(({ labels }) => labels.length > 0);
    return [
      ...(isOnePlace ? [ends] : []),
      ...(isWhole ? [naturalOrder(pattern.vertices.length)] : []),
    ];
  }

  /** The sets of vertices by whose heaviest a count may be split: the core, and each orbit in it. */
  private anchorSets(pattern: Pattern, core: number[]): number[][] {
    if (
      !this.planner.uses('anchors') ||
      core.length < 4 ||
      core.length > PLANNING_LIMIT.anchors ||
      areAllLinked(pattern, core)
    )
      return [];
    const orbits = orbitsOf(pattern).filter(
      (orbit) =>
        orbit.every((vertex) => core.includes(vertex)) &&
        orbit.length < core.length &&
        !areAllLinked(pattern, orbit),
    );
    return [...orbits.sort((left, right) => right.length - left.length).slice(0, 2), core];
  }

  /** The ceiling on skewed data: with few hubs and short rows besides, each of these terms is linear. */
  private hubsWay(findTerms: () => PatternTerm[]): Way<Summed> {
    const { planner, split } = this;
    const way = this.wayFor(findTerms);
    let isLeft = true;
    return function* (limit) {
      if (!isLeft || !(split === 'by hubs' || planner.budget.mayBeQuadratic(limit)))
        return undefined;
      isLeft = false;
      yield* planner.include([HUBS, NON_HUBS]);
      return yield* planner.budget.cheapest([way], limit / THRESHOLD.gainByHubs);
    };
  }

  private cliqueWay(pattern: Pattern): Way<Summed> | undefined {
    if (!isPlainClique(pattern)) return undefined;
    let summed: Summed | undefined;
    const plan = (): Jobs<Summed> => this.cliqueTerm(pattern);
    return function* (limit) {
      summed ??= yield* plan();
      return summed.cost < limit ? summed : undefined;
    };
  }

  private *cliqueTerm(pattern: Pattern): Jobs<Summed> {
    const roots = markedWith(pattern, ROOT).length;
    const { query, multiplicity } = homomorphismsQuery(withMarks(pattern, () => 0));
    const plan = yield* this.planClique(query);
    if (roots === 0) return { terms: [{ coefficient: multiplicity, plan }], cost: plan.cost };
    // All of a clique's vertices, and all its edges, are alike.
    const units = BigInt(roots === 1 ? pattern.vertices.length : query.atoms.length);
    const unit = roots === 1 ? 'vertex' : 'edge';
    const cost = plan.cost * CLIQUE_CREDIT_FACTOR[unit];
    return {
      terms: [
        {
          coefficient: multiplicity / units,
          plan: { ...creditingClique(query, plan, unit), cost },
        },
      ],
      cost,
    };
  }

  private *planClique(query: Query): Jobs<Plan> {
    const { planner } = this;
    const edges = (planner.statistics.profiles.get(EDGES)?.rows ?? 0) / 2;
    const plan = planCliqueCount(query, asGraphClique(query) as number[], edges);
    return { ...plan, cost: (yield* planner.plan(query, {})).cost };
  }

  /** Plans a sum of patterns whose cores are marked. They are found when first needed. */
  private wayFor(findTerms: () => PatternTerm[]): Way<Summed> {
    let summands: Summands | undefined;
    const create = (): Jobs<Summands> => this.summandsOf(findTerms());
    return function* (limit) {
      summands ??= yield* create();
      return yield* planSum(summands, limit);
    };
  }

  /** Their overhead is the tables that are new. */
  private *summandsOf(terms: PatternTerm[]): Jobs<Summands> {
    const ways: Way<Summed>[] = [];
    const weights: Weight[] = [];
    for (const term of terms) {
      const compiled = yield* this.compile(term);
      ways.push(compiled.way);
      weights.push(...compiled.weights);
    }
    return { ways, overhead: this.planner.share * this.unpaidCost(weights) };
  }

  unpaidCost(weights: Pick<Weight, 'table'>[]): number {
    const tables = new Set<Table>();
    for (const { table } of weights) tablesUnder(table.terms, tables).add(table);
    return costOf([...tables].flatMap((table) => (this.paid.has(table) ? [] : table.terms)));
  }

  private *compile({
    coefficient,
    pattern,
  }: PatternTerm): Jobs<{ way: Way<Summed>; weights: Weight[] }> {
    const core = markedWith(pattern, CORE);
    const { query, multiplicity } = homomorphismsQuery(pattern, core);
    const inCore = (vertices: number[]): number[] => vertices.map((vertex) => core.indexOf(vertex));
    const hanging: HangingTable[] = [];
    for (const part of partsHangingOn(pattern, core))
      hanging.push(yield* this.tableFor(pattern, part));
    const weights = hanging.map(({ table, ends }) => ({ table, variables: inCore(ends) }));
    const roots = inCore([...markedWith(pattern, ROOT), ...markedWith(pattern, SECOND_ROOT)]);
    const options = {
      multiplicity: hanging.reduce(
        (product, { scale }) => product * scale,
        coefficient * multiplicity,
      ),
      weights,
      credits: roots.length > 0 ? [roots] : undefined,
    };
    return { way: this.planner.wayFor(query, options), weights };
  }

  /** A hanging part with its ends as roots. Two ends are told apart one way, the other, and not at all. */
  private rootings(pattern: Pattern, { vertices, ends }: HangingPart): Pattern[] {
    const part = subPattern(pattern, [...ends, ...vertices]);
    // What the ends demand by themselves stays with the core.
    part.vertices = part.vertices.map((each, at) =>
      at < ends.length ? { ...each, labels: [] } : each,
    );
    const plain = ends.length === 2 ? withLink(part, 0, 1, EDGE) : part;
    const marks =
      ends.length === 1
        ? [[ROOT]]
        : [
            [ROOT, SECOND_ROOT],
            [SECOND_ROOT, ROOT],
            [ROOT, ROOT],
          ];
    return marks.map((own) => withMarks(plain, (vertex) => own[vertex] ?? 0));
  }

  private *tableFor(pattern: Pattern, part: HangingPart): Jobs<HangingTable> {
    const { ends } = part;
    const [forwards, backwards, unordered] = this.rootings(pattern, part);
    if (ends.length === 1) return { ...(yield* this.table(forwards)), ends };
    const first = canonicalForm(forwards);
    const second = canonicalForm(backwards);
    // If the ends can change places, each direction of an edge has half of what both have.
    const both = first === second ? yield* this.table(unordered) : undefined;
    if (both && both.scale % 2n === 0n) return { table: both.table, scale: both.scale / 2n, ends };
    return first <= second
      ? { ...(yield* this.table(forwards, first)), ends }
      : { ...(yield* this.table(backwards, second)), ends: ends.toReversed() };
  }
}
