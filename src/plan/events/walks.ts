// Estimates a join over events from a sample of its partial matches. The next sample is drawn at even
// steps from all ways to extend them. So each match weighs the same, and no burst of events that is
// longer than one step is missed.

import { Random } from '../../common/random.js';
import * as record from '../../generated/records.js';
import { type EventEdge, type EventQuery, listsFor, seenFrom } from '../../query/events.js';
import type { Database } from '../../relation/database.js';
import type { EventIndex } from '../../relation/events/event-index.js';
import { type Csr, offsetsOf } from '../../relation/trie.js';
import type { Jobs } from '../../runtime/job.js';
import { endSliceIfDue } from '../../runtime/slices.js';
import type { EventWay } from '../plan.js';

const MOST_WALKS = 256;

/** The cells of the kernel's `Vicinity`. */
const [MOMENT, LATER, REACH, BEYOND, ENDS] = [0, 1, 2, 3, 4];
const VICINITY_CELLS = record.Vicinity({}).length;

/** Partial matches that have bound the same vertices and edges. Arrays have a cell for each. */
export interface Sample {
  size: number;
  /** How many each stands for, and all together. */
  weights: Float64Array;
  weight: number;
  /** By the query's vertices, where those are bound. */
  values: Uint32Array[];
  /** By its edges: the first and the last event that each may take. */
  firsts: Uint32Array[];
  lasts: Uint32Array[];
}

/** The events that each walk of a sample could take for one more edge. */
export interface Choices {
  sample: Sample;
  at: number;
  edge: EventEdge;
  /** They lie in these cells, from each start on. */
  cells: Uint32Array;
  starts: Uint32Array;
  lengths: Uint32Array;
  /** The partial matches that they would make. */
  weight: number;
}

