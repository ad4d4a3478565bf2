// The two ways to join events, and what each would cost. A narrow window wants them in time: bind
// one, and seek the next near it. A wide one wants the vertices first, and a count of their lists.

import { areParallel, type EventQuery, isLeaf, touches } from '../../query/events.js';
import type { Database } from '../../relation/database.js';
import { type Jobs, sum } from '../../runtime/job.js';
import { COST, EVENT_COST } from '../cost.js';
import { type Sample, Walker, weightOf } from './walks.js';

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
function nextEdges({ edges }: EventQuery, { bound }: Sample, taken: number[]): number[] {
  const open = [...edges.keys()].filter((at) => !taken.includes(at));
  const closing = open.filter((at) => bound.has(edges[at].near) && bound.has(edges[at].far));
  const reached = open.filter((at) => bound.has(edges[at].near) || bound.has(edges[at].far));
  // A dense pattern has too many of either to try them all.
  return [...new Set([...closing, ...reached])].slice(0, MOST_STARTS);
}

/** Whether the last edge's choices are all matches, but for those of a leaf that lead to a bound vertex. */
function isCountable(query: EventQuery, at: number, bound: ReadonlySet<number>): boolean {
  const { edges, isOrdered, sharesRows } = query;
  const unbound = [edges[at].near, edges[at].far].find((end) => !bound.has(end));
  if (unbound !== undefined) return isLeaf(query, unbound);
  return isOrdered || sharesRows || edges.filter((edge) => areParallel(edge, edges[at])).length < 2;
}

function rootOf({ vertices, edges }: EventQuery, at: number): number {
  const { near, far } = edges[at];
  return vertices[near].isFree ? far : near;
}

/** Always takes the edge that leaves the fewest partial matches. */
function* orderFrom(walker: Walker, query: EventQuery, first: number, lists: boolean): Jobs<Order> {
  const root = rootOf(query, first);
  const loops = [first];
  let sample = yield* walker.start(first, root);
  let cost = COST.pass + EVENT_COST.binding * weightOf(sample);
  while (loops.length < query.edges.length) {
    let best: { at: number; sample: Sample; weight: number } | undefined;
    for (const at of nextEdges(query, sample, loops)) {
      const extended = yield* walker.extend(sample, at);
      const weight = weightOf(extended);
      if (!best || weight < best.weight) best = { at, sample: extended, weight };
    }
    const { at, sample: next, weight } = best as NonNullable<typeof best>;
    cost += EVENT_COST.search * weightOf(sample);
    const isLast = loops.length + 1 === query.edges.length;
    if (isLast && !lists && isCountable(query, at, sample.bound)) {
      const deductions = next.bound.size > sample.bound.size ? sample.bound.size - 1 : 0;
      cost += EVENT_COST.search * deductions * Math.min(weight, weightOf(sample));
      return { root, loops, counted: [at], cost };
    }
    // Every plan of a listing binds each match.
    if (!(isLast && lists)) cost += EVENT_COST.binding * weight;
    loops.push(at);
    sample = next;
  }
  return { root, loops, counted: [], cost };
}

export function* orderInTime(database: Database, query: EventQuery, lists: boolean): Jobs<Order> {
  const walker = new Walker(database, query, true);
  const step = Math.ceil(query.edges.length / MOST_STARTS);
  const orders: Order[] = [];
  for (let first = 0; first < query.edges.length; first += step)
    orders.push(yield* orderFrom(walker, query, first, lists));
  return orders.reduce((best, order) => (order.cost < best.cost ? order : best));
}

/** What the lists cost under all maps of the vertices that are not free. */
export function* costOfLists(database: Database, query: EventQuery, lists: boolean): Jobs<number> {
  const { vertices, edges, isOrdered, hasWindow } = query;
  const walker = new Walker(database, query, false);
  const isFixed = (at: number): boolean =>
    !vertices.some(({ isFree }, vertex) => isFree && touches(edges[at], vertex));
  const first = [...edges.keys()].find(isFixed) ?? 0;
  let sample = yield* walker.start(first, rootOf(query, first));
  // The centre of a star is all there is to bind, and each of its events is passed once.
  if (!isFixed(first)) return EVENT_COST.step * edges.length * (database.events?.events.count ?? 0);
  for (const taken = [...edges.keys()].filter((at) => at === first || !isFixed(at)); ; ) {
    const [at] = nextEdges(query, sample, taken);
    if (at === undefined) break;
    sample = yield* walker.extend(sample, at);
    taken.push(at);
  }
  const lengths: number[][] = [];
  for (const at of edges.keys()) lengths.push(yield* walker.choices(sample, at));
  const costs = sample.walks.map(({ weight }, walk) => {
    const own = lengths.map((each) => each[walk]);
    const passed = lists ? own[0] : isOrdered || hasWindow ? sum(own) - Math.max(...own) : 0;
    return weight * (EVENT_COST.search * edges.length + EVENT_COST.step * passed);
  });
  return sum(costs);
}
