// A shape is a match without its names. Its count is the sum, over all maps of its nodes, of the
// product of its weights. Nothing in it has to differ from anything else, so that count factors.

import type { Amounts } from '../../relation/rows/amounts.js';
import type { RowSet } from '../../relation/rows/row-index.js';
import { type Conditions, textOfAll } from '../../relation/rows/selections.js';
import type { Pattern } from '../pattern.js';

export interface Weighed {
  conditions: Conditions;
  factors: readonly Amounts[];
}

export interface Node extends Weighed {
  name: string;
  /** Whether the count is wanted for each vertex that it can be. */
  isCredited: boolean;
}

export interface Link extends Weighed {
  source: number;
  target: number;
  isDirected: boolean;
  mayLoop: boolean;
  /** Only until they are expanded do links ask for no row, or for their ends to differ. */
  asks: 'each row' | 'any row' | 'no row' | 'other ends';
  /** Likewise, links of one clause take different rows. */
  clause?: number;
}

export interface Shape {
  nodes: ReadonlyMap<number, Node>;
  links: readonly Link[];
}

export const isLoop = ({ source, target }: Link): boolean => source === target;

export const isImpossible = (link: Link): boolean =>
  isLoop(link) && !link.mayLoop && link.asks !== 'no row';

export const rowsOf = (link: Link): RowSet => ({
  conditions: link.conditions,
  sight: isLoop(link) ? 'loop' : link.isDirected ? 'out' : 'either',
  hasLoops: link.mayLoop,
});

export const together = (first: Weighed, second: Weighed): Weighed => ({
  conditions: [...first.conditions, ...second.conditions],
  factors: [...first.factors, ...second.factors],
});

/** The shape in which two nodes are one. Nothing if that makes a loop of a link that cannot be one. */
export function merged(shape: Shape, first: number, second: number): Shape | undefined {
  if (first === second) return shape;
  const kept = Math.min(first, second);
  const gone = Math.max(first, second);
  const renamed = (node: number): number => (node === gone ? kept : node);
  const links = shape.links.map((link) => ({
    ...link,
    source: renamed(link.source),
    target: renamed(link.target),
  }));
  if (links.some(isImpossible)) return undefined;
  const [one, other] = [kept, gone].map((node) => shape.nodes.get(node) as Node);
  const nodes = new Map(shape.nodes);
  nodes.delete(gone);
  nodes.set(kept, {
    ...one,
    ...together(one, other),
    isCredited: one.isCredited || other.isCredited,
  });
  return { nodes, links };
}

const weighedText = ({ conditions, factors }: Weighed): string =>
  JSON.stringify([textOfAll(conditions), factors.map(({ measure }) => measure.text).sort()]);

/** What a link asks, as seen from one of its ends. */
export function demandOf(link: Link, end: number): string {
  const way = isLoop(link) || !link.isDirected ? '-' : link.source === end ? '>' : '<';
  return `${way} ${link.asks} ${link.mayLoop} ${link.clause} ${weighedText(link)}`;
}

export function linkText(link: Link): string {
  const lower = Math.min(link.source, link.target);
  return `${lower} ${link.source + link.target - lower} ${demandOf(link, lower)}`;
}

const nodeText = (node: Node): string => `${node.isCredited} ${weighedText(node)}`;

/** Equal for shapes that differ only in the order of their links. */
export const textOfShape = ({ nodes, links }: Shape): string =>
  [
    ...[...nodes].map(([at, node]) => `${at} ${nodeText(node)}`),
    ...links.map(linkText).sort(),
  ].join('\n');

/** Its connected parts. The nodes of each are numbered from 0. */
export function componentsOf({ nodes, links }: Shape): Shape[] {
  const left = new Set(nodes.keys());
  const components: Shape[] = [];
  for (const first of left) {
    const members = [first];
    for (const member of members) {
      left.delete(member);
      for (const { source, target } of links) {
        const other = source === member ? target : target === member ? source : member;
        if (!members.includes(other)) members.push(other);
      }
    }
    members.sort((one, other) => one - other);
    components.push({
      nodes: new Map(members.map((member, at) => [at, nodes.get(member) as Node])),
      links: links
        .filter(({ source }) => members.includes(source))
        .map((link) => ({
          ...link,
          source: members.indexOf(link.source),
          target: members.indexOf(link.target),
        })),
    });
  }
  return components;
}

/** Stands shapes in as patterns with the same isomorphisms, whose links only say which pairs are alike. */
export class StandIns {
  private readonly numbers = new Map<string, number>([['', 0]]);

  of({ nodes, links }: Shape): Pattern {
    const keys = [...nodes.keys()];
    const between = (u: number, v: number): string =>
      links
        .filter(
          ({ source, target }) => (source === u && target === v) || (source === v && target === u),
        )
        .map((link) => demandOf(link, u))
        .sort()
        .join('\n');
    return {
      vertices: [...nodes].map(([at, node]) => ({
        name: node.name,
        labels: [],
        mark: this.numberOf(`${nodeText(node)}\n${between(at, at)}`),
      })),
      links: keys.map((u) => keys.map((v) => (u === v ? 0 : this.numberOf(between(u, v))))),
    };
  }

  private numberOf(text: string): number {
    if (!this.numbers.has(text)) this.numbers.set(text, this.numbers.size);
    return this.numbers.get(text) as number;
  }
}
