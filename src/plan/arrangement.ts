// The order of a narrowed query's variables, which the kernel searches for.

import type { Kernel } from '../generated/kernel.js';
import * as record from '../generated/records.js';
import { Fact } from '../kernel/protocol.js';
import { has, membersOf, sizeOf, type VariableSet } from '../query/hypergraph.js';
import type { Arena } from '../runtime/arena.js';
import type { Facts } from './candidates.js';
import { COST, PLANNING_COST } from './cost.js';
import type { Outline, OutlinedBranch } from './shape.js';

/** Searches for as long as the plan's cost repays it, and leaves the best plan in the facts. Returns its cost. */
export function arrange(kernel: Kernel, arena: Arena, facts: Facts, part: VariableSet): number {
  const bytes = 4 * facts.variables;
  const best = arena.allocate(3 * bytes);
  arena.heap.cells(best, facts.variables).fill(1);
  const { binding, intersection, hash } = COST;
  const address = arena.allocateCells(
    record.Arrangement({
      ...{ facts: facts.address, best, trial: best + bytes, planned: best + 2 * bytes },
      ...{ all: part, cost: Infinity, binding, intersection, hash },
    }),
  );

  const size = sizeOf(part);
  const { arranging, arrangingShare, mostArranging } = PLANNING_COST;
  let cost = kernel.improveOrder(address, 0, 1);
  const isRepaid = (trials: number): boolean =>
    trials * size * arranging < Math.min(arrangingShare * cost, mostArranging);
  for (let trials = 1; isRepaid(trials); trials += size)
    cost = kernel.improveOrder(address, trials, trials + size);
  kernel.settleOrder(address);
  return cost;
}

/** The plan that `arrange` has left for a part. `twinsOf` gives the variables that one stands for. */
export function outlineOf(
  facts: Facts,
  part: VariableSet,
  twinsOf: (variable: number) => VariableSet,
): Outline {
  const variables = membersOf(part);
  const parents = variables.map((each) => Number(facts.of(each, Fact.Parent)));
  const branchFor = (variable: number, chain: number[]): OutlinedBranch => {
    const node = outline(variable, chain);
    const keyed = facts.of(variable, Fact.Key);
    const key = chain.filter((other) => has(keyed, other));
    if (!facts.of(variable, Fact.IsCached)) return { key, passing: 'nested', node };
    const isPrefix = key.length === 1 || key.at(-2) === chain[key.length - 2];
    return { key, passing: isPrefix ? 'memo' : 'hash', node };
  };
  const outline = (variable: number, outer: number[]): Outline => {
    const chain = [...outer, variable];
    const below = variables.filter((each, at) => parents[at] === variable && each !== variable);
    return {
      variable,
      branches: below.map((each) => branchFor(each, chain)),
      twins: twinsOf(variable),
    };
  };
  return outline(variables.find((each, at) => parents[at] === each) as number, []);
}
