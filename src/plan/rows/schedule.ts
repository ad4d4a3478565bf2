// Writes the lines of a match. Each check comes as soon as all that it reads is bound.

import {
  applied,
  type Edge,
  type Element,
  type Expression,
  elementsIn,
  elementsOf,
  type Input,
  inputsIn,
  isKnown,
  type Match,
} from '../../query/expression/expression.js';
import type { Extension } from '../../query/statement.js';
import type { Packer } from '../../relation/rows/packer.js';
import type { ListsName, RowIndex } from '../../relation/rows/row-index.js';
import type { Jobs } from '../../runtime/job.js';
import { endSliceIfDue } from '../../runtime/slices.js';
import { Differences, type Seeking } from './differences.js';
import { compile } from './formulas.js';
import type { Check, Line, Scan } from './lines.js';
import { Parts } from './parts.js';

const asksForMatch = (condition: Expression): boolean =>
  inputsIn(condition).some(({ kind }) => kind === 'exists');

/**
 * A vertex that is joined to two bound ones is sought from the lighter of those, lest each neighbour
 * of a hub go through all its others. So such a match has two starts, of which one applies.
 */
function startsOf(
  { vertices, edges, conditions }: Match,
  bound: ReadonlySet<Input>,
): { first?: Edge; guards: Expression[] }[] {
  // With matches within matches, the starts would multiply.
  for (const vertex of conditions.some(asksForMatch) ? [] : vertices) {
    const leads = edges.flatMap((edge) => {
      const from = edge.source === vertex ? edge.target : edge.target === vertex && edge.source;
      return from && bound.has(from) && edge.way !== 'stay' ? { edge, from } : [];
    });
    const [one] = leads;
    const other = leads.find(({ from }) => from !== one.from);
    if (!other) continue;
    const ranks = [one, other].map(({ from }) => applied('rank', from));
    return [
      { first: one.edge, guards: [applied('>=', ...ranks)] },
      { first: other.edge, guards: [applied('<', ...ranks)] },
    ];
  }
  return [{ guards: [] }];
}

/** The checks of some conditions, and the searches that those need. */
export class Checks {
  readonly doubts: Check[] = [];
  /** Those written since the last `take`. */
  lines: Line[] = [];

  /** Rules have no index, and ask for no other match. */
  constructor(
    readonly packer: Packer,
    private readonly index: RowIndex | undefined,
    public pending: Expression[],
    readonly bound = new Set<Input>(),
    private readonly mayDoubt = true,
  ) {}

  take(): Line[] {
    return this.lines.splice(0);
  }

  /** Notes that some elements are bound, and checks what can then be checked. */
  *bind(...elements: Element[]): Jobs<void> {
    const { bound, mayDoubt } = this;
    for (const element of elements) bound.add(element);
    const ready = this.pending.filter((each) =>
      elementsIn(each).every((element) => bound.has(element)),
    );
    this.drop(ready);
    for (const condition of ready.sort(
      (left, right) => +asksForMatch(left) - +asksForMatch(right),
    )) {
      yield* this.search(condition);
      const check: Check = { kind: 'check', mayDoubt, ...(yield* compile(condition, this.packer)) };
      this.lines.push(check);
      this.doubts.push(check);
    }
  }

  /** For conditions that hold without a check. */
  drop(conditions: readonly Expression[]): void {
    this.pending = this.pending.filter((condition) => !conditions.includes(condition));
  }

  /** Looks for the matches that an expression asks for. */
  *search(expression: Expression): Jobs<void> {
    for (const exists of inputsIn(expression)) {
      if (exists.kind !== 'exists' || this.bound.has(exists)) continue;
      this.lines.push({ kind: 'search', exists, arms: yield* this.armsOf(exists.arms) });
      this.bound.add(exists);
    }
  }

  *extend({ arms, isOptional }: Extension): Jobs<void> {
    const elements = [...new Set(arms.flatMap(elementsOf))];
    this.lines.push({ kind: 'extend', arms: yield* this.armsOf(arms), elements, isOptional });
    yield* this.bind(...elements);
  }

  private *armsOf(arms: Match[]): Jobs<Line[][]> {
    const index = this.index as RowIndex;
    const all: Line[][] = [];
    for (const arm of arms) {
      for (const { first, guards } of startsOf(arm, this.bound)) {
        const checks = new Checks(
          this.packer,
          index,
          [...guards, ...arm.conditions],
          new Set(this.bound),
          false,
        );
        const scans = yield* Scans.of(new Parts(index, arm), checks);
        yield* checks.bind();
        if (first) yield* scans.bindRow(first);
        yield* scans.bindRest();
        all.push(checks.take());
      }
    }
    return all;
  }
}

/** The scans that bind the rows of a match, and such vertices as no step does. */
export class Scans {
  /** The edges whose rows are still to be bound. */
  left: Edge[];

  static *of(parts: Parts, checks: Checks): Jobs<Scans> {
    checks.drop(parts.edges.flatMap(({ row }) => parts.conditionsOn(row)));
    return new Scans(
      parts,
      checks,
      yield* Differences.among(parts.match.conditions, checks.packer),
    );
  }

  private constructor(
    private readonly parts: Parts,
    private readonly checks: Checks,
    readonly differences: Differences,
  ) {
    this.left = parts.edges;
  }

  /** The edges whose rows an edge has to be checked against. */
  *rivalsOf(edge: Edge, among: readonly Edge[]): Jobs<Edge[]> {
    const { parts, differences, checks } = this;
    const rivals = yield* parts.rivalsOf(edge, among);
    return rivals.filter(({ row }) => !differences.areApart(edge.row, row, checks.packer));
  }

