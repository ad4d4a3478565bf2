// `a.id < b.id AND b.id < c.id` is how Cypher counts a triangle once. Where the match's symmetries
// make every order of those vertices as good as any other, it only asks for a share of all matches.

import { type Element, type Expression, isApplied } from '../../query/expression/expression.js';
import { ID } from '../../relation/selection.js';
import type { Jobs } from '../../runtime/job.js';
import { findCanonicalForm } from '../isomorphism.js';
import { withMarks } from '../pattern.js';
import { permutations } from '../shapes.js';
import { type Link, type Shape, StandIns } from './shapes.js';

const MOST_ORDERED = 6;

/** The vertices of which the first must have the smaller id, if that is all that a condition says. */
export function idOrderIn(condition: Expression): Element[] | undefined {
  if (!isApplied(condition, '<') && !isApplied(condition, '>')) return undefined;
  const owners = condition.operands.flatMap((side) =>
    side.kind === 'property' && side.name === ID ? side.operands : [],
  );
  const vertices = owners.filter(
    (owner): owner is Element => owner.kind === 'element' && owner.unit === 'vertex',
  );
  if (vertices.length < 2) return undefined;
  return condition.operator === '<' ? vertices : vertices.reverse();
}

const apart = (source: number, target: number): Link => ({
  ...{ source, target, isDirected: false, mayLoop: true },
  ...{ asks: 'other ends', conditions: [], factors: [] },
});

/** The shape in which the ordered nodes only differ, and the share of its count that has them in order. */
export function* asShareOfAll(
  shape: Shape,
  rising: number[][],
): Jobs<{ shape: Shape; share: [bigint, bigint] } | undefined> {
  const ordered = [...new Set(rising.flat())];
  if (ordered.length > MOST_ORDERED) return undefined;
  const orders = permutations(ordered);
  const fitting = orders.filter((order) =>
    rising.every(([u, v]) => order.indexOf(u) < order.indexOf(v)),
  );
  const pairs = ordered.flatMap((u, at) => ordered.slice(0, at).map((v) => [u, v]));
  const mustDiffer = ([u, v]: number[]): boolean =>
    new Set(fitting.map((order) => order.indexOf(u) < order.indexOf(v))).size === 1 ||
    shape.links.some(
      ({ source, target, asks, mayLoop }) =>
        [source, target].includes(u) &&
        [source, target].includes(v) &&
        (asks === 'other ends' || (asks !== 'no row' && !mayLoop)),
    );
  if (fitting.length === 0 || !pairs.every(mustDiffer)) return undefined;

  const isAmongThem = ({ source, target, asks }: Link): boolean =>
    asks === 'other ends' &&
    source !== target &&
    ordered.includes(source) &&
    ordered.includes(target);
  const links = [
    ...shape.links.filter((link) => !isAmongThem(link)),
    ...pairs.map(([u, v]) => apart(u, v)),
  ];
  const standIn = new StandIns().of({ ...shape, links });
  const nodes = [...shape.nodes.keys()];
  // Orders that a symmetry takes to each other have equal counts.
  const kinds = new Map<string, { all: number; fitting: number }>();
  for (const order of orders) {
    const marked = withMarks(
      standIn,
      (at, mark) => mark * (MOST_ORDERED + 1) + order.indexOf(nodes[at]) + 1,
    );
    const form = yield* findCanonicalForm(marked);
    const { all = 0, fitting: before = 0 } = kinds.get(form) ?? {};
    kinds.set(form, { all: all + 1, fitting: before + Number(fitting.includes(order)) });
  }
  const isEven = [...kinds.values()].every(
    (kind) => kind.fitting * orders.length === kind.all * fitting.length,
  );
  return isEven
    ? { shape: { ...shape, links }, share: [BigInt(fitting.length), BigInt(orders.length)] }
    : undefined;
}
