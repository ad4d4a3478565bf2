// Turns the steps of a plan into code for the join machine: nested loops over registers.

import { Op } from '../../kernel/protocol.js';
import { type Branch, branchSignature, hasOutput, type Step } from '../../plan/plan.js';
import { type CliqueGoal, countCliques } from './cliques.js';
import { enumerate } from './listing.js';
import { createMemo } from './memos.js';
import type { Code, Label } from './program.js';
import type { Scope, SetRegister } from './scope.js';
import { SetAssembler } from './sets.js';
import { OpenUniverse } from './universe.js';
import { type Factor, VectorAssembler } from './vectors.js';

/** Code, and the register in which it leaves a count. */
export type Counted = [code: Code, number: number];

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

export class Assembler {
  /** Stays 0 if the root's values are counted without a loop. */
  rootLoop = 0;
  /** What the clique counter is to note, if the whole plan is a clique. */
  cliqueGoal: CliqueGoal | undefined;
  readonly sets: SetAssembler;
  readonly vectors: VectorAssembler;
  /** A register that holds 1. */
  readonly one: number;
  private readonly metered: Step[] = [];

  constructor(readonly scope: Scope) {
    this.sets = new SetAssembler(scope);
    this.vectors = new VectorAssembler(scope, this.sets);
    this.one = scope.registers.create(1);
  }

  /** The number of answers under a step; or with `exists`, 1 if there is any. */
  count(step: Step, exists: boolean): Counted {
    const total = this.scope.registers.create();
    const done = Symbol();
    const stopAtAny: Code = exists ? [[Op.JumpIfAny, total, done]] : [];
    const addUp = (term: number): Code => [[Op.Add, total, term], ...stopAtAny];
    const isLast =
      step.branches.length + step.weights.length === 0 && step !== this.scope.pass.root;
    if (isLast) {
      const [code, size] = this.metering(step, () => this.countLast(step, total));
      return [[...code, ...stopAtAny, done], size];
    }
    const code =
      exists || step.isOutput
        ? this.weighed(step, step.branches, exists, (weighed) =>
            weighed.looped.length > 0 || exists
              ? this.forEach(weighed, addUp)
              : this.sumOf(weighed, total),
          )
        : enumerate(this, [step], () => addUp(this.one));
    return [[[Op.Assign, total, 0], ...code, done, ...this.resumeMeter()], total];
  }

  /** Adds the weights of all values to a number. */
  sumOf({ set, vector }: Weighed, total: number): Code {
    if (vector) return [[Op.Add, total, vector]];
    const size = this.scope.registers.create();
    return [
      [Op.Size, size, set.address],
      [Op.Add, total, size],
    ];
  }

  /** Finds a step's values, and uses them unless they are too few. */
  withValues(step: Step, use: (set: SetRegister) => Code): Code {
    const { scope } = this;
    const [code] = this.metering(step, () => {
      let [code, set] = step.isReached ? this.reached(step) : this.listed(step);
      const skip = Symbol();
      code.push([Op.JumpIfFewer, set.address, step.atLeast ?? 1, skip]);
      if (step === scope.pass.root || (step.isSplit && scope.frames.length === 2)) {
        const share = scope.registers.create();
        code.push([step === scope.pass.root ? Op.TaskRoots : Op.TaskPart, share, set.address]);
        set = { ...set, address: share };
      }
      if (scope.pass.metersOf) {
        const size = scope.registers.create();
        code.push([Op.Size, size, set.address], ...this.tally(step, size));
      }
      return [[...code, ...use(set), skip], 0];
    });
    return code;
  }

  /** Finds a step's values, and multiplies its weights and as many of the branches as need no loop. */
  weighed(step: Step, branches: Branch[], exists: boolean, use: (weighed: Weighed) => Code): Code {
    return this.withValues(step, (set) => {
      const factors = this.vectors.fromWeights(step);
      const looped = branches.filter((branch) => {
        const factor = this.factorFor(branch, step, exists || !hasOutput(branch.step));
        return !factor || !factors.push(factor);
      });
      const [code, vector] = this.vectors.product(factors, set);
      return [...code, ...use({ step, set, vector, looped, exists })];
    });
  }

  /** Loops over the values whose weight is not 0. The body gets it, and the next round's label. */
  forEach(weighed: Weighed, body: (weight: number, next: Label) => Code): Code {
    const { scope } = this;
    const { step, set, vector, looped, exists } = weighed;
    const [start, next] = [Symbol(), Symbol()];
    const { loop, prelude } = scope.open(step);
    if (step === scope.pass.root) this.rootLoop = loop;
    const first = vector ? scope.registers.create() : this.one;
    const code = this.inUniverse(step, next, () => {
      const [code, weight] = this.product(first, looped, exists, next);
      return [...code, ...body(weight, next)];
    });
    scope.close();
    const skipZero: Code = vector ? [[Op.Weight, first, vector, loop, next]] : [];
    return [
      [Op.Open, loop, set.address, next],
      start,
      ...skipZero,
      { block: prelude },
      ...code,
      next,
      [Op.Next, loop, start],
    ];
  }

