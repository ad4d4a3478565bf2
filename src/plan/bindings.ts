import type { Constraint } from './constraints.js';

/** Estimates stop here, so that sums of them stay finite. */
export const HUGE = 1e200;

/** What is known about all bindings of some variables, which were bound in a certain order. */
export interface Bindings {
  readonly size: number;
  /** The values read to find the last variable's candidates, for all outer bindings together. */
  readonly scanned: number;
  /** Binds one more variable, which meets the given constraints. */
  extend(variable: number, constraints: readonly Constraint[]): Bindings;
}
