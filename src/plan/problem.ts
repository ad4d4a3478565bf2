// What a search has to plan, and what it may use.

import type { Admissible } from '../bound/width.js';
import type { Hypergraph, VariableSet } from '../query/hypergraph.js';
import type { Constraints } from './constraints.js';
import type { Passing } from './plan.js';

export type Operator = Exclude<Passing, 'nested'> | 'universe' | 'reach' | 'twins' | 'pivots';

export interface Problem {
  graph: Hypergraph;
  constraints: Constraints;
  head: VariableSet;
  /** Variables whose values get counts of their own, so loops must lead all the way to them. */
  credited: VariableSet;
  /** Variables that take one value, or only hubs. They come first, and need no link to a bound one. */
  few: VariableSet;
  /** Whether all its atoms are of one relation, so that its shape alone suggests an order. */
  isUniform: boolean;
  /** Whether its bindings are sampled, which universes and reached variables need. */
  isSampled: boolean;
  /** What each answer stands for. Ordered twins are counted in every order, which must divide it. */
  multiplicity: bigint;
  allows: (operator: Operator) => boolean;
  /** For tests: an operator to use wherever it fits. */
  favours?: Operator;
  admissible?: Admissible;
}
