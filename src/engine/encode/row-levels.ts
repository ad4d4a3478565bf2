import * as record from '../../generated/records.js';
import { GATHERED_BYTES, SHORT_ROW_BYTES } from '../../kernel/protocol.js';
import type { RowLevels } from '../../nest/rewrites/row-levels.js';
import type { Lane } from './lane.js';
import type { Sets } from './sets.js';

/** Returns the address of the kernel's `RowLevels`. */
export function rowLevelsRecord(
  { arena, registers, links }: Lane,
  sets: Sets,
  { inner, count }: RowLevels,
): number {
  const { domain, pool } = links;
  const { address: level, longestRow } = links.trieOf(count.rows.access).levels[1];
  return arena.allocateCells(
    record.RowLevels({
      level,
      flags: arena.allocateZeroed(domain),
      gathered: pool.take(GATHERED_BYTES + SHORT_ROW_BYTES * longestRow),
      others: pool.take(4 * longestRow),
      vector: registers.create(record.Vector({ cells: pool.take(8 * longestRow) })),
      nodes: registers.create(),
      set: sets.of(count.set).address,
      bindings: links.metersOf?.(inner).bindings ?? registers.create(),
    }),
  );
}
