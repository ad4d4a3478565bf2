// Counts the cliques in a set of a universe, without listing them.
//
// A node of the search holds some vertices for certain, has some pivots that are adjacent to
// everything below and so may be taken or left, and a set of candidates. Only candidates that are
// not adjacent to the next pivot need a branch. A leaf with h held vertices and p pivots stands
// for C(p, k − h) cliques of size k.

import { add } from '../join/arithmetic';
import { isSliceOver, spend } from '../join/work';
import { countAt, putCount } from '../memory';
import { Bits, clearBit, copyWords, countCommon, lowestNumber } from '../universe/bits';
import { Matrix } from '../universe/matrix';
import { Binomials } from './binomials';
import { Credits, creditLeaf, extendPath, shortenPath, startCredits } from './credits';

/** Leaves by their held vertices and pivots, from which cliques of every size follow exactly. */
@unmanaged
class Tallies {
  /** 64-bit counts, in one row of `columns` for each number of held vertices. */
  cells: usize;
  columns: u32;
  /** How far the cells have been written. */
  mostHeld: u32;
}

@unmanaged
export class Counter {
  /** Its lower half is enough, unless there are pivots or credits. */
  source: Matrix;
  least: u32;
  most: u32;
  /** Pivots are used while at least this many vertices remain to be chosen. */
  pivotFrom: u32;
  stack: usize;
  binomials: Binomials;
  /** With these, leaves are only tallied, and `total` stays 0. */
  tallies: Tallies | null;
  credits: Credits | null;

  /** The cliques of size `most` so far. */
  total: u64;
  part: u32;
  parts: u32;
  /** The matrix's rows, and the bytes of each. */
  matrix: usize;
  stride: u32;
  /** The innermost node, or 0 between counts. */
  top: usize;
}

/** Followed in memory by its candidates, and by those among them that still need a branch. */
@unmanaged
class Node {
  held: u32;
  pivots: u32;
  /** The sets are empty from this offset on. */
  bytes: u32;
  /** A pivot that has left the candidates, and counts once the branches are done; or -1. */
  nextPivot: i32;
}

function candidatesOf(node: Node): usize {
  return changetype<usize>(node) + offsetof<Node>();
}

function nodeBytes(counter: Counter): u32 {
  return u32(offsetof<Node>()) + 2 * counter.stride;
}

/** The edges within a set. Each is counted at its higher end, among the members passed so far. */
function countEdges(matrix: usize, stride: u32, set: usize, bytes: u32): u64 {
  let count: u64 = 0;
  let steps: u32 = 0;
  for (let at: u32 = 0; at < bytes; at += 8) {
    const members = load<u64>(set + at);
    const rows = matrix + (at << 3) * stride;
    steps += u32(popcnt(members)) * (at + 8);
    for (let rest = members; rest; rest &= rest - 1) {
      const row = rows + u32(ctz(rest)) * stride;
      count += popcnt(load<u64>(row + at) & (members ^ rest));
    }
    // Word by word, so that the innermost loop has one word of the set at hand.
    for (let below: u32 = 0; below < at; below += 8) {
      const others = load<u64>(set + below);
      for (let rest = others ? members : 0; rest; rest &= rest - 1)
        count += popcnt(load<u64>(rows + below + u32(ctz(rest)) * stride) & others);
    }
  }
  spend(steps >> 3);
  return count;
}

/** Notes a leaf, and the ways to hold one or two of its candidates. */
function tally(tallies: Tallies, node: Node, singles: u64, pairs: u64): void {
  const row = tallies.columns;
  const cell = node.held * row + node.pivots;
  putCount(tallies.cells, cell, countAt(tallies.cells, cell) + 1);
  putCount(tallies.cells, cell + row, countAt(tallies.cells, cell + row) + singles);
  putCount(tallies.cells, cell + 2 * row, countAt(tallies.cells, cell + 2 * row) + pairs);
  tallies.mostHeld = max(tallies.mostHeld, node.held + 2);
}

/** Counts a node from whose `size` candidates a clique takes at most two. */
function countLeaf(counter: Counter, node: Node, size: u32): void {
  // All parts of a hub pass the nodes that hold nothing.
  if (!node.held && counter.part) return;
  const candidates = candidatesOf(node);
  const open = counter.most - node.held;
  const credits = counter.credits;
  if (credits) {
    shortenPath(credits, node.held + node.pivots);
    const cliques = creditLeaf(credits, node.pivots, open, candidates, node.bytes, size);
    counter.total = add(counter.total, cliques);
    return;
  }
  const hasPairs = open >= 2 && size >= 2;
  const pairs = hasPairs ? countEdges(counter.matrix, counter.stride, candidates, node.bytes) : 0;
  const tallies = counter.tallies;
  if (tallies) tally(tallies, node, size, pairs);
  else counter.total = add(counter.total, counter.binomials.ofLeaf(node.pivots, open, size, pairs));
}

function addPivot(counter: Counter, node: Node, vertex: u32): void {
  const credits = counter.credits;
  if (credits) extendPath(credits, node.held + node.pivots, vertex, true);
  node.pivots++;
}

/**
 * Takes the candidates that are adjacent to all others as pivots. Returns the one with the most
 * neighbours among the rest, or -1 if there is none.
 */
