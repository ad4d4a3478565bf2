import * as record from '../../generated/records.js';
import { FIRST_MEMO_SLOTS } from '../../kernel/protocol.js';
import { type Branch, stepsUnder } from '../../plan/plan.js';
import type { Scope } from './scope.js';

const SLOT_HEADER_BYTES = 16;

const isHashed = ({ passing }: Branch): boolean => passing === 'hash';

/**
 * Sets up the kernel's `Memo` for the given bound variables. It is emptied whenever the loop at
 * address `within` moves on.
 */
export function createMemo(
  scope: Scope,
  key: number[],
  within: number,
  mayForget: boolean,
): number {
  const { arena, pass } = scope;
  const isDirect = key.length === 1;
  const slotBytes = SLOT_HEADER_BYTES + (isDirect ? 0 : 8 * Math.ceil(key.length / 2));
  // A hash table doubles into the room behind it and stays a quarter empty.
  const mostNeeded = (6 * pass.domain ** key.length + FIRST_MEMO_SLOTS) * slotBytes;
  const caches = stepsUnder(pass.root).flatMap(({ branches }) => branches.filter(isHashed));
  const share = Math.floor(pass.tuning.memoBytes / (mayForget ? Math.max(1, caches.length) : 1));
  const budget = Math.max(share, FIRST_MEMO_SLOTS * slotBytes);
  const room = isDirect ? pass.domain * slotBytes : Math.min(budget, mostNeeded);
  const slots = isDirect ? arena.allocateZeroed(room) : arena.allocate(room);
  return arena.allocateCells(
    record.Memo({
      scope: within,
      variables: scope.cellsOf(key),
      width: key.length,
      slotBytes,
      room: slots,
      roomEnd: slots + room,
      mayForget: Number(mayForget),
      key: arena.allocate(4 * key.length),
    }),
  );
}
