// Shuffles distinct edges in place by swapping a–b, c–d for a–d, c–b, which keeps every degree, in and
// out. A swap that would make a loop or a repeat is skipped.

import { countAt, get, put, putCount } from '../memory';
import { MULTIPLIER } from '../text/words';

/** A range of edges that may be swapped with each other. */
@unmanaged
export class EdgeKind {
  from: u32;
  to: u32;
  /** Whether an edge is the same from either end. */
  isSymmetric: u32;
}

@unmanaged
export class Rewiring {
  pairs: usize;
  edges: u32;
  /** Each edge's place among the kinds. */
  kindOf: usize;
  kinds: usize;
  /** If not, an edge repeats its reverse too. */
  isDirected: u32;
  /** The edges that are present, by open addressing. No edge is a loop, so a free slot is 0. */
  slots: usize;
  slotMask: u32;
  /** If not 0, the slots are a matrix of bits instead, with so many in a row. */
  rowBits: u32;
  /** The four cells of a xoshiro128** generator, which draws what common/random.ts does. */
  random: usize;
}

function randomBits(state: usize): u32 {
  const second = get(state, 1);
  const third = get(state, 2) ^ get(state, 0);
  const fourth = get(state, 3) ^ second;
  put(state, 0, get(state, 0) ^ fourth);
  put(state, 1, second ^ third);
  put(state, 2, third ^ (second << 9));
  put(state, 3, rotl(fourth, 11));
  return rotl(second * 5, 7) * 9;
}

function randomBelow(state: usize, limit: u32): u32 {
  if (limit === 1) return 0;
  const high = u64(randomBits(state) >> 11);
  const fraction = f64(i64((high << 32) | randomBits(state))) / f64(u64(1) << 53);
  return i32(fraction * f64(i32(limit)));
}

function keyOf(rewiring: Rewiring, source: u32, target: u32): u64 {
  const first = rewiring.isDirected ? source : min(source, target);
  const second = first ^ source ^ target;
  return rewiring.rowBits ? first * rewiring.rowBits + second : (u64(first) << 32) | second;
}

function homeOf(rewiring: Rewiring, key: u64): u32 {
  return u32(((key ^ (key >> 29)) * MULTIPLIER) >> 32) & rewiring.slotMask;
}

/** The slot that has the key, or the free one where it would go. */
function slotOf(rewiring: Rewiring, key: u64): u32 {
  let slot = homeOf(rewiring, key);
  while (countAt(rewiring.slots, slot) && countAt(rewiring.slots, slot) !== key)
    slot = (slot + 1) & rewiring.slotMask;
  return slot;
}

/** Closes the gap with the keys that had to pass it. */
function remove(rewiring: Rewiring, key: u64): void {
  const slots = rewiring.slots;
  const mask = rewiring.slotMask;
  let gap = slotOf(rewiring, key);
  for (let slot = (gap + 1) & mask; countAt(slots, slot); slot = (slot + 1) & mask) {
    const home = homeOf(rewiring, countAt(slots, slot));
    if (((slot - home) & mask) < ((slot - gap) & mask)) continue;
    putCount(slots, gap, countAt(slots, slot));
    gap = slot;
  }
  putCount(slots, gap, 0);
}

function has(rewiring: Rewiring, key: u64): bool {
  if (rewiring.rowBits) return bool((countAt(rewiring.slots, u32(key >> 6)) >> key) & 1);
  return countAt(rewiring.slots, slotOf(rewiring, key)) !== 0;
}

function flip(slots: usize, key: u64): void {
  putCount(slots, u32(key >> 6), countAt(slots, u32(key >> 6)) ^ (u64(1) << key));
}

function insert(rewiring: Rewiring, key: u64): void {
  if (rewiring.rowBits) flip(rewiring.slots, key);
  else putCount(rewiring.slots, slotOf(rewiring, key), key);
}

function replace(rewiring: Rewiring, old: u64, key: u64): void {
  if (rewiring.rowBits) flip(rewiring.slots, old);
  else remove(rewiring, old);
  insert(rewiring, key);
}

export function noteEdges(from: u32, to: u32, address: usize): void {
  const rewiring = changetype<Rewiring>(address);
  for (let edge = from; edge < to; edge++) {
    const pair = rewiring.pairs + (edge << 3);
    insert(rewiring, keyOf(rewiring, get(pair, 0), get(pair, 1)));
  }
}

export function trySwaps(count: u32, address: usize): void {
  const rewiring = changetype<Rewiring>(address);
  const pairs = rewiring.pairs;
  for (let left = count; left > 0; left--) {
    const edge = randomBelow(rewiring.random, rewiring.edges);
    const kind = changetype<EdgeKind>(
      rewiring.kinds + get(rewiring.kindOf, edge) * offsetof<EdgeKind>(),
    );
    const drawn = randomBelow(rewiring.random, (kind.to - kind.from) << kind.isSymmetric);
    const first = 2 * edge;
    const second = 2 * kind.from + (drawn << (1 - kind.isSymmetric));
    const a = get(pairs, first);
    const b = get(pairs, first + 1);
    const c = get(pairs, second);
    const d = get(pairs, second ^ 1);
    const ad = keyOf(rewiring, a, d);
    const cb = keyOf(rewiring, c, b);
    if (a === d || c === b || has(rewiring, ad) || has(rewiring, cb)) continue;
    replace(rewiring, keyOf(rewiring, a, b), ad);
    replace(rewiring, keyOf(rewiring, c, d), cb);
    put(pairs, first + 1, d);
    put(pairs, second ^ 1, b);
  }
}