function choosePivot(counter: Counter, node: Node, size: u32): i32 {
  const candidates = candidatesOf(node);
  const matrix = counter.matrix;
  const stride = counter.stride;
  const bytes = node.bytes;
  let others = size - 1;
  // The neighbours that a vertex misses, above its number: a minimum has no branch to mispredict.
  let best = u64.MAX_VALUE;
  spend(size * ((bytes >> 3) + 1));
  for (let at: u32 = 0; at < bytes; at += 8) {
    for (let word = load<u64>(candidates + at); word; word &= word - 1) {
      const vertex = lowestNumber(at, word);
      const row = matrix + vertex * stride;
      const common =
        bytes === 8
          ? u32(popcnt(load<u64>(candidates) & load<u64>(row)))
          : countCommon(candidates, row, bytes);
      if (common === others) {
        clearBit(candidates, vertex);
        addPivot(counter, node, vertex);
        others--;
      } else best = min(best, (u64(others - common) << 32) | vertex);
    }
  }
  return i32(best);
}

/** Counts a node with `size` candidates, or else sets up its branches and returns true. */
function expand(counter: Counter, node: Node, size: u32): bool {
  if (node.held + node.pivots + size < counter.least) return false;
  const candidates = candidatesOf(node);
  const open = counter.most - node.held;
  if (open <= 2 || size <= 2) {
    countLeaf(counter, node, size);
    return false;
  }
  const branches = candidates + counter.stride;
  node.nextPivot = -1;
  if (open < counter.pivotFrom) {
    copyWords(branches, candidates, node.bytes);
    return true;
  }
  const pivot = choosePivot(counter, node, size);
  if (pivot < 0) {
    countLeaf(counter, node, 0);
    return false;
  }
  node.nextPivot = pivot;
  const neighbours = counter.matrix + u32(pivot) * counter.stride;
  clearBit(candidates, pivot);
  for (let at: u32 = 0; at < node.bytes; at += 8) {
    store<u64>(branches + at, load<u64>(candidates + at) & ~load<u64>(neighbours + at));
  }
  return true;
}

/** Holds one more vertex. Returns true if that needs a node of its own. */
function branch(counter: Counter, node: Node, child: Node, vertex: u32): bool {
  const neighbours = counter.matrix + vertex * counter.stride;
  let size: u64 = 0;
  let bytes: u32 = 0;
  for (let at: u32 = 0; at < node.bytes; at += 8) {
    const common = load<u64>(candidatesOf(node) + at) & load<u64>(neighbours + at);
    store<u64>(candidatesOf(child) + at, common);
    size += popcnt(common);
    bytes = select<u32>(at + 8, bytes, common !== 0);
  }
  const credits = counter.credits;
  if (credits) extendPath(credits, node.held + node.pivots, vertex, false);
  child.held = node.held + 1;
  child.pivots = node.pivots;
  child.bytes = bytes;
  spend(8);
  return expand(counter, child, u32(size));
}

/** Works on the innermost node until it has a child or is done. Returns the innermost node then. */
function advance(counter: Counter, node: Node): usize {
  const address = changetype<usize>(node);
  const child = address + nodeBytes(counter);
  const candidates = candidatesOf(node);
  const branches = candidates + counter.stride;
  // Highest first, so that a vertex's remaining candidates lie in the lower half of the matrix.
  for (let at = i32(node.bytes) - 8; at >= 0; at -= 8) {
    for (let word = load<u64>(branches + at); word; word = load<u64>(branches + at)) {
      const vertex = (u32(at) << 3) + 63 - u32(clz(word));
      clearBit(branches, vertex);
      clearBit(candidates, vertex);
      if (!node.held && vertex % counter.parts !== counter.part) continue;
      if (branch(counter, node, changetype<Node>(child), vertex)) return child;
      if (isSliceOver()) return address;
    }
  }
  if (node.nextPivot >= 0) addPivot(counter, node, node.nextPivot);
  if (expand(counter, node, countCommon(candidates, candidates, node.bytes))) return address;
  return address === counter.stack ? 0 : address - nodeBytes(counter);
}

function start(counter: Counter, bits: Bits): usize {
  const bytes = bits.universe.bytes;
  const size = countCommon(bits.words, bits.words, bytes);
  counter.total = 0;
  counter.matrix = counter.source.memberRows;
  counter.stride = bytes;
  if (!counter.tallies) counter.binomials.extendTo(size);
  const credits = counter.credits;
  if (credits) startCredits(credits);
  const node = changetype<Node>(counter.stack);
  node.held = 0;
  node.pivots = 0;
  node.bytes = bytes;
  copyWords(candidatesOf(node), bits.words, bytes);
  return expand(counter, node, size) ? counter.stack : 0;
}

/** Counts one of some parts. Returns false if the slice is over first, and goes on if called again. */
export function countCliques(counter: Counter, bits: Bits, part: u32, parts: u32): bool {
  counter.part = part;
  counter.parts = parts;
  if (!counter.top) counter.top = start(counter, bits);
  while (counter.top) {
    if (isSliceOver()) return false;
    counter.top = advance(counter, changetype<Node>(counter.top));
  }
  const credits = counter.credits;
  if (credits) shortenPath(credits, 0);
  return true;
}
