// The relations of a universe. The sets inside ask for them, and it builds them when it opens.

import { type Access, indexKey, type Values } from '../../plan/plan.js';
import { isByRank } from '../../query/query.js';
import { type Cut, OUTSIDE, type RankBound, type Rows } from '../sets.js';
import { unoriented } from './demands.js';
import { holds, type OpenUniverse, type Place } from './place.js';

/** The bytes that a cut may take, unless there is room for its worst case. */
function roomFor(place: Place, { universe, how, source }: Cut): number | undefined {
  const { data } = place.setting;
  const { fringeBytes, rowsForCopies } = data.tuning;
  const { size, longestRow } = data.levelOf(source.access, 1);
  if (universe.mostBits === undefined) return size > rowsForCopies ? rowsForCopies / 2 : undefined;
  const rows = Math.min(data.domain, size) + longestRow + 1;
  const worst = 8 * Math.ceil(universe.mostBits / 64) * rows;
  return how === 'fringe' && worst > fringeBytes ? fringeBytes : undefined;
}

function ask(place: Place, open: OpenUniverse, wanted: Omit<Cut, 'universe'>): Cut {
  const { universe } = open;
  const { how, access, source, bounds } = wanted;
  const range = bounds.map(({ other, isBelow, offset }) => `${other.depth} ${isBelow} ${offset}`);
  const key = `${how} ${indexKey(how === 'fringe' ? source.access : access)} ${!source.universe} ${range}`;
  const cut = place.shared(universe, key, (): Cut => {
    const whole = { ...wanted, universe };
    return { ...whole, room: roomFor(place, whole) };
  });
  open.cuts.add(cut);
  return cut;
}

/** What to cut down: the lists of the universe around this one, if they have all that is needed. */
function sourceOf(
  place: Place,
  { parent }: OpenUniverse,
  access: Access,
  isInParent: boolean,
): Rows {
  const hasLists = parent && parent.universe.mostBits === undefined;
  return hasLists && isInParent ? membersCut(place, parent, access) : { access };
}

/** The rows of a universe's own members. */
export function membersCut(place: Place, open: OpenUniverse, access: Access): Cut {
  const isMirror =
    open.universe.mostBits !== undefined &&
    access.columns !== 'oriented' &&
    place.setting.data.isSymmetric(access.relation);
  const source = isMirror
    ? membersCut(place, open, { ...access, columns: 'oriented' })
    : sourceOf(place, open, access, true);
  return ask(place, open, { access, how: isMirror ? 'mirror' : 'members', source, bounds: [] });
}

/** The rows that lead from some values outside a universe to its members. */
function fringeCut(place: Place, open: OpenUniverse, access: Access, values: Values): Cut {
  const isKnown = ({ other }: RankBound): boolean =>
    other !== OUTSIDE && other.depth <= open.universe.opener.depth;
  const bounds = unoriented(values)
    .conditions.filter(isByRank)
    .map((condition) => place.boundOf(condition, values.variable))
    .filter(isKnown);
  const isSymmetric = place.setting.data.isSymmetric(access.relation);
  const columns = isSymmetric ? [0, 1] : (access.columns as number[]).toReversed();
  const isInParent = open.parent !== undefined && holds(open.parent, values);
  const source = sourceOf(place, open, { ...access, columns }, isInParent);
  return ask(place, open, { access, how: 'fringe', source, bounds });
}

/** The rows of some values that are bound after a universe has opened. */
export function cutFor(place: Place, open: OpenUniverse, access: Access, values: Values): Cut {
  return holds(open, values)
    ? membersCut(place, open, access)
    : fringeCut(place, open, access, values);
}
