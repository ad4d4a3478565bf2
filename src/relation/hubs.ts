// A hub is a value whose pairs of neighbours far outnumber all rows. A plan that walks those pairs
// is quadratic. Values are ranked by falling degree, so hubs come first.

import type { Workspace } from '../runtime/workspace.js';
import { type Level, offsetsOf } from './trie.js';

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
