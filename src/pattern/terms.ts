// Plans homomorphism counts, in total or for each vertex or edge. The parts that hang on a
// pattern's core become tables, which all terms of one planner share.

import { cliqueOrder, LEAST_FOR_PIVOTS, planCliqueCount } from '../plan/cliques.js';
import type { Way } from '../plan/effort.js';
import {
  costOf,
  type Plan,
  type Term as PlanTerm,
  type Table,
  tablesUnder,
  type Weight,
} from '../plan/plan.js';
import type { Planned, Planner } from '../plan/planner.js';
import { MAX_ANCHORS } from '../plan/rules.js';
import { markSharded } from '../plan/sharding.js';
import type { Query } from '../query/query.js';
import { EDGES } from '../relation/edge-relation.js';
import { naturalOrder } from '../relation/relation.js';
import { anchoredTerms, CORE, ROOT, SECOND_ROOT, type Term } from './basis.js';
import { homomorphismsQuery } from './compile.js';
import { coreOf, type HangingPart, partsHangingOn } from './core.js';
import { canonicalForm, orbitsOf } from './isomorphism.js';
import {
  areAllLinked,
  EDGE,
  markedWith,
  type Pattern,
  pairsOf,
  subPattern,
  withLink,
  withMarks,
} from './pattern.js';

/** Terms whose sum is a count. The cost includes the tables that nothing before has needed. */
export interface Summed {
  terms: PlanTerm[];
  cost: number;
}

/** A table whose counts have to be multiplied by the scale. */
export interface Scaled {
  table: Table;
  scale: bigint;
}

export function asGraphClique(query: Query): number[] | undefined {
  return query.atoms[0].relation === EDGES ? cliqueOrder(query, 'heavier') : undefined;
}

const gcd = (left: bigint, right: bigint): bigint =>
  right === 0n ? left : gcd(right, left % right);

/** Takes the common factor out of the terms, which keeps a table's counts small. */
export function scaledTable(details: Omit<Table, 'terms'>, terms: PlanTerm[]): Scaled {
  const scale = terms.reduce((common, { coefficient }) => gcd(common, coefficient), 0n);
  const reduced = terms.map(({ coefficient, plan }) => ({
    coefficient: coefficient / scale,
    plan,
  }));
  return { table: { ...details, terms: reduced }, scale };
}

