// Graphviz's DOT. The parsers on npm respell ids such as 007, or misread a subgraph at an edge's
// end, so the grammar is followed here.

import { type Attributes, emptyAttributes } from '../../relation/attribute-builder.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { endSliceIfDue } from '../../runtime/slices.js';
import { MAX_NESTING, wholeText } from '../lines.js';
import { DotTokens } from './dot-tokens.js';
import type { Reading } from './reading.js';

/** A few lines that join groups could stand for any number of edges. */
const MOST_IMPLIED_EDGES = 10_000_000;

/** A name holds within the graph or subgraph that has it. */
interface Subgraph {
  vertices: Set<string>;
  subgraphs: Map<string, Subgraph>;
}

const emptySubgraph = (): Subgraph => ({ vertices: new Set(), subgraphs: new Map() });

/** A graph or subgraph, and the attributes that its statements start from. */
interface Scope extends Subgraph {
  node: Attributes;
  edge: Attributes;
  outer?: Scope;
  depth: number;
}

class DotGraph {
  /** The attributes of each vertex, in the order in which they first occur. */
  private readonly vertices = new Map<string, Attributes>();
  /** In a strict graph, a later statement about the same ends describes the same edge. */
  private readonly strictEdges = new Map<string, [string, string, Attributes]>();
  private impliedEdges = 0;

  constructor(
    private readonly reading: Reading,
    private readonly tokens: DotTokens,
    private readonly isDirected: boolean,
    private readonly isStrict: boolean,
    private readonly isChosen: boolean,
  ) {}

  *read(): Jobs<void> {
    const { reading } = this;
    yield* this.statements({ ...emptySubgraph(), node: {}, edge: {}, depth: 0 });
    for (const [source, target, attributes] of this.strictEdges.values()) {
      reading.addEdge(source, target, !this.isDirected, attributes);
      yield* endSliceIfDue();
    }
    for (const [id, attributes] of this.isChosen ? this.vertices : []) {
      reading.graph.addVertex(id);
      reading.describeVertex(id, attributes, attributes.label === '\\N' ? id : attributes.label);
      yield* endSliceIfDue();
    }
  }

  private *statements(scope: Scope): Jobs<void> {
    const { tokens } = this;
    if (scope.depth > MAX_NESTING)
      throw this.reading.error(`subgraphs are nested more than ${MAX_NESTING} deep`, 'LIMIT');
    for (tokens.expect('{'); !tokens.accept('}'); tokens.accept(';')) {
      const kind = tokens.accept('graph', 'node', 'edge')?.kind;
      yield* endSliceIfDue();
      if (!kind) yield* this.statement(scope);
      const attributes = kind && this.attributes();
      if (kind === 'node' || kind === 'edge') scope[kind] = { ...scope[kind], ...attributes };
    }
  }

  /** A setting, some vertices, or a chain of edges. */
  private *statement(scope: Scope): Jobs<void> {
    const { tokens, isDirected } = this;
    const id = tokens.next.kind === 'id' ? tokens.id() : undefined;
    if (id !== undefined && tokens.accept('=')) return void tokens.id();
    const startsWithSubgraph = id === undefined;
    const chain = [
      startsWithSubgraph && this.isAtSubgraph()
        ? yield* this.subgraph(scope)
        : this.list(scope, id),
    ];
    while (tokens.next.kind === '--' || tokens.next.kind === '->') {
      tokens.expect(isDirected ? '->' : '--');
      chain.push(this.isAtSubgraph() ? yield* this.subgraph(scope) : this.list(scope));
    }
    const attributes = this.attributes();
    if (chain.length === 1 && attributes && !startsWithSubgraph)
      for (const vertex of chain[0])
        this.vertices.set(vertex, { ...this.vertices.get(vertex), ...attributes });
    for (let at = 1; at < chain.length && this.isChosen; at++)
      this.join(chain[at - 1], chain[at], scope.edge, attributes);
  }

  private join(sources: string[], targets: string[], defaults: Attributes, own?: Attributes): void {
    this.impliedEdges += Math.max(
      0,
      sources.length * targets.length - sources.length - targets.length,
    );
    if (this.impliedEdges > MOST_IMPLIED_EDGES)
      throw this.reading.error(
        `edges between groups stand for more than ${MOST_IMPLIED_EDGES / 1e6} million`,
        'LIMIT',
      );
    for (const source of sources)
      for (const target of targets) this.addEdge(source, target, defaults, own);
  }

  private addEdge(source: string, target: string, defaults: Attributes, own?: Attributes): void {
    const { reading, strictEdges, isDirected } = this;
    if (!this.isStrict) {
      reading.addEdge(source, target, !isDirected, { ...defaults, ...own });
      return;
    }
    const key = JSON.stringify(isDirected ? [source, target] : [source, target].sort());
    const [from, to, earlier] = strictEdges.get(key) ?? [source, target, defaults];
    strictEdges.set(key, [from, to, { ...earlier, ...own }]);
  }

  private isAtSubgraph(): boolean {
    return /^(subgraph|\{)$/.test(this.tokens.next.kind);
  }

  /** The vertices of a list, whose first id may have been taken already. */
  private list(scope: Scope, first?: string): string[] {
    const { tokens } = this;
    const ids: string[] = [];
    do {
      const id = ids.length === 0 ? (first ?? tokens.id()) : tokens.id();
      // Ports only place the drawing.
      while (tokens.accept(':')) tokens.id();
      if (!this.vertices.has(id)) this.vertices.set(id, scope.node);
      for (let inner = scope; inner.outer && !inner.vertices.has(id); inner = inner.outer)
        inner.vertices.add(id);
      ids.push(id);
    } while (tokens.accept(','));
    return ids;
  }

  private *subgraph(outer: Scope): Jobs<string[]> {
    const { tokens } = this;
    const name = tokens.accept('subgraph') && tokens.next.kind === 'id' ? tokens.id() : undefined;
    const own = (name !== undefined && outer.subgraphs.get(name)) || emptySubgraph();
    if (name !== undefined) outer.subgraphs.set(name, own);
    if (name === undefined || tokens.next.kind === '{')
      yield* this.statements({ ...outer, ...own, outer, depth: outer.depth + 1 });
    return [...own.vertices];
  }

  private attributes(): Attributes | undefined {
    const { tokens } = this;
    let attributes: Attributes | undefined;
    while (tokens.accept('[')) {
      attributes ??= emptyAttributes();
      for (; !tokens.accept(']'); tokens.accept(',', ';')) {
        const name = tokens.id();
        attributes[name] = tokens.accept('=') ? tokens.id() : 'true';
      }
    }
    return attributes;
  }
}

export async function readDot(reading: Reading): Promise<RawEdges> {
  const tokens = new DotTokens(reading, await wholeText(reading.input, 'DOT'));
  const names: (string | undefined)[] = [];
  let isFound = false;
  do {
    const isStrict = tokens.accept('strict') !== undefined;
    const isDirected = tokens.expect('graph', 'digraph').kind === 'digraph';
    const name = tokens.next.kind === 'id' ? tokens.id() : undefined;
    const isChosen: boolean = !isFound && reading.input.choice.takes(names.length, name);
    names.push(name);
    isFound ||= isChosen;
    reading.declaresArcs ||= isChosen && isDirected;
    const graph = new DotGraph(reading, tokens, isDirected, isStrict, isChosen);
    await perform(reading.space, graph.read(), reading.options);
    tokens.accept(';');
  } while (tokens.next.kind !== '');
  reading.input.choice.settle('graph', names);
  return reading.graph.finish();
}
