// Counts for each vertex or edge. The count under a value flows up the plan as in a total, while
// the product of everything beside the way flows down. Each value is credited with both together.

import { bindsAny, type Step } from '../../plan/plan.js';
import { add, type Count, newName, ONE, productOf, type Statement, sumOf } from '../nest.js';
import type { Place } from './place.js';
import { cliquesOf, countOf, forEachValue } from './steps.js';

/** Variables, or pairs of them. */
export type Credits = readonly number[][];

/** Credits the value of the innermost loop, or the edges that lead to it from bound variables. */
function creditsAt(place: Place, { variable }: Step, credits: Credits, count: Count): Statement[] {
  const at = place.variable;
  return credits.flatMap((ends): Statement[] => {
    if (!ends.includes(variable)) return [];
    const other = ends.find((end) => end !== variable);
    const from = place.binderOf(other)?.variable;
    if (other !== undefined && !from) return [];
    return [
      { kind: 'credit', at, from, isReversed: from !== undefined && other === ends[1], count },
    ];
  });
}

/** Each value of k twins is in k times the ways to pick the k − 1 others. */
function creditTwins(outer: Place, step: Step, credits: Credits, times: Count): Statement[] {
  const twins = step.twins?.count as number;
  return forEachValue(outer, step, {}, (place) => {
    const others: Count = { kind: 'others', variable: place.variable, picks: twins - 1 };
    const matches = productOf([times, { kind: 'constant', value: BigInt(twins) }, others]);
    return [...creditsAt(place, step, credits, matches), add(others)];
  });
}

/** Counts a step, and credits each of its answers so many times. */
export function credit(outer: Place, step: Step, credits: Credits, times: Count): Count {
  // The plan is then a whole clique, so nothing stands beside it.
  if (step.twins?.linkedBy)
    return cliquesOf(outer, step, { from: credits[0].length > 1 ? outer.variable : undefined });
  if (step.twins) return sumOf(creditTwins(outer, step, credits, times));

  const onward = step.branches.filter((branch) => bindsAny(branch.step, credits.flat()));
  const branches = step.branches.filter((branch) => !onward.includes(branch));
  const body = forEachValue(outer, step, { branches }, (place, product) => {
    const statements: Statement[] = [];
    const named = (count: Count): Count => {
      if (count.kind === 'name' || count.kind === 'constant') return count;
      const name = newName();
      statements.push({ kind: 'let', name, count });
      return name;
    };
    // Each branch needs the counts of all others, so all but the first are counted beforehand.
    const counts = onward.map((branch, at) =>
      at === 0 ? ONE : named(countOf(place, branch.step)),
    );
    onward.forEach((branch, at) => {
      const beside = named(productOf([times, product, ...counts.toSpliced(at, 1)]));
      counts[at] = named(credit(place, branch.step, credits, beside));
    });
    const count = named(productOf([product, ...counts]));
    return [
      ...statements,
      ...creditsAt(place, step, credits, productOf([times, count])),
      add(count),
    ];
  });
  return sumOf(body);
}
