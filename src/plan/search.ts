// Searches the tree decompositions of a query for a cheap one, by branch and bound. The first
// choice is always followed; the budget says how often others may be.

import { has, just, membersOf, setOf, sizeOf, type VariableSet } from '../query/hypergraph.js';
import type { Jobs } from '../runtime/job.js';
import { endSliceIfDue } from '../runtime/slices.js';
import type { Bindings } from './bindings.js';
import type { SearchBudget } from './budget.js';
import { type Choice, Choices } from './choices.js';
import { isSource, type TwinGroup } from './constraints.js';
import { COST, PLANNING_COST } from './cost.js';
import {
  decodingCost,
  enter,
  fringeCost,
  largeShareOf,
  longer,
  loopOver,
  loopOverFringe,
  type PricedLoop,
  pivotingCost,
  sourcedConstraints,
} from './loops.js';
import type { Access, Fringe, Passing, Weight } from './plan.js';
import type { Problem } from './problem.js';
import type { SampledBindings } from './samples.js';
import type { Chain, Node, Opening, PricedBranch } from './shape.js';

export interface SearchSpace extends Problem {
  domain: number;
  lists: boolean;
  /** What it pays of a universe that is the root's whole row. */
  share: number;
  /** What a credit costs, for each binding of a credited variable. */
  creditCost: number;
}

/** How much a search may still cost, and how often it may still depart from the first choice. */
interface Room {
  limit: number;
  discrepancies: number;
}

const less = ({ limit, discrepancies }: Room, cost: number): Room => ({
  limit: limit - cost,
  discrepancies,
});

/** Whether a variable and the two last levels of a branch share a universe, whose bits need no loop for them. */
function endsInBits(
  variable: number,
  { passing, node }: PricedBranch,
  { openings }: Chain,
): boolean {
  const [last, ...others] = node.branches;
  const inside = openings.at(-1)?.inside ?? 0n;
  return (
    passing === 'nested' &&
    others.length === 0 &&
    last?.node.isFlat &&
    [variable, node.variable, last.node.variable].every((each) => has(inside, each))
  );
}

export class PlanSearch {
  private readonly choices: Choices;

  constructor(
    private readonly space: SearchSpace,
    private readonly budget: SearchBudget,
  ) {
    this.choices = new Choices(space);
  }

  /** The best plan found for a connected part of the query, unless none is under `limit`. */
  plan(
    part: VariableSet,
    bindings: Bindings,
    limit: number,
    root?: number,
  ): Jobs<Node | undefined> {
    const enumerates = this.space.lists;
    const { isSkewed } = this.budget;
    const start = { variables: [], set: 0n, bindings, size: 1, enumerates, isSkewed, openings: [] };
    return this.best(part, start, { limit, discrepancies: this.budget.discrepancies }, root);
  }

  private *best(
    part: VariableSet,
    chain: Chain,
    room: Room,
    only?: number,
  ): Jobs<Node | undefined> {
    const twins = chain.set === 0n ? undefined : this.choices.twinsOf(part, chain);
    if (twins && (!twins.linkedBy || chain.openings.at(-1)?.isAlwaysBits))
      return yield* this.bindTwins(part, twins, chain, room);
    const choices = this.choices.at(part, chain, only);
    const first = choices.next().value as Choice;
    let best: Node | undefined;
    const roomWith = (discrepancies: number): Room => ({
      limit: best?.cost ?? room.limit,
      discrepancies,
    });
    // An earlier round has followed the first choice. Outer loops matter most, so the others here
    // get their turn before those further in.
    for (const choice of choices) {
      if (!this.budget.allows(room.discrepancies)) break;
      best = (yield* this.bind(choice, part, chain, roomWith(room.discrepancies - 1))) ?? best;
    }
    return (yield* this.bind(first, part, chain, roomWith(room.discrepancies))) ?? best;
  }

  private *bindTwins(
    part: VariableSet,
    group: TwinGroup,
    outer: Chain,
    room: Room,
  ): Jobs<Node | undefined> {
    const { lightest: variable, linkedBy } = group;
    if (!linkedBy) {
      const node = yield* this.bind({ variable }, just(variable), outer, room);
      return node && { ...node, twins: part, cost: node.cost + COST.lookUp * outer.size };
    }
    const { constraints } = this.space;
    const { chain, cost: finding } = loopOver(constraints, outer, variable);
    const order = [variable, ...membersOf(part & ~just(variable))];
    const cost = finding + pivotingCost(constraints, outer, order);
    const node = { variable, chain, branches: [], cost, isFlat: false, twins: part, linkedBy };
    return cost < room.limit ? node : undefined;
  }

