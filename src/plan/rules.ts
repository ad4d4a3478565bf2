import { Widths } from '../bound/width.js';
import { Hypergraph, membersOf, reduceGyo } from '../query/hypergraph.js';
import { type Condition, isFull, type Query, relationsOf } from '../query/query.js';
import type { Database } from '../relation/database.js';
import type { Jobs } from '../runtime/job.js';
import type { Way } from './budget.js';
import { PLANNING_LIMIT } from './cost.js';
import type { CountPlan, JoinPlan } from './plan.js';
import { type Overrides, Planner, type PlanOptions, type Summed, sumOfWays } from './planner.js';

const widths = (graph: Hypergraph): Widths => new Widths(graph);

/**
 * Splits a count by which variable of the cyclic core is the first to hold the heaviest value, its
 * anchor. Each part then walks only from heavier values to lighter ones, and so keeps clear of hubs.
 */
function anchoredWay(
  planner: Planner,
  query: Query,
  core: number[],
  options: PlanOptions,
): Way<Summed> {
  const wayFrom = (root: number): Way<Summed> => {
    const conditions = core
      .filter((other) => other !== root)
      .map(
        (right): Condition => ({
          left: root,
          operator: right < root ? 'heavier' : 'notLighter',
          right,
        }),
      );
    const part = { ...query, conditions: [...query.conditions, ...conditions] };
    return planner.wayFor(part, { ...options, root, isAnchored: true });
  };
  return sumOfWays(() => core.map(wayFrom));
}

/** One plan from the relations' profiles, which builds no trie to look at. */
export function planFromProfiles(
  database: Database,
  query: Query,
  options: PlanOptions,
): Jobs<JoinPlan> {
  return Planner.over(database, relationsOf(query), {}, (planner) => planner.plan(query, options));
}

export function planRuleListing(database: Database, query: Query): Jobs<JoinPlan> {
  return planFromProfiles(database, query, { lists: true, widths });
}

/** `anchors` and `samples` force choices that are otherwise made by cost. */
export function planRuleCount(
  database: Database,
  query: Query,
  overrides: Overrides & { anchors?: boolean; samples?: boolean } = {},
  weighing: Pick<PlanOptions, 'weights' | 'credits' | 'multiplicity'> = {},
): Jobs<CountPlan> {
  const options = { ...weighing, widths };
  const core = membersOf(reduceGyo(new Hypergraph(query).edges).core);
  const canAnchor = isFull(query) && core.length > 0 && core.length <= PLANNING_LIMIT.anchors;
  return Planner.over(database, relationsOf(query), overrides, function* (planner) {
    // Profiles cannot see clustering, which decides how a larger cyclic core is best joined.
    const isWorthwhile = core.length > 3 && planner.uses('sampled-rules');
    if (planner.canSample && (overrides.samples ?? isWorthwhile)) yield* planner.sample();
    const plain = overrides.anchors && canAnchor ? [] : [planner.wayFor(query, options)];
    const isAnchored =
      canAnchor && (overrides.anchors ?? (core.length > 3 && planner.uses('anchors')));
    const anchored = isAnchored ? [anchoredWay(planner, query, core, options)] : [];
    const planned = (yield* planner.budget.cheapest([...plain, ...anchored])) as Summed;
    return { terms: planned.terms, divisor: 1n };
  });
}
