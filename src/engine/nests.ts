// Makes the nest of a pass. That can take longer than running it, so a plan that is kept keeps its
// nests. Only small graphs share plans, and in those a universe never lacks room.

import { Recent } from '../common/recent.js';
import { lower, lowerTogether, type Part } from '../nest/lower/lower.js';
import type { Data } from '../nest/lower/place.js';
import type { Nest } from '../nest/nest.js';
import { rewrite } from '../nest/rewrite.js';
import type { Access, Step } from '../plan/plan.js';
import { type Jobs, sum } from '../runtime/job.js';
import { uses } from '../runtime/special-cases.js';
import type { Tuning } from '../runtime/tuning.js';

const NESTS_FOR_ROOT = 16;

interface Kept {
  nest: Nest;
  roots: Step[];
  tuning: Tuning;
  /** What lowering has been told of the data. */
  rows: { access: Access; level: number; longest: number }[];
}

const byFirstRoot = new WeakMap<Step, Recent<Kept>>();

/** All else about a part follows from its root. */
function keyOf({ goal }: Part): unknown {
  if (goal.kind === 'credit') return `${goal.coefficient} ${goal.credits.join(' ')}`;
  return 'exists' in goal ? `${goal.kind} ${goal.exists}` : goal.kind;
}

/** A bound, and no estimate. It is finite only where each step has a set of candidates. */
function mostBindings({ sources, branches }: Step): number {
  const values = sources.find(({ members }) => members)?.members?.length ?? Infinity;
  return values * (1 + sum(branches.map(({ step }) => mostBindings(step))));
}

export function* nestFor(parts: readonly Part[], isShared: boolean, data: Data): Jobs<Nest> {
  const { tuning } = data;
  // Rows that differ by less than a word of bits get the same nest.
  const longestIn = (access: Access, level: number): number =>
    64 * Math.ceil(data.levelOf(access, level).longestRow / 64);
  const roots = parts.map(({ root }) => root);
  const kept = byFirstRoot.get(roots[0]) ?? new Recent<Kept>(NESTS_FOR_ROOT);
  byFirstRoot.set(roots[0], kept);
  const key = `${isShared} ${parts.map(keyOf)}`;
  const known = kept.get(key);
  const fits =
    known?.tuning === tuning &&
    known.roots.every((root, at) => root === roots[at]) &&
    known.rows.every(({ access, level, longest }) => longestIn(access, level) === longest);
  if (fits) return known.nest;

  const rows: Kept['rows'] = [];
  const levelOf: Data['levelOf'] = (access, level) => {
    const longest = longestIn(access, level);
    rows.push({ access, level, longest });
    return { size: data.levelOf(access, level).size, longestRow: longest };
  };
  const told = { ...data, levelOf };
  const plain = isShared ? lowerTogether(parts, told) : lower(parts[0], told);
  const isBrief =
    uses(tuning, 'plain-nests') && sum(roots.map(mostBindings)) <= tuning.plainBindings;
  const nest = isBrief ? plain : yield* rewrite(plain, tuning);
  kept.set(key, { nest, roots, tuning, rows });
  return nest;
}
