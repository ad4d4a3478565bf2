// A memo maps the values of some variables to a count. It serves as a cache between bags, and as
// the set of tuples that a projection has seen.
//
// A slot is a generation, a count and the key. Slots of another generation are free, so emptying
// a memo takes no time. With one variable the value is the slot. With more, the slots form a hash
// table that starts small and doubles into the room behind it, so little memory is touched.

import { firstDifference } from '../build/sort';
import { get, put } from '../memory';
import { FIRST_MEMO_SLOTS } from '../protocol';

const COUNT: usize = 8;
const KEY: usize = 16;

@unmanaged
export class Memo {
  /** The address of a counter. The memo is emptied whenever that changes. */
  scope: usize;
  /** Lists the addresses of the key's variables. */
  variables: usize;
  width: u32;
  slotBytes: u32;
  room: usize;
  roomEnd: usize;
  /** A cache starts over when it is full. A set of seen tuples cannot. */
  mayForget: u32;
  /** Holds the key being looked up. */
  key: usize;

  slots: usize;
  mask: u32;
  entries: u32;
  scopeSeen: u64;
  generation: u64;
  claimed: usize;
  clearedEnd: usize;
}

export const enum Lookup {
  Found,
  Claimed,
  Full,
}

function forget(memo: Memo): void {
  memo.generation++;
  memo.entries = 0;
}

/** The room of a hash table comes uncleared, since most of it is never needed. */
function clear(memo: Memo): void {
  const end = memo.slots + (memo.mask + 1) * memo.slotBytes;
  if (end <= memo.clearedEnd) return;
  memory.fill(memo.slots, 0, end - memo.slots);
  memo.clearedEnd = end;
}

/** The slot that holds the key, or the free one where it belongs. */
function slotOf(memo: Memo, key: usize): usize {
  let hash: u64 = 0;
  for (let index: u32 = 0; index < memo.width; index++) {
    hash = (hash + get(key, index)) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 32;
  }
  let position = u32(hash);
  while (true) {
    const slot = memo.slots + (position++ & memo.mask) * memo.slotBytes;
    if (load<u64>(slot) !== memo.generation) return slot;
    if (firstDifference(slot + KEY, key, memo.width) === memo.width) return slot;
  }
}

function grow(memo: Memo): bool {
  const start = memo.slots;
  const bytes = (memo.mask + 1) * memo.slotBytes;
  if (u32(memo.roomEnd - start) / 3 < bytes) return false;
  memo.slots += bytes;
  memo.mask = 2 * memo.mask + 1;
  clear(memo);
  for (let slot = start; slot < start + bytes; slot += memo.slotBytes) {
    if (load<u64>(slot) !== memo.generation) continue;
    memory.copy(slotOf(memo, slot + KEY), slot, memo.slotBytes);
  }
  return true;
}

/** Looks up the variables' present values, and leaves their slot in `claimed`. */
export function recall(memo: Memo): Lookup {
  if (load<u64>(memo.scope) !== memo.scopeSeen) {
    memo.scopeSeen = load<u64>(memo.scope);
    memo.slots = memo.room;
    memo.mask = FIRST_MEMO_SLOTS - 1;
    if (memo.width !== 1) clear(memo);
    forget(memo);
  }
  if (memo.width === 1) {
    memo.claimed = memo.slots + load<u32>(get(memo.variables, 0)) * memo.slotBytes;
    if (load<u64>(memo.claimed) === memo.generation) return Lookup.Found;
  } else {
    const lookup = recallHashed(memo);
    if (lookup !== Lookup.Claimed) return lookup;
  }
  store<u64>(memo.claimed, memo.generation);
  return Lookup.Claimed;
}

function recallHashed(memo: Memo): Lookup {
  if (memo.entries >= memo.mask - (memo.mask >> 2) && !grow(memo)) {
    if (!memo.mayForget) return Lookup.Full;
    forget(memo);
  }
  const width = memo.width;
  for (let index: u32 = 0; index < width; index++) {
    put(memo.key, index, load<u32>(get(memo.variables, index)));
  }
  const slot = slotOf(memo, memo.key);
  memo.claimed = slot;
  if (load<u64>(slot) === memo.generation) return Lookup.Found;
  for (let index: u32 = 0; index < width; index++) put(slot + KEY, index, get(memo.key, index));
  memo.entries++;
  return Lookup.Claimed;
}

export function claimedCount(memo: Memo): usize {
  return memo.claimed + COUNT;
}
