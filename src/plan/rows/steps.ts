// Plans the steps of a join whose lines read some of its variables.

import type { Element } from '../../query/expression/expression.js';
import { type Query, relationsOf } from '../../query/query.js';
import type { Database } from '../../relation/database.js';
import type { Jobs } from '../../runtime/job.js';
import { atOnce } from '../../runtime/slices.js';
import { COST } from '../cost.js';
import { bindsAny, type JoinPlan, type Step, type Weight } from '../plan.js';
import { Planner } from '../planner.js';
import type { Operator } from '../problem.js';
import { rootPlan } from '../root.js';
import { markCounted } from './counted.js';
import type { Emission, Line } from './lines.js';

/** Each open variable needs a loop of its own. */
const IN_ONE_STEP: Operator[] = ['twins', 'pivots'];
const REMEMBERED: Operator[] = ['table', 'memo', 'hash'];

/** The tasks of a hub share out only a loop that lies right under the root. */
function withSplitFirst(root: Step): Step {
  const isSplit = ({ step }: Step['branches'][number]): number => Number(step.isSplit === true);
  return {
    ...root,
    branches: root.branches.toSorted((left, right) => isSplit(right) - isSplit(left)),
  };
}

/** A part of the query in which no variable is read has its first one opened. */
export function planOpenSteps(
  database: Database,
  query: Query,
  read: number[],
  weights: Weight[] = [],
): Jobs<{ plan: JoinPlan; open: number[] }> {
  if (query.variables.length === 0) return atOnce({ plan: rootPlan(), open: [0] });
  const lists = read.length === query.variables.length;
  const avoid = lists ? [...IN_ONE_STEP, ...REMEMBERED] : IN_ONE_STEP;
  return Planner.over(database, relationsOf(query), { avoid }, function* (planner) {
    if (planner.canSample && query.variables.length > 2) yield* planner.sample();
    const plan = yield* planner.plan(query, {
      lists,
      weights,
      credits: read.map((variable) => [variable]),
    });
    const open = [...new Set([...read, ...plan.roots.map(({ variable }) => variable)])];
    const roots = plan.roots.map(withSplitFirst);
    // The planner has priced each branch by itself, but lines put their loops within each other.
    const cost = plan.cost + COST.binding * planner.bindingsOf(query, loopsOf(roots, open));
    return { plan: { ...plan, roots, cost }, open };
  });
}

/** The variables that get a loop, outermost first. */
export function loopsOf(steps: readonly Step[], open: readonly number[]): number[] {
  return steps.flatMap((step) =>
    bindsAny(step, open)
      ? [
          step.variable,
          ...loopsOf(
            step.branches.map((branch) => branch.step),
            open,
          ),
        ]
      : [],
  );
}

/** `linesAfter` is asked for each variable in the order of their loops. It gives the sink with the last. */
export function* withLines(
  { plan, open }: { plan: JoinPlan; open: number[] },
  elements: Element[],
  linesAfter: (element: Element, isLast: boolean) => Jobs<Line[]>,
): Jobs<JoinPlan> {
  const loops = loopsOf(plan.roots, open);
  const lines: Line[][] = [];
  for (const variable of loops)
    lines[variable] = yield* linesAfter(elements[variable], variable === loops.at(-1));
  const all = loops.flatMap((variable) => lines[variable]);
  markCounted(all);
  return { ...plan, rows: { elements, open, lines, sink: all.at(-1) as Emission } };
}