  times(left: number, right: number): Counted {
    if (left === this.one || right === this.one) return [[], left === this.one ? right : left];
    const product = this.scope.registers.create();
    return [[[Op.Multiply, product, left, right]], product];
  }

  private listed(step: Step): [Code, SetRegister] {
    const set = this.sets.list(step);
    return [set.fill(), set];
  }

  private reached({ branches }: Step): [Code, SetRegister] {
    const { registers, frames, pass } = this.scope;
    const { code, table } = this.scatter(branches[0]);
    const address = registers.create();
    const set = {
      address,
      frame: frames[frames.length - 1],
      capacity: pass.domain,
      fill: () => [],
    };
    return [[...code, [Op.Touched, address, table]], set];
  }

  private countLast(step: Step, total: number): Counted {
    if (step.twins?.linkedBy) {
      const cliques = countCliques(this.scope, this.sets, step, this.cliqueGoal);
      return [[...cliques.code, ...this.tally(step, cliques.total)], cliques.total];
    }
    const code = [...this.sets.size(step, total), ...this.tally(step, total)];
    if (step.twins) code.push([Op.Falling, total, total, step.twins.count, 0]);
    return [code, total];
  }

  /** Assembles the body within the step's universe: once for bits and once for lists, if both occur. */
  private inUniverse({ universe: plan }: Step, next: Label, body: () => Code): Code {
    const { scope } = this;
    if (!plan || scope.universeOf(plan.members)?.bits) return body();
    const frame = scope.frames[scope.frames.length - 1];
    const members = this.sets.list(plan.members);
    const within = (capacity: number, hasBits: boolean): Code => {
      if (!hasBits) this.sets.lists.allowMarks([members], Infinity);
      const universe = new OpenUniverse(scope, plan, frame, { ...members, capacity }, hasBits);
      scope.universes.push(universe);
      const code = body();
      scope.universes.pop();
      if (frame.depth > 1) return [{ block: universe.setUp }, ...code];
      // The parts of a hub that one thread takes share the root's universe.
      const [stamp, ready] = [scope.registers.create(), Symbol()];
      return [[Op.Once, stamp, frame.loop, ready], { block: universe.setUp }, ready, ...code];
    };
    const code: Code = [...members.fill(), [Op.JumpIfFewer, members.address, plan.atLeast, next]];
    const largest = plan.isAlwaysBits ? Infinity : scope.pass.largestForBits;
    if (members.capacity <= largest) return [...code, ...within(members.capacity, true)];
    const small = Symbol();
    code.push([Op.JumpIfFewer, members.address, largest + 1, small]);
    return [
      ...code,
      ...within(members.capacity, false),
      [Op.Jump, next],
      small,
      ...within(largest, true),
    ];
  }

  /** A branch as a factor for all of a step's values at once, if its shape allows that. */
  private factorFor(branch: Branch, above: Step, exists: boolean): Factor | undefined {
    const { step, passing } = branch;
    const scale = { falling: step.twins?.count, power: exists ? 1 : branch.power };
    if (passing === 'table' || passing === 'scatter') {
      const isCurrent = above.isReached && branch === above.branches[0];
      const fill: Factor['fill'] = (vector, set) => {
        const [code, counts] = this.arrayOf(branch, exists, isCurrent);
        return [...code, ...this.vectors.fromArray(counts)(vector, set)];
      };
      return { fill, ...scale, falling: passing === 'scatter' ? scale.falling : 1 };
    }
    const isPlain = !step.isSplit && !step.fringe && !step.isReached && !step.twins?.linkedBy;
    if (passing !== 'nested' || exists || !step.isOutput || !isPlain) return undefined;
    const fill = this.lastStepFor(step, above);
    const metered: Factor['fill'] = (vector, set) =>
      this.metering(step, () => [
        [...(fill?.(vector, set) ?? []), ...this.tally(step, vector)],
        0,
      ])[0];
    return fill && { fill: metered, ...scale };
  }

  /** Counts a step that hangs by one row, or sums its one array along that row. */
  private lastStepFor(step: Step, above: Step): Factor['fill'] | undefined {
    const { vectors, scope } = this;
    const factors = step.weights.length + step.branches.length;
    const hanging = factors <= 1 ? vectors.hanging(step, above) : undefined;
    if (!hanging || factors === 0) return hanging && vectors.counted(hanging);
    const [[weight], [branch]] = [step.weights, step.branches];
    if (!hanging.isBare) return undefined;
    if (weight)
      return weight.table.unit === 'vertex'
        ? vectors.summed(hanging, scope.pass.weightOf(weight))
        : undefined;
    const isArray =
      branch.passing === 'table' || (branch.passing === 'scatter' && !branch.step.twins);
    if (!isArray || branch.power > 1 || branch.key.includes(above.variable)) return undefined;
    return (vector, set) => {
      const [code, counts] = this.arrayOf(branch, !hasOutput(branch.step));
      return [...code, ...vectors.summed(hanging, counts)(vector, set)];
    };
  }

