// Planning takes longer than counting a small graph, and people count thousands of those. Any plan
// is right for any graph, so small graphs of about one size and density share theirs.

import { Recent } from '../common/recent.js';
import type { Database } from '../relation/database.js';
import { EDGES } from '../relation/edge-relation.js';
import type { SymmetricRelation } from '../relation/relation.js';
import type { Jobs } from '../runtime/job.js';
import { uses } from '../runtime/special-cases.js';
import { THRESHOLD } from './cost.js';
import { costOf, type Term, termsUnder } from './plan.js';

const SIZES_KEPT = 64;

function sizeOf(database: Database): string {
  const { nodes, size, longestRow } = (database.get(EDGES) as SymmetricRelation).oriented.levels[1];
  return `${Math.clz32(nodes)} ${Math.clz32(size)} ${Math.clz32(longestRow)}`;
}

/** The plans of some subjects, such as patterns, for as long as those are in use. */
export class KeptPlans<Planned> {
  private readonly bySubject = new WeakMap<object, Recent<Planned>>();

  /** `recurs` tells the subjects whose plans are worth keeping for a large graph too. */
  constructor(
    private readonly termsOf: (planned: Planned) => Term[],
    private readonly recurs: (subject: object) => boolean = () => false,
  ) {}

  /** `variant` tells apart the plans of one subject. */
  *get(
    database: Database,
    subject: object,
    variant: string,
    plan: () => Jobs<Planned>,
  ): Jobs<Planned> {
    if (!database.space.isSmall && !this.recurs(subject)) return yield* plan();
    if (!uses(database.space.tuning, 'kept-plans')) return yield* plan();
    const kept = this.bySubject.get(subject) ?? new Recent<Planned>(SIZES_KEPT);
    this.bySubject.set(subject, kept);
    const key = `${variant} ${sizeOf(database)}`;
    const known = kept.get(key);
    if (known) return known;
    const planned = yield* plan();
    const terms = termsUnder(this.termsOf(planned));
    // A range is of one graph's values.
    const isGeneral = terms.every(({ plan }) => !('range' in plan && plan.range));
    if (isGeneral && costOf(terms) <= THRESHOLD.keptCost) kept.set(key, planned);
    return planned;
  }
}
