// The survey's algorithms compute natural joins. Negation, comparisons and projection are applied
// to their results here.

import { type Condition, isFull } from '../query/query.js';
import { joinProject, pairwise, yannakakis } from './baselines.js';
import { Context, type Emit } from './context.js';
import type { Effort } from './effort.js';
import { genericJoin } from './generic.js';
import { leapfrog } from './leapfrog.js';
import { nprr } from './nprr.js';
import type { IndexedAtom, Problem } from './problem.js';
import { Slice } from './slice.js';
import { delayed, twoChoices } from './triangle.js';
import { TupleSet } from './tuple-set.js';

export interface Solution extends Effort {
  count: number;
}

/** Unwinds a Boolean query at its first match. */
const SETTLED = Symbol('settled');

function join(context: Context, problem: Problem, relations: Slice[], emit: Emit): void {
  const { order, weights, split, query } = problem;
  const sizeOfI = (variables: number): number => Math.min(split ?? variables >> 1, variables - 1);
  const wanted = [
    ...query.head,
    ...query.negated.flatMap((atom) => atom.variables),
    ...query.conditions.flatMap(({ left, right }) => [left, right]),
  ];
  const algorithms: Record<Problem['algorithm'], () => void> = {
    pairwise: () => pairwise(context, relations, emit),
    'join-project': () => joinProject(context, order, relations, emit),
    'two-choices': () => twoChoices(context, relations, emit),
    delayed: () => delayed(context, relations, emit),
    generic: () => genericJoin(context, order, relations, sizeOfI, emit),
    nprr: () =>
      nprr(
        context,
        order,
        relations.map((R, index) => ({ R, x: weights[index] })),
        emit,
      ),
    leapfrog: () => leapfrog(context, order, relations, emit),
    yannakakis: () => yannakakis(context, relations, wanted, emit),
  };
  algorithms[problem.algorithm]();
}

function holds(
  { left, operator, right }: Condition,
  tuple: Uint32Array,
  places: Uint32Array,
): boolean {
  if (operator === '!=') return tuple[left] !== tuple[right];
  const slack = operator === '<=' || operator === 'notLighter' ? 1 : 0;
  return operator[0] === '<'
    ? places[tuple[left]] < places[tuple[right]] + slack
    : tuple[left] < tuple[right] + slack;
}

/** Runs the algorithm over tries in the given memory. `onAnswer` sees the value of each variable. */
export function solve(
  problem: Problem,
  memory: ArrayBufferLike,
  onAnswer?: (tuple: Uint32Array) => void,
): Solution {
  const { query, order } = problem;
  const context = new Context(query.variables.length, problem.maxMemory);
  const sliceOf = ({ variables, levels }: IndexedAtom): Slice =>
    new Slice(
      levels.map(({ offsets, nodes, values, size }) => ({
        offsets: new Uint32Array(memory, offsets, nodes + 1),
        values: new Uint32Array(memory, values, size),
      })),
      variables,
    );
  const negated = problem.negated.map(sliceOf);
  const places = new Uint32Array(memory, problem.places);
  const answers = isFull(query) ? undefined : new TupleSet(context, query.head);
  let count = 0;
  try {
    join(context, problem, problem.atoms.map(sliceOf), () => {
      for (const condition of query.conditions)
        if (!holds(condition, context.tuple, places)) return;
      for (const R of negated) if (R.semijoin(context, order)) return;
      if (answers && answers.add() < count) return;
      count++;
      onAnswer?.(context.tuple);
      if (query.head.length === 0) throw SETTLED;
    });
  } catch (error) {
    if (error !== SETTLED) throw error;
  }
  return { count, work: context.work, largest: context.largest };
}
