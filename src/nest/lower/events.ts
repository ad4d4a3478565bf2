// The lines of a plan's events. Each check comes as soon as all that it reads is bound.

import type { EventJoin } from '../../plan/plan.js';
import { areAlike, areParallel, type EventEdge, listsFor, seenFrom } from '../../query/events.js';
import type { EventLine, EventSet } from '../events.js';
import { type Count, type EventChain, newName, ONE, productOf, type Sink } from '../nest.js';
import type { Variable } from '../sets.js';

/** The vertices and events by their places in the query, and the matches that they stand for. */
export interface Matched {
  vertices: Variable[];
  events: Variable[];
  count: Count;
}

class Chain {
  readonly lines: EventLine[] = [];
  readonly vertices: Variable[] = [];
  readonly events: Variable[] = [];
  /** What has been bound last, and the event of the innermost loop. */
  private latest: Variable | undefined;
  private innermost: Variable | undefined;

  constructor(
    private readonly join: EventJoin,
    joined: Variable[],
  ) {
    for (const [at, vertex] of join.joined.entries()) {
      this.vertices[vertex] = joined[at];
      this.checkBans(vertex);
    }
  }

  bind(at: number): void {
    const { query, way } = this.join;
    const edge = this.facing(query.edges[at]);
    const { innermost: scope } = this;
    if (way !== 'by ends' || !scope) {
      this.latest = this.loopOver(at, edge);
    } else {
      if (!this.vertices[edge.far] && !query.vertices[edge.far].isFree)
        this.loopOver(at, edge, scope);
      const variable = { name: `s${at + 1}`, depth: 0 };
      this.lines.push({ kind: 'some', variable, set: this.setFor(at, edge) });
      this.latest = variable;
    }
    this.events[at] = this.latest;
  }

  count(): void {
    const { query, counted } = this.join;
    const edges = counted.map((at) => this.facing(query.edges[at]));
    const sets = counted.map((at, index) => this.events[at] ?? this.setFor(at, edges[index]));
    const timing = query.isOrdered ? 'rise' : query.hasWindow ? 'share a window' : undefined;
    const [edge] = edges;
    const others = this.vertices[edge.far] ? [] : this.toDifferFrom(edge);
    const less = others.map((far) => ({
      ...this.setFor(counted[0], edge),
      lists: listsFor(query, edge, 'pair'),
      far,
    }));
    this.lines.push({ kind: 'count', sets, timing: sets.length > 1 ? timing : undefined, less });
  }

  /** With a scope, it goes on only from the first event to each other end. */
  private loopOver(at: number, edge: EventEdge, scope?: Variable): Variable {
    const { query, way } = this.join;
    const event = { name: `e${at + 1}`, depth: 0 };
    const { name } = query.vertices[edge.far];
    const binds = this.vertices[edge.far] ? undefined : { name, depth: 0 };
    const isSplit = way !== 'vertices first' && !this.innermost;
    this.lines.push({ kind: 'each', event, set: this.setFor(at, edge), binds, isSplit });
    if (binds && scope) this.lines.push({ kind: 'new', variable: binds, scope });
    if (binds) this.bindEnd(edge, binds);
    else if (!query.isOrdered && !query.sharesRows) this.checkRow(edge, event);
    this.innermost = event;
    return event;
  }

  private facing(edge: EventEdge): EventEdge {
    return this.vertices[edge.near] ? edge : seenFrom(edge, edge.far);
  }

  private setOf(edge: EventEdge): EventSet {
    const [near, far] = [this.vertices[edge.near], this.vertices[edge.far]];
    return { lists: listsFor(this.join.query, edge, far ? 'pair' : 'vertex'), near, far };
  }

  private setFor(at: number, edge: EventEdge): EventSet {
    const { isOrdered, hasWindow } = this.join.query;
    return {
      ...this.setOf(edge),
      after: isOrdered ? this.events.slice(0, at).findLast(Boolean) : undefined,
      before: isOrdered ? this.events.slice(at).find(Boolean) : undefined,
      beside: hasWindow ? this.latest : undefined,
    };
  }

  /** The bound vertices that the far end of an edge could be, and must not. */
  private toDifferFrom({ near, far }: EventEdge): Variable[] {
    const { vertices } = this.join.query;
    if (vertices[far].isFree) return [];
    return this.vertices.filter((_, vertex) => vertex !== near && !vertices[vertex].isFree);
  }

  private bindEnd(edge: EventEdge, variable: Variable): void {
    const { vertices, lines } = this;
    const from = this.toDifferFrom(edge);
    if (from.length > 0) lines.push({ kind: 'differs', variable, from });
    vertices[edge.far] = variable;
    for (const pair of this.join.lighter) {
      const [lighter, other] = pair.map((vertex) => vertices[vertex]);
      if (pair.includes(edge.far) && lighter && other)
        lines.push({ kind: 'above', variable: lighter, other });
    }
    this.checkBans(edge.far);
  }

  private checkBans(vertex: number): void {
    for (const ban of this.join.query.bans) {
      const ends = [ban.near, ban.far];
      if (!ends.includes(vertex) || !ends.every((end) => this.vertices[end])) continue;
      this.lines.push({ kind: 'empty', set: this.setOf(ban) });
    }
  }

  private checkRow(edge: EventEdge, variable: Variable): void {
    const { query, areRowsRising } = this.join;
    const from = this.events.filter((_, at) => areParallel(edge, query.edges[at]));
    if (from.length > 0) this.lines.push({ kind: 'differs', variable, from });
    const place = query.edges.indexOf(edge);
    this.events.forEach((other, at) => {
      if (!areRowsRising || !areAlike(query, edge, query.edges[at])) return;
      const [low, high] = at < place ? [other, variable] : [variable, other];
      this.lines.push({ kind: 'above', variable: high, other: low });
    });
  }
}

/** `joined` has the variables that the plan's steps have bound. */
export function chainOf(
  join: EventJoin,
  joined: Variable[],
  sinksFor: (matched: Matched) => Sink[],
): EventChain {
  const chain = new Chain(join, joined);
  for (const at of join.loops) chain.bind(at);
  if (join.counted.length > 0) chain.count();
  const { lines, vertices, events } = chain;
  const name = newName();
  const count = join.counted.length > 0 ? name : ONE;
  return { kind: 'events', lines, name, sinks: sinksFor({ vertices, events, count }) };
}

/** A credit is worth `times` as much as its matches. */
export function sinksOf(
  { query, listsEvents }: EventJoin,
  { vertices, events, count: own }: Matched,
  goal: 'count' | 'list' | 'credit',
  times: bigint,
): Sink[] {
  if (goal === 'count') return [{ kind: 'add', count: own }];
  if (goal === 'list')
    return [{ kind: 'emit', variables: listsEvents ? [...vertices, ...events] : vertices }];
  const count = productOf([own, times === 1n ? ONE : { kind: 'constant', value: times }]);
  const credited = query.edges.filter(({ isCredited }) => isCredited);
  const pairs = credited.filter(
    (edge) => credited.find((other) => areParallel(edge, other)) === edge,
  );
  return [
    ...vertices.flatMap((at, vertex) => (query.vertices[vertex].isCredited ? { at } : [])),
    ...pairs.map(({ near, far }) => ({ at: vertices[far], from: vertices[near] })),
  ].map((ends) => ({ kind: 'credit', isReversed: false, count, ...ends }));
}
