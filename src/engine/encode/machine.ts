// Encodes a nest for one thread's join machine. That decides nothing: each line has its one code.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import type { Nest } from '../../nest/nest.js';
import { OUTSIDE } from '../../nest/sets.js';
import { transform } from '../../nest/transform.js';
import type { Arena } from '../../runtime/arena.js';
import { SHORTCUTS, uses } from '../../runtime/special-cases.js';
import { link } from './code.js';
import { Lane, type Links } from './lane.js';
import { Encoder } from './statements.js';

function hashTablesIn(nest: Nest): number {
  let tables = 0;
  transform(nest, {
    count(count) {
      if (count.kind === 'cached' && count.key.length > 1) tables++;
      return count;
    },
  });
  return tables;
}

/** Returns the machine's address, for `startTask`. A listing emits rows of `width` cells. */
export function encode(nest: Nest, arena: Arena, links: Links, width: number): number {
  const { tuning, modulus } = links;
  const lane = new Lane(arena, links);
  const encoder = new Encoder(lane, () => 1 / hashTablesIn(nest));
  const { code, address: result } = encoder.sum(nest);
  const { prelude } = lane.loopOf(OUTSIDE);
  const outputBytes = 4 * width * tuning.rowsPerBatch;
  const output = arena.allocate(outputBytes);
  return arena.allocateCells(
    record.Machine({
      code: link(arena, [prelude, encoder.before, code, encoder.after, op.Halt({ result })]),
      output,
      outputLimit: output + outputBytes,
      skewRatio: tuning.skewRatio,
      without: SHORTCUTS.reduce((bits, name, at) => bits | (Number(!uses(tuning, name)) << at), 0),
      spareRow: lane.registers.create(),
      modulus,
      meter: lane.registers.create(),
      rootLoop: encoder.rootLoop,
    }),
  );
}
