import { TrigonError } from '../errors.js';
import type { ReadOptions } from '../io/options.js';
import { LABELS, type Origin, readRelation } from '../io/read-graph.js';
import type { RunOptions } from '../options.js';
import { type EdgeRelation, indexEdges, type RawEdges } from '../relation/edge-relation.js';
import { GraphBuilder } from '../relation/graph-builder.js';
import { tableFromRows } from '../relation/table-builder.js';
import { tupleCount } from '../relation/trie.js';
import { WordTable } from '../relation/words.js';
import { perform, performSync } from '../runtime/perform.js';
import { Workspace } from '../runtime/workspace.js';
import type { GraphologyGraph, Id, Source } from '../types.js';

/** An indexed graph that never changes. It comes from `readGraph` or `fromEdges`. */
export class Graph {
  readonly vertices: number;
  /** Distinct undirected edges, without loops. */
  readonly edges: number;
  /** The self-loops that were dropped. */
  readonly loops: number;
  /** The repeated and reversed edges that were merged. */
  readonly repeats: number;
  /** What looked wrong in the file without making it unreadable. */
  readonly warnings: readonly string[];
  readonly #relation: EdgeRelation;
  readonly #origin: Origin | undefined;

  /** @internal */
  constructor(relation: EdgeRelation, origin?: Origin) {
    this.vertices = relation.database.dictionary.size;
    this.edges = tupleCount(relation.relation.oriented);
    this.loops = relation.loops;
    this.repeats = relation.repeats;
    this.warnings = origin?.warnings ?? [];
    this.#relation = relation;
    this.#origin = origin;
  }

  /** @internal */
  get relation(): EdgeRelation {
    return this.#relation;
  }

  /** @internal */
  get origin(): Origin | undefined {
    return this.#origin;
  }
}

/** Reads and indexes a graph file. Its format, encoding and compression are found from its content. */
export function readGraph(source: Source, options: ReadOptions = {}): Promise<Graph> {
  return readGraphInto(undefined, source, options);
}

/** @internal */
export async function readGraphInto(
  space: Workspace | undefined,
  source: Source,
  options: ReadOptions,
): Promise<Graph> {
  return new Graph(...(await readRelation(space, source, options)));
}

export interface EdgeOptions {
  /** Pairs of a vertex and a label, such as a `Map`, for patterns such as `a:Gene-b:Drug`. */
  labels?: Iterable<ArrayLike<Id>>;
}

/** Indexes pairs of ids. Whatever follows a pair's second id, such as a weight, is ignored. */
export function fromEdges(
  edges: Iterable<readonly [Id, Id, ...unknown[]] | ArrayLike<Id>>,
  options: EdgeOptions = {},
): Graph {
  return fromEdgesInto(new Workspace(), edges, options);
}

/** @internal */
export function fromEdgesInto(
  space: Workspace,
  pairs: Iterable<ArrayLike<unknown>>,
  options: EdgeOptions = {},
): Graph {
  const words = new WordTable(space);
  const edges = tableFromRows(space, words, pairs, { subject: 'the edges', arity: 2 });
  const labels = options.labels && tableFromRows(space, words, options.labels, LABELS);
  return new Graph(performSync(space, indexEdges(space, { words, edges, labels })));
}

/** @internal */
export function edgesFromGraphology(
  space: Workspace,
  graph: GraphologyGraph,
  labelAttribute?: string,
): RawEdges {
  if (typeof graph?.forEachEdge !== 'function') {
    const message = 'expected a graph from readGraph (awaited) or fromEdges, or a graphology graph';
    throw new TrigonError('BAD_ARGUMENT', message);
  }
  const builder = new GraphBuilder(space);
  graph.forEachNode((node, attributes) => {
    builder.addVertex(node);
    if (labelAttribute !== undefined) builder.addLabel(node, attributes[labelAttribute]);
  });
  graph.forEachEdge((_edge, _attributes, source, target, _ofSource, _ofTarget, isUndirected) => {
    builder.addEdge(source, target, isUndirected);
  });
  return builder.finish();
}

/** @internal */
export async function relationOf(
  graph: Graph | GraphologyGraph,
  options: RunOptions & { labelAttribute?: string },
): Promise<EdgeRelation> {
  if (graph instanceof Graph) return graph.relation;
  const space = new Workspace();
  return perform(
    space,
    indexEdges(space, edgesFromGraphology(space, graph, options.labelAttribute)),
    options,
  );
}
