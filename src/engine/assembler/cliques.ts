// Sets up the kernel's clique counter, for a last step whose twins are linked.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import type { Step, Twins } from '../../plan/plan.js';
import type { Assembler } from './loops.js';
import type { Code } from './program.js';
import type { OpenUniverse } from './universe.js';

const NODE_HEADER_BYTES = 16;
const PATH_ENTRY_BYTES = 32;

/** What the counter is to note beside the total. */
export type CliqueGoal =
  /** Its leaves, for the cliques from this size on. `create` makes the kernel's `Tallies`. */
  { kind: 'tally'; least: number; create(members: number): number } | { kind: 'vertex' | 'edge' };

export interface CountedCliques {
  code: Code;
  total: number;
  universe: OpenUniverse;
  /** If they are credited: the kernel's `Credits`, and a vector over the universe's members. */
  credits: number;
  vector: number;
}

export function countCliques(assembler: Assembler, step: Step, goal?: CliqueGoal): CountedCliques {
  const { scope, sets } = assembler;
  const { arena, registers, pass } = scope;
  const { count: most, linkedBy } = step.twins as Required<Twins>;
  const universe = scope.universeOf(step) as OpenUniverse;
  const { capacity } = universe.members;
  const { pivotFrom } = pass.tuning;
  const isCredited = goal !== undefined && goal.kind !== 'tally';
  const columns = most >= pivotFrom || isCredited ? [0, 1] : 'oriented';
  const matrix = universe.innerRows({ relation: linkedBy, columns, prefix: [] }).address;

  let [binomials, tallies, credits, vector] = [0, 0, 0, 0];
  if (goal?.kind === 'tally') tallies = goal.create(capacity);
  else {
    const cells = pass.pool.take(8 * (most + 1) * (capacity + 1));
    binomials = registers.create(record.Binomials({ cells, columns: most + 1 }));
  }
  if (isCredited) {
    const pairs = goal.kind === 'edge' ? arena.allocateZeroed(4 * capacity * capacity) : 0;
    const path = pass.pool.take(PATH_ENTRY_BYTES * (capacity + 2));
    vector = registers.create(record.Vector({ cells: pass.pool.take(8 * capacity) }));
    credits = registers.create(
      record.Credits({ matrix, binomials, vertices: vector, pairs, path }),
    );
  }
  const least = goal?.kind === 'tally' ? goal.least : most;
  const stack = pass.pool.take((most + 2) * (NODE_HEADER_BYTES + 2 * universe.rowBytes));
  const counter = arena.allocateCells(
    record.Counter({ source: matrix, least, most, pivotFrom, stack, binomials, tallies, credits }),
  );

  const [bits, total] = [sets.bits(step, universe), registers.create()];
  const isShared = assembler.isSplit(step);
  const code: Code = [
    ...bits.fill(),
    op.Cliques({ total, counter, bits: bits.address, isShared: Number(isShared) }),
  ];
  return { code, total, universe, credits, vector };
}
