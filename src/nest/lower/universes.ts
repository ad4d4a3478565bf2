// What lies in a universe is lowered once for each form that the universe can take: bits while it is
// small, lists for a hub, and none at all where its relations would outgrow their room.

import type { Universe as Planned } from '../../plan/plan.js';
import { uses } from '../../runtime/special-cases.js';
import type { Open, Statement, Variant } from '../nest.js';
import { asList } from '../sets.js';
import { demandsOf } from './demands.js';
import type { OpenUniverse, Place } from './place.js';
import { setOf } from './values.js';

/** Within a universe of bits, a smaller one would gain nothing. */
export function opens(place: Place, planned: Planned): boolean {
  return place.universeOf(planned.members)?.universe.mostBits === undefined;
}

export function inUniverse(
  place: Place,
  planned: Planned,
  lower: (inside: Place) => Statement[],
  isForWalks = false,
): Open {
  const { data } = place.setting;
  const { members, inside, atLeast, isAlwaysBits } = planned;
  const opener = place.variable;
  const key = demandsOf(members, (number) => place.variableOf(number).depth).sort();
  const variantFor = (mostBits: number | undefined): Variant => {
    const open: OpenUniverse = {
      universe: place.shared(opener, `universe ${mostBits} ${key}`, () => ({ opener, mostBits })),
      inside,
      demands: demandsOf(members),
      parent: place.universeOf(members),
      cuts: new Set(),
    };
    const body = lower(place.inUniverse(open));
    return { universe: open.universe, cuts: [...open.cuts], body };
  };
  const mayLackRoom = ({ cuts }: Variant): boolean => cuts.some(({ room }) => room !== undefined);

  const most = Math.min(
    ...members.sources.map((access) => data.levelOf(access, access.prefix.length).longestRow),
  );
  const largest = uses(data.tuning, 'bits') ? data.tuning.largestForBits : 1;
  const mostBits = isAlwaysBits ? most : Math.min(most, largest);
  const variants = [variantFor(mostBits)];
  if (mostBits < most || mayLackRoom(variants[0])) variants.push(variantFor(undefined));
  if (isForWalks || (variants[1] && mayLackRoom(variants[1])))
    variants.push({ cuts: [], body: lower(place) });
  return { kind: 'open', members: asList(setOf(place, members)), atLeast, isForWalks, variants };
}
