// The loops of a plan with lines on rows. A branch that no line reads is counted, and the product
// of such counts flows down to the sink, so that one binding stands for that many matches.

import { bindsAny, type Step } from '../../plan/plan.js';
import type { RowJoin } from '../../plan/rows/lines.js';
import { type Count, newName, productOf, type Statement } from '../nest.js';
import type { Place } from './place.js';
import { forEachValue } from './steps.js';

export function forEachMatch(
  outer: Place,
  join: RowJoin,
  [step, ...later]: readonly Step[],
  times: Count,
): Statement[] {
  if (!step) return [];
  const onward = step.branches.filter((branch) => bindsAny(branch.step, join.open));
  const branches = step.branches.filter((branch) => !onward.includes(branch));
  const rest = [...onward.map((branch) => branch.step), ...later];
  return forEachValue(outer, step, { branches }, (place, product) => {
    const before = productOf([times, product]);
    const lines = join.lines[step.variable];
    if (lines.length === 0) return forEachMatch(place, join, rest, before);
    const name = newName();
    const variables = new Map(
      place.binders.map(({ values, variable }) => [join.elements[values.variable], variable]),
    );
    return [
      {
        kind: 'rows',
        lines,
        variables,
        times: before,
        name,
        body: forEachMatch(place, join, rest, name),
      },
    ];
  });
}
