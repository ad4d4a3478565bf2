// What one more loop costs: finding its values, opening its universe, and filling that one's fringe.

import { Demand } from '../kernel/protocol.js';
import { has, just, membersOf, type VariableSet } from '../query/hypergraph.js';
import { type Bindings, HUGE } from './bindings.js';
import {
  areSame,
  type Constraint,
  type Constraints,
  isBound,
  isSource,
  NOBODY,
} from './constraints.js';
import { COST, RESTRICTED_SHARE } from './cost.js';
import type { Fringe } from './plan.js';
import type { SampledBindings } from './samples.js';
import type { Chain, Opening } from './shape.js';

/** A chain with one more loop, and what it costs to find that loop's values. */
export interface PricedLoop {
  chain: Chain;
  cost: number;
  /** The cost of only counting them for all values of the loop above, if they hang on it by one row. */
  flatCost?: number;
  /** Whether they are that row and no more, as a list and within bounds. */
  isBareRow: boolean;
}

/** The share of a chain's bindings under which a universe, by default the innermost, has lists. */
export function largeShareOf({ bindings, openings }: Chain, opening = openings.at(-1)): number {
  if (!opening || opening.isAlwaysBits) return 0;
  const { largeShare, outerLargeShare } = (bindings as SampledBindings).sample;
  return opening === openings.at(-1) ? largeShare : outerLargeShare;
}

export function wordsOf({ bindings }: Chain): number {
  return Math.max(1, (bindings as SampledBindings).sample.words);
}

export function longer(outer: Chain, variable: number, bindings: Bindings): Chain {
  return {
    variables: [...outer.variables, variable],
    set: outer.set | just(variable),
    bindings,
    size: Math.min(outer.size * (bindings.size / outer.bindings.size), HUGE),
    enumerates: outer.enumerates,
    isSkewed: outer.isSkewed,
    openings: outer.openings,
    outer,
  };
}

/** The constraints of a variable to the given ones. If none is a source, the top of a trie becomes one. */
export function sourcedConstraints(
  constraints: Constraints,
  variable: number,
  bound: VariableSet,
): Constraint[] {
  const own = constraints.between(variable, bound);
  if (own.some(isSource)) return own;
  const { other, atom, code } = constraints.between(variable, ~0n).find(isSource) as Constraint;
  const { rows } = constraints
    .to(other, variable)
    .find((constraint) => constraint.atom === atom) as Constraint;
  return [...own, { other: NOBODY, demand: Demand.In, rows, code: `top of ${code}` }];
}

/** What the outer loops' constraints cost to combine ahead of the innermost's. Only a hub makes that much. */
function hoistedCost(outer: Chain, variable: number, constraints: readonly Constraint[]): number {
  const older = constraints.filter(({ other }) => other !== outer.variables.at(-1));
  if (!older.some(isSource) || older.filter((constraint) => !isBound(constraint)).length < 2)
    return 0;
  let ahead = outer;
  while (ahead.outer && !older.some(({ other }) => other === ahead.variables.at(-1)))
    ahead = ahead.outer;
  const { scanned } = ahead.bindings.extend(variable, older);
  return COST.copy * Math.min(ahead.size, outer.size) * (scanned / ahead.bindings.size);
}

/** Binds a variable to the values that meet its constraints to `known`. */
export function loopOver(
  constraints: Constraints,
  outer: Chain,
  variable: number,
  known = outer.set,
): PricedLoop {
  const all = sourcedConstraints(constraints, variable, known);
  const chain = longer(outer, variable, outer.bindings.extend(variable, all));
  const opening = outer.openings.findLast(
    ({ inside, opener }) => has(inside, variable) && has(known, opener),
  );
  const own = all.filter(
    (constraint) => !opening?.constraints.some((common) => areSame(common, constraint)),
  );
  const sources = own.filter(isSource).length;
  const filters = own.filter((constraint) => !isSource(constraint) && !isBound(constraint)).length;
  const newest = own.filter(({ other }) => other === outer.variables.at(-1));
  const rows = newest.filter(isSource);
  const rest = newest.filter((constraint) => !isSource(constraint));
  const isOriented = rest.length === 1 && rest[0].demand === Demand.Below && rest[0].offset === 0;
  const hangs = rows.length === 1 && (rest.length === 0 || isOriented);

  const times = outer.size;
  const values = chain.size;
  const scanned = Math.min(times * (chain.bindings.scanned / outer.bindings.size), HUGE);
  const isProbed = sources > 1 || own.some(({ demand }) => demand === Demand.NotIn);
  const probed = scanned * (opening ? RESTRICTED_SHARE : 1);
  const hoisted = outer.isSkewed && sources + filters > 1 ? hoistedCost(outer, variable, all) : 0;
  const asLists =
    times * (1 + COST.intersection * (Number(sources > 1) + filters)) +
    (isProbed ? COST.keptProbe * probed : 0) +
    hoisted +
    COST.copy * values * Math.max(0, filters - 1);
  const flatAsLists =
    times * COST.listCell + hoisted + (sources + filters > 1 ? COST.probe * probed : 0);
  const listShare = opening ? largeShareOf(outer, opening) : 1;
  const mix = (lists: number, bits: number): number => listShare * lists + (1 - listShare) * bits;
  const words = opening ? COST.word * wordsOf(outer) : 0;
  const asBits = times * (2 * newest.length + 1) * (COST.bitOperation + words);
  // The rows of members are read only in the words in which the rest of the set has any.
  const isMemberRow =
    opening !== undefined && has(opening.inside, outer.variables.at(-1) as number);
  const wordsRead = isMemberRow ? Math.min(words, COST.word * COST.packedWords) : words;
  // A large outer universe is sparse, and no row is read for the many sets that are too small.
  const isSparse = outer.openings.length === 1 && isMemberRow && wordsOf(outer) > 2;
  const checking = COST.sparseSet * (outer.outer?.size ?? 0);
  const rowsRead = isSparse ? Math.min(times, values + checking) : times;
  const isFlat = hangs && (opening !== undefined || sources > 1 || filters === 0);
  return {
    chain,
    cost: mix(asLists, asBits),
    flatCost: isFlat ? mix(flatAsLists, rowsRead * (COST.bitCell + wordsRead)) : undefined,
    isBareRow: hangs && sources === 1 && filters === 0 && listShare > 0.5,
  };
}

