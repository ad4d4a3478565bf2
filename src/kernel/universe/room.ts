// In a very large graph, a universe's relations get less room than their worst case would take.

import { Level, SortedSet } from '../join/set';
import { spend } from '../join/work';

@unmanaged
export class Room {
  /** The rows that are cut down. */
  level: Level;
  bytes: u32;
  /** For a fringe of bits, the most rows that any has. For lists, 0. */
  mostRows: u32;
}

/** Whether the room would do even if no two of the members' rows had a value in common. */
export function hasRoom(room: Room, members: SortedSet): bool {
  let values: u64 = 0;
  for (let at = members.start; at < members.end; at += 4)
    values += room.level.rowSize(load<u32>(at));
  spend(members.size);
  if (!room.mostRows) return values << 2 <= u64(room.bytes);
  const rowBytes = u64(((members.size + 63) >> 6) << 3);
  return (min(values, u64(room.mostRows)) + 1) * rowBytes <= u64(room.bytes);
}
