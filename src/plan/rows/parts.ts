// Sorts the conditions of a match by what can be made of them.

import {
  type Edge,
  type Element,
  type Expression,
  elementsOf,
  isApplied,
  type Match,
  ownerOf,
  unitOf,
} from '../../query/expression/expression.js';
import type { RowIndex, RowSet } from '../../relation/rows/row-index.js';
import type { Conditions } from '../../relation/rows/selections.js';
import type { Jobs } from '../../runtime/job.js';

/** A condition that asks whether some row lies between two of the match's vertices, or that they be one. */
export interface Demand {
  condition: Expression;
  edge: Edge;
  isNegated: boolean;
}

export class Parts {
  readonly vertices: Element[];
  readonly edges: Edge[];
  readonly demands: Demand[] = [];
  /** The conditions that read more than one element, and are no demand. */
  readonly rest: Expression[] = [];
  private readonly own = new Map<Element, Expression[]>();

  constructor(
    readonly index: RowIndex,
    readonly match: Match,
  ) {
    this.vertices = match.vertices;
    this.edges = match.edges;
    for (const element of elementsOf(match)) this.own.set(element, []);
    for (const condition of match.conditions) {
      const own = this.own.get(ownerOf(condition) as Element);
      const demand = !own && this.demandOf(condition, condition, false);
      if (own) own.push(condition);
      else if (demand) this.demands.push(demand);
      else this.rest.push(condition);
    }
  }

  /** The conditions that read just this element. */
  conditionsOn(element: Element): Expression[] {
    return this.own.get(element) ?? [];
  }

  measuresOn(element: Element): Conditions {
    return this.conditionsOn(element).map((condition) => this.index.packer.measureOf(condition));
  }

  /** The rows that an edge can take, as seen from its source. It must not stay. */
  *rowsOf({ row, source, target, way }: Edge): Jobs<RowSet> {
    const conditions = this.measuresOn(row);
    const { loops } = yield* this.index.select('edge', conditions);
    return {
      conditions,
      sight: source === target ? 'loop' : (way as RowSet['sight']),
      hasLoops: loops > 0,
    };
  }

  /** The earlier edges that could take the same row as one, and must not. */
  *rivalsOf(edge: Edge, among: readonly Edge[]): Jobs<Edge[]> {
    const rivals: Edge[] = [];
    for (const other of among) {
      if (
        other === edge ||
        other.clause !== edge.clause ||
        edge.way === 'stay' ||
        other.way === 'stay'
      )
        continue;
      const both = [...this.measuresOn(edge.row), ...this.measuresOn(other.row)];
      const { count, loops } = yield* this.index.select('edge', both);
      const turned = { ...other, source: other.target, target: other.source };
      const ways = edge.way === 'out' && other.way === 'out' ? [other] : [other, turned];
      if (count > 0 && ways.some((way) => this.mayCoincide(edge, way, loops > 0)))
        rivals.push(other);
    }
    return rivals;
  }

  private mayCoincide(edge: Edge, other: Edge, mayLoop: boolean): boolean {
    const sources = [edge.source, other.source];
    const targets = [edge.target, other.target];
    const isLoop = sources.some((end) => targets.includes(end));
    const classes = isLoop ? [[...sources, ...targets]] : [sources, targets];
    const areKeptApart = this.demands.some(
      ({ edge: { source, target, way }, isNegated }) =>
        isNegated &&
        way === 'stay' &&
        classes.some((ends) => ends.includes(source) && ends.includes(target)),
    );
    return !areKeptApart && (mayLoop || !isLoop);
  }

  private demandOf(
    condition: Expression,
    part: Expression,
    isNegated: boolean,
  ): Demand | undefined {
    const isOwn = (end: Expression): end is Element =>
      unitOf(end) === 'vertex' && this.own.has(end as Element);
    if (isApplied(part, 'NOT')) return this.demandOf(condition, part.operands[0], !isNegated);
    if (isApplied(part, '=') || isApplied(part, '<>')) {
      const [source, target] = part.operands;
      if (!isOwn(source) || !isOwn(target)) return undefined;
      const edge: Edge = { row: source, source, target, way: 'stay', clause: -1 };
      return { condition, edge, isNegated: isNegated !== (part.operator === '<>') };
    }
    if (part.kind !== 'exists' || part.arms.length > 1) return undefined;
    const [{ vertices, edges, conditions }] = part.arms;
    const [edge] = edges;
    const isOneEdge =
      edges.length === 1 && vertices.length === 0 && isOwn(edge.source) && isOwn(edge.target);
    if (
      !isOneEdge ||
      edge.source === edge.target ||
      conditions.some((each) => ownerOf(each) !== edge.row)
    )
      return undefined;
    this.own.set(edge.row, conditions);
    return { condition, edge, isNegated };
  }
}
