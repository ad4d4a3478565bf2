// The count of a step: the sum, over its values, of the product of its weights and branches.

import * as op from '../../generated/instructions.js';
import { type Branch, hasOutput, type Step } from '../../plan/plan.js';
import { sumInBits } from './bit-levels.js';
import { countCliques } from './cliques.js';
import { factorFor } from './factors.js';
import { enumerate } from './listing.js';
import type { Assembler, Counted } from './loops.js';
import { createMemo } from './memos.js';
import type { Code, Label } from './program.js';
import type { SetRegister } from './scope.js';

/** A step's values, with the product of those factors that need no loop. */
export interface Weighed {
  step: Step;
  set: SetRegister;
  /** 0 if every value weighs 1. */
  vector: number;
  /** The branches that are still to be multiplied in, value by value. */
  looped: Branch[];
  exists: boolean;
}

/** Finds a step's values, and multiplies its weights and as many of the branches as need no loop. */
export function weigh(
  assembler: Assembler,
  step: Step,
  { branches = step.branches, exists = false },
  use: (weighed: Weighed) => Code,
): Code {
  return assembler.withValues(step, (set) => {
    const factors = assembler.vectors.fromWeights(step);
    const looped: Branch[] = [];
    for (const branch of branches) {
      const factor = factorFor(assembler, branch, step, exists || !hasOutput(branch.step));
      if (factor) factors.push(factor);
      else looped.push(branch);
    }
    const [code, vector] = assembler.vectors.product(factors, set);
    return [...code, ...use({ step, set, vector, looped, exists })];
  });
}

/** Loops over the values whose whole weight is not 0. The body gets it, and the next round's label. */
export function forEachWeight(
  assembler: Assembler,
  { step, set, vector, looped, exists }: Weighed,
  body: (weight: number, next: Label) => Code,
): Code {
  // Cheap factors first, since a 0 spares the others.
  const effort = (branch: Branch): number => branch.step.branches.length;
  const branches = looped.toSorted((left, right) => effort(left) - effort(right));
  return assembler.loop(step, set, vector, (weight, next) => {
    const code: Code = [];
    let product = weight;
    for (const branch of branches) {
      const isChecked = exists || !hasOutput(branch.step);
      const [counting, factor] = countBranch(assembler, branch, isChecked);
      code.push(...counting, op.JumpIfZero({ count: factor, target: next }));
      for (let time = 0; time < branch.power && !isChecked; time++) {
        const [multiplication, result] = assembler.times(product, factor);
        code.push(...multiplication);
        product = result;
      }
    }
    return [...code, ...body(product, next)];
  });
}

/** Adds the weights of all values to a number. No branch is left to loop over. */
export function sumOf({ scope }: Assembler, { set, vector }: Weighed, total: number): Code {
  if (vector) return [op.Add({ total, term: vector })];
  const size = scope.registers.create();
  return [op.Size({ size, set: set.address }), op.Add({ total, term: size })];
}

/** The number of answers under a step; or with `exists`, 1 if there is any. */
export function count(assembler: Assembler, step: Step, exists = false): Counted {
  const done = Symbol();
  const stopAtAny = (number: number): Code =>
    exists ? [op.JumpIfAny({ count: number, target: done })] : [];
  const direct = countDirectly(assembler, step, exists);
  if (direct) return [[...direct[0], ...stopAtAny(direct[1]), done], direct[1]];
  const total = assembler.scope.registers.create();
  const addUp = (term: number): Code => [op.Add({ total, term }), ...stopAtAny(total)];
  const code = exists
    ? weigh(assembler, step, { exists }, (weighed) => forEachWeight(assembler, weighed, addUp))
    : addCount(assembler, step, total);
  return [
    [op.Assign({ count: total, constant: 0 }), ...code, done, ...assembler.resumeMeter()],
    total,
  ];
}

/** Adds a step's count to a number. Loops with nothing to multiply all add to the same one. */
export function addCount(assembler: Assembler, step: Step, total: number): Code {
  const addUp = (term: number): Code => [op.Add({ total, term })];
  if (!step.isOutput && hasOutput(step))
    return enumerate(assembler, [step], () => addUp(assembler.one));
  const direct = countDirectly(assembler, step, false);
  if (direct) return [...direct[0], ...addUp(direct[1])];
  return weigh(assembler, step, {}, (weighed) => {
    const [branch, ...others] = weighed.looped;
    if (!branch) return sumOf(assembler, weighed, total);
    const isAlone = others.length === 0 && !weighed.vector && step.branches.length === 1;
    const isPlain = branch.passing === 'nested' && branch.power === 1 && hasOutput(branch.step);
    return isAlone && isPlain
      ? assembler.loop(step, weighed.set, 0, () => addCount(assembler, branch.step, total))
      : forEachWeight(assembler, weighed, addUp);
  });
}

/** Counts a step's last one or two levels without a list of its values, where its shape allows that. */
function countDirectly(assembler: Assembler, step: Step, exists: boolean): Counted | undefined {
  const { scope, sets } = assembler;
  if (step === assembler.root || step.weights.length > 0) return undefined;
  if (step.branches.length > 0) return exists ? undefined : sumInBits(assembler, step);
  let total = scope.registers.create();
  const code = assembler.metering(step, () => {
    if (step.twins?.linkedBy) {
      const cliques = countCliques(assembler, step, assembler.cliqueGoal);
      total = cliques.total;
      return [...cliques.code, ...assembler.tally(step, total)];
    }
    const raising: Code = step.twins
      ? [op.Falling({ product: total, base: total, length: step.twins.count, less: 0 })]
      : [];
    return [...sets.size(step, total), ...assembler.tally(step, total), ...raising];
  });
  return [code, total];
}

function countBranch(
  assembler: Assembler,
  { step, key, passing }: Branch,
  exists: boolean,
): Counted {
  const { scope, root } = assembler;
  const [code, number] = count(assembler, step, exists);
  const known = Symbol();
  if (passing === 'nested') {
    const isBesideSplit = root.branches.some((other) => other.step.isSplit) && !step.isSplit;
    if (scope.frames.length > 2 || !isBesideSplit) return [code, number];
    return [
      [
        op.Once({ stamp: scope.registers.create(), loop: assembler.rootLoop, target: known }),
        ...code,
        known,
      ],
      number,
    ];
  }
  // Once the outermost loops move on, their old values never come back.
  const outermost = key.findIndex(
    (variable, depth) => scope.frames[depth + 1].values?.variable !== variable,
  );
  const kept = passing === 'memo' || outermost < 0 ? key.length - 1 : outermost;
  const memo = createMemo(scope, key.slice(kept), scope.frameOf(key[kept - 1]).loop, true);
  return [
    [
      op.Recall({ count: number, memo, target: known }),
      ...code,
      op.Remember({ memo, count: number }),
      known,
    ],
    number,
  ];
}
