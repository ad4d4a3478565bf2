import type { JoinPlan, Step } from './plan.js';

/** The plan that only loops over a unary relation. Without one, it runs its lines once. */
export function rootPlan(name = 'once', given?: string): JoinPlan {
  const relation = given ?? 'Once';
  const sources = [
    { relation, columns: [0], prefix: [], members: given ? undefined : Uint32Array.of(0) },
  ];
  const nothing = { excluded: [], conditions: [], weights: [], branches: [] };
  const root: Step = { variable: 0, sources, isOutput: true, ...nothing };
  const atoms = [{ relation, variables: [0] }];
  const query = { variables: [name], head: [0], atoms, negated: [], conditions: [] };
  return { operator: 'join', query, roots: [root], cost: 0 };
}
