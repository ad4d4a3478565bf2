// Chooses how to count the matches of a query over events: in time, or as a signed sum whose terms
// each take their cheapest way.

import { EVENT_COST } from '../../plan/cost.js';
import { costOf, type Term } from '../../plan/plan.js';
import { type EventQuery, isLeaf } from '../../query/events.js';
import type { Database } from '../../relation/database.js';
import type { Jobs } from '../../runtime/job.js';
import { uses } from '../../runtime/special-cases.js';
import { type Role, rolesLike } from '../roles.js';
import { crediting, StandIns } from './symmetry.js';
import { type EventTerm, freeingLeaves, sharingRows } from './terms.js';
import { type ForcedWay, fromEvent, planEventJoin } from './ways.js';

/** Tests force the terms as well. */
export interface ForcedEvents extends ForcedWay {
  eventTerms?: 'none' | 'shared rows' | 'free leaves';
}

function* planTerms(
  database: Database,
  terms: EventTerm[],
  forced: ForcedEvents,
  limit: number,
): Jobs<Term[] | undefined> {
  const planned: Term[] = [];
  for (const { coefficient, query } of terms) {
    const { plan, multiplicity } = yield* planEventJoin(database, query, forced);
    planned.push({ coefficient: coefficient * multiplicity, plan });
    if (costOf(planned) >= limit) return undefined;
  }
  return planned;
}

/** Terms that add up to all labellings of a query's matches. */
export function* planEventCount(
  database: Database,
  query: EventQuery,
  forced: ForcedEvents = {},
): Jobs<Term[]> {
  const { eventTerms } = forced;
  const { plan, multiplicity } = yield* fromEvent(database, query, 'in time', {});
  let best: Term[] = [{ coefficient: multiplicity, plan }];
  const limit = (): number => (eventTerms ? Infinity : costOf(best));
  const most = (): number => Math.min(limit() / EVENT_COST.term, EVENT_COST.mostTerms);
  const shared = most() >= 1 && eventTerms !== 'none' && (yield* sharingRows(query, most()));
  if (!shared) return best;
  best = (yield* planTerms(database, shared, forced, limit())) ?? best;
  const hasLeaf = shared.some(({ query: own }) => own.vertices.some((_, at) => isLeaf(own, at)));
  if (!hasLeaf || eventTerms === 'shared rows' || !uses(database.space.tuning, 'free-leaves'))
    return best;
  const freed = yield* freeingLeaves(shared, most());
  return (freed && (yield* planTerms(database, freed, forced, limit()))) ?? best;
}

/**
 * Terms that credit all labellings to some roles. A role must be bound, so where that stands in the
 * way of counting leaves, the roles that are alike may do better with terms of their own.
 */
export function* planEventCredits(
  database: Database,
  query: EventQuery,
  roles: Role[],
  forced: ForcedEvents = {},
): Jobs<Term[]> {
  const together = yield* planEventCount(database, crediting(query, roles), forced);
  const hasLeaf = query.vertices.some((_, vertex) => isLeaf(query, vertex));
  const limit = forced.eventTerms === 'free leaves' ? Infinity : costOf(together);
  if (!hasLeaf || limit < EVENT_COST.term * roles.length) return together;
  const standIn = new StandIns().of(query);
  const orbits = new Map(
    roles.map((role) => rolesLike(standIn, role)).map((like) => [`${like}`, like]),
  );
  const apart: Term[] = [];
  for (const like of orbits.size > 1 ? orbits.values() : [])
    apart.push(...(yield* planEventCount(database, crediting(query, like), forced)));
  return orbits.size > 1 && costOf(apart) < limit ? apart : together;
}
