// The first pass of a trie's radix sort: rows are counted by their leading value, then scattered
// into one group per value. Each part of the input has its own counts, so parts run in parallel.

import { bump, get, put } from '../memory';
import { Direction } from '../protocol';

export function countByColumn(
  rows: usize,
  count: u32,
  arity: u32,
  column: u32,
  counts: usize,
): void {
  for (let row: u32 = 0; row < count; row++) bump(counts + (get(rows, row * arity + column) << 2));
}

/** `columns` lists the leading column, and then those that go into its groups. */
export function scatterByColumn(
  rows: usize,
  count: u32,
  arity: u32,
  columns: usize,
  cursors: usize,
  out: usize,
): void {
  const leading = get(columns, 0);
  for (let row: u32 = 0; row < count; row++) {
    const cells = rows + ((row * arity) << 2);
    const target = bump(cursors + (get(cells, leading) << 2)) * (arity - 1);
    for (let index: u32 = 1; index < arity; index++) {
      put(out, target + index - 1, get(cells, get(columns, index)));
    }
  }
}

function isLeftOut(source: u32, target: u32, direction: Direction): bool {
  if (direction === Direction.Both) return source === target;
  return direction === Direction.Falling ? source <= target : source >= target;
}

/** Counts each edge at its lighter end, the larger value. Loops never count. */
export function countAtLighterEnd(
  edges: usize,
  count: u32,
  direction: Direction,
  counts: usize,
): void {
  for (let edge: u32 = 0; edge < count; edge++) {
    const source = get(edges, 2 * edge);
    const target = get(edges, 2 * edge + 1);
    if (!isLeftOut(source, target, direction)) bump(counts + (larger(source, target) << 2));
  }
}

export function scatterToLighterEnd(
  edges: usize,
  count: u32,
  direction: Direction,
  cursors: usize,
  out: usize,
): void {
  for (let edge: u32 = 0; edge < count; edge++) {
    const source = get(edges, 2 * edge);
    const target = get(edges, 2 * edge + 1);
    if (isLeftOut(source, target, direction)) continue;
    const lighter = larger(source, target);
    put(out, bump(cursors + (lighter << 2)), source ^ target ^ lighter);
  }
}

/** Without a branch, which would be a coin toss. Values are under 2³¹. */
function larger(left: u32, right: u32): u32 {
  const difference = i32(left - right);
  return left - (difference & (difference >> 31));
}

/**
 * Lays out the groups from `from` to `to`, starting at `offsets[from]`: writes their ends, and
 * turns each part's counts into its cursors. Returns the size of the largest.
 */
export function placeGroups(
  from: u32,
  to: u32,
  counts: usize,
  parts: u32,
  size: u32,
  offsets: usize,
): u32 {
  let position = get(offsets, from);
  let largest: u32 = 0;
  for (let group = from; group < to; group++) {
    const start = position;
    for (let part: u32 = 0; part < parts; part++) {
      const count = get(counts, part * size + group);
      put(counts, part * size + group, position);
      position += count;
    }
    put(offsets, group + 1, position);
    largest = max(largest, position - start);
  }
  return largest;
}

/**
 * Joins the groups from `from` to `to` of several rounds, each listed as its offsets and its values.
 * Writes the groups' ends, and returns the size of the largest.
 */
export function joinGroups(
  from: u32,
  to: u32,
  rounds: usize,
  count: u32,
  offsets: usize,
  out: usize,
): u32 {
  let position: u32 = 0;
  let largest: u32 = 0;
  for (let round: u32 = 0; round < count; round++) position += get(get(rounds, 2 * round), from);
  for (let group = from; group < to; group++) {
    const start = position;
    for (let round: u32 = 0; round < count; round++) {
      const bounds = get(rounds, 2 * round);
      const values = get(rounds, 2 * round + 1);
      const end = get(bounds, group + 1);
      for (let at = get(bounds, group); at < end; at++) put(out, position++, get(values, at));
    }
    put(offsets, group + 1, position);
    largest = max(largest, position - start);
  }
  return largest;
}

/** Appends the groups that are not empty to `keys`, from `keys[count]` on. Returns the count. */
export function listKeys(from: u32, to: u32, offsets: usize, keys: usize, count: u32): u32 {
  let next = count;
  for (let group = from; group < to; group++) {
    put(keys, next, group);
    next += u32(get(offsets, group + 1) > get(offsets, group));
  }
  return next;
}

/** Copies the pairs that have a byte other than 0 in `flags`, and returns how many. */
export function copyFlaggedPairs(pairs: usize, count: u32, flags: usize, out: usize): u32 {
  let kept: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    store<u64>(out + (kept << 3), load<u64>(pairs + (row << 3)));
    kept += u32(load<u8>(flags + row) !== 0);
  }
  return kept;
}

/** Copies the pairs that are no loops, turned round if `first` is 1, and returns how many. */
export function copyArcs(pairs: usize, count: u32, first: u32, out: usize): u32 {
  let kept: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const source = get(pairs, 2 * row + first);
    const target = get(pairs, 2 * row + 1 - first);
    put(out, 2 * kept, source);
    put(out, 2 * kept + 1, target);
    kept += u32(source !== target);
  }
  return kept;
}
