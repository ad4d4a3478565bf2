import { agmBound } from '../bound/cover.js';
import { Widths } from '../bound/width.js';
import { aligned, grouped, magnitude, quantity } from '../common/wording.js';
import type { StepWork } from '../engine/passes.js';
import {
  type Access,
  type Branch,
  type CliquePlan,
  hasOutput,
  type JoinPlan,
  type Step,
  type Table,
  type Values,
} from '../plan/plan.js';
import { Hypergraph, setOf } from '../query/hypergraph.js';
import { describeCondition } from '../query/query.js';
import { fraction } from './bound.js';

const PASSINGS: Record<Branch['passing'], string> = {
  nested: '',
  table: 'table',
  scatter: 'scattered table',
  memo: 'cached',
  hash: 'hash-cached',
};

export function describeCliquePlan({ relation, least, order }: CliquePlan): string[] {
  return [
    `${least}-cliques of ${relation} in ${order} order, in a universe of each root's heavier neighbours:`,
    'by pivots in its bit matrix, and by AND and popcount for the last few vertices',
  ];
}

/** One step with the variables that it depends on, and the loops in which it runs. */
interface Placed {
  step: Step;
  depth: number;
  branch?: Branch;
  bag: number[];
  /** The variables whose distinct bindings bound how often it runs. */
  context: number[];
}

function place(step: Step, depth: number, around: number[], branch?: Branch): Placed[] {
  const key = branch?.key ?? [];
  const context = [...around, step.variable];
  const below = step.branches.flatMap((next) => place(next.step, depth + 1, context, next));
  return [{ step, depth, branch, bag: [...key, step.variable], context }, ...below];
}

/**
 * The plan as a table with a line for each variable, indented like its tree. `sizes` are those of
 * the query's atoms. With `workOf`, each line also shows what was done there.
 */
export function describeJoinPlan(
  { query, roots, range, credits }: JoinPlan,
  sizes: number[],
  lists: boolean,
  tableName: (table: Table) => string,
  workOf?: (step: Step) => StepWork,
): string[] {
  if (roots.length === 0) return ['no loop: the candidates of the variables settle the count'];
  const graph = new Hypergraph(query);
  const widths = new Widths(graph);
  const names = (variables: number[]): string =>
    variables.map((variable) => query.variables[variable]).join(', ');
  const access = ({ relation, columns, prefix, members }: Access): string =>
    members
      ? quantity(members.length, 'candidate')
      : `${relation}${columns === 'oriented' ? '↓' : ''}[${prefix.length > 0 ? names(prefix) : '*'}]`;
  const setOfValues = ({ sources, excluded, conditions }: Values, found: string[] = []): string =>
    [
      [[...found, ...sources.map(access)].join(' ∩ '), ...excluded.map(access)].join(' − '),
      ...conditions.map((condition) => describeCondition(condition, query.variables)),
    ].join(', ');
  const values = (step: Step): string => {
    const { fringe, isReached, branches } = step;
    if (!isReached) return setOfValues(step, fringe && [`fringe≥${fringe.atLeast}`]);
    const sources = step.sources.filter(({ prefix }) => prefix.length > 0);
    return setOfValues({ ...step, sources }, [
      `reached from ${names([branches[0].step.variable])}`,
    ]);
  };
  const operator = ({ step, branch }: Placed): string => {
    const { twins, weights, universe } = step;
    const own = !hasOutput(step)
      ? 'exists'
      : !step.isOutput
        ? 'loop, drop repeats'
        : twins
          ? `${twins.count} ${twins.linkedBy ? 'linked twins, by pivots' : 'twins'}`
          : lists || step.branches.length > 0
            ? 'loop'
            : 'count';
    const passing = branch && PASSINGS[branch.passing];
    return [
      own,
      ...weights.map(({ table, variables }) => `times ${tableName(table)}(${names(variables)})`),
      ...(passing ? [`${passing} by ${names(branch.key)}`] : []),
      ...(branch && branch.power > 1 ? [`to the power ${branch.power}`] : []),
      ...(universe ? ['universe'] : []),
    ].join(', ');
  };
  const universeLine = ({ variable, universe }: Step): string[] =>
    universe
      ? [
          `the universe of ${names([variable])} holds ${names(universe.inside)}, within ${setOfValues(universe.members)}`,
        ]
      : [];
  const analysis = ({ step, branch, context }: Placed): string[] => {
    const done = [step, ...(branch?.target ? [branch.target] : [])].map(
      workOf as (step: Step) => StepWork,
    );
    const { bound, log2Bound } = agmBound(setOf(context), graph.edges, sizes);
    const work = done.reduce((sum, part) => sum + part.work, 0n);
    return [grouped(done[0].bindings), grouped(work), magnitude(bound, log2Bound)];
  };

  const placed = roots.flatMap((root) => place(root, 0, []));
  const rows = placed.map((line) => [
    '  '.repeat(line.depth) + names([line.step.variable]),
    values(line.step),
    operator(line),
    `{${names(line.bag)}}`,
    fraction(widths.ofBag(setOf(line.bag))),
    ...(workOf ? analysis(line) : []),
  ]);
  const header = [
    'variable',
    'values',
    'operator',
    'bag',
    'ρ*',
    ...(workOf ? ['bindings', 'work', 'bound'] : []),
  ];
  return [
    `order ${names(placed.map(({ step }) => step.variable))}`,
    ...(range
      ? [
          `for the ${range[0] > 0 ? 'light values' : 'hubs'} of ${names([roots[0].variable])}: ranks ${range[0] + 1} to ${range[1]}`,
        ]
      : []),
    ...aligned([header, ...rows], [4, 5, 6, 7]),
    ...placed.flatMap(({ step }) => universeLine(step)),
    ...(credits ? [`credited to ${credits.map((credit) => `(${names(credit)})`).join(', ')}`] : []),
  ];
}
