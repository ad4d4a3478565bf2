import * as record from '../../generated/records.js';
import { FIRST_MEMO_SLOTS } from '../../kernel/protocol.js';
import type { Variable } from '../../nest/sets.js';
import type { Lane } from './lane.js';

const SLOT_HEADER_BYTES = 16;

/**
 * Sets up the kernel's `Memo`, which is emptied whenever its scope's loop moves on. A cache forgets
 * when it has filled its `share` of the room. Without one, it is a set of seen tuples, and may not.
 */
export function createMemo(
  lane: Lane,
  { key, scope }: { key: Variable[]; scope: Variable },
  share?: number,
): number {
  const { arena, links } = lane;
  const isDirect = key.length === 1;
  const slotBytes = SLOT_HEADER_BYTES + (isDirect ? 0 : 8 * Math.ceil(key.length / 2));
  // A hash table doubles into the room behind it and stays a quarter empty.
  const mostNeeded = (6 * links.domain ** key.length + FIRST_MEMO_SLOTS) * slotBytes;
  const allowed = Math.floor(links.tuning.memoBytes * (share ?? 1));
  const budget = Math.max(allowed, FIRST_MEMO_SLOTS * slotBytes);
  const room = isDirect ? links.domain * slotBytes : Math.min(budget, mostNeeded);
  const slots = isDirect ? arena.allocateZeroed(room) : arena.allocate(room);
  return arena.allocateCells(
    record.Memo({
      scope: lane.loopOf(scope).address,
      variables: lane.cellsOf(key),
      width: key.length,
      slotBytes,
      room: slots,
      roomEnd: slots + room,
      mayForget: Number(share !== undefined),
      key: arena.allocate(4 * key.length),
    }),
  );
}
