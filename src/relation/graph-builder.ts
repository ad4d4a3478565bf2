import type { Workspace } from '../runtime/workspace.js';
import type { Id } from '../types.js';
import type { RawEdges } from './edge-relation.js';
import { TableBuilder } from './table-builder.js';
import { WordTable } from './words.js';

/** Collects a graph from JavaScript values. Arcs come before undirected edges in its order. */
export class GraphBuilder {
  readonly words: WordTable;
  /** Pairs of a vertex and its display name. */
  readonly names: TableBuilder;
  /** Pairs that are no edges, but whose ends are vertices. */
  readonly leftOut: TableBuilder;
  private readonly declared: TableBuilder;
  private readonly labels: TableBuilder;
  private readonly arcs: TableBuilder;
  private readonly lines: TableBuilder;

  constructor(space: Workspace) {
    this.words = new WordTable(space);
    [this.declared, this.names, this.leftOut, this.labels, this.arcs, this.lines] = [
      1, 2, 2, 2, 2, 2,
    ].map((arity) => new TableBuilder(space, this.words, arity));
  }

  addVertex(id: Id): void {
    this.declared.add(id);
  }

  /** A list stands for several labels, and null or undefined for none. */
  addLabel(id: Id, value: unknown): void {
    for (const label of [value ?? []].flat()) {
      this.labels.add(id);
      this.labels.add(typeof label === 'object' ? JSON.stringify(label) : String(label));
    }
  }

  addEdge(source: Id, target: Id, isUndirected: boolean): void {
    const table = isUndirected ? this.lines : this.arcs;
    table.add(source);
    table.add(target);
  }

  finish(): RawEdges {
    const undirected = this.lines.finish().segments;
    const labels = this.labels.finish();
    return {
      words: this.words,
      declared: this.declared.finish(),
      edges: { arity: 2, segments: [...this.arcs.finish().segments, ...undirected] },
      undirected,
      labels: labels.segments.length > 0 ? labels : undefined,
    };
  }
}
