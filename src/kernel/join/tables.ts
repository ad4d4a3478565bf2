// Arrays with a 64-bit count for each value, or for each edge: how one bag of a decomposition
// passes counts to the next.

import { cellsBetween, countAt, get, putCount } from '../memory';
import { add } from './arithmetic';
import { prefetchRowEnds } from './prefetch';
import { gallop, Level, lowerBound, SortedSet } from './set';
import { Shortcut, takes } from './shortcuts';
import { Rows, scaled, Vector } from './vectors';
import { spend } from './work';

/** A table is dense if one value in this many has a count. */
const DENSE_ONE_IN: u32 = 8;

/** A list of this length repays a search for its start. */
const LONG_LIST: u32 = 32;

/** A thread's own array of counts, which remembers the values it has touched. */
@unmanaged
export class ScatterTable {
  counts: usize;
  touched: usize;
  touchedEnd: usize;
  domain: u32;
  /** Set once so many values are touched that going over all costs less than a list of them. */
  isDense: bool;
  /** Not 0 once a count of 2³² or more has been sent. Before that, no sum can overflow. */
  highBits: u32;
}

/** A count for each position in a level, seen from one bound variable. */
@unmanaged
export class EdgeCounts {
  level: Level;
  counts: usize;
  /** The address of the variable's value, whose row holds the edges. */
  source: usize;
}

export function addShared(counts: usize, index: u32, term: u64): void {
  const cell = counts + (index << 3);
  let seen = atomic.load<u64>(cell);
  while (atomic.cmpxchg<u64>(cell, seen, add(seen, term)) !== seen) seen = atomic.load<u64>(cell);
}

export function wipe(table: ScatterTable): void {
  const counts = table.counts;
  const end = table.touchedEnd;
  spend(table.isDense ? table.domain >> 2 : 0);
  if (table.isDense) memory.fill(counts, 0, table.domain << 3);
  else for (let at = table.touched; at < end; at += 4) putCount(counts, load<u32>(at), 0);
  table.touchedEnd = table.touched;
  table.highBits = 0;
  table.isDense = false;
}

/** The values that have a count, in no order. */
export function takeTouched(set: SortedSet, table: ScatterTable): void {
  if (table.isDense) {
    const counts = table.counts;
    const domain = table.domain;
    let touched = table.touched;
    for (let value: u32 = 0; value < domain; value++) {
      store<u32>(touched, value);
      touched += u32(countAt(counts, value) !== 0) << 2;
    }
    table.touchedEnd = touched;
    // The list is whole again. Each of a hub's tasks asks for it, and none should repeat the search.
    table.isDense = false;
    spend(domain);
  }
  set.assign(table.touched, table.touchedEnd, 0);
}

/** The values of a list are distinct, so four at a time do not disturb each other. */
function scatterDensely(counts: usize, start: usize, end: usize, times: u64): void {
  let at = start;
  spend(cellsBetween(start, end));
  for (; at + 16 <= end; at += 16) {
    const first = counts + (load<u32>(at) << 3);
    const second = counts + (load<u32>(at, 4) << 3);
    const third = counts + (load<u32>(at, 8) << 3);
    const fourth = counts + (load<u32>(at, 12) << 3);
    store<u64>(first, load<u64>(first) + times);
    store<u64>(second, load<u64>(second) + times);
    store<u64>(third, load<u64>(third) + times);
    store<u64>(fourth, load<u64>(fourth) + times);
  }
  for (; at < end; at += 4) putCount(counts, load<u32>(at), countAt(counts, load<u32>(at)) + times);
}

/** Sends each value so many times its cell of the vector, if there is one. */
function scatterWithCare(
  table: ScatterTable,
  start: usize,
  end: usize,
  times: u64,
  vector: Vector | null,
): void {
  const counts = table.counts;
  const size = cellsBetween(start, end);
  let touched = table.touchedEnd;
  let bits: u64 = 0;
  for (let index: u32 = 0; index < size; index++) {
    const value = get(start, index);
    const term = scaled(times, vector, index);
    const before = countAt(counts, value);
    putCount(counts, value, add(before, term));
    store<u32>(touched, value);
    touched += (u32(!before) & u32(term !== 0)) << 2;
    bits |= term;
  }
  table.touchedEnd = touched;
  table.highBits |= u32(bits >> 32);
  spend(size);
}

