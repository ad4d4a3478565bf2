// The order of each way to join events, and what it would cost. A narrow window wants them in time,
// and by their ends where pairs repeat. A wide one wants the vertices first.

import { areParallel, type EventQuery, isLeaf, touches } from '../../query/events.js';
import type { Database } from '../../relation/database.js';
import { type Jobs, sum } from '../../runtime/job.js';
import { COST, EVENT_COST } from '../cost.js';
import type { EventWay } from '../plan.js';
import { type Choices, type Sample, Walker } from './walks.js';

/** Of a longer pattern's edges, only some are tried as the first. */
const MOST_STARTS = 6;

export interface Order {
  /** The vertex that is bound first, and the edges that get a loop each. */
  root: number;
  loops: number[];
  /** The edge that is left, if its events are only counted. */
  counted: number[];
  cost: number;
}

/** The edges that could be bound next. One with both its ends bound can only narrow the search. */
function nextEdges({ edges }: EventQuery, { values }: Sample, taken: number[]): number[] {
  const open = [...edges.keys()].filter((at) => !taken.includes(at));
  const closing = open.filter((at) => values[edges[at].near] && values[edges[at].far]);
  const reached = open.filter((at) => values[edges[at].near] || values[edges[at].far]);
  // A dense pattern has too many of either to try them all.
  return [...new Set([...closing, ...reached])].slice(0, MOST_STARTS);
}

/** Whether the last edge's choices are all matches, but for those of a leaf that lead to a bound vertex. */
function isCountable(query: EventQuery, at: number, { values }: Sample): boolean {
  const { edges, isOrdered, sharesRows } = query;
  const unbound = [edges[at].near, edges[at].far].find((end) => !values[end]);
  if (unbound !== undefined) return isLeaf(query, unbound);
  return isOrdered || sharesRows || edges.filter((edge) => areParallel(edge, edges[at])).length < 2;
}

function rootOf({ vertices, edges }: EventQuery, at: number): number {
  const { near, far } = edges[at];
  return vertices[near].isFree ? far : near;
}

const hasFreeEnd = ({ vertices, edges }: EventQuery, at: number): boolean =>
  vertices.some(({ isFree }, vertex) => isFree && touches(edges[at], vertex));

/** Of the edges that could be bound next, the one that leaves the fewest partial matches. */
function* narrowest(
  walker: Walker,
  query: EventQuery,
  sample: Sample,
  taken: number[],
): Jobs<Choices> {
  const all: Choices[] = [];
  for (const at of nextEdges(query, sample, taken)) all.push(yield* walker.choices(sample, at));
  return all.reduce((best, next) => (next.weight < best.weight ? next : best));
}

function* inTimeFrom(
  walker: Walker,
  query: EventQuery,
  first: number,
  lists: boolean,
): Jobs<Order> {
  const root = rootOf(query, first);
  const loops = [first];
  let sample = yield* walker.start(first, root);
  let cost = COST.pass + EVENT_COST.binding * sample.weight;
  while (loops.length < query.edges.length) {
    const choices = yield* narrowest(walker, query, sample, loops);
    const { at, edge, weight } = choices;
    const searches = sample.weight;
    cost += EVENT_COST.search * searches;
    const isLast = loops.length + 1 === query.edges.length;
    if (isLast && !lists && isCountable(query, at, sample)) {
      const deductions = sample.values[edge.far] ? 0 : query.vertices.length - 2;
      cost += EVENT_COST.search * deductions * Math.min(weight, searches);
      return { root, loops, counted: [at], cost };
    }
    // Every plan of a listing binds each match.
    if (!(isLast && lists)) cost += EVENT_COST.binding * weight;
    loops.push(at);
    sample = yield* walker.extend(choices);
  }
  return { root, loops, counted: [], cost };
}

/** What is left to do for each walk, once its vertices are bound, with the lists of some edges. */
function* costOfLists(
  walker: Walker,
  sample: Sample,
  edges: number[],
  passed: (lengths: number[]) => number,
): Jobs<number> {
  const lengths: Uint32Array[] = [];
  for (const at of edges) lengths.push((yield* walker.choices(sample, at)).lengths);
  const costs = Array.from(sample.weights, (weight, walk) => {
    const steps = passed(lengths.map((each) => each[walk]));
    return weight * (EVENT_COST.search * edges.length + EVENT_COST.step * steps);
  });
  return sum(costs);
}

/** A window only searches its longest list. */
const allButLongest = (lengths: number[]): number => sum(lengths) - Math.max(0, ...lengths);

/** Free leaves come last, since they bind nothing. */
function* byEndsFrom(walker: Walker, query: EventQuery, first: number): Jobs<Order> {
  const root = rootOf(query, first);
  const others = [...query.edges.keys()].filter((at) => at !== first);
  const leaves = others.filter((at) => hasFreeEnd(query, at));
  const loops = [first];
  let sample = yield* walker.start(first, root);
  let cost = COST.pass + EVENT_COST.binding * sample.weight;
  while (loops.length + leaves.length < query.edges.length) {
    const choices = yield* narrowest(walker, query, sample, [...loops, ...leaves]);
    const extended = yield* walker.extend(choices);
    cost += EVENT_COST.search * sample.weight;
    if (!sample.values[choices.edge.far])
      cost += EVENT_COST.binding * choices.weight + EVENT_COST.search * extended.weight;
    loops.push(choices.at);
    sample = extended;
  }
  cost += yield* costOfLists(walker, sample, others, allButLongest);
  return { root, loops: [...loops, ...leaves], counted: [...query.edges.keys()], cost };
}

/** The cheapest order of one of the ways that start from an event. */
export function* orderFor(
  database: Database,
  query: EventQuery,
  way: Exclude<EventWay, 'vertices first'>,
  lists: boolean,
): Jobs<Order> {
  const walker = new Walker(database, query, way);
  const orderFrom = way === 'in time' ? inTimeFrom : byEndsFrom;
  const step = Math.ceil(query.edges.length / MOST_STARTS);
  let best = yield* orderFrom(walker, query, 0, lists);
  for (
    let first = step;
    first < query.edges.length && best.cost > EVENT_COST.order;
    first += step
  ) {
    const order = yield* orderFrom(walker, query, first, lists);
    if (order.cost < best.cost) best = order;
  }
  return best;
}

/** What the events cost under all maps of the vertices that are not free. */
export function* costUnderVertices(
  database: Database,
  query: EventQuery,
  lists: boolean,
): Jobs<number> {
  const { edges, isOrdered, hasWindow } = query;
  const all = [...edges.keys()];
  const taken = all.filter((at) => hasFreeEnd(query, at));
  const first = all.find((at) => !taken.includes(at));
  // The centre of a star is all there is to bind, and each of its events is passed once.
  if (first === undefined)
    return EVENT_COST.step * all.length * (database.events?.events.count ?? 0);
  const walker = new Walker(database, query, 'vertices first');
  let sample = yield* walker.start(first, edges[first].near);
  for (taken.push(first); taken.length < all.length; ) {
    const [at] = nextEdges(query, sample, taken);
    sample = yield* walker.extend(yield* walker.choices(sample, at));
    taken.push(at);
  }
  const passed = (lengths: number[]): number =>
    lists ? lengths[0] : isOrdered || hasWindow ? allButLongest(lengths) : 0;
  return yield* costOfLists(walker, sample, all, passed);
}
