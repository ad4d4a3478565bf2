// Narrows the candidates of all variables at once. Each vertex has a mask of the variables that it
// may still stand for, and loses one when its neighbours cannot stand for that variable's. That is a
// semijoin for each edge of the query, in one pass over a row. No vertex of a match is ever lost.

import { Level } from '../join/set';
import { countAt, get, put, putCount } from '../memory';
import { Fact } from '../protocol';
import { Facts, firstOf, just } from './facts';

@unmanaged
class Narrowing {
  facts: Facts;
  rows: Level;
  masks: usize;
  /** The vertices whose mask was not 0 when last looked at, rising. */
  active: usize;
  /** Room for the masks along one row. */
  around: usize;
  isInjective: u32;
}

/** Makes some vertices candidates of some variables. */
export function seedCandidates(address: usize, alike: u64, vertices: usize, count: u32): void {
  const narrowing = changetype<Narrowing>(address);
  for (let at: u32 = 0; at < count; at++) {
    const vertex = get(vertices, at);
    putCount(narrowing.masks, vertex, countAt(narrowing.masks, vertex) | alike);
  }
}

/** Lists the vertices that have a mask, among all. Returns how many there are. */
export function listActive(address: usize, vertices: u32): u32 {
  const narrowing = changetype<Narrowing>(address);
  const masks = narrowing.masks;
  const active = narrowing.active;
  let count: u32 = 0;
  for (let vertex: u32 = 0; vertex < vertices; vertex++) {
    put(active, count, vertex);
    count += u32(countAt(masks, vertex) !== 0);
  }
  return count;
}

/** Keeps those that still have one, and counts each variable's. Returns how many are left. */
export function keepActive(address: usize, count: u32): u32 {
  const narrowing = changetype<Narrowing>(address);
  const facts = narrowing.facts;
  for (let variable: u32 = 0; variable < facts.variables; variable++)
    facts.note(variable, Fact.Candidates, 0);
  let kept: u32 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const vertex = get(narrowing.active, at);
    let mask = countAt(narrowing.masks, vertex);
    if (mask) put(narrowing.active, kept++, vertex);
    for (; mask; mask &= mask - 1)
      facts.note(firstOf(mask), Fact.Candidates, facts.of(firstOf(mask), Fact.Candidates) + 1);
  }
  return kept;
}

/** Whether the masks up to `end` leave a vertex of its own to each of some variables. */
function hasRoomFor(variables: u64, masks: usize, end: usize): bool {
  let missing = popcnt(variables);
  for (let at = masks; at < end && missing; at += 8)
    missing -= u64((load<u64>(at) & variables) !== 0);
  return !missing;
}

function fitsApart(facts: Facts, joined: u64, masks: usize, end: usize): bool {
  for (let rest = joined; rest; ) {
    const alike = facts.of(firstOf(rest), Fact.Alike) & joined;
    if (alike & (alike - 1) && !hasRoomFor(alike, masks, end)) return false;
    rest &= ~alike;
  }
  return hasRoomFor(joined, masks, end);
}

/** The variables that have one candidate left, which no other may then take. */
function settledIn(facts: Facts): u64 {
  let settled: u64 = 0;
  for (let variable: u32 = 0; variable < facts.variables; variable++)
    if (facts.of(variable, Fact.Candidates) === 1) settled |= just(variable);
  return settled;
}

/** Checks a range of the active vertices. Returns how many candidates it drops. */
export function pruneCandidates(address: usize, from: u32, to: u32): u32 {
  const narrowing = changetype<Narrowing>(address);
  const facts = narrowing.facts;
  const masks = narrowing.masks;
  const settled = narrowing.isInjective ? settledIn(facts) : 0;
  let dropped: u64 = 0;
  for (let index = from; index < to; index++) {
    const vertex = get(narrowing.active, index);
    const rowEnd = narrowing.rows.rowEnd(vertex);
    let around: u64 = 0;
    let end = narrowing.around;
    for (let at = narrowing.rows.rowStart(vertex); at < rowEnd; at += 4) {
      const mask = countAt(masks, load<u32>(at));
      store<u64>(end, mask);
      end += u32(mask !== 0) << 3;
      around |= mask;
    }
    const before = countAt(masks, vertex);
    const taken = before & settled;
    let kept = popcnt(taken) > 1 ? 0 : taken ? taken : before;
    for (let rest = kept; rest; rest &= rest - 1) {
      const joined = facts.of(firstOf(rest), Fact.Joined);
      const fits =
        !(joined & ~around) &&
        (!narrowing.isInjective || fitsApart(facts, joined, narrowing.around, end));
      if (!fits) kept &= ~just(firstOf(rest));
    }
    putCount(masks, vertex, kept);
    dropped += popcnt(before ^ kept);
  }
  return u32(dropped);
}

/** Notes how the candidates in a range of the active vertices lie to each other. */
export function surveyCandidates(address: usize, from: u32, to: u32): void {
  const narrowing = changetype<Narrowing>(address);
  const facts = narrowing.facts;
  for (let index = from; index < to; index++) {
    const vertex = get(narrowing.active, index);
    const mask = countAt(narrowing.masks, vertex);
    const rowEnd = narrowing.rows.rowEnd(vertex);
    for (let rest = mask; rest; rest &= rest - 1) {
      const variable = firstOf(rest);
      const joined = facts.of(variable, Fact.Joined);
      let around: u64 = 0;
      for (let at = narrowing.rows.rowStart(vertex); at < rowEnd; at += 4) {
        const other = countAt(narrowing.masks, load<u32>(at));
        around |= other;
        for (let ends = other & joined; ends; ends &= ends - 1) {
          const cell = facts.edgesAt(variable, firstOf(ends));
          store<u64>(cell, load<u64>(cell) + 1);
        }
      }
      facts.note(variable, Fact.Overlapping, facts.of(variable, Fact.Overlapping) | mask);
      facts.note(variable, Fact.Adjacent, facts.of(variable, Fact.Adjacent) | around);
      facts.note(variable, Fact.Lacking, facts.of(variable, Fact.Lacking) | ~mask);
    }
  }
}

/** Writes out a variable's candidates, among `count` active vertices. Returns the first variable with the same. */
export function listCandidates(address: usize, variable: u32, count: u32, out: usize): u32 {
  const narrowing = changetype<Narrowing>(address);
  const facts = narrowing.facts;
  for (let other: u32 = 0; other < variable; other++) {
    const differ =
      (facts.of(variable, Fact.Lacking) & just(other)) |
      (facts.of(other, Fact.Lacking) & just(variable));
    if (!differ) return other;
  }
  let listed: u32 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const vertex = get(narrowing.active, at);
    if (countAt(narrowing.masks, vertex) & just(variable)) put(out, listed++, vertex);
  }
  return variable;
}
