// Measures bindings on the data itself. The kernel keeps a few weighted bindings for each order
// that the planner asks about. Those depend on the constraints and not on the variables' names, so all
// queries of one planner share them.

import * as record from '../generated/records.js';
import { DEMAND_CELLS, type Demand, Measure } from '../kernel/protocol.js';
import type { Database } from '../relation/database.js';
import { dominanceOfHubs, hubsIn, isSkewed, valuesWithMoreThan } from '../relation/hubs.js';
import { naturalOrder } from '../relation/relation.js';
import type { Level, Trie } from '../relation/trie.js';
import { Arena } from '../runtime/arena.js';
import type { Jobs } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';
import { type Bindings, HUGE } from './bindings.js';
import type { SearchBudget } from './budget.js';
import { type Constraint, isSource, NOBODY } from './constraints.js';
import { PLANNING_COST, SAMPLING } from './cost.js';
import { indexKey } from './plan.js';

const REQUEST_CELLS = record.Request({}).length;
const MOST_DEMANDS = 256;

export type Range = [from: number, to: number];
const EVERYTHING: Range = [0, 2 ** 32 - 1];

type Operation = 'extend' | 'noteUniverses' | 'dropRepeats';

/** A sample in the kernel's memory, with its measures and the samples made from it. */
interface Sample {
  address: number;
  width: number;
  size: number;
  scanned: number;
  largeShare: number;
  outerLargeShare: number;
  words: number;
  isEmpty: boolean;
  next: Map<string, Sample>;
}

function* index(
  database: Database,
  relations: Iterable<string>,
  tries: Map<string, Trie>,
): Jobs<void> {
  for (const relation of relations) {
    const forwards = naturalOrder(database.get(relation).arity);
    for (const columns of [forwards, forwards.toReversed()]) {
      const trie = yield* database.get(relation).trie(columns);
      tries.set(indexKey({ relation, columns, prefix: [] }), trie);
    }
  }
}

export class Sampler {
  private readonly arena: Arena;
  private readonly request: number;
  private readonly scratch: number;
  private readonly capacity: number;
  private readonly nothing: Sample;
  /** The largest binary relation, which tells hubs from other values. */
  private readonly widest: Level;
  private readonly hubs: number;

  /** Builds the tries of unary and binary relations in every order. One at least is binary. */
  static *of(database: Database, relations: Iterable<string>, budget: SearchBudget): Jobs<Sampler> {
    const tries = new Map<string, Trie>();
    yield* index(database, relations, tries);
    return new Sampler(database.space, tries, budget);
  }

  private constructor(
    private readonly space: Workspace,
    private readonly tries: Map<string, Trie>,
    private readonly budget: SearchBudget,
  ) {
    const { heap, kernel } = space;
    this.arena = new Arena(heap);
    this.request = this.arena.allocate(4 * (REQUEST_CELLS + DEMAND_CELLS * MOST_DEMANDS));
    this.widest = [...tries.values()]
      .flatMap(({ levels }) => levels[1] ?? [])
      .reduce((most, level) => (level.size > most.size ? level : most));
    this.hubs = hubsIn(space, this.widest);
    const least = this.hubs > 0 ? SAMPLING.leastWithHubs : SAMPLING.least;
    const wanted = Math.round(Math.sqrt(this.widest.size) * SAMPLING.perRootOfRows);
    this.capacity = Math.min(Math.max(wanted, least), SAMPLING.most);
    this.scratch = this.arena.allocate(kernel.sampleScratchBytes(this.capacity));
    this.nothing = {
      address: this.arena.allocateZeroed(kernel.sampleBytes(1, 0)),
      width: 0,
      size: 1,
      scanned: 0,
      largeShare: 0,
      outerLargeShare: 0,
      words: 1,
      isEmpty: false,
      next: new Map(),
    };
  }

  /** About how many of the first values have more neighbours than a universe of bits holds. */
  get tooLargeForBits(): number {
    return valuesWithMoreThan(this.space, this.widest, this.space.tuning.largestForBits);
  }

  get isSkewed(): boolean {
    return isSkewed(this.space, this.widest);
  }

  get dominanceOfHubs(): number {
    return dominanceOfHubs(this.space, this.widest);
  }

  include(database: Database, relations: Iterable<string>): Jobs<void> {
    return index(database, relations, this.tries);
  }

  /** The one binding of no variable. The first variable will be kept to the range. */
  start(range = EVERYTHING): SampledBindings {
    return new SampledBindings(this, this.nothing, [], range);
  }

