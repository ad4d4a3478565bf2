// Lowers a plan to a nest, for what a pass is to do with its bindings.

import { EDGE_ROWS, type EventJoin, type Step } from '../../plan/plan.js';
import type { RowJoin } from '../../plan/rows/lines.js';
import {
  type Count,
  type For,
  type Guest,
  loopOver,
  type Nest,
  newName,
  ONE,
  productOf,
  type Statement,
  type Sum,
} from '../nest.js';
import { row, type Variable } from '../sets.js';
import { type Credits, credit } from './credits.js';
import { chainOf, sinksOf } from './events.js';
import { type Data, Place, type Setting } from './place.js';
import { forEachMatch } from './rows.js';
import { countOf, forEachAnswer, forEachValue } from './steps.js';
import { walksFrom } from './walks.js';

export type Goal =
  | { kind: 'count'; exists: boolean; tallyFrom?: number }
  /** `others` are the roots of further parts, whose answers are multiplied in. */
  | { kind: 'list'; output: number[]; others: Step[] }
  /** The same for a plan with lines on rows, which has its sink among those. */
  | { kind: 'match'; others: Step[] }
  /** Stores the count under each of the root's values. */
  | { kind: 'tabulate'; exists: boolean }
  | { kind: 'credit'; credits: Credits; coefficient: bigint }
  | { kind: 'sample' };

/** The steps under a root, with the names of their variables, and what they are run for. */
export interface Part {
  root: Step;
  names: readonly string[];
  goal: Goal;
  range?: [from: number, to: number];
  events?: EventJoin;
  rows?: RowJoin;
}

const nestOf = (body: Statement[]): Nest => ({ kind: 'sum', body, stopsAtAny: false });

function lowerIn(setting: Setting, goal: Goal, rows?: RowJoin): Nest {
  const { root } = setting;
  const outside = new Place(setting);
  switch (goal.kind) {
    case 'count':
      return countOf(
        new Place({ ...setting, tallyFrom: goal.tallyFrom }),
        root,
        goal.exists,
      ) as Sum;
    case 'credit': {
      const { credits, coefficient: value } = goal;
      const times: Count = value === 1n ? ONE : { kind: 'constant', value };
      return credit(outside, root, credits, times) as Sum;
    }
    case 'list':
      return nestOf(
        forEachAnswer(outside, [root, ...goal.others], (place) => [
          { kind: 'emit', variables: goal.output.map((number) => place.variableOf(number)) },
        ]),
      );
    case 'match':
      return nestOf(forEachMatch(outside, rows as RowJoin, [root, ...goal.others], ONE));
    case 'tabulate':
      return nestOf(
        forEachValue(outside, root, { exists: goal.exists }, ({ variable: at }, count) => [
          { kind: 'store', at, count },
        ]),
      );
    case 'sample':
      return nestOf([walksFrom(outside, root)]);
  }
}

/** The body of a root's loop, with its factors as statements. */
function bodyOf({ factors, product, body }: For): Statement[] {
  if (factors.length === 0) return body;
  const names = factors.length > 1 ? factors.map(newName) : [];
  return [
    ...names.map((name, at): Statement => ({ kind: 'let', name, count: factors[at] })),
    { kind: 'let', name: product, count: names.length > 0 ? productOf(names) : factors[0] },
    ...body,
  ];
}

export function lower({ root, names, goal, events, rows }: Part, data: Data): Nest {
  const setting = { data, root, names, known: new Map() };
  if (!events || (goal.kind !== 'count' && goal.kind !== 'list' && goal.kind !== 'credit'))
    return lowerIn(setting, goal, rows);
  const times = goal.kind === 'credit' ? goal.coefficient : 1n;
  return nestOf(
    forEachAnswer(new Place(setting), [root], (place) => {
      const joined = names.map((_, number) => place.variableOf(number));
      return [chainOf(events, joined, (matched) => sinksOf(events, matched, goal.kind, times))];
    }),
  );
}

/** Several plans run in one loop over all vertices with an edge, and share what they build there. */
export function lowerTogether(parts: readonly Part[], data: Data): Nest {
  const known = new Map();
  const shared: Variable = { name: 'root', depth: 1 };
  const guests = parts.map(({ root, names, goal, range }, index): Guest => {
    const [loop] = lowerIn({ data, root, names, known, shared }, goal).body;
    const isSplit = root.branches.some(({ step }) => step.isSplit);
    return { kind: 'guest', index, root: shared, range, isSplit, body: bodyOf(loop as For) };
  });
  return nestOf([{ ...loopOver(shared, row({ access: EDGE_ROWS }, []), guests), share: 'roots' }]);
}
