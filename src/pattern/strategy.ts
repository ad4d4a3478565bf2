// Chooses how to count a pattern: by enumerating its copies with the last levels counted in bulk,
// or as a signed sum of homomorphism counts.

import { TrigonError } from '../errors.js';
import { planCliqueCount, planCliqueJoin } from '../plan/cliques.js';
import { NARROWING, PLANNING_COST, PLANNING_LIMIT, SUM_SHARE, THRESHOLD } from '../plan/cost.js';
import { KeptPlans } from '../plan/kept.js';
import { type Narrowed, planNarrowed } from '../plan/narrowed.js';
import { type CountPlan, costOf, type JoinPlan, termsUnder } from '../plan/plan.js';
import { type Overrides, Planner, type Summed, sumOfWays } from '../plan/planner.js';
import { type Query, relationsOf } from '../query/query.js';
import type { Database } from '../relation/database.js';
import { EDGES, VERTICES } from '../relation/edge-relation.js';
import type { Jobs } from '../runtime/job.js';
import { endSliceIfDue } from '../runtime/slices.js';
import { uses } from '../runtime/special-cases.js';
import { Bases, type PatternTerm, prohibitionsOf } from './basis.js';
import { type CountedQuery, copiesQuery, homomorphismsQuery } from './compile.js';
import { isPlainClique, type Pattern, pairsOf, required } from './pattern.js';
import { isPinned } from './pins.js';
import { asGraphClique, TermPlanner } from './terms.js';

export type Meaning = 'copies' | 'embeddings' | 'homomorphisms';

/** Overrides the choices that are otherwise made by cost. */
export interface Forced extends Overrides {
  strategy?: 'enumeration' | 'basis' | 'anchored basis' | 'split basis' | 'narrowing';
}

const FORCED_SPLITS: Record<string, 'by anchors' | 'by hubs'> = {
  'anchored basis': 'by anchors',
  'split basis': 'by hubs',
};

/** Lends `use` a planner that has samples of the graph's edges and of the given relations. */
export function withPlanner<Result>(
  database: Database,
  relations: Iterable<string>,
  forced: Forced,
  use: (planner: Planner) => Jobs<Result>,
): Jobs<Result> {
  return Planner.over(
    database,
    new Set([EDGES, VERTICES, ...relations]),
    forced,
    function* (planner) {
      yield* planner.sample();
      return yield* use(planner);
    },
  );
}

/** How many matches each copy of a clique is. */
export function labellingsOfClique(size: number, meaning: Meaning): bigint {
  let count = 1n;
  for (let factor = 2; factor <= size && meaning !== 'copies'; factor++) count *= BigInt(factor);
  return count;
}

/** The query with one answer for each match, up to symmetry. */
export function* enumerationOf(pattern: Pattern, meaning: Meaning): Jobs<CountedQuery> {
  return meaning === 'homomorphisms'
    ? homomorphismsQuery(pattern)
    : yield* copiesQuery(pattern, true);
}

/** What is to be counted, and how each strategy turns into a result. */
export interface Counting<Result extends Summed> {
  pattern: Pattern;
  meaning: Meaning;
  enumeration: CountedQuery;
  credits?: number[][];
  fromEnumeration(summed: Summed): Result;
  /** The maps to count, before they are written in the basis. */
  maps(): PatternTerm[];
  fromBasis(basis: PatternTerm[], terms: TermPlanner, limit: number): Jobs<Result | undefined>;
}

export function* cheapestStrategy<Result extends Summed>(
  planner: Planner,
  counting: Counting<Result>,
  { strategy }: Forced,
): Jobs<Result> {
  const { pattern, meaning, credits } = counting;
  let endsInTwins = false;
  const { query, multiplicity } = counting.enumeration;
  const enumerating = sumOfWays(() => [planner.wayFor(query, { multiplicity, credits })]);
  function* byEnumeration(limit: number): Jobs<Result | undefined> {
    const summed = yield* enumerating(limit);
    if (summed) endsInTwins = summed.terms.some(({ coefficient }) => coefficient < multiplicity);
    return summed && counting.fromEnumeration(summed);
  }
  const unlinked = pairsOf(pattern).filter(([u, v]) => !required(pattern.links[u][v])).length;
  // The basis gains most by folding away vertices of one or two edges.
  const isLastResort = (): boolean =>
    endsInTwins && pattern.links.every((links) => links.filter(required).length > 2);
  function* byBasis(limit: number): Jobs<Result | undefined> {
    const price =
      PLANNING_COST.basis * (1 + unlinked) * (endsInTwins ? THRESHOLD.twinsAdvantage : 1);
    const { budget } = planner;
    const isQuadratic =
      budget.isSkewed && budget.savingOn(limit) > limit * THRESHOLD.quadraticShare;
    const isAffordable =
      (isQuadratic && !isLastResort()) ||
      budget.mayBeQuadratic(limit) ||
      budget.savingOn(limit) > price;
    if (budget.discrepancies > 0 || !isAffordable || !planner.uses('basis')) return undefined;
    if (prohibitionsOf(pattern).length > PLANNING_LIMIT.prohibitions) return undefined;
    const steps = Math.min(
      PLANNING_LIMIT.basisSteps,
      (limit / 2 + PLANNING_COST.forSkew) / PLANNING_COST.basisStep,
    );
    const basis = yield* new Bases(steps).of(counting.maps(), meaning !== 'homomorphisms');
    planner.share = SUM_SHARE;
    const terms = new TermPlanner(planner, FORCED_SPLITS[strategy as string]);
    const result = basis && (yield* counting.fromBasis(basis, terms, limit));
    planner.share = 1;
    return result;
  }

  const forced = strategy?.endsWith('basis')
    ? yield* planner.budget.cheapest([byBasis])
    : undefined;
  let isPutOff = false;
  function* earlyBasis(limit: number): Jobs<Result | undefined> {
    if (planner.budget.discrepancies === 0) isPutOff = isLastResort();
    return isPutOff ? undefined : yield* byBasis(limit);
  }
  const ways = strategy ? [byEnumeration] : [byEnumeration, earlyBasis];
  const best = forced ?? ((yield* planner.budget.cheapest(ways)) as Result);
  const result = (isPutOff && (yield* planner.budget.cheapest([byBasis], best.cost))) || best;
  const size = pattern.vertices.length;
  if (size > PLANNING_LIMIT.alwaysTried && result.cost > PLANNING_LIMIT.hopeless) {
    const message = `the pattern is too large for this graph: with ${size} vertices, the best plan found would run for months`;
    throw new TrigonError('LIMIT', message);
  }
  return result;
}

