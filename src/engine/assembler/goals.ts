// What a pass over the data does with the bindings of its plan.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import { type Step, spineOf } from '../../plan/plan.js';
import type { Arena } from '../../runtime/arena.js';
import type { CliqueGoal } from './cliques.js';
import { addCount, count, forEachWeight, weigh } from './counts.js';
import { CreditAssembler, type CreditGoal } from './credits.js';
import { enumerate } from './listing.js';
import { Assembler, type Counted } from './loops.js';
import { type Code, link } from './program.js';
import { type Pass, Scope } from './scope.js';

/** One of several plans in a pass. A total is added to a cell that all threads share. */
export interface Member {
  root: Step;
  range?: [from: number, to: number];
  goal: CreditGoal | { kind: 'total'; cell: number };
}

export type Goal =
  | { kind: 'count'; exists: boolean; cliques?: CliqueGoal }
  /** `others` are the roots of further parts, whose answers are multiplied in. */
  | { kind: 'list'; output: number[]; others: Step[] }
  /** Adds the count under each of the root's values to an array. */
  | { kind: 'tabulate'; exists: boolean; counts: number }
  | CreditGoal
  /** Runs several plans in one loop over their roots, so that they share what they build there. */
  | { kind: 'together'; members: Member[] }
  | { kind: 'sample'; seed: [number, number]; sums: number };

type GoalOf<Kind extends Goal['kind']> = Extract<Goal, { kind: Kind }>;

function list(assembler: Assembler, root: Step, { output, others }: GoalOf<'list'>): Code {
  const emit = (): Code => [
    op.Emit({ cells: assembler.scope.cellsOf(output), width: output.length }),
  ];
  return enumerate(assembler, [root, ...others], emit);
}

function tabulate(assembler: Assembler, root: Step, { exists, counts }: GoalOf<'tabulate'>): Code {
  const store = (weight: number): Code => [
    op.Store({ counts, at: assembler.scope.cellOf(root.variable), count: weight }),
  ];
  return weigh(assembler, root, { exists }, (each) => forEachWeight(assembler, each, store));
}

function credit(assembler: Assembler, root: Step, goal: CreditGoal): Code {
  const { coefficient: value } = goal;
  const outer =
    value === 1n ? assembler.one : assembler.scope.registers.create(record.Count({ value }));
  return new CreditAssembler(assembler, goal).credit(root, outer)[0];
}

function together(assembler: Assembler, root: Step, { members }: GoalOf<'together'>): Code {
  const { registers } = assembler.scope;
  const [before, after]: Code[] = [[], []];
  const codeOf = ({ root, goal }: Member): Code => {
    if (goal.kind === 'credit') return credit(assembler, root, goal);
    const total = registers.create();
    before.push(op.Assign({ count: total, constant: 0 }));
    after.push(op.Store({ counts: goal.cell, at: registers.create(), count: total }));
    return addCount(assembler, root, total);
  };
  const body = (): Code =>
    members.flatMap((each) => assembler.inSharedLoop(each.root, each.range, () => codeOf(each)));
  const loop = assembler.withValues(root, (set) => assembler.loop(root, set, 0, body));
  return [...before, ...loop, ...after];
}

/** Binds one random value for each variable but the last, walk after walk. */
function sample(assembler: Assembler, root: Step, { seed, sums }: GoalOf<'sample'>): Code {
  const { scope } = assembler;
  const sampler = scope.arena.allocateCells(
    record.Sampler({ seed: BigInt(seed[0] >>> 0) | (BigInt(seed[1] >>> 0) << 32n), sums }),
  );
  const walk = ([step, ...later]: Step[]): Code =>
    assembler.withValues(step, (set) => {
      // The root's share of a set may be empty, although the set is not.
      const stuck = Symbol();
      if (later.length === 0)
        return [
          op.JumpIfFewer({ set: set.address, than: 1, target: stuck }),
          op.Arrive({ sampler, set: set.address }),
          stuck,
        ];
      const { loop, prelude } = scope.open(step);
      const rest = walk(later);
      scope.close();
      return [
        op.JumpIfFewer({ set: set.address, than: 1, target: stuck }),
        op.Pick({ sampler, loop, set: set.address }),
        { block: prelude },
        ...rest,
        stuck,
      ];
    });
  const [again, done] = [Symbol(), Symbol()];
  const steps = spineOf(root).map((step) => (step.isSplit ? { ...step, isSplit: false } : step));
  return [
    again,
    op.Walk({ sampler, target: done }),
    ...walk(steps),
    op.Jump({ target: again }),
    done,
  ];
}

function codeFor(assembler: Assembler, root: Step, goal: Goal): Counted {
  switch (goal.kind) {
    case 'count':
      assembler.cliqueGoal = goal.cliques;
      return count(assembler, root, goal.exists);
    case 'list':
      return [list(assembler, root, goal), assembler.one];
    case 'tabulate':
      return [tabulate(assembler, root, goal), assembler.one];
    case 'credit':
      return [credit(assembler, root, goal), assembler.one];
    case 'together':
      return [together(assembler, root, goal), assembler.one];
    case 'sample':
      return [sample(assembler, root, goal), assembler.one];
  }
}

/** Sets up one thread's join machine, and returns its address for `startTask`. */
export function assemble(arena: Arena, pass: Pass, goal: Goal): number {
  const { root, tuning, modulus } = pass;
  const scope = new Scope(arena, pass);
  const assembler = new Assembler(scope);
  const [body, result] = codeFor(assembler, root, goal);
  const code = link(arena, [...scope.frames[0].prelude, ...body, op.Halt({ result })]);
  const outputBytes = goal.kind === 'list' ? 4 * goal.output.length * tuning.rowsPerBatch : 0;
  const output = arena.allocate(outputBytes);
  return arena.allocateCells(
    record.Machine({
      code,
      output,
      outputLimit: output + outputBytes,
      skewRatio: tuning.skewRatio,
      spareRow: scope.registers.create(),
      modulus,
      meter: scope.registers.create(),
      rootLoop: assembler.rootLoop,
    }),
  );
}
