import { costOf, type Plan, type Step, termsUnder, type Weight, weightsOf } from './plan.js';

/** The weights in which a step's count is linear, and that no cached table hides. */
function linearWeights({ weights, branches }: Step): Weight[] {
  const direct = branches.filter(({ power, passing }) => power === 1 && passing !== 'table');
  return [...weights, ...direct.flatMap(({ step }) => linearWeights(step))];
}

/**
 * A count is linear in a table that it reads once. If most of the work lies in such a table, then
 * each shard fills its share of that, and runs the plan whole.
 */
export function markSharded(plan: Plan): void {
  if (plan.operator !== 'join' || plan.roots.length !== 1) return;
  const all = weightsOf(plan);
  let dearest: Weight | undefined;
  let most: number = plan.cost;
  for (const weight of linearWeights(plan.roots[0])) {
    const cost = costOf(termsUnder(weight.table.terms));
    const isReadOnce = all.filter(({ table }) => table === weight.table).length === 1;
    if (isReadOnce && cost > most) [dearest, most] = [weight, cost];
  }
  if (dearest) dearest.isSharded = true;
}
