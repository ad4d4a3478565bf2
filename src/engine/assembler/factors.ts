// Picks the branches that need no loop: one instruction finds their counts for all values at once.

import { type Branch, hasOutput, type Step } from '../../plan/plan.js';
import { EDGES } from '../../relation/edge-relation.js';
import { bitLevelsFor } from './bit-levels.js';
import type { Assembler } from './loops.js';
import type { Code } from './program.js';
import { scatter, scatterTable } from './scatter.js';
import { type Factor, isPlain } from './vectors.js';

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
  if (passing !== 'nested' || exists) return undefined;
  const last = lastStepFor(assembler, step, above) ?? bitLevelsFor(assembler, step, above);
  if (!last) return undefined;
  const fill: Factor['fill'] = (vector, set) =>
    assembler.metering(step, () => [...last(vector, set), ...assembler.tally(step, vector)]);
  return { fill, power, falling: step.twins?.count };
}
