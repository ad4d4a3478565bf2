// Plans one join over events in each of its three ways, and picks the cheapest.

import { Ways } from '../../kernel/protocol.js';
import { EVENT_COST } from '../../plan/cost.js';
import { costUnderVertices, orderFor } from '../../plan/events/estimates.js';
import type { EventJoin, EventWay, JoinPlan } from '../../plan/plan.js';
import type { Overrides } from '../../plan/planner.js';
import { rootPlan } from '../../plan/root.js';
import { type EventEdge, type EventQuery, touches } from '../../query/events.js';
import { type Atom, type Query, relationsOf } from '../../query/query.js';
import type { Database } from '../../relation/database.js';
import { ARCS, EDGES, selectionName, VERTICES } from '../../relation/edge-relation.js';
import type { Jobs } from '../../runtime/job.js';
import { type SpecialCase, uses } from '../../runtime/special-cases.js';
import { findStabiliserChain, orderOf } from '../isomorphism.js';
import { withPlanner } from '../strategy.js';
import { StandIns, swapsOf } from './symmetry.js';

/** Overrides the choice that is otherwise made by cost, so that tests reach each way. */
export interface ForcedWay extends Overrides {
  eventWay?: EventWay;
}

/** A plan, each of whose matches stands for `multiplicity` that differ by a symmetry. */
interface Planned {
  plan: JoinPlan;
  multiplicity: bigint;
}

/** What is wanted of the matches. A listing of all labellings has no use for symmetries. */
interface Purpose extends ForcedWay {
  lists?: 'copies' | 'embeddings';
}

type Symmetry = Pick<EventJoin, 'lighter' | 'areRowsRising'> & Pick<Planned, 'multiplicity'>;

/** Picks one of the labellings that symmetries make of a match, but leaves the unbound vertices alone. */
function* symmetryOf(query: EventQuery, unbound: number[], { lists }: Purpose): Jobs<Symmetry> {
  if (lists === 'embeddings') return { lighter: [], areRowsRising: false, multiplicity: 1n };
  const chain = yield* findStabiliserChain(new StandIns().of(query), (orbit) =>
    orbit.some((vertex) => unbound.includes(vertex)) ? 0 : orbit.length,
  );
  const areRowsRising = !query.sharesRows;
  return {
    lighter: chain.flatMap(([first, ...others]) => others.map((other) => [first, other])),
    areRowsRising,
    multiplicity: orderOf(chain) * (areRowsRising ? swapsOf(query) : 1n),
  };
}

const freeIn = ({ vertices }: EventQuery): number[] =>
  [...vertices.keys()].filter((vertex) => vertices[vertex].isFree);

/** One of the ways that start from an event. */
export function* fromEvent(
  database: Database,
  query: EventQuery,
  way: Exclude<EventWay, 'vertices first'>,
  purpose: Purpose,
): Jobs<Planned> {
  const { root, loops, counted, cost } = yield* orderFor(database, query, way, !!purpose.lists);
  const unbound = [...query.vertices.keys()].filter(
    (vertex) =>
      query.vertices[vertex].isFree || !loops.some((at) => touches(query.edges[at], vertex)),
  );
  const { multiplicity, ...symmetry } = yield* symmetryOf(query, unbound, purpose);
  const events = { query, way, joined: [root], loops, counted, ...symmetry };
  return { plan: { ...rootPlan(query.vertices[root].name, VERTICES), events, cost }, multiplicity };
}

/** It need not ask all that the edge does, since the edge's list decides. */
function atomOf({ near, far, ways, conditions: [first] }: EventEdge): Atom {
  const whole = ways === Ways.Any ? EDGES : ARCS;
  const relation = first === undefined ? whole : selectionName(whole, first);
  return { relation, variables: ways === Ways.In ? [far, near] : [near, far] };
}

/** The join of some vertices, whatever the times. */
function staticQuery(query: EventQuery, joined: number[], lighter: number[][]): Query {
  const labels = joined.flatMap((vertex) =>
    query.vertices[vertex].labels.map((relation) => ({ relation, variables: [vertex] })),
  );
  const all = [...labels, ...query.edges.map(atomOf)]
    .map((atom) => ({ ...atom, variables: atom.variables.map((each) => joined.indexOf(each)) }))
    .filter(({ variables }) => !variables.includes(-1));
  const atoms = [...new Map(all.map((atom) => [JSON.stringify(atom), atom])).values()];
  const ordered = lighter.map((pair) => pair.map((vertex) => joined.indexOf(vertex)));
  const differing = [...atoms.map(({ variables }) => variables), ...ordered];
  const conditions: Query['conditions'] = ordered.map(([right, left]) => ({
    left,
    operator: 'heavier',
    right,
  }));
  for (const right of joined.keys()) {
    for (let left = 0; left < right; left++) {
      if (!differing.some((pair) => pair.includes(left) && pair.includes(right)))
        conditions.push({ left, operator: '!=', right });
    }
  }
  const variables = joined.map((vertex) => query.vertices[vertex].name);
  return { variables, head: [...joined.keys()], atoms, negated: [], conditions };
}

/** For a count, the query's edges must share rows. Gives nothing unless the plan costs less than `limit`. */
function* verticesFirst(
  database: Database,
  query: EventQuery,
  purpose: Purpose,
  limit: number,
): Jobs<Planned | undefined> {
  const free = freeIn(query);
  const joined = [...query.vertices.keys()].filter((vertex) => !free.includes(vertex));
  const { multiplicity, lighter, areRowsRising } = yield* symmetryOf(query, free, purpose);
  const ofLists =
    (yield* costUnderVertices(database, query, !!purpose.lists)) / Number(multiplicity);
  if (ofLists >= limit) return undefined;
  const own = staticQuery(query, joined, lighter);
  const plan =
    joined.length === 1
      ? rootPlan(own.variables[0], VERTICES)
      : yield* withPlanner(database, relationsOf(own), purpose, (planner) =>
          planner.plan(own, { lists: true }),
        );
  const cost = plan.cost + ofLists;
  if (cost >= limit) return undefined;
  const edges = [...query.edges.keys()];
  const [loops, counted] = purpose.lists ? [edges, []] : [[], edges];
  const events: EventJoin = {
    query,
    way: 'vertices first',
    joined,
    loops,
    counted,
    lighter: [],
    areRowsRising,
  };
  return { plan: { ...plan, events, cost }, multiplicity };
}

/** The cheapest way. For a count, the query's edges must share rows. Where one is quick, no other is planned. */
export function* planEventJoin(
  database: Database,
  query: EventQuery,
  purpose: Purpose,
): Jobs<Planned> {
  const { eventWay, lists } = purpose;
  const { tuning } = database.space;
  let best = yield* fromEvent(database, query, 'in time', purpose);
  const limit = (): number => (eventWay ? Infinity : best.plan.cost);
  const isWorthALook = (way: EventWay, name: SpecialCase): boolean =>
    eventWay ? eventWay === way : limit() > EVENT_COST.term && uses(tuning, name);
  if (!lists && isWorthALook('by ends', 'by-ends')) {
    const other = yield* fromEvent(database, query, 'by ends', purpose);
    if (other.plan.cost < limit()) best = other;
  }
  if (!isWorthALook('vertices first', 'vertices-first')) return best;
  return (yield* verticesFirst(database, query, purpose, limit())) ?? best;
}

/** How many labellings one copy has. */
export function* labellingsOf(query: EventQuery): Jobs<bigint> {
  return (yield* symmetryOf(query, [], {})).multiplicity;
}
