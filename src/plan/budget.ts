// Planning is paid for out of the run that it plans. It is reckoned in work and never by a clock,
// so every shard, on any number of threads, ends at the same plan.

import type { Jobs } from '../runtime/job.js';
import { PLANNING_COST, THRESHOLD } from './cost.js';

interface Costed {
  cost: number;
}

/** Plans in one way, with the budget's present discrepancies. Gives up on what is not under `limit`. */
export type Way<Result> = (limit: number) => Jobs<Result | undefined>;

export class SearchBudget {
  /** How often a search may depart from its first choice, on the way to any one variable. */
  discrepancies = 0;
  /** Bounds all searches together. A census starts it anew for each term. */
  spentInAll = 0;
  private spent = 0;
  private allowance = Infinity;
  private hasLeftOut = false;

  /** Whether costs rest on samples, unless those are mostly of a few hubs, which every sample has. */
  isNoisy = false;
  /** Whether the data has a hub. A first choice may then be quadratic, so short runs look harder. */
  isSkewed = false;
  /** Whether most pairs of neighbours are the hubs'. If not, keeping clear of those gains little. */
  hasLoneHubs = false;

  /** `rows` is the size of the largest relation. */
  constructor(
    private readonly rows: number,
    private readonly longestOrientedRow: number,
    /** If not, every search follows its first choices. */
    private readonly searches: boolean,
  ) {}

  spend(cost: number): void {
    this.spent += cost;
    this.spentInAll += cost;
  }

  get canAfford(): boolean {
    return this.spent < this.allowance;
  }

  /** The most that a better plan could save. None is much cheaper than a few passes over the data. */
  savingOn(cost: number): number {
    return Math.max(0, cost - PLANNING_COST.floorPerRow * this.rows);
  }

  /** What a further plan must cost less than, to replace one that is in hand. */
  toBeat(cost: number): number {
    return this.isNoisy ? THRESHOLD.departure * cost : cost;
  }

  /** Whether a plan of this cost may be walking the pairs of a hub's neighbours. */
  mayBeQuadratic(cost: number): boolean {
    return (
      this.hasLoneHubs && cost > THRESHOLD.quadraticPerWedge * this.rows * this.longestOrientedRow
    );
  }

  /** Whether to try an alternative, with so many discrepancies left. */
  allows(discrepancies: number): boolean {
    if (!this.searches) return false;
    const isAllowed = discrepancies > 0 && this.canAfford;
    this.hasLeftOut ||= !isAllowed;
    return isAllowed;
  }

  /**
   * Tries the ways in turn, with more discrepancies in each round, until nothing is left out or more
   * planning would not pay. The first way must succeed when there is no limit.
   */
  *cheapest<Result extends Costed>(
    ways: Way<Result>[],
    limit = Infinity,
  ): Jobs<Result | undefined> {
    // A search within a search, such as for a table, is paid out of its own plan's cost.
    const { discrepancies, spent, allowance, hasLeftOut } = this;
    let best: Result | undefined;
    const isWorthMore = (): boolean => {
      this.allowance = this.allowanceFor(best?.cost ?? limit);
      return this.canAfford;
    };
    this.discrepancies = 0;
    this.spent = 0;
    this.hasLeftOut = true;
    for (; this.hasLeftOut && isWorthMore(); this.discrepancies++) {
      this.hasLeftOut = false;
      for (const way of ways) {
        const most = best && (this.discrepancies > 0 ? this.toBeat(best.cost) : best.cost);
        if (isWorthMore()) best = (yield* way(most ?? limit)) ?? best;
      }
    }
    Object.assign(this, { discrepancies, spent, allowance, hasLeftOut });
    return best;
  }

  private allowanceFor(cost: number): number {
    const { least, forSkew, share, skewedShare, most, mostInAll } = PLANNING_COST;
    const saving = this.savingOn(cost);
    const earned = this.isSkewed
      ? Math.min(saving, forSkew) + skewedShare * saving
      : share * saving;
    return least + (this.spentInAll < mostInAll ? Math.min(earned, most) : 0);
  }
}
