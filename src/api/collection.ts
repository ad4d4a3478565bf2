import type { Column } from '../analytics/column.js';
import { excerpt, TrigonError } from '../errors.js';
import type {
  CliqueOptions,
  EventOptions,
  LocalOptions,
  MeaningOptions,
  RunOptions,
  StatsOptions,
} from '../options.js';
import { orbitColumns, shapesFor } from '../question/census.js';
import { checkOptions } from '../question/check-options.js';
import { cliqueRequestFrom } from '../question/cliques.js';
import {
  censusByGraph,
  cliquesByGraph,
  countByGraph,
  countPerInGraphs,
  statsByGraph,
} from '../question/collection/answers.js';
import { runOn, type Union, unitsByGraph } from '../question/collection/union.js';
import { localityFor } from '../question/local.js';
import { requestFrom } from '../question/request.js';
import { type Collection as Graphs, splitterOf } from '../relation/collection.js';
import type { CensusEntry, Stats } from '../results.js';
import type { Jobs } from '../runtime/job.js';
import { performSync } from '../runtime/perform.js';
import { arrayOf } from '../runtime/slices.js';
import type { Side, Unit } from '../types.js';
import { Graph } from './graph.js';
import { relationOf, useFor } from './unwrap.js';

type Splitter = ReturnType<typeof splitterOf> extends Jobs<infer Result> ? Result : never;

/**
 * Many graphs, from `readGraphs`. A method gives an array with what the function of its name gives
 * for each graph, in about the time that this takes on one graph of their whole size.
 */
export class Collection implements Iterable<Graph> {
  readonly length: number;
  /** Each graph's own id, or else its number from 1. */
  readonly ids: readonly string[];
  /** Each graph's class or target, if the dataset has one. */
  readonly labels: readonly string[] | undefined;
  readonly warnings: readonly string[];
  readonly #whole: Graph;
  readonly #graphs: Graphs;
  #splitter: Splitter | undefined;

  /** @internal */
  constructor(whole: Graph, graphs: Graphs) {
    this.length = graphs.graphIds.length;
    this.ids = graphs.graphIds;
    this.labels = graphs.graphLabels;
    this.warnings = whole.warnings;
    this.#whole = whole;
    this.#graphs = graphs;
  }

  /** A copy of one graph, by its place from 0, or from the end if that is negative. */
  at(index: number): Graph | undefined {
    if (this.ids.at(index) === undefined) return undefined;
    const { relation } = this.#whole;
    this.#splitter ??= performSync(relation.database.space, splitterOf(relation, this.#graphs));
    return new Graph(
      performSync(...this.#splitter((Math.trunc(index) + this.length) % this.length)),
    );
  }

  *[Symbol.iterator](): Iterator<Graph> {
    for (const index of this.ids.keys()) yield this.at(index) as Graph;
  }

  async count(
    pattern = 'triangle',
    options: MeaningOptions & EventOptions = {},
  ): Promise<bigint[]> {
    const request = requestFrom(pattern, options);
    const counts = await countByGraph(
      await this.#union(options, useFor(request)),
      request,
      options,
    );
    return Array.from(counts, (count) => BigInt(count));
  }

  countPerVertex(
    pattern = 'triangle',
    options: LocalOptions = {},
  ): Promise<[vertex: string, count: bigint, side?: Side][][]> {
    return this.#countPer(pattern, 'vertex', options);
  }

  countPerEdge(
    pattern = 'triangle',
    options: LocalOptions = {},
  ): Promise<[source: string, target: string, count: bigint][][]> {
    return this.#countPer(pattern, 'edge', options);
  }

  async census(
    size: number,
    options: RunOptions & { directed?: boolean } = {},
  ): Promise<CensusEntry[][]> {
    const union = await this.#union(options, {}, ['samples', 'window']);
    const columns = await censusByGraph(union, size, options);
    const shapes = shapesFor(size, options.directed);
    const entries = (graph: number): CensusEntry[] =>
      shapes.map(({ name, description }, at) => ({
        name,
        description,
        count: BigInt(columns[at][graph]),
      }));
    return runOn(union, arrayOf(this.length, entries), options);
  }

  async orbits(
    size: number,
    options: RunOptions = {},
  ): Promise<[vertex: string, counts: bigint[], side?: Side][][]> {
    const union = await this.#union(options);
    const columns = await orbitColumns(union.graph, size, options);
    return runOn(
      union,
      rowsByGraph(union, 'vertex', (place) => columns.map((column) => BigInt(column[place]))),
      options,
    );
  }

  async stats(options: StatsOptions = {}): Promise<Stats[]> {
    const weight = options.weight === undefined ? undefined : String(options.weight);
    return statsByGraph(await this.#union(options), { ...options, weight });
  }

  async cliques(options: Omit<CliqueOptions, 'containing'> = {}): Promise<Map<number, bigint>[]> {
    return cliquesByGraph(
      await this.#union(options, {}, ['list', 'per']),
      cliqueRequestFrom(options),
      options,
    );
  }

  /** Frees its memory. The copies of its graphs stay. */
  dispose(): void {
    this.#whole.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** `forOne` are the options that only the function for one graph has. */
  async #union(
    options: RunOptions,
    use?: Parameters<typeof relationOf>[2],
    forOne: string[] = [],
  ): Promise<Union> {
    checkOptions(options);
    const name = forOne.find((each) => (options as Record<string, unknown>)[each]);
    if (name)
      throw new TrigonError(
        'BAD_ARGUMENT',
        `the option ${excerpt(name)} needs one graph; loop over the collection`,
      );
    return { graph: await relationOf(this.#whole, options, use), collection: this.#graphs };
  }

  async #countPer<Row>(pattern: string, unit: Unit, options: LocalOptions): Promise<Row[][]> {
    const request = requestFrom(pattern, options);
    const locality = localityFor(request, unit, options.role);
    const union = await this.#union(options, useFor(request));
    const counts: Column = await countPerInGraphs(union, request, locality, options);
    return runOn(
      union,
      rowsByGraph(union, unit, (place) => BigInt(counts[place])),
      options,
    );
  }
}

/** A row has the ids of its vertex or edge, its figures, and perhaps its side. */
function* rowsByGraph<Row>(
  union: Union,
  unit: Unit,
  figuresAt: (place: number) => unknown,
): Jobs<Row[][]> {
  const { graphIds, ids } = union.collection;
  const { width, values, places, sideOf, rowsOf } = yield* unitsByGraph(union, unit);
  const rows = yield* arrayOf(places.length, (row) => [
    ...Array.from(values.subarray(width * row, width * (row + 1)), (value) => ids.idOf(value)),
    figuresAt(places[row]),
    ...(sideOf ? [sideOf(values[row])] : []),
  ]);
  return yield* arrayOf(graphIds.length, (graph) =>
    Array.from(rowsOf(graph), (row) => rows[row] as Row),
  );
}
