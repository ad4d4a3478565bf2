// A tally is the count of an arm's matches that meet some further conditions, each weighed by some
// factors. It is a signed sum of products of the counts of connected shapes, which tallies share.

import type { Parts } from '../../plan/rows/parts.js';
import type { Edge, Element, Expression } from '../../query/expression/expression.js';
import type { Amounts } from '../../relation/rows/amounts.js';
import type { Measure } from '../../relation/rows/measures.js';
import type { Jobs } from '../../runtime/job.js';
import { uses } from '../../runtime/special-cases.js';
import { findCanonicalForm } from '../isomorphism.js';
import { expand } from './expand.js';
import { asShareOfAll, idOrderIn } from './id-orders.js';
import {
  componentsOf,
  isImpossible,
  type Link,
  merged,
  type Node,
  type Shape,
  StandIns,
  type Weighed,
} from './shapes.js';

export interface Tally {
  conditions: [Element, Measure][];
  factors: [Element, Amounts][];
  /** Whether matches that differ only in their rows count as one. No two edges may vie for a row. */
  isOfPairs?: boolean;
}

export const PLAIN_TALLY: Tally = { conditions: [], factors: [] };

/** The sum of its terms, divided by a constant. Each names the shapes whose counts it multiplies. */
export interface Expanded {
  terms: { coefficient: bigint; components: string[] }[];
  divisor: bigint;
}

export class Tallies {
  /** By names that are equal for shapes with equal counts. */
  readonly components = new Map<string, Shape>();
  private readonly standIns = new StandIns();

  /** With a `credited` vertex, tallies are for each that it can be. Of the conditions on several elements, they heed only `orders`. */
  constructor(
    private readonly parts: Parts,
    private readonly credited: Element | undefined,
    private readonly orders: Expression[],
  ) {}

  /** Nothing if it has too many terms, or if conditions tie the elements together. */
  *expand(tally: Tally): Jobs<Expanded | undefined> {
    const found = yield* this.shapeFor(tally);
    if (!found) return undefined;
    const { shape, share } = found;
    const signed = shape ? yield* expand(this.parts.index, shape) : [];
    if (!signed) return undefined;
    const sum = new Map<string, Expanded['terms'][number]>();
    for (const { coefficient, shape: whole } of signed) {
      const components: string[] = [];
      for (const component of componentsOf(whole)) components.push(yield* this.nameOf(component));
      const key = JSON.stringify(components.sort());
      sum.set(key, {
        components,
        coefficient: share[0] * coefficient + (sum.get(key)?.coefficient ?? 0n),
      });
    }
    return {
      terms: [...sum.values()].filter(({ coefficient }) => coefficient !== 0n),
      divisor: share[1],
    };
  }

  private *nameOf(component: Shape): Jobs<string> {
    const name = yield* findCanonicalForm(this.standIns.of(component));
    if (!this.components.has(name)) this.components.set(name, component);
    return name;
  }

  /** The shape is missing if there plainly is no match. */
  private *shapeFor(tally: Tally): Jobs<{ shape?: Shape; share: bigint[] } | undefined> {
    const { parts, credited, orders } = this;
    const { index, vertices, edges, demands } = parts;
    const of = <Item>(items: [Element, Item][], element: Element): Item[] =>
      items.flatMap(([owner, item]) => (owner === element ? [item] : []));
    const weighed = (element: Element): Weighed => ({
      conditions: [...parts.measuresOn(element), ...of(tally.conditions, element)],
      factors: of(tally.factors, element),
    });
    const endsOf = ({ source, target }: Edge) => ({
      source: vertices.indexOf(source),
      target: vertices.indexOf(target),
    });

    const links: Link[] = [];
    const same: number[][] = [];
    for (const { edge, isNegated } of [
      ...edges.map((each) => ({ edge: each, isNegated: undefined })),
      ...demands,
    ]) {
      const ends = endsOf(edge);
      if (edge.way === 'stay' && !isNegated) {
        same.push([ends.source, ends.target]);
        continue;
      }
      const own = edge.way === 'stay' ? { conditions: [], factors: [] } : weighed(edge.row);
      const { count, loops } = yield* index.select('edge', own.conditions);
      if (count === 0 && !isNegated) return { share: [1n, 1n] };
      const ofRows = isNegated
        ? 'no row'
        : isNegated === false || tally.isOfPairs
          ? 'any row'
          : 'each row';
      const asks = edge.way === 'stay' ? 'other ends' : ofRows;
      const clause = asks === 'each row' ? edge.clause : undefined;
      links.push({
        ...ends,
        ...own,
        isDirected: edge.way === 'out',
        mayLoop: edge.way === 'stay' || loops > 0,
        asks,
        clause,
      });
    }
    const nodes = vertices.map(
      (vertex): Node => ({
        name: vertex.name,
        isCredited: vertex === credited,
        ...weighed(vertex),
      }),
    );
    let shape: Shape | undefined = { nodes: new Map(nodes.entries()), links };
    if (links.some(isImpossible)) return { share: [1n, 1n] };

    if (orders.length > 0) {
      const rising = orders.map((condition) =>
        idOrderIn(condition)?.map((vertex) => vertices.indexOf(vertex)),
      );
      const mayShare =
        index.graph.hasOwnIds &&
        same.length === 0 &&
        uses(index.database.space.tuning, 'id-orders');
      return mayShare && rising.every((pair) => pair !== undefined)
        ? yield* asShareOfAll(shape, rising)
        : undefined;
    }
    let names = [...vertices.keys()];
    for (const pair of same) {
      const [first, second] = pair.map((vertex) => names[vertex]);
      shape &&= merged(shape, first, second);
      names = names.map((name) =>
        name === Math.max(first, second) ? Math.min(first, second) : name,
      );
    }
    return { shape, share: [1n, 1n] };
  }
}