/**
 * Sends a count other than 0 to a list's values from `least` up. Going backwards, it meets that
 * limit without a search.
 */
function scatterAlong(table: ScatterTable, start: usize, end: usize, least: u32, times: u64): void {
  table.highBits |= u32(times >> 32);
  if (table.highBits) {
    scatterWithCare(table, lowerBound(start, end, least), end, times, null);
    return;
  }
  const counts = table.counts;
  let touched = table.touchedEnd;
  if (cellsBetween(start, end) >= LONG_LIST && takes(Shortcut.DenseScatter)) {
    const first = least ? lowerBound(start, end, least) : start;
    const expected = cellsBetween(table.touched, touched) + cellsBetween(first, end);
    if (expected > table.domain / DENSE_ONE_IN) table.isDense = true;
    if (table.isDense) {
      scatterDensely(counts, first, end, times);
      return;
    }
  }
  let at = end;
  // The values of a row are distinct, so two at a time do not disturb each other.
  for (; at >= start + 8 && load<u32>(at - 8) >= least; at -= 8) {
    const first = load<u32>(at - 4);
    const second = load<u32>(at - 8);
    const firstCount = countAt(counts, first);
    const secondCount = countAt(counts, second);
    putCount(counts, first, firstCount + times);
    putCount(counts, second, secondCount + times);
    store<u32>(touched, first);
    touched += u32(!firstCount) << 2;
    store<u32>(touched, second);
    touched += u32(!secondCount) << 2;
  }
  if (at > start && load<u32>(at - 4) >= least) {
    at -= 4;
    const value = load<u32>(at);
    const before = countAt(counts, value);
    putCount(counts, value, before + times);
    store<u32>(touched, value);
    touched += u32(!before) << 2;
  }
  table.touchedEnd = touched;
  spend(cellsBetween(at, end));
}

export function scatter(
  table: ScatterTable,
  set: SortedSet,
  times: u64,
  vector: Vector | null,
): void {
  if (vector) scatterWithCare(table, set.start, set.end, times, vector);
  else scatterAlong(table, set.start, set.end, 0, times);
}

export function scatterRows(
  table: ScatterTable,
  nodes: SortedSet,
  rows: Rows,
  vector: Vector | null,
): void {
  const level = rows.level;
  const range = rows.range;
  const size = nodes.size;
  spend(size);
  prefetchRowEnds(nodes, level);
  for (let index: u32 = 0; index < size; index++) {
    const times = vector ? countAt(vector.cells, index) : 1;
    if (!times) continue;
    const start = level.rowStart(get(nodes.start, index));
    const end = range.endIn(start, level.rowEnd(get(nodes.start, index)));
    scatterAlong(table, start, end, range.from, times);
  }
}

/** The position of an edge that the level has. */
export function positionOf(level: Level, source: u32, target: u32): u32 {
  const at = lowerBound(level.rowStart(source), level.rowEnd(source), target);
  return cellsBetween(level.values, at);
}

/** Finds a value that a row has. That is quick if it lies shortly after the `previous` one found. */
export function seek(start: usize, end: usize, previous: usize, value: u32): usize {
  if (previous + 4 < end && load<u32>(previous, 4) === value) return previous + 4;
  return gallop(load<u32>(previous) <= value ? previous : start, end, value);
}

export function lookUpEdges(vector: Vector, set: SortedSet, edges: EdgeCounts): void {
  const level = edges.level;
  const start = level.rowStart(load<u32>(edges.source));
  const end = level.rowEnd(load<u32>(edges.source));
  const size = set.size;
  let at = start;
  let total: u64 = 0;
  const isWholeRow = set.start === start && set.end === end;
  const counts = edges.counts;
  const values = level.values;
  const cells = vector.cells;
  spend(2 * size);
  for (let index: u32 = 0; index < size; index++) {
    at = isWholeRow ? start + (index << 2) : seek(start, end, at, get(set.start, index));
    const count = countAt(counts, cellsBetween(values, at));
    putCount(cells, index, count);
    total = add(total, count);
  }
  vector.total = total;
}