/** Binds a variable that is joined to no bound one to the values of the outermost universe's fringe. */
export function loopOverFringe(
  constraints: Constraints,
  outer: Chain,
  variable: number,
  { neighbour, atLeast }: Fringe,
): PricedLoop {
  const [{ opener, constraints: common }] = outer.openings;
  const link = (from: number, to: number): Constraint[] =>
    constraints.to(from, to).filter(isSource);
  const valuesAt = (place: Chain, known: VariableSet): Chain => {
    const bindings = (place.bindings as SampledBindings)
      .extend(neighbour, common)
      .extend(variable, [...constraints.between(variable, known), ...link(variable, neighbour)])
      .without(neighbour, [...common, ...link(neighbour, variable)], atLeast);
    return longer(place, variable, bindings);
  };
  const chain = valuesAt(outer, outer.set);
  const isFirst = outer.variables.at(-1) === opener;
  let cost = isFirst ? COST.fringeValue * chain.size : COST.intersection * outer.size;
  // A loop that rules values out reads all that are left, however few pass.
  for (
    let place = outer;
    outer.isSkewed && place.variables.at(-1) !== opener;
    place = place.outer as Chain
  ) {
    const latest = place.variables.at(-1) as number;
    if (!constraints.to(variable, latest).every(isBound))
      cost += COST.keptProbe * valuesAt(place, place.set & ~just(latest)).size;
  }
  return { chain, cost, isBareRow: false };
}

/** What it costs to turn each of a variable's values from a bit into a number. */
export function decodingCost(variable: number, chain: Chain): number {
  const isInside = chain.openings.some(({ inside }) => has(inside, variable));
  return isInside ? COST.decode * chain.size * (1 - largeShareOf(chain)) : 0;
}

/** The chain within the universe that its last variable opens, and the cost of opening it. */
export function enter(
  constraints: Constraints,
  chain: Chain,
  opening: Opening,
): [Chain, cost: number] {
  const bindings = (chain.bindings as SampledBindings).withUniverse(
    opening.constraints,
    opening.atLeast,
  );
  const size = chain.size * (bindings.size / chain.bindings.size);
  const within = { ...chain, bindings, size, openings: [...chain.openings, opening] };
  const inside = membersOf(opening.inside);
  const [near, far] =
    inside
      .flatMap((u) => inside.map((v) => [u, v]))
      .find(([u, v]) => constraints.rowsTo(v, u).length > 0) ?? inside;
  const members = bindings.extend(near, opening.constraints);
  const link = constraints.rowsTo(far, near);
  const edges =
    link.length > 0 ? members.extend(far, [...opening.constraints, ...link]) : undefined;
  const filling =
    COST.member * members.size +
    (edges ? COST.probe * edges.scanned + COST.innerEdge * edges.size : 0);
  // Inside a universe of bits, another one is not opened.
  const share = chain.openings.length > 0 ? largeShareOf(chain) : 1;
  const finding = COST.intersection * chain.size;
  return [within, finding + share * size * (COST.universe + filling / bindings.size)];
}

/** The cost of the rows that lead from a variable outside a universe to `neighbour` inside. */
export function fringeCost(
  constraints: Constraints,
  chain: Chain,
  opening: Opening,
  variable: number,
  neighbour: number,
): number {
  let within = chain;
  while (within.outer?.openings.includes(opening)) within = within.outer;
  const isShared = chain.variables.some(
    (other) =>
      !has(within.set | opening.inside, other) && constraints.rowsTo(other, neighbour).length > 0,
  );
  if (isShared) return 0;
  const members = within.bindings.extend(neighbour, opening.constraints);
  const edges = members.extend(variable, [
    ...constraints.between(variable, within.set).filter(isBound),
    ...constraints.rowsTo(variable, neighbour),
  ]);
  const perEdge = COST.fringeEdge + COST.word * wordsOf(within);
  const share = within.size / within.bindings.size;
  return share * (COST.listCell * members.size + perEdge * edges.size);
}

/** The cost of the cliques that some linked twins form, by pivots. The order starts at the lightest. */
export function pivotingCost(
  constraints: Constraints,
  outer: Chain,
  order: readonly number[],
): number {
  let chain = outer;
  let cost = COST.universe * outer.size;
  // The last twin is only counted, and past three, pivots spare most of the rest.
  for (const variable of order.slice(0, Math.min(order.length - 1, 3))) {
    chain = loopOver(constraints, chain, variable).chain;
    cost += chain.size * (COST.cliqueNode + COST.word * wordsOf(chain));
  }
  return cost * Math.max(1, order.length - 3);
}
