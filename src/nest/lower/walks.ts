// Random walks down a plan's loops. Those that start from one root share its universe.

import { type Step, spineOf, type Universe } from '../../plan/plan.js';
import { isByRank } from '../../query/query.js';
import { uses } from '../../runtime/special-cases.js';
import type { Statement } from '../nest.js';
import { asList, only } from '../sets.js';
import { demandsOf } from './demands.js';
import { holds, type Place } from './place.js';
import { loopAt } from './steps.js';
import { inUniverse } from './universes.js';
import { setOf } from './values.js';

/** Binds one random value for each variable but the last. */
function walk(outer: Place, [step, ...later]: Step[]): Statement[] {
  if (!step) return [{ kind: 'arrive', set: only(outer.variable) }];
  const set = asList(setOf(outer, step));
  if (later.length === 0) return [{ kind: 'arrive', set }];
  const place = outer.inLoopOver(step);
  const loop = loopAt(outer, step, place.variable, set);
  return [{ ...loop, share: undefined, mode: 'random', body: walk(place, later) }];
}

/** The values of the step under the root, if enough of the later ones lie among them. */
function universeFor(steps: Step[]): Universe | undefined {
  if (steps.length === 0) return undefined;
  const { variable, sources, conditions } = steps[0];
  const members = { variable, sources, excluded: [], conditions: conditions.filter(isByRank) };
  const common = { inside: steps.map((step) => step.variable), demands: demandsOf(members) };
  const inside = steps.filter((step) => holds(common, step)).map((step) => step.variable);
  return inside.length > 1 ? { members, inside, atLeast: 1, isAlwaysBits: false } : undefined;
}

export function walksFrom(outside: Place, root: Step): Statement {
  const [, ...steps] = spineOf(root);
  const place = outside.inLoopOver(root);
  const walksIn = (within: Place): Statement[] => [{ kind: 'walks', body: walk(within, steps) }];
  const loop = loopAt(outside, root, place.variable, asList(setOf(outside, root)));
  const universe = uses(place.setting.data.tuning, 'walk-universes') && universeFor(steps);
  const body = universe ? [inUniverse(place, universe, walksIn, true)] : walksIn(place);
  return { ...loop, mode: 'drawn', body };
}