  /** `columns` names the variable in each of the parent's. */
  derive(
    parent: Sample,
    operation: Operation,
    columns: readonly number[],
    constraints: readonly Constraint[],
    range: Range,
    least = 0,
  ): Sample {
    const codes = constraints.map(({ other, code }) => `${columns.indexOf(other)} ${code}`);
    const key = `${operation} ${least} ${range} ${codes.sort()}`;
    let sample = parent.next.get(key);
    if (!sample) {
      this.writeRequest(columns, constraints, range);
      sample = this.measure(parent, operation, least);
      parent.next.set(key, sample);
    }
    return sample;
  }

  free(): void {
    this.arena.free();
  }

  private writeRequest(
    columns: readonly number[],
    constraints: readonly Constraint[],
    range: Range,
  ): void {
    const known = constraints.filter(({ demand }) => demand !== undefined).slice(0, MOST_DEMANDS);
    const { largestForBits } = this.space.tuning;
    const [from, to] = range;
    const { capacity, widest } = this;
    const cells = record.Request({
      degrees: widest.address,
      hubs: this.hubs,
      capacity,
      largestForBits,
      from,
      to,
      demands: known.length,
    });
    for (const { demand, other, rows, offset } of known) {
      const levels = rows && this.tries.get(indexKey(rows))?.levels;
      const operand = levels ? levels[other === NOBODY ? 0 : 1].address : offset;
      cells.push(demand as Demand, other === NOBODY ? -1 : columns.indexOf(other), operand ?? 0);
    }
    this.space.heap.cells(this.request, cells.length).set(cells);
  }

  private measure(parent: Sample, operation: Operation, least: number): Sample {
    const { kernel, heap } = this.space;
    const { request, scratch } = this;
    const width = parent.width + Number(operation === 'extend');
    const address = this.arena.allocate(kernel.sampleBytes(this.capacity, width));
    if (operation !== 'extend') kernel[operation](address, parent.address, request, least);
    else if (width === 1) kernel.seedSample(address, parent.address, request, scratch);
    else kernel.extendSample(address, parent.address, request, scratch);
    this.budget.spend(PLANNING_COST.binding * this.capacity);

    const measures = new Float64Array(heap.memory.buffer, address, Measure.Cells);
    const isEmpty = !(measures[Measure.Size] > 0);
    const isMeasured = operation === 'extend' && width > 1 && !parent.isEmpty;
    const scanned = Math.min(isMeasured ? measures[Measure.Scanned] : parent.size, HUGE);
    const unseen = parent.isEmpty ? parent.size : scanned / (SAMPLING.unseenTries * this.capacity);
    return {
      address,
      width,
      size: Math.min(Math.max(isEmpty ? unseen : measures[Measure.Size], 1e-3), HUGE),
      scanned,
      largeShare: measures[Measure.LargeShare],
      outerLargeShare: measures[Measure.OuterLargeShare],
      words: measures[Measure.Words],
      isEmpty,
      next: new Map(),
    };
  }
}

export class SampledBindings implements Bindings {
  constructor(
    private readonly sampler: Sampler,
    readonly sample: Sample,
    private readonly columns: readonly number[],
    private readonly range = EVERYTHING,
  ) {}

  get size(): number {
    return this.sample.size;
  }

  get scanned(): number {
    return this.sample.scanned;
  }

  /** One of the constraints is a source. */
  extend(variable: number, constraints: readonly Constraint[]): SampledBindings {
    const { sampler, columns } = this;
    const sample = sampler.derive(this.sample, 'extend', columns, constraints, this.range);
    return new SampledBindings(sampler, sample, [...columns, variable]);
  }

  /** Those whose universe, the values that meet the constraints, has at least `least` members. */
  withUniverse(constraints: readonly Constraint[], least: number): SampledBindings {
    const { sampler, columns } = this;
    const sample = sampler.derive(
      this.sample,
      'noteUniverses',
      columns,
      constraints,
      EVERYTHING,
      least,
    );
    return new SampledBindings(sampler, sample, columns);
  }

  /** The distinct bindings of the other variables that have at least `least` values for this one. */
  without(variable: number, constraints: readonly Constraint[], least = 1): SampledBindings {
    const { sampler, columns } = this;
    const sample = constraints.some(isSource)
      ? sampler.derive(this.sample, 'dropRepeats', columns, constraints, EVERYTHING, least)
      : this.sample;
    const others = columns.map((column) => (column === variable ? Number.NaN : column));
    return new SampledBindings(sampler, sample, others);
  }
}