  private arrayOf(branch: Branch, exists: boolean, isCurrent = false): [Code, counts: number] {
    if (branch.passing === 'table') return [[], this.scope.pass.tableOf(branch, exists)];
    if (isCurrent) return [[], this.scatterTable(branch).counts];
    const { code, counts } = this.scatter(branch);
    return [code, counts];
  }

  /** Equal scatters under one loop fill one table. */
  private scatterTable(branch: Branch): { table: number; counts: number; stamp: number } {
    const { scope } = this;
    const { arena, registers, pass } = scope;
    const last = branch.key[branch.key.length - 1];
    const nameOf = (variable: number): string => (variable === last ? 'last' : `${variable}`);
    const signature = branchSignature({ ...branch, power: 1 }, nameOf);
    return scope.shared(scope.frameOf(branch.key.at(-2)), signature, () => {
      const counts = arena.allocateZeroed(8 * pass.domain);
      const touched = arena.allocate(4 * pass.domain);
      return {
        table: registers.create(counts, touched, touched),
        counts,
        stamp: registers.create(),
      };
    });
  }

  private scatter(branch: Branch): { code: Code; table: number; counts: number } {
    const { step, key } = branch;
    const target = branch.target as Step;
    const { table, counts, stamp } = this.scatterTable(branch);
    const sendEach = (weight: number): Code =>
      this.weighed(target, [], false, ({ set, vector }) => [
        [Op.Scatter, table, set.address, weight, vector],
      ]);
    const send = (weighed: Weighed): Code => {
      const isSimple = weighed.looped.length + target.weights.length === 0;
      const hanging = isSimple ? this.vectors.hanging(target, step) : undefined;
      if (!hanging?.isBare) return this.forEach(weighed, sendEach);
      const [code, rows] = this.vectors.bareRows(hanging);
      return [...code, [Op.ScatterRows, table, weighed.set.address, rows, weighed.vector]];
    };
    const current = Symbol();
    const code: Code = [
      [Op.Once, stamp, this.scope.frameOf(key.at(-2)).loop, current],
      [Op.Wipe, table],
      ...this.weighed(step, step.branches, false, send),
      current,
    ];
    return { code, table, counts };
  }

  private product(first: number, branches: Branch[], onlyExists: boolean, ifZero: Label): Counted {
    const code: Code = [];
    let product = first;
    // Cheap factors first, since a 0 spares the others.
    const effort = ({ step }: Branch): number => step.branches.length;
    for (const branch of branches.toSorted((left, right) => effort(left) - effort(right))) {
      const exists = onlyExists || !hasOutput(branch.step);
      const [branchCode, factor] = this.countBranch(branch, exists);
      code.push(...branchCode, [Op.JumpIfZero, factor, ifZero]);
      for (let time = 0; time < branch.power && !exists; time++) {
        const [multiplication, result] = this.times(product, factor);
        code.push(...multiplication);
        product = result;
      }
    }
    return [code, product];
  }

  private countBranch({ step, key, passing }: Branch, exists: boolean): Counted {
    const { scope } = this;
    const [code, number] = this.count(step, exists);
    const known = Symbol();
    if (passing === 'nested') {
      const isBesideSplit =
        scope.pass.root.branches.some((other) => other.step.isSplit) && !step.isSplit;
      if (scope.frames.length > 2 || !isBesideSplit) return [code, number];
      return [[[Op.Once, scope.registers.create(), this.rootLoop, known], ...code, known], number];
    }
    // Once the outermost loops move on, their old values never come back.
    const outermost = key.findIndex(
      (variable, depth) => scope.frames[depth + 1].values?.variable !== variable,
    );
    const kept = passing === 'memo' || outermost < 0 ? key.length - 1 : outermost;
    const memo = createMemo(scope, key.slice(kept), scope.frameOf(key[kept - 1]).loop, true);
    return [
      [[Op.Recall, number, memo, known], ...code, [Op.Remember, memo, number], known],
      number,
    ];
  }

  private metering(step: Step, assemble: () => Counted): Counted {
    this.metered.push(step);
    const start = this.resumeMeter();
    const [code, number] = assemble();
    this.metered.pop();
    return [[...start, ...code, ...this.resumeMeter()], number];
  }

  private resumeMeter(): Code {
    const [step, { metersOf }] = [this.metered.at(-1), this.scope.pass];
    return step && metersOf ? [[Op.Meter, metersOf(step).work]] : [];
  }

  private tally(step: Step, bindings: number): Code {
    const { metersOf } = this.scope.pass;
    return metersOf ? [[Op.Add, metersOf(step).bindings, bindings]] : [];
  }
}
