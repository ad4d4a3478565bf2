// A universe too large for bits is sparse. Its relations stay sorted lists of the values
// themselves, so every instruction that reads a trie can read them too.

import { intersect } from '../join/intersect';
import { Level, SortedSet } from '../join/set';
import { spend } from '../join/work';
import { put } from '../memory';

/** Cuts each member's row down to the members. Other rows are stale. `row` is a spare register. */
export function restrictRows(
  restricted: Level,
  set: SortedSet,
  level: Level,
  row: SortedSet,
): void {
  let position: u32 = 0;
  spend(set.size);
  for (let at = set.start; at < set.end; at += 4) {
    const member = load<u32>(at);
    row.assignRow(level, member);
    put(restricted.offsets, member, position);
    position += intersect(set, row, restricted.values + (position << 2));
    put(restricted.ends, member, position);
  }
}