export function termsOf({ parts }: Planned, weight: bigint): PlanTerm[] {
  return parts.map(({ plan, repeats }) => ({ coefficient: weight / repeats, plan }));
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

  /** `isAnchored` forces a choice that is otherwise made by cost. */
  constructor(
    private readonly planner: Planner,
    private readonly isAnchored?: boolean,
  ) {}

  /** The homomorphisms of a pattern without roots, unless that costs more than `limit`. */
  total(pattern: Pattern, limit = Infinity): Summed | undefined {
    const summed = this.cheapest(pattern, limit);
    return summed && this.pay(summed);
  }

  /** The homomorphisms that put the pattern's roots on each vertex or edge. */
  table(pattern: Pattern, name = canonicalForm(pattern)): Scaled {
    const known = this.tables.get(name);
    if (known) return known;
    const isByEdge = markedWith(pattern, ROOT | SECOND_ROOT).length === 2;
    const isSymmetric = markedWith(pattern, SECOND_ROOT).length === 0;
    const { terms } = this.cheapest(pattern, Infinity) as Summed;
    const scaled = scaledTable({ name, unit: isByEdge ? 'edge' : 'vertex', isSymmetric }, terms);
    this.tables.set(name, scaled);
    return scaled;
  }

  /** Notes that some terms will run, so that their tables are free for later ones. */
  pay(summed: Summed): Summed {
    for (const table of tablesUnder(summed.terms)) this.paid.add(table);
    return summed;
  }

  private cheapest(pattern: Pattern, limit: number): Summed | undefined {
    const clique = this.asClique(pattern);
    if (clique) return clique.cost < limit ? clique : undefined;
    const core = coreOf(pattern);
    const onCore = (kept: number[]): Pattern =>
      withMarks(pattern, (vertex, mark) => (kept.includes(vertex) ? mark | CORE : mark));
    const marked = onCore(core);
    const plain = this.wayFor(() => [{ coefficient: 1n, pattern: marked }]);
    const anchored = this.anchorSets(marked, core).map((among) =>
      this.wayFor(() => anchoredTerms(marked, among)),
    );
    // Labels and arrows can leave so few matches that whole tables cost more than they save.
    const isSelective = pattern.vertices.some(({ labels }) => labels.length > 0);
    const unpeeled = onCore(naturalOrder(pattern.vertices.length));
    const whole =
      isSelective && core.length < pattern.vertices.length
        ? [this.wayFor(() => [{ coefficient: 1n, pattern: unpeeled }])]
        : [];
    const ways = this.isAnchored && anchored.length > 0 ? anchored : [plain, ...anchored, ...whole];
    const summed = this.planner.effort.cheapest(ways, limit);
    for (const { plan } of summed?.terms ?? []) markSharded(plan);
    return summed;
  }

  /** The sets of vertices by whose heaviest a count may be split: the core, and each orbit in it. */
  private anchorSets(pattern: Pattern, core: number[]): number[][] {
    if (core.length < 4 || core.length > MAX_ANCHORS || areAllLinked(pattern, core)) return [];
    const orbits = orbitsOf(pattern).filter(
      (orbit) =>
        core.includes(orbit[0]) && orbit.length < core.length && !areAllLinked(pattern, orbit),
    );
    return [...orbits.sort((left, right) => right.length - left.length).slice(0, 2), core];
  }

  private asClique(pattern: Pattern): Summed | undefined {
    const { vertices, links } = pattern;
    const isPlain = vertices.every(({ labels }) => labels.length === 0);
    if (vertices.length < 3 || !isPlain || pairsOf(pattern).some(([u, v]) => links[u][v] !== EDGE))
      return undefined;
    const roots = markedWith(pattern, ROOT).length;
    const { query, weight } = homomorphismsQuery(withMarks(pattern, () => 0));
    const plan = this.planClique(query);
    if (roots === 0) return { terms: [{ coefficient: weight, plan }], cost: plan.cost };
    // All of a clique's vertices, and all its edges, are alike.
    const units = BigInt(roots === 1 ? vertices.length : query.atoms.length);
    const crediting = creditingClique(query, plan, roots === 1 ? 'vertex' : 'edge');
    return { terms: [{ coefficient: weight / units, plan: crediting }], cost: plan.cost };
  }

  private planClique(query: Query): Plan {
    const { planner } = this;
    const edges = (planner.statistics.profiles.get(EDGES)?.rows ?? 0) / 2;
    const plan = planCliqueCount(query, asGraphClique(query) as number[], edges);
    if (query.variables.length < LEAST_FOR_PIVOTS) return plan;
    return { ...plan, cost: planner.plan(query, {}).cost };
  }

  /** Plans a sum of patterns whose cores are marked. */
  private wayFor(findTerms: () => Term[]): Way<Summed> {
    let parts: { way: Way<Planned>; weight: bigint }[] | undefined;
    let tablesCost = 0;
    return (limit) => {
      if (!parts) {
        const compiled = findTerms().map((term) => this.compile(term));
        parts = compiled;
        tablesCost = this.unpaidCost(compiled.flatMap(({ weights }) => weights));
      }
      const summed: Summed = { terms: [], cost: tablesCost };
      for (const { way, weight } of parts) {
        const planned = way(limit - summed.cost);
        if (!planned) return undefined;
        summed.terms.push(...termsOf(planned, weight));
        summed.cost += planned.cost;
      }
      return summed;
    };
  }

  unpaidCost(weights: Pick<Weight, 'table'>[]): number {
    const tables = new Set<Table>();
    for (const { table } of weights) tablesUnder(table.terms, tables).add(table);
    return costOf([...tables].flatMap((table) => (this.paid.has(table) ? [] : table.terms)));
  }

  private compile({ coefficient, pattern }: Term): {
    way: Way<Planned>;
    weight: bigint;
    weights: Weight[];
  } {
    const core = markedWith(pattern, CORE);
    const { query, weight } = homomorphismsQuery(pattern, core);
    const inCore = (vertices: number[]): number[] => vertices.map((vertex) => core.indexOf(vertex));
    const hanging = partsHangingOn(pattern, core).map((part) => this.tableFor(pattern, part));
    const weights = hanging.map(({ table, ends }) => ({ table, variables: inCore(ends) }));
    const roots = inCore([...markedWith(pattern, ROOT), ...markedWith(pattern, SECOND_ROOT)]);
    return {
      way: this.planner.wayFor(query, { weights, credits: roots.length > 0 ? [roots] : undefined }),
      weight: hanging.reduce((product, { scale }) => product * scale, coefficient * weight),
      weights,
    };
  }

  /** The table of a hanging part, and its ends in the table's order. */
  private tableFor(pattern: Pattern, { vertices, ends }: HangingPart): Scaled & { ends: number[] } {
    const part = subPattern(pattern, [...ends, ...vertices]);
    // What the ends demand by themselves stays with the core.
    part.vertices = part.vertices.map((each, at) =>
      at < ends.length ? { ...each, labels: [] } : each,
    );
    const plain = ends.length === 2 ? withLink(part, 0, 1, EDGE) : part;
    const rooted = (...marks: number[]): Pattern =>
      withMarks(plain, (vertex) => marks[vertex] ?? 0);
    if (ends.length === 1) return { ...this.table(rooted(ROOT)), ends };
    const [forwards, backwards] = [rooted(ROOT, SECOND_ROOT), rooted(SECOND_ROOT, ROOT)];
    const [first, second] = [canonicalForm(forwards), canonicalForm(backwards)];
    // If the ends can change places, each direction of an edge has half of what both have.
    const both = first === second ? this.table(rooted(ROOT, ROOT)) : undefined;
    if (both && both.scale % 2n === 0n) return { table: both.table, scale: both.scale / 2n, ends };
    return first <= second
      ? { ...this.table(forwards, first), ends }
      : { ...this.table(backwards, second), ends: ends.toReversed() };
  }
}
