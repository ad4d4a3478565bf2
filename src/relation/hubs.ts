// A hub is a value whose pairs of neighbours far outnumber all rows. A plan that walks those pairs
// is quadratic. Values are ranked by falling degree, so hubs come first.

import type { Workspace } from '../runtime/workspace.js';
import { type Level, offsetsOf } from './trie.js';

/** Most rows are no longer, and their pairs come to little. */
const SHORT_ROW = 16;

/** How many of the first values have more than so many neighbours. */
export function valuesWithMoreThan(space: Workspace, rows: Level, neighbours: number): number {
  const offsets = offsetsOf(space, rows);
  let count = 0;
  while (offsets[count + 1] - offsets[count] > neighbours) count++;
  return count;
}

export const hubsIn = (space: Workspace, rows: Level): number =>
  valuesWithMoreThan(space, rows, Math.sqrt(space.tuning.hubSkew * rows.size));

/** Whether there is a hub, wherever it is ranked. */
export const isSkewed = ({ tuning }: Workspace, { longestRow, size }: Level): boolean =>
  longestRow ** 2 > tuning.hubSkew * size;

/** About how many times more pairs of neighbours the hubs have than the other values. */
export function dominanceOfHubs(space: Workspace, rows: Level): number {
  const offsets = offsetsOf(space, rows);
  const pairsUpTo = (end: number): number => {
    let pairs = 0;
    for (let value = 0; value < end; value++) pairs += (offsets[value + 1] - offsets[value]) ** 2;
    return pairs;
  };
  const ofHubs = pairsUpTo(hubsIn(space, rows));
  const longRows = valuesWithMoreThan(space, rows, SHORT_ROW);
  return ofHubs && ofHubs / (Math.max(pairsUpTo(longRows) - ofHubs, 0) + rows.size);
}
