// A query whose atoms join all pairs of its variables in one symmetric relation, and whose
// conditions order them, is a clique however it was spelled. Its plans need no statistics.

import type { Operator, Query } from '../query/query.js';
import { roughCliqueCost, THRESHOLD } from './cost.js';
import type { Access, CliquePlan, JoinPlan, Step } from './plan.js';
import { markSplit } from './steps.js';

/** The variables from the greatest to the least, if `operator` makes the query a clique. */
export function cliqueOrder(query: Query, operator: Operator): number[] | undefined {
  const { variables, atoms, negated, conditions } = query;
  const size = variables.length;
  const pairs = new Set(atoms.map((atom) => String(atom.variables.toSorted())));
  const isComplete =
    size > 1 &&
    pairs.size === (size * (size - 1)) / 2 &&
    atoms.every((atom) => atom.relation === atoms[0].relation && atom.variables.length === 2);
  if (!isComplete || negated.length > 0 || conditions.some((c) => c.operator !== operator))
    return undefined;
  const order: number[] = [];
  while (order.length < size) {
    const dominated = new Set(
      conditions.filter((c) => !order.includes(c.right)).map((c) => c.left),
    );
    const greatest = [...variables.keys()].filter((v) => !order.includes(v) && !dominated.has(v));
    if (greatest.length !== 1) return undefined;
    order.push(greatest[0]);
  }
  return order;
}

/** Binds the variables in falling order, so that every atom reads the short rows of the oriented trie. */
export function planCliqueJoin(
  query: Query,
  order: number[],
  edges: number,
  lists: boolean,
): JoinPlan {
  const { relation } = query.atoms[0];
  const rows = order.map(
    (variable): Access => ({ relation, columns: 'oriented', prefix: [variable] }),
  );
  const root = order.reduceRight<Step | undefined>(
    (next, variable, depth) => ({
      variable,
      isOutput: true,
      sources: depth === 0 ? [{ ...rows[0], prefix: [] }] : rows.slice(0, depth),
      excluded: [],
      conditions: [],
      weights: [],
      atLeast: depth === 0 ? 1 : order.length - depth,
      branches: next
        ? [{ key: order.slice(0, depth + 1), passing: 'nested', step: next, power: 1 }]
        : [],
    }),
    undefined,
  ) as Step;
  const cost = roughCliqueCost(3, edges);
  return { operator: 'join', query, roots: [markSplit(root, lists)], cost };
}

export function planCliqueSizes(
  relation: string,
  least: number,
  most: number,
  edges: number,
): CliquePlan {
  const order = most >= THRESHOLD.degeneracy ? 'degeneracy' : 'degree';
  return { operator: 'cliques', relation, least, most, order, cost: roughCliqueCost(most, edges) };
}

/** Finds each clique at its lightest vertex, among that vertex's heavier neighbours. */
export function cliqueSteps(relation: string, least: number, most: number): Step {
  const plain = { isOutput: true, excluded: [], conditions: [], weights: [] };
  const heavier: Access = { relation, columns: 'oriented', prefix: [0] };
  const members = { variable: 1, sources: [heavier], branches: [], ...plain };
  const others = { isSplit: true, twins: { count: most - 1, linkedBy: relation }, ...members };
  return {
    variable: 0,
    sources: [{ ...heavier, prefix: [] }],
    universe: { members, inside: [1], atLeast: Math.max(1, least - 1), isAlwaysBits: true },
    branches: [{ key: [0], passing: 'nested', step: others, power: 1 }],
    ...plain,
  };
}

export function planCliqueCount(
  query: Query,
  order: number[],
  edges: number,
): JoinPlan | CliquePlan {
  const size = order.length;
  if (size < THRESHOLD.pivots) return planCliqueJoin(query, order, edges, false);
  return planCliqueSizes(query.atoms[0].relation, size, size, edges);
}