  private *bind(
    choice: Choice,
    part: VariableSet,
    outer: Chain,
    room: Room,
  ): Jobs<Node | undefined> {
    yield* endSliceIfDue();
    const { graph, constraints, head, lists, credited, creditCost } = this.space;
    const { variable, reachedBy = 0n, opening } = choice;
    this.budget.spend(PLANNING_COST.node);
    const fringe = reachedBy ? undefined : this.fringeOf(variable, part, outer);
    const reach = reachedBy ? yield* this.reach(variable, reachedBy, part, outer, room) : undefined;
    const loop = reachedBy ? reach?.loop : this.loopFor(variable, outer, fringe);
    if (!loop) return undefined;
    const rest = part & ~just(variable) & ~reachedBy;
    const isOutput = has(head, variable);
    const values = loop.chain.size;
    let chain = { ...loop.chain, enumerates: outer.enumerates || !isOutput };

    const weights = constraints.weightsAt(variable, outer.set);
    let perValue = has(credited, variable) ? creditCost : 0;
    for (const { table } of weights)
      perValue +=
        table.unit === 'vertex'
          ? COST.lookUp
          : reach
            ? COST.edgeSearch
            : loop.isBareRow
              ? COST.lookUp
              : COST.edgeLookUp;
    if (!isOutput && rest & head) perValue += COST.seen;
    if (rest === 0n && chain.enumerates && isOutput) perValue += lists ? COST.binding : COST.seen;
    let cost = loop.cost + this.fringesCost(variable, part, outer);
    if (opening) {
      const [within, opened] = enter(constraints, chain, opening);
      [chain, cost] = [within, cost + opened * this.shareOf(opening, chain)];
    }

    const branches = reach ? [reach.branch] : [];
    for (const each of graph.components(rest)) {
      const twin = this.twinBranch(branches, each);
      const floor = cost + perValue * values + chain.size;
      const branch =
        twin ??
        (floor < room.limit ? yield* this.attach(each, chain, less(room, cost)) : undefined);
      if (!branch) return undefined;
      branches.push(branch);
      cost += branch.cost;
    }
    const arrays = branches.filter(({ passing }) => passing === 'table' || passing === 'scatter');
    const looped = branches.filter(
      (branch) =>
        !arrays.includes(branch) && (opening || branch.passing !== 'nested' || !branch.node.isFlat),
    );
    perValue += COST.lookUp * (arrays.length + Math.max(0, branches.length - looped.length - 1));
    const isFused = looped.every((branch) => endsInBits(variable, branch, chain));
    const rounds = chain.size * (isFused ? largeShareOf(chain) : 1);
    if (looped.length > 0) cost += rounds * (COST.binding + COST.branch * looped.length);

    const factors = weights.length + branches.length;
    const isAlongRow = ({ table }: Weight): boolean =>
      table.unit === 'vertex' || outer.openings.length === 0;
    const isSummed =
      loop.isBareRow &&
      (branches.length === 0
        ? weights.every(isAlongRow)
        : factors === 1 &&
          arrays.length === 1 &&
          !arrays[0].key.includes(outer.variables.at(-1) as number));
    const isCounted = !chain.enumerates && !has(credited, variable) && !fringe;
    const isFlat = loop.flatCost !== undefined && isCounted && (factors === 0 || isSummed);
    if (isFlat) cost += (loop.flatCost as number) - loop.cost;
    else if (factors + perValue > 0 && !(factors === 1 && perValue === 0 && looped.length === 0))
      cost += decodingCost(variable, loop.chain) + COST.branch * outer.size;
    cost += perValue * values;
    if (cost >= room.limit) return undefined;
    return {
      variable,
      chain,
      branches,
      cost,
      isFlat,
      twins: 0n,
      opening,
      fringe,
      isReached: !!reach,
    };
  }

  private shareOf(opening: Opening, chain: Chain): number {
    return chain.variables.length === 1 && opening.constraints.length === 1 ? this.space.share : 1;
  }

  /** A single variable that is just like an earlier branch's is counted along with it. */
  private twinBranch(branches: PricedBranch[], part: VariableSet): PricedBranch | undefined {
    const { constraints, credited, lists, head } = this.space;
    const [variable, ...others] = membersOf(part);
    if (others.length > 0 || lists || part & (credited | ~head)) return undefined;
    const branch = branches.find(
      ({ node }) =>
        node.branches.length === 0 &&
        !node.twins &&
        has(head & ~credited, node.variable) &&
        constraints.areAlike(node.variable, variable),
    );
    return branch && { ...branch, node: { ...branch.node, variable }, cost: 0 };
  }

