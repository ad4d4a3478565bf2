import type { ReadOptions } from '../io/options.js';
import { readRelation } from '../io/read-graph.js';
import type { EdgeOptions } from '../options.js';
import { checkOptions } from '../question/check-options.js';
import { type EdgeRelation, sizeOfGraph } from '../relation/edge-relation.js';
import { relationFromEdges } from '../relation/from-edges.js';
import { lookAhead } from '../relation/table-builder.js';
import { disposed } from '../runtime/heap.js';
import { SMALL_ROWS, Workspace } from '../runtime/workspace.js';
import type { Id, Source } from '../types.js';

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

  /** @internal */
  constructor(relation: EdgeRelation, warnings: readonly string[] = []) {
    const size = sizeOfGraph(relation);
    this.vertices = size.vertices;
    this.edges = size.edges;
    this.loops = size.loops;
    this.repeats = size.repeats;
    this.warnings = warnings;
    this.#relation = relation;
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
}

/** Reads and indexes a graph file. Its format, encoding and compression are found from its content. */
export async function readGraph(source: Source, options: ReadOptions = {}): Promise<Graph> {
  checkOptions(options);
  const [relation, { warnings }] = await readRelation(undefined, source, options);
  return new Graph(relation, warnings);
}

/** Indexes pairs of ids. A third item is the edge's weight, or an object with its attributes. */
export function fromEdges(
  edges: Iterable<readonly [Id, Id, ...unknown[]] | ArrayLike<Id>>,
  options: EdgeOptions = {},
): Graph {
  checkOptions(options);
  const [rows, all] = lookAhead(edges, SMALL_ROWS + 1);
  return new Graph(relationFromEdges(Workspace.forRows(rows), all, options));
}
