// Turns the steps of a plan into code for the join machine: nested loops over registers.

import type { Instruction } from '../../generated/instructions.js';
import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import type { Step } from '../../plan/plan.js';
import type { CliqueGoal } from './cliques.js';
import type { Code, Label } from './program.js';
import { reachedValues } from './scatter.js';
import type { Frame, Scope, SetRegister } from './scope.js';
import { SetAssembler } from './sets.js';
import { OpenUniverse } from './universe.js';
import { VectorAssembler } from './vectors.js';

/** Code, and the register in which it leaves a count. */
export type Counted = [code: Code, number: number];

export class Assembler {
  /** The register of the outermost loop, or 0 if the plan needs none. */
  rootLoop = 0;
  /** What the clique counter is to note, if the whole plan is a clique. */
  cliqueGoal: CliqueGoal | undefined;
  /** The first step of the plan that is being assembled. */
  root: Step;
  readonly sets: SetAssembler;
  readonly vectors: VectorAssembler;
  /** A register that holds 1. */
  readonly one: number;
  /** Set while that step's loop is one that several plans share. It then has one value at most. */
  private shared: { frame: Frame; range?: [number, number] } | undefined;
  private readonly metered: Step[] = [];

  constructor(readonly scope: Scope) {
    this.root = scope.pass.root;
    this.sets = new SetAssembler(scope);
    this.vectors = new VectorAssembler(scope, this.sets);
    this.one = scope.registers.create(record.Count({ value: 1n }));
  }

  /** Whether a step's values are shared out among the tasks of a hub. */
  isSplit(step: Step): boolean {
    return Boolean(step.isSplit) && this.scope.frames.length === 2;
  }

  /** Assembles one of several plans within the open loop over their roots. */
  inSharedLoop(root: Step, range: [number, number] | undefined, assemble: () => Code): Code {
    const frame = this.scope.frames[1];
    [this.root, this.shared, frame.values] = [root, { frame, range }, root];
    return assemble();
  }

  /** Finds a step's values, and uses them unless they are too few. */
  withValues(step: Step, use: (set: SetRegister) => Code): Code {
    const { registers, pass } = this.scope;
    return this.metering(step, () => {
      let [code, set] = step.isReached ? reachedValues(this, step) : this.listed(step);
      const skip = Symbol();
      const narrow = (by: (sets: { set: number; source: number }) => Instruction): void => {
        const address = registers.create();
        code.push(by({ set: address, source: set.address }));
        set = { ...set, address };
      };
      if (step === this.root && this.shared) {
        const { range } = this.shared;
        if (range) {
          const [from, to] = range.map((value) => registers.create(record.Cell({ value })));
          narrow((sets) => op.Above({ ...sets, bound: from, offset: 0 }));
          narrow((sets) => op.Below({ ...sets, bound: to, offset: 0 }));
        }
        // A plan that cannot share out a hub leaves it to one of the hub's tasks.
        if (!step.branches.some((branch) => branch.step.isSplit)) narrow(op.TaskPart);
      }
      code.push(op.JumpIfFewer({ set: set.address, than: step.atLeast ?? 1, target: skip }));
      if (step === pass.root) narrow(op.TaskRoots);
      else if (this.isSplit(step)) narrow(op.TaskPart);
      if (pass.metersOf) {
        const size = registers.create();
        code.push(op.Size({ size, set: set.address }), ...this.tally(step, size));
      }
      return [...code, ...use(set), skip];
    });
  }

  /**
   * Loops over a step's values, within its universe, and leaves out those whose cell in the vector
   * is 0. The body gets that cell, or `one` without a vector, and the next round's label.
   */
  loop(
    step: Step,
    set: SetRegister,
    vector: number,
    body: (weight: number, next: Label) => Code,
  ): Code {
    const { scope } = this;
    const [start, next] = [Symbol(), Symbol()];
    if (step === this.root && this.shared) {
      const skipZero: Code = vector ? [op.JumpIfZero({ count: vector, target: next })] : [];
      return [
        ...skipZero,
        ...this.inUniverse(step, next, () => body(vector || this.one, next)),
        next,
      ];
    }
    const { loop, prelude } = scope.open(step);
    if (step === scope.pass.root) this.rootLoop = loop;
    const weight = vector ? scope.registers.create() : this.one;
    const skipZero: Code = vector ? [op.Weight({ weight, vector, loop, target: next })] : [];
    const code = this.inUniverse(step, next, () => body(weight, next));
    scope.close();
    return [
      op.Open({ loop, set: set.address, target: next }),
      start,
      ...skipZero,
      { block: prelude },
      ...code,
      next,
      op.Next({ loop, target: start }),
    ];
  }

  times(left: number, right: number): Counted {
    if (left === this.one || right === this.one) return [[], left === this.one ? right : left];
    const product = this.scope.registers.create();
    return [[op.Multiply({ product, left, right })], product];
  }

  /** Charges the work of some code to a step, if the pass has meters. */
  metering(step: Step, assemble: () => Code): Code {
    if (!this.scope.pass.metersOf) return assemble();
    this.metered.push(step);
    const code = [...this.resumeMeter(), ...assemble()];
    this.metered.pop();
    return [...code, ...this.resumeMeter()];
  }

  resumeMeter(): Code {
    const [step, { metersOf }] = [this.metered.at(-1), this.scope.pass];
    return step && metersOf ? [op.Meter({ work: metersOf(step).work })] : [];
  }

  /** Adds a number to a step's bindings, if the pass has meters. */
  tally(step: Step, bindings: number): Code {
    const { metersOf } = this.scope.pass;
    return metersOf ? [op.Add({ total: metersOf(step).bindings, term: bindings })] : [];
  }

  private listed(step: Step): [Code, SetRegister] {
    const { sets } = this;
    const set =
      step === this.root && this.shared ? sets.lists.singleton(step.variable) : sets.list(step);
    return [set.fill(), set];
  }

  /** Assembles the body within the step's universe: once for bits and once for lists, if both occur. */
  private inUniverse({ universe: plan }: Step, next: Label, body: () => Code): Code {
    const { scope } = this;
    if (!plan || scope.universeOf(plan.members)?.bits) return body();
    const members = this.sets.list(plan.members);
    const within = (capacity: number, hasBits: boolean): Code => {
      if (!hasBits) this.sets.lists.allowMarks([members], Infinity);
      const universe = new OpenUniverse(scope, plan, { ...members, capacity }, hasBits);
      scope.universes.push(universe);
      const code = body();
      scope.universes.pop();
      return [...universe.setUp, ...code];
    };
    const code: Code = [
      ...members.fill(),
      op.JumpIfFewer({ set: members.address, than: plan.atLeast, target: next }),
    ];
    const largest = plan.isAlwaysBits ? Infinity : scope.pass.largestForBits;
    if (members.capacity <= largest) return [...code, ...within(members.capacity, true)];
    const small = Symbol();
    code.push(op.JumpIfFewer({ set: members.address, than: largest + 1, target: small }));
    return [
      ...code,
      ...within(members.capacity, false),
      op.Jump({ target: next }),
      small,
      ...within(largest, true),
    ];
  }
}