  private fringeOf(variable: number, part: VariableSet, outer: Chain): Fringe | undefined {
    const { graph, constraints } = this.space;
    const opening = this.choices.fringeFor(variable, part, outer);
    // A row of a variable inside leads to the fringe anyway.
    if (!opening || graph.joined[variable] & opening.inside & outer.set) return undefined;
    const [neighbour] = membersOf(graph.joined[variable] & opening.inside & part);
    const { rows, code } = constraints.to(neighbour, variable).find(isSource) ?? {};
    const alike = membersOf(opening.inside & (part | outer.set)).filter((each) =>
      constraints.to(each, variable).some((constraint) => constraint.code === code),
    );
    const atLeast = constraints.fewestValues(setOf(alike));
    return { opener: opening.opener, neighbour, rows: rows as Access, atLeast };
  }

  /** Every universe that the variable is outside of, and whose later variables read its row, needs rows for it. */
  private fringesCost(variable: number, part: VariableSet, outer: Chain): number {
    const { constraints } = this.space;
    return outer.openings.reduce((sum, opening) => {
      const neighbour = membersOf(opening.inside & part).find(
        (each) => constraints.rowsTo(variable, each).length > 0,
      );
      const isNeeded = neighbour !== undefined && !has(opening.inside, variable);
      return sum + (isNeeded ? fringeCost(constraints, outer, opening, variable, neighbour) : 0);
    }, 0);
  }

  private loopFor(variable: number, outer: Chain, fringe: Fringe | undefined): PricedLoop {
    const { graph, constraints } = this.space;
    if (!fringe || graph.joined[variable] & outer.set) {
      const loop = loopOver(constraints, outer, variable);
      return fringe ? { ...loop, cost: loop.cost + COST.intersection * outer.size } : loop;
    }
    return loopOverFringe(constraints, outer, variable, fringe);
  }

  /** Finds a variable's values as those to which a part scatters a count. */
  private *reach(
    variable: number,
    sending: VariableSet,
    part: VariableSet,
    outer: Chain,
    room: Room,
  ): Jobs<{ loop: PricedLoop; branch: PricedBranch } | undefined> {
    const { graph, constraints, domain } = this.space;
    const boundary = graph.boundary(sending | just(variable)) & ~part;
    const key = [...outer.variables.filter((each) => has(boundary, each)), variable];
    const scattered = yield* this.scatter(sending, key, outer, room);
    if (!scattered) return undefined;
    const { branch, receivers } = scattered;
    const sender = branch.node.variable;
    const isExact = (graph.joined[sender] & outer.set) !== 0n;
    const bindings = (receivers.bindings as SampledBindings).without(
      sender,
      isExact ? sourcedConstraints(constraints, sender, outer.set | just(variable)) : [],
    );
    const chain = longer(outer, variable, bindings);
    chain.size = Math.min(isExact ? chain.size : receivers.size / 2, outer.size * domain);
    const cost = branch.cost + COST.scatter * chain.size;
    return { loop: { chain, cost, isBareRow: false }, branch: { ...branch, cost: 0 } };
  }

