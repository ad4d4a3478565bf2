// What may be bound next, and how, with the most promising choice first. That order is the whole
// plan when the run is too short to pay for a search.

import { has, just, membersOf, sizeOf, type VariableSet } from '../query/hypergraph.js';
import { areSame, isBound, isSource, type TwinGroup } from './constraints.js';
import { THRESHOLD } from './cost.js';
import { largeShareOf } from './loops.js';
import { Order } from './order.js';
import type { Problem } from './problem.js';
import type { Chain, Opening } from './shape.js';

export interface Choice {
  variable: number;
  /** A part whose scatter finds the variable's values. */
  reachedBy?: VariableSet;
  opening?: Opening;
}

export class Choices {
  private readonly order: Order;

  constructor(private readonly problem: Problem) {
    this.order = new Order(problem, (part) => this.twinsOf(part));
  }

  /** The variables of a part, if a last step or the pivots can count them together. */
  twinsOf(part: VariableSet, chain?: Chain): TwinGroup | undefined {
    const { constraints, head, credited, allows, isSampled } = this.problem;
    const group =
      allows('twins') && (part & ~head) === 0n ? constraints.twinGroup(part) : undefined;
    if (!group || chain?.enumerates) return undefined;
    if (!group.linkedBy) {
      const isAlike = (part & credited) === 0n || (part & ~credited) === 0n;
      return isAlike && this.problem.multiplicity % group.repeats === 0n ? group : undefined;
    }
    const hasMatrix = chain?.openings.at(-1)?.isAlwaysBits;
    const isLarge = hasMatrix || sizeOf(part) >= THRESHOLD.pivots;
    return isSampled && isLarge && allows('pivots') && (part & credited) === 0n ? group : undefined;
  }

  /** The one variable of a part, or its twins' first, through which it can scatter to `last`. */
  senderOf(part: VariableSet, last: number, chain: Chain): number | undefined {
    const { graph, head, credited, allows } = this.problem;
    if (chain.enumerates || part & (credited | ~head) || !allows('scatter')) return undefined;
    const [first, ...others] = membersOf(graph.neighbours[last] & part);
    const twins = others.length > 0 ? this.twinsOf(part, chain) : undefined;
    const isSingle = others.length === 0 || (twins !== undefined && !twins.linkedBy);
    return isSingle && has(graph.joined[last], first) ? (twins?.lightest ?? first) : undefined;
  }

  /** `only` names the variable, and leaves open how it is bound. */
  *at(part: VariableSet, chain: Chain, only?: number): Generator<Choice> {
    const twins = this.twinsOf(part, chain);
    if (twins?.linkedBy && (only ?? twins.lightest) === twins.lightest) {
      const opening = this.openingAt(twins.lightest, part, chain, true);
      if (opening) return yield { variable: twins.lightest, opening };
    }
    for (const variable of only === undefined ? this.variablesFor(part, chain) : [only]) {
      const opening = this.openingAt(variable, part, chain, false);
      const openings = !opening
        ? [undefined]
        : this.isPromising(opening, part)
          ? [opening, undefined]
          : [undefined, opening];
      for (const reachedBy of this.waysTo(variable, part, chain)) {
        for (const opening of openings) yield { variable, reachedBy, opening };
      }
    }
  }

  /** The universe from whose fringe a variable can take its values. */
  fringeFor(variable: number, part: VariableSet, { openings }: Chain): Opening | undefined {
    const [outermost] = openings;
    const neighbours = this.problem.graph.joined[variable] & part;
    return outermost && !has(outermost.inside, variable) && outermost.inside & neighbours
      ? outermost
      : undefined;
  }

  private variablesFor(part: VariableSet, chain: Chain): number[] {
    const { admissible, head } = this.problem;
    // Tasks are cut by the root, so answers must differ by it.
    const narrowest =
      chain.set === 0n ? membersOf(part & head || part) : admissible?.(part, chain.variables[0]);
    // A scatter fixes its sender, after which no order may be left that keeps the least width.
    const allowed = narrowest?.length ? narrowest : membersOf(part);
    const reachable = allowed.filter((variable) => this.waysTo(variable, part, chain, true).length);
    const distinct = (reachable.length > 0 ? reachable : allowed).filter(
      (variable, at, all) => !all.slice(0, at).some((other) => this.areSwappable(other, variable)),
    );
    return this.order.sort(distinct, part, chain);
  }

