// Guesses from a query's shape which variable is best bound next. A search starts from this guess.

import { Demand } from '../kernel/protocol.js';
import { has, just, membersOf, sizeOf, type VariableSet } from '../query/hypergraph.js';
import { isBound, type TwinGroup } from './constraints.js';
import { PLANNING_LIMIT, THRESHOLD } from './cost.js';
import { loopOver } from './loops.js';
import type { Problem } from './problem.js';
import type { Chain } from './shape.js';

export class Order {
  private readonly depths = new Map<VariableSet, number>();

  constructor(
    private readonly problem: Problem,
    private readonly twinsOf: (part: VariableSet) => TwinGroup | undefined,
  ) {}

  sort(variables: number[], part: VariableSet, chain: Chain): number[] {
    if (variables.length === 1) return variables;
    const first = variables.filter((each) => has(this.problem.few, each));
    if (first.length > 0 && first.length < variables.length)
      return [
        ...this.sort(first, part, chain),
        ...variables.filter((each) => !first.includes(each)),
      ];
    const keys = new Map(variables.map((each) => [each, this.drawbacksOf(each, part, chain)]));
    return variables.toSorted((left, right) => {
      const [first, second] = [keys.get(left), keys.get(right)] as number[][];
      return first.reduce((order, key, at) => order || key - second[at], 0);
    });
  }

  /** The fewest levels of loops that are left once this variable of a small part is bound. */
  depthAfter(variable: number, part: VariableSet): number | undefined {
    if (sizeOf(part) > PLANNING_LIMIT.variablesForDepth) return undefined;
    return Math.max(0, ...this.partsAfter(variable, part).map((each) => this.depthOf(each)));
  }

  /** What speaks against binding a variable next, weightiest first. */
  private drawbacksOf(variable: number, part: VariableSet, chain: Chain): number[] {
    const { graph, constraints, isUniform, credited } = this.problem;
    const closed = (each: number): VariableSet => graph.joined[each] | just(each);
    const bounds = (demand: Demand): number =>
      constraints.between(variable, part).filter((constraint) => constraint.demand === demand)
        .length;
    const outranked = bounds(Demand.Below);
    const degree = sizeOf(graph.joined[variable] & part);
    const isJoined = chain.set === 0n || (graph.joined[variable] & chain.set) !== 0n;
    const depth = chain.enumerates ? undefined : this.depthAfter(variable, part);

    // Pivots count the many vertices of a clique at once, if all that sets them apart is bound.
    const twins = membersOf(part).filter((each) => closed(each) === closed(variable));
    const isForPivots = !chain.enumerates && twins.length >= THRESHOLD.pivots;
    // An anchor ties the whole part together, and keeps the loops under it clear of hubs.
    const isAnchor = isJoined && outranked > Math.max(1, degree) && outranked === sizeOf(part) - 1;
    // Without one, a hub reaches nearly all values, which is too many to loop under.
    const isTooWide =
      chain.isSkewed &&
      !isJoined &&
      (depth ?? 0) > 1 &&
      chain.openings.length === 0 &&
      !membersOf(part).every((each) => constraints.between(each, chain.set).some(isBound));
    // Cycles within a universe are best sought in the smaller one that the last variable outside leaves.
    const rest = part & ~just(variable);
    const isApex =
      (part & ~(chain.openings.at(-1)?.inside ?? 0n)) === just(variable) &&
      degree === sizeOf(rest) &&
      membersOf(rest).every((each) => sizeOf(graph.joined[each] & rest) > 1);
    // Among linked variables, the lightest has the short rows.
    const isClique = membersOf(part).every((each) => (part & ~closed(each)) === 0n);
    return [
      Number(isForPivots),
      -Number(isAnchor),
      Number(isTooWide),
      depth ?? 0,
      -Number(isApex),
      -Number(has(credited, variable)),
      depth ? Math.max(...this.partsAfter(variable, part).map(sizeOf)) : 0,
      -sizeOf(graph.joined[variable] & chain.set),
      isUniform || !isJoined ? 0 : loopOver(constraints, chain, variable).chain.size,
      -degree,
      isClique ? -bounds(Demand.Above) : 0,
      -outranked,
    ];
  }

  private partsAfter(variable: number, part: VariableSet): VariableSet[] {
    return this.problem.graph.components(part & ~just(variable));
  }

  private depthOf(part: VariableSet): number {
    let depth = this.depths.get(part);
    if (depth === undefined) {
      const twins = this.twinsOf(part);
      const below = (variable: number): number => this.depthAfter(variable, part) as number;
      depth = twins && !twins.linkedBy ? 1 : 1 + Math.min(...membersOf(part).map(below));
      this.depths.set(part, depth);
    }
    return depth;
  }
}
