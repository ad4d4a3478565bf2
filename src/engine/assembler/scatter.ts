// A scatter computes a branch for all values of the variable above at once, from the branch's side:
// each value of its first step sends its count to the values that it is joined to.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import { type Branch, branchSignature, type Step } from '../../plan/plan.js';
import { forEachWeight, type Weighed, weigh } from './counts.js';
import type { Assembler } from './loops.js';
import type { Code } from './program.js';
import type { Scope, SetRegister } from './scope.js';

interface ScatterTable {
  /** The kernel's `ScatterTable`. */
  address: number;
  counts: number;
  stamp: number;
}

/** Equal scatters under one loop fill one table. */
export function scatterTable(scope: Scope, branch: Branch): ScatterTable {
  const { arena, registers, pass } = scope;
  const { key, step } = branch;
  const nameOf = (variable: number): string =>
    variable === key.at(-1) ? 'last' : `${scope.depthOf(variable)}`;
  // Twins and powers apply to the counts as they are read.
  const signature = branchSignature(
    { ...branch, step: { ...step, twins: undefined }, power: 1 },
    nameOf,
  );
  return scope.shared(scope.frameOf(key.at(-2)), signature, () => {
    const counts = arena.allocateZeroed(8 * pass.domain);
    const touched = pass.pool.take(4 * pass.domain);
    return {
      address: registers.create(
        record.ScatterTable({ counts, touched, touchedEnd: touched, domain: pass.domain }),
      ),
      counts,
      stamp: registers.create(),
    };
  });
}

/** Code that makes the branch's table current. */
export function scatter(assembler: Assembler, branch: Branch): Code {
  const { scope, vectors } = assembler;
  // The table may have readers with fewer twins, so no number of senders is too small.
  const step = { ...branch.step, atLeast: 1 };
  const target = branch.target as Step;
  const { address, stamp } = scatterTable(scope, branch);
  const sendEach = (weight: number): Code =>
    weigh(assembler, target, {}, ({ set, vector }) => [
      op.Scatter({ table: address, set: set.address, count: weight, vector }),
    ]);
  const send = (weighed: Weighed): Code => {
    const isSimple = weighed.looped.length + target.weights.length === 0;
    const hanging = isSimple ? vectors.hanging(target, step) : undefined;
    if (!hanging?.isBare) return forEachWeight(assembler, weighed, sendEach);
    const [code, rows] = vectors.bareRows(hanging);
    return [
      ...code,
      op.ScatterRows({ table: address, nodes: weighed.set.address, rows, vector: weighed.vector }),
    ];
  };
  const current = Symbol();
  return [
    op.Once({ stamp, loop: scope.frameOf(branch.key.at(-2)).loop, target: current }),
    op.Wipe({ table: address }),
    ...weigh(assembler, step, {}, send),
    current,
  ];
}

/** The values that a step's first branch has sent a count to. */
export function reachedValues(assembler: Assembler, { branches }: Step): [Code, SetRegister] {
  const { scope } = assembler;
  const address = scope.registers.create();
  const frame = scope.frames[scope.frames.length - 1];
  const table = scatterTable(scope, branches[0]).address;
  return [
    [...scatter(assembler, branches[0]), op.Touched({ set: address, table })],
    { address, frame, capacity: scope.pass.domain, fill: () => [] },
  ];
}