function lowerBound(cells: Uint32Array, from: number, to: number, least: number): number {
  let low = from;
  for (let high = to; low < high; ) {
    const middle = (low + high) >>> 1;
    if (cells[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

function gathered(cells: Uint32Array, places: Uint32Array): Uint32Array {
  const found = new Uint32Array(places.length);
  for (let at = 0; at < places.length; at++) found[at] = cells[places[at]];
  return found;
}

const total = (numbers: Float64Array | Uint32Array): number => {
  let sum = 0;
  for (let at = 0; at < numbers.length; at++) sum += numbers[at];
  return sum;
};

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
    const [offsets, cells] = yield* this.listsOf(edge, 'vertex');
    const size = Math.min(MOST_WALKS, cells.length);
    const step = cells.length / size;
    const places = new Uint32Array(size).map((_, walk) => (walk + this.random.fraction()) * step);
    const weights = new Float64Array(size).fill(step);
    const sample: Sample = {
      size,
      weights,
      weight: cells.length,
      values: [],
      firsts: [],
      lasts: [],
    };
    sample.values[root] = places.map(
      (place) => lowerBound(offsets, 0, offsets.length, place + 1) - 1,
    );
    this.bind(sample, at, edge, gathered(cells, places));
    return this.way === 'vertices first' ? yield* this.byEnds(sample, at) : sample;
  }

  /** For an edge that has a bound end. */
  *choices(sample: Sample, at: number): Jobs<Choices> {
    const own = this.query.edges[at];
    const edge = sample.values[own.near] ? own : seenFrom(own, own.far);
    const lists = yield* this.listsOf(edge, sample.values[edge.far] ? 'pair' : 'vertex');
    yield* endSliceIfDue();
    return this.search(sample, at, edge, lists);
  }

  *extend(choices: Choices): Jobs<Sample> {
    const sample = this.drawn(choices);
    return this.way === 'in time' ? sample : yield* this.byEnds(sample, choices.at);
  }

  private search(sample: Sample, at: number, edge: EventEdge, [offsets, cells]: Cells): Choices {
    const { size, weights, values } = sample;
    const [nears, fars] = [values[edge.near], values[edge.far]];
    // Until they are searched for, these hold the range of events that the others leave.
    const [starts, lengths] = this.spansFor(sample, at);
    let weight = 0;
    for (let walk = 0; walk < size; walk++) {
      const list = fars ? this.listOfPair(nears[walk], fars[walk]) : nears[walk];
      const end = list < 0 ? 0 : offsets[list + 1];
      starts[walk] = list < 0 ? 0 : lowerBound(cells, offsets[list], end, starts[walk]);
      lengths[walk] = lowerBound(cells, starts[walk], end, lengths[walk]) - starts[walk];
      weight += weights[walk] * lengths[walk];
    }
    return { sample, at, edge, cells, starts, lengths, weight };
  }

  private drawn({ sample, at, edge, cells, starts, lengths, weight }: Choices): Sample {
    const { values, weights } = sample;
    const mayRepeat = values[edge.far] || this.query.vertices[edge.far].isFree;
    const others = mayRepeat ? [] : values.filter(Boolean);
    const step = weight / Math.min(MOST_WALKS, total(lengths));
    const [parents, events] = [new Uint32Array(MOST_WALKS + 1), new Uint32Array(MOST_WALKS + 1)];
    let size = 0;
    let next = step * this.random.fraction();
    for (let walk = 0; walk < sample.size; walk++) {
      for (; next < weights[walk] * lengths[walk]; next += step) {
        const choice = Math.min(lengths[walk] - 1, Math.floor(next / weights[walk]));
        parents[size] = walk;
        events[size] = cells[starts[walk] + choice];
        const far = values[edge.near][walk] ^ this.vicinities[VICINITY_CELLS * events[size] + ENDS];
        if (!others.some((other) => other[walk] === far)) size++;
      }
      next -= weights[walk] * lengths[walk];
    }
    const kept = (columns: Uint32Array[]): Uint32Array[] =>
      columns.map((column) => gathered(column, parents.subarray(0, size)));
    const extended = {
      ...{ size, weights: new Float64Array(size).fill(step), weight: size && size * step },
      ...{ values: kept(values), firsts: kept(sample.firsts), lasts: kept(sample.lasts) },
    };
    this.bind(extended, at, edge, events.subarray(0, size));
    return extended;
  }

  private bind(
    { values, firsts, lasts }: Sample,
    at: number,
    edge: EventEdge,
    events: Uint32Array,
  ): void {
    firsts[at] = lasts[at] = events;
    const nears = values[edge.near];
    values[edge.far] = new Uint32Array(events.length);
    for (let walk = 0; walk < events.length; walk++)
      values[edge.far][walk] = nears[walk] ^ this.vicinities[VICINITY_CELLS * events[walk] + ENDS];
  }

  /** Has each walk stand for all events between the ends of an edge, and weighs it by their number. */
  private *byEnds(sample: Sample, at: number): Jobs<Sample> {
    const { cells, starts, lengths } = yield* this.choices(sample, at);
    sample.weights = sample.weights.map((weight, walk) => weight / lengths[walk]);
    sample.weight = total(sample.weights);
    sample.firsts[at] = gathered(cells, starts);
    sample.lasts[at] = starts.map((start, walk) => cells[start + lengths[walk] - 1]);
    return sample;
  }

  /** Where the other edges leave room for one. */
  private spansFor(
    { size, firsts, lasts }: Sample,
    at: number,
  ): [from: Uint32Array, to: Uint32Array] {
    const { vicinities } = this;
    const { isOrdered } = this.query;
    const from = new Uint32Array(size);
    const to = new Uint32Array(size).fill(this.index.events.count);
    for (let other = 0; this.way !== 'vertices first' && other < firsts.length; other++) {
      if (other === at || !firsts[other]) continue;
      const start = isOrdered && other < at ? LATER : REACH;
      const end = isOrdered && other > at ? MOMENT : BEYOND;
      for (let walk = 0; walk < size; walk++) {
        from[walk] = Math.max(from[walk], vicinities[VICINITY_CELLS * firsts[other][walk] + start]);
        to[walk] = Math.min(to[walk], vicinities[VICINITY_CELLS * lasts[other][walk] + end]);
      }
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
