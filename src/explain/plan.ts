// A plan as a tree decomposition.

import { Widths } from '../bound/width.js';
import { type Plan, type Step, spineOf } from '../plan/plan.js';
import {
  Hypergraph,
  MAX_VARIABLES,
  membersOf,
  setOf,
  type VariableSet,
} from '../query/hypergraph.js';
import { fraction } from './bound.js';
import { describeEventJoin } from './events.js';

/** Each step with the variables that it depends on. */
function bagsUnder(step: Step, key: number[] = []): VariableSet[] {
  const below = step.branches.flatMap((branch) => bagsUnder(branch.step, branch.key));
  return [setOf([...key, step.variable]), ...below];
}

export function describePlan(plan: Plan): string[] {
  if (plan.operator === 'cliques')
    return [`${plan.least}-cliques of ${plan.relation} in ${plan.order} order`];
  const { query, roots, range, events } = plan;
  if (events?.joined.length === 1) return describeEventJoin(events);
  if (plan.rows && query.variables.length === 1) return ['one row after another'];
  if (roots.length === 0) return ['no loop: the candidates of the variables settle the count'];
  const names = (variables: number[]): string =>
    variables.map((variable) => query.variables[variable]).join(', ');
  const lines = [`order ${names(roots.flatMap(spineOf).map(({ variable }) => variable))}`];
  if (events) lines.unshift(...describeEventJoin(events));
  if (range) {
    const values = `the ${range[0] > 0 ? 'light values' : 'hubs'} of ${names([roots[0].variable])}`;
    lines.push(`for ${values}: ranks ${range[0] + 1} to ${range[1]}`);
  }
  if (query.variables.length > MAX_VARIABLES) return lines;
  const widths = new Widths(new Hypergraph(query));
  const all = roots.flatMap((root) => bagsUnder(root));
  const bags = all.filter((bag) => !all.some((other) => other !== bag && (bag & ~other) === 0n));
  const texts = bags.map(
    (bag) => `{${names(membersOf(bag))}} with ρ* = ${fraction(widths.ofBag(bag))}`,
  );
  return [...lines, `${bags.length > 1 ? 'bags' : 'bag'} ${texts.join(', ')}`];
}
