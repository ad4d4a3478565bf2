// Picks the plan of a pattern's listing by how soon it gives what is asked for. The cheapest plan
// for all matches may search for ages before its first, and there may be none at all.

import { countPlan } from '../engine/execute.js';
import { type Entrant, race } from '../engine/race.js';
import type { TrigonError } from '../errors.js';
import type { Pattern } from '../pattern/pattern.js';
import {
  type Forced,
  type Meaning,
  planListingByShape,
  planPatternCount,
  withPlanner,
} from '../pattern/strategy.js';
import { LISTING, PLANNING_LIMIT } from '../plan/cost.js';
import { costOf, type JoinPlan, termsUnder } from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import { type Query, relationsOf } from '../query/query.js';
import type { Database } from '../relation/database.js';
import { EDGES, HUBS, NON_HUBS } from '../relation/edge-relation.js';
import type { Jobs } from '../runtime/job.js';
import type { Listing } from './question.js';

export interface Listed {
  pattern: Pattern;
  meaning: Meaning;
  query: Query;
  /** The matches that are wanted. Without, the plan is only to be shown. */
  limit?: number;
  forced?: Forced;
}

/** The planner's first choice from some roots, each with its values rising and falling. */
function guesses(planner: Planner, query: Query): Entrant[] {
  const step = Math.ceil(query.variables.length / LISTING.roots);
  const roots = [undefined, ...query.head.filter((_, at) => at % step === 0)];
  return roots.flatMap((root) => {
    let guess: JoinPlan | undefined;
    return [false, true].map((isLightFirst) => ({
      *plan() {
        guess ??= yield* planner.guess(query, { lists: true, isLazy: true, root });
        return { ...guess, isLightFirst };
      },
    }));
  });
}

/** Where hubs lead every order astray: the matches that have them in no place, or in one or two given ones. */
function guessesByHubs(planner: Planner, query: Query): Entrant[] {
  const { head } = query;
  if (!planner.budget.isSkewed) return [];
  const places = head.length > PLANNING_LIMIT.hubSplits ? [] : head;
  const choices = places.flatMap((u) => places.filter((v) => v <= u).map((v) => [u, v]));
  return [[], ...choices].map((hubs: number[]) => ({
    isPartial: true,
    *plan() {
      yield* planner.include([HUBS, NON_HUBS]);
      const labels = head.map((v) => ({
        relation: hubs.includes(v) ? HUBS : NON_HUBS,
        variables: [v],
      }));
      const part = { ...query, atoms: [...query.atoms, ...labels] };
      return yield* planner.guess(part, { lists: true, isLazy: true });
    },
  }));
}

/** The number of matches, if that is much quicker to find than they are. */
function* countIfQuick(
  database: Database,
  { pattern, meaning }: Listed,
  listing: JoinPlan,
): Jobs<number> {
  try {
    const plan = yield* planPatternCount(database, pattern, meaning);
    const isQuick = costOf(termsUnder(plan.terms)) < LISTING.countShare * listing.cost;
    return isQuick ? Number(yield* countPlan(database, plan)) : Infinity;
  } catch (error) {
    // A pattern that is too large to count may still have a match in reach.
    if ((error as TrigonError).code === 'LIMIT') return Infinity;
    throw error;
  }
}

function* planBySearch(planner: Planner, database: Database, listed: Listed): Jobs<Listing> {
  const { query } = listed;
  const limit = planner.uses('races') ? listed.limit : undefined;
  const rows = yield* database.get(EDGES).size();
  const workFor = ({ least, perRow }: typeof LISTING.shortRace): number => least + perRow * rows;
  const short = workFor(LISTING.shortRace);
  const hasFew = limit !== undefined && limit <= LISTING.few;
  const guessed = hasFew ? guesses(planner, query) : [];
  const early = hasFew && (yield* race(database, guessed, limit, short));
  if (early) return { plan: early };

  const plan = yield* planner.plan(query, { lists: true });
  if (limit === undefined || plan.cost < short) return { plan };
  const best: Entrant = {
    // biome-ignore lint/correctness/useYield: it is made already
    *plan() {
      return plan;
    },
  };
  if (!hasFew && (yield* race(database, [best], 1, short))) return { plan };
  const most = yield* countIfQuick(database, listed, plan);
  if (!hasFew || most === 0) return { plan, most };
  const entrants = [best, ...guessesByHubs(planner, query), ...guessed];
  const work = Math.min(workFor(LISTING.longRace), LISTING.raceShare * plan.cost);
  return { plan: (yield* race(database, entrants, Math.min(limit, most), work)) ?? plan, most };
}

export function* planPatternListing(database: Database, listed: Listed): Jobs<Listing> {
  const { query, meaning, forced } = listed;
  const plan = yield* planListingByShape(database, query, meaning, forced);
  if (plan) return { plan };
  return yield* withPlanner(database, relationsOf(query), forced ?? {}, (planner) =>
    planBySearch(planner, database, listed),
  );
}