  /** Plans one connected part under a chain, and how its count is passed up. */
  private *attach(part: VariableSet, chain: Chain, room: Room): Jobs<PricedBranch | undefined> {
    const { graph, head, allows, domain, credited, favours } = this.space;
    const boundary = graph.boundary(part);
    const key = chain.variables.filter((variable) => has(boundary, variable));
    const last = key[key.length - 1];
    const branch = (
      passing: Passing,
      from: Chain,
      overhead: number,
    ): Jobs<PricedBranch | undefined> =>
      this.branch({ key, passing, cost: overhead }, part, from, room);
    if (key.length === chain.variables.length || part & credited)
      return yield* branch('nested', chain, 0);

    const isEnumerated = chain.enumerates && (part & head) !== 0n;
    const keyed = this.keyedChain(key, chain);
    const reached = isEnumerated || chain.size < keyed.size ? chain : keyed;
    const twins = this.choices.twinsOf(part, chain);
    const isLeaf = sizeOf(part) === 1 || (twins !== undefined && !twins.linkedBy);
    const canTabulate =
      key.length === 1 &&
      graph.joined[last] & part &&
      allows('table') &&
      !this.isInside(part, chain);
    const isTableUsed = reached.size > keyed.size / 4 && !(isLeaf && chain.size < 4 * domain);
    if (canTabulate && (isTableUsed || favours === 'table')) {
      const from = isEnumerated ? chain : { ...keyed, openings: [] };
      return yield* branch('table', from, COST.pass + COST.tableValue * (keyed.size + domain));
    }

    // The loops up to the innermost other variable of the key.
    const depth = chain.variables.indexOf(key[key.length - 2]) + 1;
    const cache = depth === key.length - 1 ? 'memo' : 'hash';
    const isRarelyReused = reached.size > chain.size / 4;
    const isDirect = isLeaf && (key.length === 1 || isRarelyReused || this.isInside(part, chain));
    const pulled =
      (isDirect && favours !== cache) || !allows(cache)
        ? yield* branch('nested', chain, 0)
        : yield* branch(cache, reached, COST[cache] * chain.size);

    const skipsLoops = key.length > 1 && depth < chain.variables.length - 1;
    if (!skipsLoops || this.choices.senderOf(part, last, chain) === undefined) return pulled;
    if (sizeOf(part) > 2 && !isLeaf && !this.budget.allows(room.discrepancies)) return pulled;
    let scope = chain;
    while (scope.variables.length > depth) scope = scope.outer as Chain;
    const limit = favours === 'scatter' ? room.limit : (pulled?.cost ?? room.limit);
    return (yield* this.scatter(part, key, scope, { ...room, limit }))?.branch ?? pulled;
  }

  /** `cost` is that of passing the count up. */
  private *branch(
    { key, passing, cost }: Omit<PricedBranch, 'node'>,
    part: VariableSet,
    from: Chain,
    room: Room,
  ): Jobs<PricedBranch | undefined> {
    const node = yield* this.best(part, from, less(room, cost));
    return node && { key, passing, node, cost: node.cost + cost };
  }

  private isInside(part: VariableSet, { openings }: Chain): boolean {
    return openings.some(({ inside }) => inside & part);
  }

  /** Binds the part's one neighbour of the key's last variable first, and that variable after it. */
  private *scatter(
    part: VariableSet,
    key: number[],
    scope: Chain,
    room: Room,
  ): Jobs<{ branch: PricedBranch; receivers: Chain } | undefined> {
    const { constraints } = this.space;
    const last = key[key.length - 1];
    const node = yield* this.best(part, scope, room, this.choices.senderOf(part, last, scope));
    if (!node) return undefined;
    const senders = node.chain;
    const loop = loopOver(constraints, senders, last, setOf(key) | just(node.variable));
    const hasWeight = constraints
      .weightsAt(last, just(node.variable))
      .some((w) => w.variables.length > 1);
    const sending =
      loop.isBareRow && !hasWeight
        ? COST.listCell * senders.size
        : loop.cost + decodingCost(last, loop.chain) + 3 * COST.branch * senders.size;
    const perValue = COST.scatter + (hasWeight ? COST.edgeLookUp : 0);
    const cost = node.cost + 4 * COST.branch * scope.size + sending + perValue * loop.chain.size;
    if (cost >= room.limit) return undefined;
    return { branch: { key, passing: 'scatter', node, cost }, receivers: loop.chain };
  }

  /** The loops of a key alone, which run once for each of its distinct bindings. */
  private keyedChain(key: number[], chain: Chain): Chain {
    const { graph, constraints, isSampled } = this.space;
    let keyed = chain;
    while (keyed.variables.some((variable, at) => variable !== key[at]))
      keyed = keyed.outer as Chain;
    for (const variable of key.slice(keyed.variables.length)) {
      if (isSampled && keyed.set !== 0n && (graph.joined[variable] & keyed.set) === 0n)
        return chain.isSkewed ? this.projected(key, chain) : chain;
      keyed = loopOver(constraints, keyed, variable).chain;
    }
    const hasLostUniverse = chain.openings
      .slice(keyed.openings.length)
      .some(({ opener }) => key.includes(opener));
    if (hasLostUniverse) return { ...chain, size: Math.min(chain.size, keyed.size) };
    return { ...keyed, enumerates: chain.enumerates };
  }

  /** For a key whose variables are not linked. Only hubs repeat its bindings enough to matter. */
  private projected(key: number[], chain: Chain): Chain {
    let bindings = chain.bindings as SampledBindings;
    let left = chain.set;
    for (const variable of chain.variables.toReversed().filter((each) => !key.includes(each))) {
      left &= ~just(variable);
      bindings = bindings.without(variable, this.space.constraints.between(variable, left));
    }
    return { ...chain, size: Math.min(chain.size, bindings.size) };
  }
}