function* sumOfTotals(
  basis: PatternTerm[],
  planner: TermPlanner,
  limit: number,
): Jobs<Summed | undefined> {
  const sum: Summed = { terms: [], cost: 0 };
  for (const { coefficient, pattern } of basis) {
    const total = yield* planner.total(pattern, limit - sum.cost);
    if (!total) return undefined;
    for (const term of total.terms)
      sum.terms.push({ ...term, coefficient: coefficient * term.coefficient });
    sum.cost += total.cost;
  }
  return sum;
}

/** The plan of a plain clique owes nothing to the data, so it suits a large graph too. */
const recurs = (subject: object): boolean => isPinned(subject) || isPlainClique(subject as Pattern);

const keptCounts = new KeptPlans<CountPlan>(({ terms }) => terms, recurs);

export function* planPatternCount(
  database: Database,
  pattern: Pattern,
  meaning: Meaning,
  forced?: Forced,
): Jobs<CountPlan> {
  const search = (): Jobs<CountPlan> => planBySearch(database, pattern, meaning, forced ?? {});
  const keptOrSearched = forced ? search : () => keptCounts.get(database, pattern, meaning, search);
  if (pattern.vertices.some(({ labels }) => labels.length === 0)) return yield* keptOrSearched();
  const { query, multiplicity } = yield* enumerationOf(pattern, meaning);
  const narrowed = yield* planIfLabelled(database, query, meaning, { multiplicity }, forced);
  if (!narrowed) return yield* keptOrSearched();
  const searched = narrowed.isSure ? undefined : yield* keptOrSearched();
  if (searched && costOf(termsUnder(searched.terms)) < NARROWING.risk * narrowed.term.plan.cost)
    return searched;
  return { terms: [narrowed.term], divisor: meaning === 'copies' ? multiplicity : 1n };
}

function* planIfLabelled(
  database: Database,
  query: Query,
  meaning: Meaning,
  { multiplicity = 1n, lists = false },
  forced: Forced | undefined,
): Jobs<Narrowed | undefined> {
  const isForced = forced?.strategy === 'narrowing';
  if (!isForced && (forced || query.variables.length < NARROWING.leastVertices)) return undefined;
  if (!uses(database.space.tuning, 'narrowing')) return undefined;
  const isInjective = meaning !== 'homomorphisms';
  return yield* planNarrowed(database, query, { isInjective, multiplicity, lists, isForced });
}

function* planBySearch(
  database: Database,
  pattern: Pattern,
  meaning: Meaning,
  forced: Forced,
): Jobs<CountPlan> {
  const enumeration = yield* enumerationOf(pattern, meaning);
  yield* endSliceIfDue();
  const { query, multiplicity } = enumeration;
  const divisor = meaning === 'copies' ? multiplicity : 1n;
  const order = asGraphClique(query);
  if (order) {
    const edges = (yield* database.get(EDGES).size()) / 2;
    return {
      terms: [{ coefficient: multiplicity, plan: planCliqueCount(query, order, edges) }],
      divisor,
    };
  }
  const counting: Counting<Summed> = {
    pattern,
    meaning,
    enumeration,
    fromEnumeration: (summed) => summed,
    maps: () => [{ coefficient: 1n, pattern }],
    fromBasis: sumOfTotals,
  };
  const { terms } = yield* withPlanner(database, relationsOf(query), forced, (planner) =>
    cheapestStrategy(planner, counting, forced),
  );
  return { terms, divisor };
}

/** A plan with a loop for each variable. */
export function planPatternLoops(database: Database, query: Query, root?: number): Jobs<JoinPlan> {
  return withPlanner(database, relationsOf(query), { avoid: ['universe'] }, (planner) =>
    planner.plan(query, { lists: true, root }),
  );
}

/** The listing of a clique, or of a pattern whose labels leave little to search. */
export function* planListingByShape(
  database: Database,
  query: Query,
  meaning: Meaning,
  forced?: Forced,
): Jobs<JoinPlan | undefined> {
  const narrowed = yield* planIfLabelled(database, query, meaning, { lists: true }, forced);
  if (narrowed?.isSure) return narrowed.term.plan;
  const order = asGraphClique(query);
  return order && planCliqueJoin(query, order, (yield* database.get(EDGES).size()) / 2, true);
}
