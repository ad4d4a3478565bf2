// Plans the count of one connected shape. Without weights or loops it is a pattern like any other.

import type { CountPlan, Weight } from '../../plan/plan.js';
import { weightOfRows, weightOfVertex } from '../../plan/rows/weights.js';
import { planRuleCount } from '../../plan/rules.js';
import type { Atom, Condition, Query } from '../../query/query.js';
import type { RowIndex } from '../../relation/rows/row-index.js';
import { textOfAll } from '../../relation/rows/selections.js';
import type { Jobs } from '../../runtime/job.js';
import { findStabiliserChain, orderOf } from '../isomorphism.js';
import { type LocalPlan, planLocalCount } from '../local.js';
import {
  EDGE,
  MOST_FILTERS,
  OUT,
  type Pattern,
  plainPattern,
  union,
  withFilteredLink,
  withLink,
} from '../pattern.js';
import { planPatternCount } from '../strategy.js';
import { scaledTable } from '../terms.js';
import { isLoop, type Link, rowsOf, type Shape, StandIns } from './shapes.js';

/** A count for each vertex if the shape has a credited node, and else a total. */
export type ComponentPlan = CountPlan | LocalPlan;

export const creditedIn = ({ nodes }: Shape): number =>
  [...nodes.values()].findIndex(({ isCredited }) => isCredited);

const endsOf = (link: Link): number[] =>
  isLoop(link) ? [link.source] : [link.source, link.target];

function patternOf(index: RowIndex, { nodes, links }: Shape): Pattern | undefined {
  const isPlain =
    nodes.size > 1 &&
    [...nodes.values()].every(({ factors }) => factors.length === 0) &&
    links.every((link) => link.asks === 'any row' && (isLoop(link) || !link.mayLoop)) &&
    new Set(links.map(({ conditions }) => textOfAll(conditions))).size <= MOST_FILTERS;
  if (!isPlain) return undefined;
  let pattern = plainPattern(nodes.size, () => false);
  for (const [at, { name, conditions }] of nodes)
    pattern.vertices[at] = {
      name,
      labels: conditions.length > 0 ? [index.relationOfVertices(conditions)] : [],
      mark: 0,
    };
  for (const link of links) {
    const { source, target, isDirected } = link;
    const relation = index.relationOfRows(rowsOf(link));
    const asked = isDirected ? OUT : EDGE;
    const conditions = textOfAll(link.conditions);
    if (isLoop(link))
      pattern.vertices[source].labels = [...pattern.vertices[source].labels, relation].sort();
    else if (conditions)
      pattern = withFilteredLink(pattern, [source, target], asked, {
        conditions,
        isForbidden: false,
      });
    else pattern = withLink(pattern, source, target, union(pattern.links[source][target], asked));
  }
  return pattern;
}

/** The nodes of an orbit that are all linked differ, so one of their orders stands for all. */
function* symmetryOf(shape: Shape): Jobs<{ conditions: Condition[]; multiplicity: bigint }> {
  const areLinked = (u: number, v: number): boolean =>
    u === v ||
    shape.links.some(
      (link) => !link.mayLoop && endsOf(link).includes(u) && endsOf(link).includes(v),
    );
  const chain = yield* findStabiliserChain(new StandIns().of(shape), (orbit) =>
    orbit.every((u) => orbit.every((v) => areLinked(u, v))) ? orbit.length : 0,
  );
  const conditions = chain.flatMap(([right, ...others]) =>
    others.map((left): Condition => ({ left, operator: 'heavier', right })),
  );
  return { conditions, multiplicity: orderOf(chain) };
}

function* planWeighted(index: RowIndex, shape: Shape, name: string): Jobs<ComponentPlan> {
  const { nodes, links } = shape;
  const atoms = new Map<string, Atom>();
  const ask = (relation: string, variables: number[]): unknown =>
    atoms.set(`${variables} ${relation}`, { relation, variables });
  const weights: Weight[] = [];
  for (const link of links) {
    const ends = link.isDirected ? endsOf(link) : endsOf(link).sort((u, v) => u - v);
    ask(index.relationOfRows(rowsOf(link)), ends);
    if (link.asks === 'each row')
      weights.push(weightOfRows(index, rowsOf(link), link.factors, ends));
  }
  for (const [at, { conditions, factors }] of nodes) {
    if (conditions.length > 0 || links.length === 0)
      ask(index.relationOfVertices(conditions), [at]);
    if (factors.length > 0) weights.push(weightOfVertex(index, factors, at));
  }
  const { conditions, multiplicity } = yield* symmetryOf(shape);
  const variables = [...nodes.values()].map((node) => node.name);
  const query: Query = {
    variables,
    head: [...nodes.keys()],
    atoms: [...atoms.values()],
    negated: [],
    conditions,
  };
  const credited = creditedIn(shape);
  const credits = credited < 0 ? undefined : [[credited]];
  const samples = atoms.size > 2 || undefined;
  const plan = yield* planRuleCount(
    index.database,
    query,
    { samples },
    { weights, multiplicity, credits },
  );
  if (!credits) return plan;
  return {
    tables: [scaledTable({ name, unit: 'vertex', isSymmetric: true }, plan.terms)],
    divisor: 1n,
  };
}

/** Its nodes are numbered from 0. `name` is for its table, if it has one. */
export function planComponent(index: RowIndex, shape: Shape, name: string): Jobs<ComponentPlan> {
  const pattern = patternOf(index, shape);
  if (!pattern) return planWeighted(index, shape, name);
  const credited = creditedIn(shape);
  if (credited < 0) return planPatternCount(index.database, pattern, 'homomorphisms');
  return planLocalCount(index.database, pattern, 'homomorphisms', {
    unit: 'vertex',
    role: [credited],
  });
}
