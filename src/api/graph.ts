import { LABELS } from '../io/labels.js';
import type { ReadOptions } from '../io/options.js';
import { type Origin, readRelation } from '../io/read-graph.js';
import type { RunOptions } from '../options.js';
import { findAttribute } from '../relation/attributes.js';
import { describeVertices } from '../relation/described-vertices.js';
import { EdgeExtras } from '../relation/edge-extras.js';
import { type EdgeRelation, type GraphAttributes, indexEdges } from '../relation/edge-relation.js';
import { edgesFromGraphology, workspaceFor } from '../relation/from-graphology.js';
import type { WantedAttributes } from '../relation/graph-builder.js';
import { copyOf, rowCount } from '../relation/table.js';
import { lookAhead, tableFromRows } from '../relation/table-builder.js';
import { tupleCount } from '../relation/trie.js';
import { WordTable } from '../relation/words.js';
import { disposed } from '../runtime/heap.js';
import { perform, performSync } from '../runtime/perform.js';
import { SMALL_ROWS, Workspace } from '../runtime/workspace.js';
import type { DescribedVertex, GraphologyGraph, Id, Source } from '../types.js';

declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}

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
  #relation: EdgeRelation | undefined;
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

  /** Frees its memory for later graphs. Any further use is an error, and so is one under way. */
  dispose(): void {
    this.#relation?.database.space.dispose();
    this.#relation = undefined;
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** @internal */
  get relation(): EdgeRelation {
    if (!this.#relation) throw disposed();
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
  /** Vertices with their attributes, for patterns such as `a[side=left]-b`. */
  vertices?: Iterable<DescribedVertex>;
}

/** Indexes pairs of ids. A third item is the edge's weight, or an object with its attributes. */
export function fromEdges(
  edges: Iterable<readonly [Id, Id, ...unknown[]] | ArrayLike<Id>>,
  options: EdgeOptions = {},
): Graph {
  const [rows, all] = lookAhead(edges, SMALL_ROWS + 1);
  return fromEdgesInto(Workspace.forRows(rows), all, options);
}

/** @internal */
export function fromEdgesInto(
  space: Workspace,
  pairs: Iterable<ArrayLike<unknown>>,
  options: EdgeOptions = {},
): Graph {
  const words = new WordTable(space);
  const extras = new EdgeExtras();
  const edges = tableFromRows(
    space,
    words,
    pairs,
    { subject: 'the edges', arity: 2 },
    (row, index) => extras.note(row, index),
  );
  const labels = options.labels && tableFromRows(space, words, options.labels, LABELS);
  const vertices = options.vertices && describeVertices(space, words, options.vertices, 'all');
  const declared = vertices && copyOf(space.heap, vertices.ids);
  const raw = { words, edges, labels, declared, described: vertices && [vertices] };
  const relation = performSync(space, indexEdges(space, raw));
  relation.attributes.fetch = async (names) => extras.attributes(space, names, rowCount(edges));
  return new Graph(relation);
}

/** @internal The graph's relations, with the attributes that are about to be used. */
export async function relationOf(
  graph: Graph | GraphologyGraph,
  options: RunOptions & { labelAttribute?: string },
  wanted: Partial<Record<keyof WantedAttributes, readonly string[]>> = {},
): Promise<EdgeRelation> {
  if (graph instanceof Graph) {
    await fetchAttributes(graph.relation.attributes, wanted.edgeAttributes ?? [], options);
    return graph.relation;
  }
  const space = workspaceFor(graph);
  const { labelAttribute } = options;
  const raw = edgesFromGraphology(space, graph, { labelAttribute, ...wanted });
  return perform(space, indexEdges(space, raw), options);
}

async function fetchAttributes(
  attributes: GraphAttributes,
  names: readonly string[],
  options: RunOptions,
): Promise<void> {
  const lacking = names.filter(
    (name) => !attributes.edge.columns.has(findAttribute(attributes.edge, name) as string),
  );
  if (lacking.length === 0 || !attributes.fetch) return;
  const found = await attributes.fetch(lacking, options);
  const { columns, rows = found.rows } = attributes.edge;
  const all = [...new Set([...found.names, ...columns.keys()])];
  attributes.edge = {
    ...found,
    names: found.numbered > 0 ? found.names : all,
    rows,
    columns: new Map([...found.columns, ...columns]),
  };
}