  /** The parts that can reach a variable, and `undefined` for taking its values from its sources. */
  private waysTo(
    variable: number,
    part: VariableSet,
    chain: Chain,
    needsLink = false,
  ): (VariableSet | undefined)[] {
    const { graph, isSampled, allows, head, few, favours } = this.problem;
    if (chain.set === 0n || has(few, variable)) return [undefined];
    const isJoined = (graph.joined[variable] & chain.set) !== 0n;
    const hasSource = isJoined || this.fringeFor(variable, part, chain) !== undefined;
    if (hasSource && needsLink) return [undefined];
    const reaching =
      isSampled && allows('reach') && has(head, variable)
        ? graph
            .components(part & ~just(variable))
            .filter((each) => membersOf(each).some((member) => graph.joined[member] & chain.set))
            .filter((each) => this.senderOf(each, variable, chain) !== undefined)
            .sort((left, right) => sizeOf(left) - sizeOf(right))
            .slice(0, 1)
        : [];
    if (!hasSource) return reaching.length > 0 || needsLink ? reaching : [undefined];
    // Among lists, a variable that only the universe's opener is joined to has too many values.
    const isLoose = !has(graph.joined[variable], chain.variables[chain.variables.length - 1]);
    const isReachFirst = favours === 'reach' || (isLoose && largeShareOf(chain) > 0.5);
    return isReachFirst ? [...reaching, undefined] : [undefined, ...reaching];
  }

  /** The universe of the variables that are joined to this one in the most common way. */
  private openingAt(
    opener: number,
    part: VariableSet,
    chain: Chain,
    isAlwaysBits: boolean,
  ): Opening | undefined {
    const { graph, constraints, isSampled, allows, head, favours } = this.problem;
    const parent = chain.openings.at(-1);
    const isPointless = parent && !isAlwaysBits && !favours && largeShareOf(chain) === 0;
    if (!isSampled || part & ~head || isPointless) return undefined;
    if (!isAlwaysBits && !allows('universe')) return undefined;
    const rest = part & ~just(opener);
    const byRows = new Map<string, VariableSet>();
    for (const variable of membersOf(rest & (parent?.inside ?? rest))) {
      for (const { code } of constraints.to(variable, opener).filter(isSource))
        byRows.set(code, (byRows.get(code) ?? 0n) | just(variable));
    }
    const inside = [...byRows.values()].reduce(
      (most, set) => (sizeOf(set) > sizeOf(most) ? set : most),
      0n,
    );
    const [first, ...others] = membersOf(inside);
    if (others.length === 0 || !membersOf(inside).some((each) => graph.joined[each] & rest))
      return undefined;
    const bound = chain.set | just(opener);
    const common = constraints
      .between(first, bound)
      .filter((constraint) => isSource(constraint) || isBound(constraint))
      .filter((constraint) =>
        others.every((other) =>
          constraints.to(other, constraint.other).some((own) => areSame(own, constraint)),
        ),
      );
    return {
      opener,
      inside,
      constraints: common,
      atLeast: constraints.fewestValues(inside),
      isAlwaysBits,
    };
  }

  private isPromising({ opener, inside }: Opening, part: VariableSet): boolean {
    const { graph, favours } = this.problem;
    const isDense =
      sizeOf(inside) > 2 || membersOf(inside).some((each) => graph.joined[each] & inside);
    const isDeep = (this.order.depthAfter(opener, part) ?? Infinity) >= THRESHOLD.depthForUniverse;
    return favours === 'universe' || (isDense && isDeep);
  }

  private areSwappable(left: number, right: number): boolean {
    const { graph, constraints, head, credited } = this.problem;
    // This settles most pairs, of which a large pattern has thousands.
    if ((graph.joined[left] ^ graph.joined[right]) & ~(just(left) | just(right))) return false;
    const forth = constraints.to(left, right);
    const back = constraints.to(right, left);
    return (
      has(head, left) === has(head, right) &&
      has(credited, left) === has(credited, right) &&
      forth.every(({ code }) => back.some((constraint) => constraint.code === code)) &&
      constraints.areAlike(left, right)
    );
  }
}
