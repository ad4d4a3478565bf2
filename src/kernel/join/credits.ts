// Counts for each vertex or edge, of the matches that it is in. To credit a value is to add such
// matches to its count.

import { cellsBetween, countAt, get, put, putCount } from '../memory';
import { add, hasOverflowed, startArithmetic } from './arithmetic';
import { Level, SortedSet } from './set';
import { addShared, EdgeCounts, positionOf, seek } from './tables';
import { scaled, Vector } from './vectors';
import { spend } from './work';

export function credit(counts: usize, index: u32, term: u64): void {
  putCount(counts, index, add(countAt(counts, index), term));
}

export function creditMembers(
  counts: usize,
  set: SortedSet,
  times: u64,
  vector: Vector | null,
): void {
  const start = set.start;
  const size = set.size;
  spend(size);
  for (let index: u32 = 0; index < size; index++)
    credit(counts, get(start, index), scaled(times, vector, index));
}

export function creditEdge(edges: EdgeCounts, target: u32, count: u64): void {
  addShared(edges.counts, positionOf(edges.level, load<u32>(edges.source), target), count);
}

export function creditEdges(
  edges: EdgeCounts,
  set: SortedSet,
  times: u64,
  vector: Vector | null,
): void {
  const level = edges.level;
  const start = level.rowStart(load<u32>(edges.source));
  const end = level.rowEnd(load<u32>(edges.source));
  let at = start;
  spend(4 * set.size);
  for (let index: u32 = 0; index < set.size; index++) {
    const count = scaled(times, vector, index);
    if (!count) continue;
    at = seek(start, end, at, get(set.start, index));
    addShared(edges.counts, cellsBetween(level.values, at), count);
  }
}

/** Adds one thread's counts to another's. Returns whether a sum has overflowed. */
export function addCounts(from: u32, to: u32, counts: usize, terms: usize, modulus: u32): bool {
  startArithmetic(modulus);
  for (let index = from; index < to; index++) credit(counts, index, countAt(terms, index));
  return hasOverflowed;
}

/**
 * Adds to each edge of a symmetric level what `reversed` has for its reverse; the two arrays may be
 * one. Rows are taken in order, and `cursors` keeps each one's first edge that is still to come.
 * Returns whether a sum has overflowed.
 */
export function foldEdges(
  from: u32,
  to: u32,
  address: usize,
  counts: usize,
  reversed: usize,
  modulus: u32,
  cursors: usize,
): bool {
  const level = changetype<Level>(address);
  startArithmetic(modulus);
  for (let vertex = from; vertex < to; vertex++) {
    const end = get(level.ends, vertex);
    let down = get(level.offsets, vertex);
    for (; down < end && get(level.values, down) < vertex; down++) {
      const up = get(cursors, get(level.values, down));
      put(cursors, get(level.values, down), up + 1);
      const downwards = add(countAt(counts, down), countAt(reversed, up));
      putCount(counts, up, add(countAt(counts, up), countAt(reversed, down)));
      putCount(counts, down, downwards);
    }
    put(cursors, vertex, down);
  }
  return hasOverflowed;
}

/** Copies counts from a symmetric level's positions to the oriented one's, whose rows start its rows. */
export function takeOrientedEdges(
  from: u32,
  to: u32,
  symmetric: usize,
  oriented: usize,
  counts: usize,
  out: usize,
): void {
  const whole = changetype<Level>(symmetric);
  const half = changetype<Level>(oriented);
  for (let vertex = from; vertex < to; vertex++) {
    const source = counts + (get(whole.offsets, vertex) << 3);
    const target = out + (get(half.offsets, vertex) << 3);
    for (let edge: u32 = 0; edge < half.rowSize(vertex); edge++)
      putCount(target, edge, countAt(source, edge));
  }
}
