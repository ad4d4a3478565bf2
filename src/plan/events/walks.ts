// Estimates a join over events by random walks, as Knuth did for a search tree. A walk stands for as
// many partial matches as it has had choices. They start at even steps along the first lists, so none
// of the bursts that are longer than one step is missed.

import { Random } from '../../common/random.js';
import * as record from '../../generated/records.js';
import { type EventEdge, type EventQuery, listsFor, seenFrom } from '../../query/events.js';
import type { Database } from '../../relation/database.js';
import type { EventIndex } from '../../relation/events/event-index.js';
import { type Csr, offsetsOf } from '../../relation/trie.js';
import { type Jobs, sum } from '../../runtime/job.js';
import { endSliceIfDue } from '../../runtime/slices.js';

const WALKS = 256;

/** The cells of the kernel's `Vicinity`. */
const [MOMENT, LATER, REACH, BEYOND, ENDS] = [0, 1, 2, 3, 4];
const VICINITY_CELLS = record.Vicinity({}).length;

export interface Walk {
  weight: number;
  /** By the query's vertices and edges, where those are bound. */
  values: number[];
  events: number[];
}

/** Some walks that have bound the same vertices and edges. */
export interface Sample {
  walks: Walk[];
  bound: Set<number>;
}

/** The partial matches that a sample stands for. */
export const weightOf = ({ walks }: Sample): number => sum(walks.map(({ weight }) => weight));

function lowerBound(cells: Uint32Array, from: number, to: number, least: number): number {
  let low = from;
  for (let high = to; low < high; ) {
    const middle = (low + high) >>> 1;
    if (cells[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

type Cells = [offsets: Uint32Array, values: Uint32Array];

export class Walker {
  private readonly random = new Random(1);
  private readonly index: EventIndex;
  private readonly vicinities: Uint32Array;
  private readonly rows: Cells;

  /** Without `heedsTime`, the walks find each map of the vertices once, whatever events it has. */
  constructor(
    private readonly database: Database,
    private readonly query: EventQuery,
    private readonly heedsTime: boolean,
  ) {
    this.index = database.events as EventIndex;
    const { vicinities, events, edges } = this.index;
    this.vicinities = database.space.heap.cells(vicinities, VICINITY_CELLS * events.count);
    this.rows = this.cellsOf(edges);
  }

  /** Binds an edge, from one of its ends. */
  *start(at: number, root: number): Jobs<Sample> {
    const edge = seenFrom(this.query.edges[at], root);
    const [offsets, values] = yield* this.listsOf(edge, 'vertex');
    const count = Math.min(WALKS, values.length);
    const walks = Array.from({ length: count }, (_, step): Walk => {
      const position = Math.floor(((step + this.random.fraction()) * values.length) / count);
      const walk: Walk = { weight: values.length / count, values: [], events: [] };
      walk.values[root] = lowerBound(offsets, 0, offsets.length, position + 1) - 1;
      return this.taking(walk, at, edge, values[position]);
    });
    return yield* this.settled({ walks, bound: new Set([edge.near, edge.far]) }, at);
  }

  /** Binds an edge that has a bound end. */
  *extend(sample: Sample, at: number): Jobs<Sample> {
    const edge = this.facing(sample, at);
    const [values, rangeFor] = yield* this.searchFor(sample, at);
    const mayRepeat = sample.bound.has(edge.far) || this.query.vertices[edge.far].isFree;
    const walks: Walk[] = [];
    for (const walk of sample.walks) {
      const [start, end] = rangeFor(walk);
      if (start === end) continue;
      const next = this.taking(walk, at, edge, values[start + this.random.below(end - start)]);
      next.weight *= end - start;
      if (mayRepeat || !walk.values.includes(next.values[edge.far])) walks.push(next);
    }
    return yield* this.settled({ walks, bound: new Set([...sample.bound, edge.far]) }, at);
  }

  /** For each walk, the events that an edge with a bound end could take. */
  *choices(sample: Sample, at: number): Jobs<number[]> {
    const [, rangeFor] = yield* this.searchFor(sample, at);
    return sample.walks.map(rangeFor).map(([start, end]) => end - start);
  }

  private *settled(sample: Sample, at: number): Jobs<Sample> {
    yield* endSliceIfDue();
    if (this.heedsTime) return sample;
    const lengths = yield* this.choices(sample, at);
    for (const [index, walk] of sample.walks.entries()) walk.weight /= lengths[index];
    return sample;
  }

  private facing({ bound }: Sample, at: number): EventEdge {
    const edge = this.query.edges[at];
    return bound.has(edge.near) ? edge : seenFrom(edge, edge.far);
  }

  private taking(walk: Walk, at: number, { near, far }: EventEdge, event: number): Walk {
    const next = { weight: walk.weight, values: walk.values.slice(), events: walk.events.slice() };
    next.events[at] = event;
    next.values[far] = next.values[near] ^ this.vicinities[VICINITY_CELLS * event + ENDS];
    return next;
  }

  /** The cells that an edge's events are in, and where among them a walk has its choice. */
  private *searchFor(
    sample: Sample,
    at: number,
  ): Jobs<[Uint32Array, (walk: Walk) => [start: number, end: number]]> {
    const edge = this.facing(sample, at);
    const isByPair = sample.bound.has(edge.far);
    const [offsets, values] = yield* this.listsOf(edge, isByPair ? 'pair' : 'vertex');
    const rangeFor = (walk: Walk): [number, number] => {
      const near = walk.values[edge.near];
      const list = isByPair ? this.listOfPair(near, walk.values[edge.far]) : near;
      if (list < 0) return [0, 0];
      const [from, to] = this.spanFor(walk, at);
      const start = lowerBound(values, offsets[list], offsets[list + 1], from);
      return [start, lowerBound(values, start, offsets[list + 1], to)];
    };
    return [values, rangeFor];
  }

  private spanFor({ events }: Walk, at: number): [from: number, to: number] {
    const { vicinities, query } = this;
    let from = 0;
    let to = Infinity;
    for (let other = 0; this.heedsTime && other < events.length; other++) {
      if (events[other] === undefined) continue;
      const cell = VICINITY_CELLS * events[other];
      from = Math.max(from, vicinities[cell + (query.isOrdered && other < at ? LATER : REACH)]);
      to = Math.min(to, vicinities[cell + (query.isOrdered && other > at ? MOMENT : BEYOND)]);
    }
    return [from, to];
  }

  private listOfPair(near: number, far: number): number {
    const [offsets, values] = this.rows;
    const lighter = Math.max(near, far);
    const heavier = Math.min(near, far);
    const edge = lowerBound(values, offsets[lighter], offsets[lighter + 1], heavier);
    return edge < offsets[lighter + 1] && values[edge] === heavier
      ? 2 * edge + Number(near < far)
      : -1;
  }

  private *listsOf(edge: EventEdge, by: 'vertex' | 'pair'): Jobs<Cells> {
    return this.cellsOf(yield* this.index.obtain(listsFor(this.query, edge, by)));
  }

  private cellsOf(lists: Csr): Cells {
    const { space } = this.database;
    return [offsetsOf(space, lists), space.heap.cells(lists.values, lists.size)];
  }
}
