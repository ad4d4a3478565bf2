// Finds the order in which to bind many variables with narrowed candidates. An order gives a whole
// plan: each connected part binds its first variable that is joined to a bound one, and what is left
// falls into parts again. The search starts greedily from each root, and then moves one variable at
// a time. A plan is priced from the numbers of candidates and of the edges between them.

import { get, put } from '../memory';
import { Fact } from '../protocol';
import { Facts, firstOf, just } from './facts';
import { chance } from './sample';

@unmanaged
class Arrangement {
  facts: Facts;
  /** Each variable's place in the best order, in the one on trial, and in the plan of that one. */
  best: usize;
  trial: usize;
  planned: usize;
  /** The variables that are to be bound. */
  all: u64;
  cost: f64;
  /** What one round of a loop costs, one operation on sets, and one look into a cache. */
  binding: f64;
  intersection: f64;
  hash: f64;
  /** How many variables the plan on trial has bound. */
  placed: u32;
  isGreedy: u32;
}

/** At least 1, so that it can divide. */
function candidatesOf(facts: Facts, variable: u32): f64 {
  return max(1, f64(facts.of(variable, Fact.Candidates)));
}

/** The mean number of a variable's values, for each binding of some others. */
function branching(facts: Facts, variable: u32, bound: u64): f64 {
  const candidates = candidatesOf(facts, variable);
  let fewest = candidates;
  let share: f64 = 1;
  for (let rest = facts.of(variable, Fact.Joined) & bound; rest; rest &= rest - 1) {
    const other = firstOf(rest);
    const row = f64(load<u64>(facts.edgesAt(other, variable))) / candidatesOf(facts, other);
    share *= max(row, fewest) / candidates;
    fewest = min(row, fewest);
  }
  // Real graphs cluster, so a further edge is far likelier than chance would have it.
  return fewest * sqrt(share);
}

function around(facts: Facts, set: u64, fact: Fact): u64 {
  let found: u64 = 0;
  for (let rest = set; rest; rest &= rest - 1) found |= facts.of(firstOf(rest), fact);
  return found;
}

function firstPart(facts: Facts, set: u64): u64 {
  let part: u64 = 0;
  for (let more = set & -set; more; more = around(facts, more, Fact.Tied) & set & ~part)
    part |= more;
  return part;
}

/** Few values first, and many edges to come. A leaf prunes nothing, so it waits. */
function drawback(facts: Facts, variable: u32, part: u64, bound: u64): f64 {
  const open = popcnt(facts.of(variable, Fact.Joined) & part);
  const values = branching(facts, variable, bound);
  return open || values <= 1 ? values / (1 + f64(open)) : 1e9 * values;
}

function next(self: Arrangement, part: u64, bound: u64): u32 {
  const facts = self.facts;
  let chosen = firstOf(part);
  let least = Infinity;
  for (let rest = part; rest; rest &= rest - 1) {
    const variable = firstOf(rest);
    if (facts.of(variable, Fact.IsLast)) continue;
    let rank = f64(get(self.trial, variable));
    if (self.isGreedy && bound) rank = drawback(facts, variable, part, bound);
    if (bound && !(facts.of(variable, Fact.Joined) & bound)) rank = (1 + rank) * 1e30;
    if (rank < least) chosen = variable;
    least = min(least, rank);
  }
  return chosen;
}

/** How many distinct bindings the bound variables of a key may have. */
function keyedSize(facts: Facts, key: u64, last: u32): f64 {
  let size: f64 = 1;
  let later = key;
  for (let variable = last; later; variable = u32(facts.of(variable, Fact.Parent))) {
    if (!(later & just(variable))) continue;
    later &= ~just(variable);
    size *= branching(facts, variable, later);
  }
  return max(size, 1);
}

/** Plans a part that is reached `times` times under a parent, and returns the cost. */
function plan(self: Arrangement, part: u64, bound: u64, parent: u32, times: f64): f64 {
  const facts = self.facts;
  const variable = next(self, part, bound);
  const key = around(facts, part, Fact.Tied) & bound;
  const keyed = key === bound ? times : keyedSize(facts, key, parent);
  const isLeaf = part === just(variable);
  const isCached = !isLeaf && 2 * keyed < times;
  const runs = isCached ? keyed : times;
  facts.note(variable, Fact.Parent, bound ? parent : variable);
  facts.note(variable, Fact.Key, key);
  facts.note(variable, Fact.IsCached, u64(isCached));
  put(self.planned, variable, 2 * self.placed++ + 1);

  const operations = (1 + f64(popcnt(facts.of(variable, Fact.Tied) & bound))) / 2;
  let cost = (isCached ? self.hash * times : 0) + runs * operations * self.intersection;
  if (isLeaf) return cost;
  const size = max(1, runs * branching(facts, variable, bound));
  cost += size * self.binding;
  for (let rest = part & ~just(variable); rest; ) {
    const below = firstPart(facts, rest);
    cost += plan(self, below, bound | just(variable), variable, size);
    rest &= ~below;
  }
  return cost;
}

function planTrial(self: Arrangement, isGreedy: bool): f64 {
  self.placed = 0;
  self.isGreedy = u32(isGreedy);
  return plan(self, self.all, 0, 0, 1);
}

function memberAt(set: u64, index: u32): u32 {
  let rest = set;
  for (let skipped: u32 = 0; skipped < index; skipped++) rest &= rest - 1;
  return firstOf(rest);
}

/** Moves a random variable to a random place. Those of a plan are odd, so an even one lies between two. */
function shuffle(self: Arrangement, trial: u32, move: u32): void {
  const size = f64(popcnt(self.all));
  const variable = memberAt(self.all, u32(chance(trial, move) * size));
  put(self.trial, variable, 2 * u32(chance(trial, 2 + move) * (size + 1)));
}

/** Runs some numbered trials. Returns the cost of the best order so far. */
export function improveOrder(address: usize, from: u32, to: u32): f64 {
  const self = changetype<Arrangement>(address);
  const variables = self.facts.variables;
  for (let trial = from; trial < to; trial++) {
    memory.copy(self.trial, self.best, variables << 2);
    const isGreedy = trial < u32(popcnt(self.all));
    if (isGreedy) put(self.trial, memberAt(self.all, trial), 0);
    else for (let move: u32 = 0; move <= trial % 2; move++) shuffle(self, trial, move);
    const cost = planTrial(self, isGreedy);
    if (cost > self.cost) continue;
    self.cost = cost;
    memory.copy(self.best, self.planned, variables << 2);
  }
  return self.cost;
}

/** Leaves the plan of the best order in the facts. */
export function settleOrder(address: usize): void {
  const self = changetype<Arrangement>(address);
  memory.copy(self.trial, self.best, self.facts.variables << 2);
  planTrial(self, false);
}
