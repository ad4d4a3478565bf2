// The shape of a plan: which variable is bound where, and how counts are passed.

import type { VariableSet } from '../query/hypergraph.js';
import type { Bindings } from './bindings.js';
import type { Constraint } from './constraints.js';
import type { Fringe, Passing } from './plan.js';

/** The universe that a variable's binding opens. */
export interface Opening {
  opener: number;
  inside: VariableSet;
  /** What all variables inside have in common, as the first of them has it. */
  constraints: Constraint[];
  atLeast: number;
  isAlwaysBits: boolean;
}

/** The loops around a place, outermost first. */
export interface Chain {
  variables: number[];
  set: VariableSet;
  bindings: Bindings;
  /** How often the place is reached. A cache makes that less than the bindings. */
  size: number;
  /** Whether the answers under here are produced one by one, so no count can be reused. */
  enumerates: boolean;
  /** Whether the data has a hub, whose sets are worth a closer look. */
  isSkewed: boolean;
  /** The open universes, each within the one before. */
  openings: Opening[];
  /** Without the innermost loop. */
  outer?: Chain;
}

/** All that the steps of a plan follow from. */
export interface Outline {
  variable: number;
  branches: OutlinedBranch[];
  /** The variables that it stands for, if there are several. */
  twins: VariableSet;
  linkedBy?: string;
  opening?: Opening;
  fringe?: Fringe;
  isReached?: boolean;
}

export interface OutlinedBranch {
  key: number[];
  passing: Passing;
  node: Outline;
}

/** An outline with what the search knows of it. */
export interface Node extends Outline {
  /** With its own loop. */
  chain: Chain;
  branches: PricedBranch[];
  cost: number;
  /** Whether one instruction counts it for all values of the variable above. */
  isFlat: boolean;
}

export interface PricedBranch extends OutlinedBranch {
  node: Node;
  cost: number;
}
