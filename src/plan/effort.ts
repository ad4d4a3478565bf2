// Planning is paid for out of the run that it plans. It is reckoned in work and never by a clock,
// so every shard, on any number of threads, ends at the same plan.

import { PLANNING_COST } from './cost.js';

export interface Costed {
  cost: number;
}

/** Plans in one way, with the effort's present slack. Gives up on what is not under `limit`. */
export type Way<Result> = (limit: number) => Result | undefined;

export class Effort {
  /** How often a search may depart from its first choice, on the way to any one variable. */
  slack = 0;
  private spent = 0;
  private allowance = Infinity;
  private hasLeftOut = false;

  /** Whether the data has a hub. A first choice may then be quadratic, so short runs look harder. */
  isSkewed = false;

  spend(cost: number): void {
    this.spent += cost;
  }

  /** Whether a run of this cost pays for more planning than has been done. */
  isWorthMore(cost: number): boolean {
    this.allowance = this.allowanceFor(cost);
    return this.spent < this.allowance;
  }

  /** A search that has found a shorter run has less to spend. */
  noteBetter(cost: number): void {
    this.allowance = Math.min(this.allowance, this.allowanceFor(cost));
  }

  /** Whether to try an alternative, with this much slack left. */
  allows(slack: number): boolean {
    const isAllowed = slack > 0 && this.spent < this.allowance;
    this.hasLeftOut ||= !isAllowed;
    return isAllowed;
  }

  /**
   * Tries the ways in turn, with more slack in each round, until nothing is left out or more
   * planning would not pay. The first way must succeed when there is no limit.
   */
  cheapest<Result extends Costed>(ways: Way<Result>[], limit = Infinity): Result | undefined {
    // A plan within a plan pays for itself.
    const { slack, spent, allowance, hasLeftOut } = this;
    let best: Result | undefined;
    const isWorthMore = (): boolean => this.isWorthMore(best?.cost ?? limit);
    [this.slack, this.spent, this.hasLeftOut] = [0, 0, true];
    for (; this.hasLeftOut && isWorthMore(); this.slack++) {
      this.hasLeftOut = false;
      for (const way of ways) if (isWorthMore()) best = way(best?.cost ?? limit) ?? best;
    }
    Object.assign(this, { slack, spent, allowance, hasLeftOut });
    return best;
  }

  private allowanceFor(cost: number): number {
    const { least, forSkew, share, most } = PLANNING_COST;
    return Math.min((this.isSkewed ? Math.min(least + cost, forSkew) : least) + share * cost, most);
  }
}
