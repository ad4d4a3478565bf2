// Tells each vertex, or each edge, how many cliques it is in, without a visit to any of them.
//
// The held vertices and pivots above a leaf form a path. A held vertex is in all of the leaf's
// cliques, and every pivot is in equally many. So a leaf only adds three sums to the path's last
// entry, and an entry hands them to its vertex, and on to the entry before, when it is taken off.

import { add, multiply } from '../join/arithmetic';
import { credit } from '../join/credits';
import { addShared, EdgeCounts, seek } from '../join/tables';
import { Vector } from '../join/vectors';
import { spend } from '../join/work';
import { cellsBetween, countAt, get, putCount } from '../memory';
import { clearWords, countCommon, lowestNumber } from '../universe/bits';
import { Matrix } from '../universe/matrix';
import { Binomials } from './binomials';

/** Followed by three sums: the cliques below that hold 0, 1 and 2 given pivots. */
@unmanaged
class Entry {
  vertex: u32;
  isPivot: u32;

  get sums(): usize {
    return changetype<usize>(this) + 8;
  }
}

const ENTRY_BYTES: u32 = 32;

@unmanaged
export class Credits {
  matrix: Matrix;
  binomials: Binomials;
  /** A count for each member of the universe. */
  vertices: Vector;
  /** A count for each pair of members, as a triangle; or 0 if only vertices are credited. */
  pairs: usize;
  /** Its first entry stands for no vertex. */
  path: usize;

  length: u32;

  entry(place: u32): Entry {
    return changetype<Entry>(this.path + place * ENTRY_BYTES);
  }
}

function pairIndex(high: u32, low: u32): u32 {
  return u32((u64(high) * (high - 1)) >> 1) + low;
}

export function startCredits(credits: Credits): void {
  clearWords(credits.vertices.cells, credits.matrix.universe.size << 3);
  clearWords(credits.path, ENTRY_BYTES);
  credits.length = 0;
}

/** Credits a vertex that is in `all` cliques, `withPivot` of which hold a given pivot of the path. */
function creditVertex(credits: Credits, vertex: u32, all: u64, withPivot: u64): void {
  credit(credits.vertices.cells, vertex, all);
  if (!credits.pairs) return;
  spend(credits.length);
  for (let place: u32 = 1; place <= credits.length; place++) {
    const other = credits.entry(place);
    const pair = pairIndex(max(vertex, other.vertex), min(vertex, other.vertex));
    credit(credits.pairs, pair, other.isPivot ? withPivot : all);
  }
}

export function shortenPath(credits: Credits, length: u32): void {
  while (credits.length > length) {
    const last = credits.entry(credits.length--);
    const before = credits.entry(credits.length);
    const all = countAt(last.sums, last.isPivot);
    if (all) creditVertex(credits, last.vertex, all, countAt(last.sums, last.isPivot + 1));
    for (let given: u32 = 0; given < 3; given++)
      credit(before.sums, given, countAt(last.sums, given));
  }
}

/** Makes a vertex the one that follows the first `length` of the path. */
export function extendPath(credits: Credits, length: u32, vertex: u32, isPivot: bool): void {
  shortenPath(credits, length);
  const entry = credits.entry(++credits.length);
  clearWords(changetype<usize>(entry), ENTRY_BYTES);
  entry.vertex = vertex;
  entry.isPivot = u32(isPivot);
}

function creditEdgesBelow(credits: Credits, vertex: u32, row: usize, set: usize, ways: u64): void {
  for (let at: u32 = 0; at << 3 < vertex; at += 8) {
    for (let word = load<u64>(row + at) & load<u64>(set + at); word; word &= word - 1) {
      const other = lowestNumber(at, word);
      if (other < vertex) credit(credits.pairs, pairIndex(vertex, other), ways);
    }
  }
}

/** Credits a leaf's candidates, of which a clique takes one or two. Returns their edges. */
function creditCandidates(credits: Credits, pivots: i32, open: i32, set: usize, bytes: u32): u64 {
  const binomials = credits.binomials;
  const alone = binomials.choose(pivots, open - 1);
  const paired = binomials.choose(pivots, open - 2);
  const aloneWithPivot = binomials.choose(pivots - 1, open - 2);
  const pairedWithPivot = binomials.choose(pivots - 1, open - 3);
  const rows = credits.matrix.memberRows;
  const stride = credits.matrix.universe.bytes;
  let ends: u64 = 0;
  for (let at: u32 = 0; at < bytes; at += 8) {
    for (let word = load<u64>(set + at); word; word &= word - 1) {
      const vertex = lowestNumber(at, word);
      const row = rows + vertex * stride;
      const degree: u64 = countCommon(row, set, bytes);
      const withPivot = credits.pairs ? add(aloneWithPivot, multiply(degree, pairedWithPivot)) : 0;
      creditVertex(credits, vertex, add(alone, multiply(degree, paired)), withPivot);
      if (credits.pairs && paired) creditEdgesBelow(credits, vertex, row, set, paired);
      ends += degree;
    }
  }
  return ends >> 1;
}

/**
 * Credits the cliques that take `open` more vertices from a leaf's pivots and its `size`
 * candidates, and returns their number. The path ends at the leaf.
 */
export function creditLeaf(
  credits: Credits,
  pivots: i32,
  open: i32,
  set: usize,
  bytes: u32,
  size: u32,
): u64 {
  const binomials = credits.binomials;
  const edges = size && open ? creditCandidates(credits, pivots, open, set, bytes) : 0;
  const sums = credits.entry(credits.length).sums;
  let cliques: u64 = 0;
  spend(size * ((bytes >> 3) + 1));
  for (let given = credits.pairs ? 2 : 1; given >= 0; given--) {
    cliques = binomials.ofLeaf(pivots - given, open - given, size, edges);
    credit(sums, given, cliques);
  }
  return cliques;
}

/** Moves the counts of the pairs to their edges, each at its lighter end. */
export function creditPairs(edges: EdgeCounts, credits: Credits): void {
  const level = edges.level;
  const universe = credits.matrix.universe;
  for (let high: u32 = 1; high < universe.size; high++) {
    const row = credits.matrix.memberRows + high * universe.bytes;
    const start = level.rowStart(get(universe.members, high));
    const end = level.rowEnd(get(universe.members, high));
    let position = start;
    for (let at: u32 = 0; at << 3 < high; at += 8) {
      for (let word = load<u64>(row + at); word; word &= word - 1) {
        const low = lowestNumber(at, word);
        const count = low < high ? countAt(credits.pairs, pairIndex(high, low)) : 0;
        if (!count) continue;
        position = seek(start, end, position, get(universe.members, low));
        addShared(edges.counts, cellsBetween(level.values, position), count);
        putCount(credits.pairs, pairIndex(high, low), 0);
        spend(4);
      }
    }
  }
}
