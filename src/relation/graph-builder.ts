import type { Jobs } from '../runtime/job.js';
import { withoutPauses } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Id } from '../types.js';
import { AttributeBuilder, type Attributes } from './attribute-builder.js';
import { arcsFirst, rearranged, type Wanted } from './attributes.js';
import { DescriptionBuilder } from './described-vertices.js';
import type { RawEdges } from './edge-relation.js';
import { TableBuilder } from './table-builder.js';
import { WordTable } from './words.js';

export interface WantedAttributes {
  edgeAttributes?: Wanted;
  vertexAttributes?: Wanted;
}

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
  readonly descriptions: DescriptionBuilder;
  private readonly attributes: AttributeBuilder;
  /** For each row of those attributes. */
  private readonly isUndirected: boolean[] = [];
  private readonly lineNumbers: number[] = [];

  constructor(
    space: Workspace,
    { edgeAttributes = [], vertexAttributes = [] }: WantedAttributes = {},
  ) {
    this.words = new WordTable(space);
    this.descriptions = new DescriptionBuilder(space, this.words, vertexAttributes);
    this.attributes = new AttributeBuilder(space, edgeAttributes);
    [this.declared, this.names, this.leftOut, this.labels, this.arcs, this.lines] = [
      1, 2, 2, 2, 2, 2,
    ].map((arity) => new TableBuilder(space, this.words, arity));
  }

  get wantsEdgeAttributes(): boolean {
    return !this.attributes.isIdle;
  }

  addVertex(id: Id): void {
    this.declared.add(id);
  }

  /** A list stands for several labels, and null or undefined for none. */
  addLabel(id: Id, value: unknown): void {
    for (const label of Array.isArray(value)
      ? value
      : value === undefined || value === null
        ? []
        : [value]) {
      this.labels.add(id);
      this.labels.add(typeof label === 'object' ? JSON.stringify(label) : String(label));
    }
  }

  addEdge(source: Id, target: Id, isUndirected: boolean, attributes?: Attributes, line = 0): void {
    const table = isUndirected ? this.lines : this.arcs;
    table.add(source);
    table.add(target);
    if (!this.wantsEdgeAttributes) return;
    this.attributes.add(attributes);
    this.isUndirected.push(isUndirected);
    this.lineNumbers.push(line);
  }

  finish(): RawEdges {
    return withoutPauses(this.finishInSlices());
  }

  *finishInSlices(): Jobs<RawEdges> {
    const undirected = this.lines.finish().segments;
    const labels = this.labels.finish();
    const order = yield* arcsFirst(this.attributes.rows, (row) => this.isUndirected[row]);
    return {
      words: this.words,
      declared: this.declared.finish(),
      edges: { arity: 2, segments: [...this.arcs.finish().segments, ...undirected] },
      undirected,
      labels: labels.segments.length > 0 ? labels : undefined,
      attributes: yield* rearranged(
        { ...(yield* this.attributes.finish()), lines: Uint32Array.from(this.lineNumbers) },
        order,
      ),
      described: [yield* this.descriptions.finish()],
    };
  }
}
