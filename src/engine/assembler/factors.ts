// Picks the branches that need no loop: one instruction finds their counts for all values at once.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import { type Branch, hasOutput, type Step } from '../../plan/plan.js';
import { isByIdOrder } from '../../query/query.js';
import { EDGES } from '../../relation/edge-relation.js';
import type { Assembler, Counted } from './loops.js';
import type { Code } from './program.js';
import { scatter, scatterTable } from './scatter.js';
import type { Factor } from './vectors.js';

/** Whether a step's values are just the set that its sources and conditions describe. */
function isPlain({ isOutput, isSplit, fringe, isReached, twins }: Step): boolean {
  return isOutput && !isSplit && !fringe && !isReached && !twins?.linkedBy;
}

function arrayOf(assembler: Assembler, branch: Branch, exists: boolean): [Code, counts: number] {
  if (branch.passing === 'table') return [[], assembler.scope.pass.tableOf(branch, exists)];
  return [scatter(assembler, branch), scatterTable(assembler.scope, branch).counts];
}

/** Counts a step that hangs by one row, or sums its weights or its one array along that row. */
function lastStepFor(assembler: Assembler, step: Step, above: Step): Factor['fill'] | undefined {
  const { vectors, scope } = assembler;
  const { weights, branches } = step;
  const factors = weights.length + branches.length;
  const isShallow = branches.length === 0 || factors === 1;
  const hanging = isShallow && isPlain(step) ? vectors.hanging(step, above) : undefined;
  if (!hanging || factors === 0) return hanging && vectors.counted(hanging);
  if (!hanging.isBare) return undefined;
  const [branch] = branches;
  if (!branch) {
    const byEdge = weights.filter(({ table }) => table.unit === 'edge');
    if (factors === 1 && byEdge.length === 0)
      return vectors.summed(hanging, scope.pass.weightOf(weights[0]));
    const isAlongEdges = !hanging.universe && hanging.row.relation === EDGES;
    const fits = byEdge.every(
      ({ variables }) => isAlongEdges && variables.includes(above.variable),
    );
    return fits ? vectors.weighed(hanging, weights, above.variable) : undefined;
  }
  const isArray =
    branch.passing === 'table' || (branch.passing === 'scatter' && !branch.step.twins);
  if (!isArray || branch.power > 1 || branch.key.includes(above.variable)) return undefined;
  return (vector, set) => {
    const [code, counts] = arrayOf(assembler, branch, !hasOutput(branch.step));
    return [...code, ...vectors.summed(hanging, counts)(vector, set)];
  };
}

/** A branch as a factor for all of a step's values at once, if its shape allows that. */
export function factorFor(
  assembler: Assembler,
  branch: Branch,
  above: Step,
  exists: boolean,
): Factor | undefined {
  const { step, passing } = branch;
  const power = exists ? 1 : branch.power;
  if (passing === 'table' || passing === 'scatter') {
    const fill: Factor['fill'] = (vector, set) => {
      const isCurrent = above.isReached && branch === above.branches[0];
      const [code, counts] = isCurrent
        ? [[], scatterTable(assembler.scope, branch).counts]
        : arrayOf(assembler, branch, exists);
      return [...code, ...assembler.vectors.fromArray(counts)(vector, set)];
    };
    return { fill, power, falling: passing === 'scatter' ? step.twins?.count : 1 };
  }
  const last = passing === 'nested' && !exists ? lastStepFor(assembler, step, above) : undefined;
  if (!last) return undefined;
  const fill: Factor['fill'] = (vector, set) =>
    assembler.metering(step, () => [...last(vector, set), ...assembler.tally(step, vector)]);
  return { fill, power, falling: step.twins?.count };
}

/** Counts a step and the one last step under it, if both lie in the same universe of bits. */
export function sumInBits(assembler: Assembler, step: Step): Counted | undefined {
  const { scope, sets, vectors } = assembler;
  const [{ step: last, passing, power }, ...others] = step.branches;
  const universe = scope.universeOf(step);
  const fits =
    universe?.bits &&
    isPlain(step) &&
    !step.conditions.some(isByIdOrder) &&
    others.length + last.branches.length + last.weights.length === 0 &&
    passing === 'nested' &&
    isPlain(last) &&
    (power === 1 || !last.twins) &&
    // Its result is not the last step's bindings, which meters would show.
    !scope.pass.metersOf;
  const hanging = fits ? vectors.hanging(last, step) : undefined;
  if (!universe || hanging?.universe !== universe) return undefined;
  const [nodes, fixed] = [sets.bits(step, universe), sets.bits(hanging.fixed, universe)];
  const raising = last.twins ? { power: last.twins.count, step: 1 } : { power, step: 0 };
  const { relation, columns } = hanging.row;
  const isSymmetric = columns !== 'oriented' && scope.pass.isSymmetric(relation);
  const reached = isSymmetric ? scope.pass.pool.take(2 * universe.rowBytes) : 0;
  const [total, rows] = [
    scope.registers.create(),
    scope.registers.create(record.BitRows({ matrix: hanging.rows(), ...raising, reached })),
  ];
  return [
    [
      ...nodes.fill(),
      ...fixed.fill(),
      op.SumBitRows({ total, nodes: nodes.address, rows, bits: fixed.address }),
    ],
    total,
  ];
}
