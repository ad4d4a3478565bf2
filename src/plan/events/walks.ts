// Estimates a join over events from a sample of its partial matches. The next sample is drawn at even
// steps from all ways to extend them. So each match weighs the same, and no burst of events that is
// longer than one step is missed.

import { Random } from '../../common/random.js';
import * as record from '../../generated/records.js';
import { type EventEdge, type EventQuery, listsFor, seenFrom } from '../../query/events.js';
import type { Database } from '../../relation/database.js';
import type { EventIndex } from '../../relation/events/event-index.js';
import { type Csr, offsetsOf } from '../../relation/trie.js';
import { type Jobs, sum } from '../../runtime/job.js';
import { endSliceIfDue } from '../../runtime/slices.js';
import type { EventWay } from '../plan.js';

const MOST_WALKS = 512;

/** The cells of the kernel's `Vicinity`. */
const [MOMENT, LATER, REACH, BEYOND, ENDS] = [0, 1, 2, 3, 4];
const VICINITY_CELLS = record.Vicinity({}).length;

/** A partial match, by the query's vertices and edges, and how many it stands for. */
interface Walk {
  values: number[];
  /** The first and the last event that each edge may take. */
  firsts: number[];
  lasts: number[];
  weight: number;
}

/** Some walks that have bound the same vertices and edges. */
export interface Sample {
  walks: Walk[];
  bound: Set<number>;
}

/** The events that each walk of a sample could take for one more edge. */
export interface Choices {
  sample: Sample;
  at: number;
  edge: EventEdge;
  /** They lie in these cells, from each start on. */
  cells: Uint32Array;
  starts: number[];
  lengths: number[];
  /** The partial matches that they would make. */
  weight: number;
}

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

  constructor(
    private readonly database: Database,
    private readonly query: EventQuery,
    private readonly way: EventWay,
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
    const count = Math.min(MOST_WALKS, values.length);
    const walks = Array.from({ length: count }, (_, step): Walk => {
      const position = Math.floor(((step + this.random.fraction()) * values.length) / count);
      const walk: Walk = { values: [], firsts: [], lasts: [], weight: 0 };
      walk.values[root] = lowerBound(offsets, 0, offsets.length, position + 1) - 1;
      return this.taking(walk, at, edge, values[position], values.length / count);
    });
    const sample = { walks, bound: new Set([edge.near, edge.far]) };
    return this.way === 'vertices first' ? yield* this.byEnds(sample, at) : sample;
  }

  /** For an edge that has a bound end. */
  *choices(sample: Sample, at: number): Jobs<Choices> {
    const own = this.query.edges[at];
    const edge = sample.bound.has(own.near) ? own : seenFrom(own, own.far);
    const isByPair = sample.bound.has(edge.far);
    const [offsets, cells] = yield* this.listsOf(edge, isByPair ? 'pair' : 'vertex');
    const choices: Choices = { sample, at, edge, cells, starts: [], lengths: [], weight: 0 };
    for (const walk of sample.walks) {
      const near = walk.values[edge.near];
      const list = isByPair ? this.listOfPair(near, walk.values[edge.far]) : near;
      const [from, to] = this.spanFor(walk, at);
      const end = list < 0 ? 0 : offsets[list + 1];
      const start = list < 0 ? 0 : lowerBound(cells, offsets[list], end, from);
      const length = lowerBound(cells, start, end, to) - start;
      choices.starts.push(start);
      choices.lengths.push(length);
      choices.weight += walk.weight * length;
    }
    yield* endSliceIfDue();
    return choices;
  }

  *extend({ sample, at, edge, cells, starts, lengths, weight }: Choices): Jobs<Sample> {
    const mayRepeat = sample.bound.has(edge.far) || this.query.vertices[edge.far].isFree;
    const step = weight / Math.min(MOST_WALKS, sum(lengths));
    const walks: Walk[] = [];
    let next = step * this.random.fraction();
    for (const [index, walk] of sample.walks.entries()) {
      for (; next < walk.weight * lengths[index]; next += step) {
        const event = cells[starts[index] + Math.floor(next / walk.weight)];
        const taken = this.taking(walk, at, edge, event, step);
        if (mayRepeat || !walk.values.includes(taken.values[edge.far])) walks.push(taken);
      }
      next -= walk.weight * lengths[index];
    }
    const extended = { walks, bound: new Set([...sample.bound, edge.far]) };
    return this.way === 'in time' ? extended : yield* this.byEnds(extended, at);
  }

  /** Has each walk stand for all events between the ends of an edge, and weighs it by their number. */
  private *byEnds(sample: Sample, at: number): Jobs<Sample> {
    const { cells, starts, lengths } = yield* this.choices(sample, at);
    for (const [index, walk] of sample.walks.entries()) {
      walk.weight /= lengths[index];
      walk.firsts[at] = cells[starts[index]];
      walk.lasts[at] = cells[starts[index] + lengths[index] - 1];
    }
    return sample;
  }

  private taking(walk: Walk, at: number, edge: EventEdge, event: number, weight: number): Walk {
    const [values, firsts, lasts] = [walk.values.slice(), walk.firsts.slice(), walk.lasts.slice()];
    firsts[at] = lasts[at] = event;
    values[edge.far] = values[edge.near] ^ this.vicinities[VICINITY_CELLS * event + ENDS];
    return { values, firsts, lasts, weight };
  }

  /** Where the other edges leave room for one. */
  private spanFor({ firsts, lasts }: Walk, at: number): [from: number, to: number] {
    const { vicinities } = this;
    const { isOrdered } = this.query;
    let from = 0;
    let to = Infinity;
    for (let other = 0; this.way !== 'vertices first' && other < firsts.length; other++) {
      if (other === at || firsts[other] === undefined) continue;
      const [start, end] = [
        isOrdered && other < at ? LATER : REACH,
        isOrdered && other > at ? MOMENT : BEYOND,
      ];
      from = Math.max(from, vicinities[VICINITY_CELLS * firsts[other] + start]);
      to = Math.min(to, vicinities[VICINITY_CELLS * lasts[other] + end]);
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