  /** One end at least is bound. Seeking does not pay in lists that are known to be short. */
  *bindRow(edge: Edge, { seeks = true } = {}): Jobs<void> {
    const { parts, checks } = this;
    const { row, source, target, way } = edge;
    const isTurned = !checks.bound.has(source);
    const [near, other] = isTurned ? [target, source] : [source, target];
    const isByPair = checks.bound.has(other);
    const rows = way === 'stay' ? { conditions: [], hasLoops: true } : yield* parts.rowsOf(edge);
    const lists: ListsName = {
      ...rows,
      sight: way === 'out' && isTurned ? 'in' : way,
      by: isByPair ? 'pair' : 'vertex',
    };
    const ends = isByPair ? { near, far: other } : { near, farEnd: other };
    yield* this.scan(
      { kind: 'scan', element: row, lists, seeks: [], ...ends },
      seeks ? this.seekingOf(row) : undefined,
    );
    const earlier = parts.edges.filter((each) => checks.bound.has(each.row));
    const from = (yield* this.rivalsOf(edge, earlier)).map((rival) => rival.row);
    if (from.length > 0) checks.lines.push({ kind: 'differs', element: row, from });
    this.left = this.left.filter((each) => each !== edge);
    if (!isByPair) this.keepApart(other);
    yield* checks.bind(row, other);
  }

  /** Tells a new vertex from those of the match that it must not be, which takes no look at their data. */
  private keepApart(vertex: Element): void {
    const { parts, checks } = this;
    const from: Element[] = [];
    for (const { condition, edge, isNegated } of parts.demands) {
      const other = edge.source === vertex ? edge.target : edge.target === vertex && edge.source;
      if (!isNegated || edge.way !== 'stay' || !other || !checks.bound.has(other)) continue;
      from.push(other);
      checks.drop([condition]);
    }
    if (from.length > 0) checks.lines.push({ kind: 'differs', element: vertex, from });
  }

  /** Binds one row after another, each from an end that is bound. */
  *bindRest(): Jobs<void> {
    const { parts, checks } = this;
    for (;;) {
      yield* endSliceIfDue();
      const edge = yield* this.nextEdge();
      const vertex = edge ? undefined : yield* this.nextVertex();
      if (edge) yield* this.bindRow(edge);
      else if (!vertex) return;
      else {
        const lists: ListsName = {
          conditions: parts.measuresOn(vertex),
          sight: 'vertices',
          hasLoops: false,
          by: 'vertex',
        };
        checks.drop(parts.conditionsOn(vertex));
        yield* this.scan(
          { kind: 'scan', element: vertex, lists, seeks: [] },
          this.seekingOf(vertex),
        );
        yield* checks.bind(vertex);
      }
    }
  }

  /** The unbound vertex that is sought within a range, or else has the fewest candidates. */
  *nextVertex(): Jobs<Element | undefined> {
    const { parts, checks } = this;
    return yield* least(
      parts.vertices.filter((vertex) => !checks.bound.has(vertex)),
      (vertex) => this.sizeOf(vertex),
    );
  }

  private seekingOf(element: Element): Seeking | undefined {
    return this.differences.seekingOf(element, this.checks.bound);
  }

  private *scan(scan: Scan, seeking: Seeking | undefined): Jobs<void> {
    const { parts, checks } = this;
    if (seeking) {
      const { expression, hasNull } = seeking.sortedBy;
      const known = hasNull ? [checks.packer.measureOf(isKnown(expression))] : [];
      const conditions = [...scan.lists.conditions, ...known];
      scan.lists = { ...scan.lists, conditions, sortedBy: checks.packer.measureOf(expression) };
      scan.seeks = seeking.seeks;
      checks.drop(seeking.covered);
    }
    yield* parts.index.obtainLists(scan.lists);
    checks.lines.push(scan);
  }

  /** The share of its candidates that an element is likely to take, as a number to compare. */
  private *sizeOf(element: Element): Jobs<number> {
    const { index } = this.parts;
    const { count } = yield* index.select(element.unit, this.parts.measuresOn(element));
    const seeking = this.seekingOf(element);
    const share = !seeking ? 1 : seeking.isWindow ? RANGE_LEAVES : ONE_END_LEAVES;
    return (share * count) / (index.graph[element.unit].size || 1);
  }

  /** One with both its ends bound can only narrow the search. */
  private *nextEdge(): Jobs<Edge | undefined> {
    const { bound } = this.checks;
    const unboundIn = ({ source, target }: Edge): Element[] =>
      [source, target].filter((end) => !bound.has(end));
    const closing = this.left.find((edge) => unboundIn(edge).length === 0);
    const onward = this.left.filter((edge) => unboundIn(edge).length === 1);
    const sizeOf = (element: Element): Jobs<number> => this.sizeOf(element);
    return (
      closing ??
      (yield* least(onward, function* (edge) {
        return (yield* sizeOf(edge.row)) * (yield* sizeOf(unboundIn(edge)[0]));
      }))
    );
  }
}

/** Guesses at the share of a list that a range leaves, with one end and with two. */
const ONE_END_LEAVES = 0.5;
const RANGE_LEAVES = 0.001;

function* least<Item>(
  items: readonly Item[],
  sizeOf: (item: Item) => Jobs<number>,
): Jobs<Item | undefined> {
  const sizes: number[] = [];
  for (const item of items) sizes.push(yield* sizeOf(item));
  return items[sizes.indexOf(Math.min(...sizes))];
}
