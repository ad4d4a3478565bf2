import { FIRST_MEMO_SLOTS } from '../../kernel/protocol.js';
import { type Branch, stepsUnder } from '../../plan/plan.js';
import type { Scope } from './scope.js';

const MEMO_BYTES = 80;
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
  const memo = arena.allocateZeroed(MEMO_BYTES);
  const fields = [within, scope.cellsOf(key), key.length, slotBytes, slots, slots + room];
  fields.push(Number(mayForget), arena.allocate(4 * key.length));
  arena.heap.cells(memo, fields.length).set(fields);
  return memo;
}
