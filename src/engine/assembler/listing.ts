// Nests the loops of all answers under some steps, so that each answer is reached once.

import * as op from '../../generated/instructions.js';
import { type Branch, hasOutput, type Step } from '../../plan/plan.js';
import { forEachWeight, weigh } from './counts.js';
import type { Assembler } from './loops.js';
import { createMemo } from './memos.js';
import type { Code, Label } from './program.js';

/** The part of a listing whose hidden variables could make it find an answer twice. */
interface Projection {
  loop: number;
  /** The variables bound in it that still tell one partial answer from another. */
  live: Step[];
}

/** The branch that is listed next needs no check, unless one can be remembered. */
function isCheckedFirst({ branches }: Step): (branch: Branch) => boolean {
  const next = branches.find((branch) => hasOutput(branch.step));
  return (branch) =>
    branch !== next || (branch.passing !== 'nested' && branch.step.branches.length > 0);
}

/** Loops over the values that leave no branch empty, as far as that is worth checking first. */
function forEachPossible(
  assembler: Assembler,
  step: Step,
  body: (answering: Branch[], next: Label) => Code,
): Code {
  const answering = step.branches.filter((branch) => hasOutput(branch.step));
  const checked = step.branches.filter(isCheckedFirst(step));
  return weigh(assembler, step, { branches: checked, exists: true }, (weighed) =>
    forEachWeight(assembler, weighed, (_, next) => body(answering, next)),
  );
}

/** As `enumerate`, but goes on only once from each distinct binding of what is still live. */
function enumerateOnce(
  assembler: Assembler,
  [first, ...later]: Pick<Branch, 'step' | 'key'>[],
  projection: Projection,
  then: () => Code,
): Code {
  if (!first) return then();
  const { scope } = assembler;
  return forEachPossible(assembler, first.step, (below, next) => {
    const rest = [...below, ...later];
    const bound = [...projection.live, first.step];
    const live = bound.filter(
      ({ variable, isOutput }) => isOutput || rest.some(({ key }) => key.includes(variable)),
    );
    const code = (): Code => enumerateOnce(assembler, rest, { ...projection, live }, then);
    if (live.length === bound.length) return code();
    const variables = live.map(({ variable }) => variable);
    const seen = createMemo(scope, variables, projection.loop, false);
    return [op.Recall({ count: scope.registers.create(), memo: seen, target: next }), ...code()];
  });
}

/** Runs `then` for each answer. */
export function enumerate(assembler: Assembler, [step, ...later]: Step[], then: () => Code): Code {
  if (!step) return then();
  const proceed = (): Code => enumerate(assembler, later, then);
  if (step.isOutput) {
    return forEachPossible(assembler, step, (below) =>
      enumerate(
        assembler,
        below.map((branch) => branch.step),
        proceed,
      ),
    );
  }
  const loop = assembler.scope.createLoop();
  const code = enumerateOnce(assembler, [{ step, key: [] }], { loop, live: [] }, proceed);
  return [op.Renew({ loop }), ...code];
}
