// Counts for each vertex or edge. The count under a value flows up the plan as in a total, while
// the product of everything beside the way flows down. Each value is credited with both together.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import { type Branch, bindsAny, type Step } from '../../plan/plan.js';
import { countCliques } from './cliques.js';
import { count, forEachWeight, sumOf, type Weighed, weigh } from './counts.js';
import type { Assembler, Counted } from './loops.js';
import type { Code, Label } from './program.js';
import type { SetRegister } from './scope.js';

export interface CreditGoal {
  kind: 'credit';
  /** Variables, or pairs of them. */
  credits: number[][];
  coefficient: bigint;
  /** This thread's counts. Edges have two arrays: for a pair as it is named, and the other way round. */
  arraysFor(): [counts: number, reversed?: number];
}

export class CreditAssembler {
  private readonly counts: number;
  private readonly reversed: number;
  private readonly variables: number[];

  constructor(
    private readonly assembler: Assembler,
    private readonly goal: CreditGoal,
  ) {
    const [counts, reversed = counts] = goal.arraysFor();
    [this.counts, this.reversed] = [counts, reversed];
    this.variables = goal.credits.flat();
  }

  /** Counts a step, and credits its answers `outer` times each. */
  credit(step: Step, outer: number): Counted {
    const { assembler } = this;
    if (step.twins)
      return step.twins.linkedBy ? this.creditClique(step) : this.creditTwins(step, outer);
    const total = assembler.scope.registers.create();
    const onward = step.branches.filter((branch) => bindsAny(branch.step, this.variables));
    const beside = step.branches.filter((branch) => !onward.includes(branch));
    const use = (weighed: Weighed): Code => {
      if (onward.length + weighed.looped.length === 0)
        return [
          ...this.toMembers(step, weighed.set, outer, weighed.vector),
          ...sumOf(assembler, weighed, total),
        ];
      return forEachWeight(assembler, weighed, (weight, next) => {
        const [below, count] = this.creditBranches(onward, outer, weight, next);
        const [multiplication, matches] = assembler.times(outer, count);
        return [
          ...below,
          ...multiplication,
          ...this.toValue(step, matches),
          op.Add({ total, term: count }),
        ];
      });
    };
    return [
      [
        op.Assign({ count: total, constant: 0 }),
        ...weigh(assembler, step, { branches: beside }, use),
      ],
      total,
    ];
  }

  /** Returns the product of the weight and the branches' counts. */
  private creditBranches(
    branches: Branch[],
    outer: number,
    weight: number,
    ifZero: Label,
  ): Counted {
    const { assembler } = this;
    const code: Code = [];
    const emit = ([lines, number]: Counted): number => {
      code.push(...lines);
      return number;
    };
    const product = (factors: number[]): number =>
      factors.reduce((left, right) => emit(assembler.times(left, right)));
    // Each branch needs the counts of all others, so all but the first are counted beforehand.
    const counts = branches.map(({ step }, index) => {
      if (index === 0) return assembler.one;
      const number = emit(count(assembler, step));
      code.push(op.JumpIfZero({ count: number, target: ifZero }));
      return number;
    });
    for (const [index, { step }] of branches.entries()) {
      const count = emit(
        this.credit(step, product([outer, weight, ...counts.toSpliced(index, 1)])),
      );
      if (index === 0) code.push(op.JumpIfZero({ count, target: ifZero }));
      counts[index] = count;
    }
    return [code, product([weight, ...counts])];
  }

  /** Each of p values is in k · (p − 1) · … · (p − k + 1) of the ordered choices of k. */
  private creditTwins(step: Step, outer: number): Counted {
    const { assembler } = this;
    const { registers } = assembler.scope;
    const count = step.twins?.count as number;
    const [size, each, total] = [registers.create(), registers.create(), registers.create()];
    const code = assembler.withValues(step, (set) => [
      op.Size({ size, set: set.address }),
      op.Falling({ product: total, base: size, length: count, less: 0 }),
      op.Falling({ product: each, base: size, length: count - 1, less: 1 }),
      op.Multiply({
        product: each,
        left: each,
        right: registers.create(record.Count({ value: BigInt(count) })),
      }),
      op.Multiply({ product: each, left: each, right: outer }),
      ...this.toMembers(step, set, each, 0),
    ]);
    return [[op.Assign({ count: total, constant: 0 }), ...code], total];
  }

  /** The plan is a whole clique, so nothing stands beside it. */
  private creditClique(step: Step): Counted {
    const { vectors, one } = this.assembler;
    const [source] = this.sourcesOf(step);
    const kind = source ? 'edge' : 'vertex';
    const { code, total, universe, credits, vector } = countCliques(this.assembler, step, { kind });
    code.push(...this.toMembers(step, universe.members, one, vector));
    if (source)
      code.push(
        op.CreditPairs({ edges: vectors.edgesFrom(source.variable, source.counts), credits }),
      );
    return [code, total];
  }

  private toMembers(step: Step, set: SetRegister, number: number, vector: number): Code {
    if (this.isCredited(step))
      return [op.CreditMembers({ counts: this.counts, set: set.address, count: number, vector })];
    return this.edgesTo(step).map((edges) =>
      op.CreditEdges({ edges, set: set.address, count: number, vector }),
    );
  }

  private toValue(step: Step, number: number): Code {
    const cell = this.assembler.scope.cellOf(step.variable);
    if (this.isCredited(step)) return [op.Credit({ counts: this.counts, at: cell, count: number })];
    return this.edgesTo(step).map((edges) => op.CreditEdge({ edges, to: cell, count: number }));
  }

  private isCredited({ variable }: Step): boolean {
    return this.goal.credits.some((credit) => credit.length === 1 && credit[0] === variable);
  }

  private edgesTo(step: Step): number[] {
    const { vectors } = this.assembler;
    return this.sourcesOf(step).map(({ variable, counts }) => vectors.edgesFrom(variable, counts));
  }

  /** The bound variables from which a credited edge leads to the step's, and where it is counted. */
  private sourcesOf({ variable }: Step): { variable: number; counts: number }[] {
    return this.goal.credits.flatMap(([first, second]) => {
      const other = first === variable ? second : second === variable ? first : undefined;
      if (other === undefined || !this.assembler.scope.frameOf(other)) return [];
      return [{ variable: other, counts: other === first ? this.counts : this.reversed }];
    });
  }
}
