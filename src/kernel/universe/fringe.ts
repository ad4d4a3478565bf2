// The fringe of a universe is the values that its members' rows lead to. One pass over those rows
// gives each such value its own row within the universe, as bits or as a list.

import { sortValues } from '../build/sort-values';
import { prefetchRowEnds } from '../join/prefetch';
import { Level, Range, SortedSet } from '../join/set';
import { spend } from '../join/work';
import { bump, cellsBetween, get, put } from '../memory';
import { clearWords, countCommon, setBit } from './bits';
import { Matrix } from './matrix';

@unmanaged
export class Fringe {
  /** Holds the rows as bits; without it, `lists` does. */
  matrix: Matrix | null;
  lists: Level;
  /** The values that have a row, in no order. */
  values: usize;
  sortScratch: usize;

  size: u32;
}

/** The bits of a slot. */
const SLOT_BITS: u32 = 32;

/**
 * Collects the bits of the first members in the values' own slots, which spares each edge the way
 * to a row. Those members have the longest rows, and often are all. Returns the values reached.
 */
function gatherInSlots(
  values: usize,
  slots: usize,
  set: SortedSet,
  level: Level,
  range: Range,
): u32 {
  const least = range.from;
  let next = values;
  for (let member: u32 = 0; member < min(set.size, SLOT_BITS); member++) {
    const node = get(set.start, member);
    const start = level.rowStart(node);
    const end = range.endIn(start, level.rowEnd(node));
    const bit: u32 = 1 << member;
    let at = end;
    // Going backwards, it meets the range's start without a search.
    for (; at > start && load<u32>(at - 4) >= least; at -= 4) {
      const value = load<u32>(at - 4);
      const known = get(slots, value);
      put(slots, value, known | bit);
      store<u32>(next, value);
      next += u32(!known) << 2;
    }
    spend(cellsBetween(at, end) + 1);
  }
  return cellsBetween(values, next);
}

function fillAsBits(
  fringe: Fringe,
  matrix: Matrix,
  set: SortedSet,
  level: Level,
  range: Range,
): void {
  const slots = matrix.slots;
  const rows = matrix.rows;
  const bytes = matrix.universe.bytes;
  const values = fringe.values;
  for (let old: u32 = 0; old < fringe.size; old++) put(slots, get(values, old), 0);
  prefetchRowEnds(set, level);
  let size = gatherInSlots(values, slots, set, level, range);
  let cleared = size;
  clearWords(rows, bytes > 8 ? (size + 1) * bytes : 8);
  for (let slot: u32 = 1; slot <= size; slot++) {
    const value = get(values, slot - 1);
    store<u64>(rows + slot * bytes, get(slots, value));
    put(slots, value, slot);
  }
  for (let member = SLOT_BITS; member < set.size; member++) {
    const node = get(set.start, member);
    const start = range.startIn(level.rowStart(node), level.rowEnd(node));
    const end = range.endIn(start, level.rowEnd(node));
    // Clearing ahead lets the loop hand out new rows without a branch.
    const needed = size + cellsBetween(start, end);
    if (needed > cleared) clearWords(rows + (cleared + 1) * bytes, (needed - cleared) * bytes);
    cleared = max(cleared, needed);
    for (let at = start; at < end; at += 4) {
      const value = load<u32>(at);
      const known = get(slots, value);
      put(values, size, value);
      size += u32(!known);
      const slot = select<u32>(known, size, known);
      put(slots, value, slot);
      setBit(rows + slot * bytes, member);
    }
    spend(2 * cellsBetween(start, end) + 1);
  }
  fringe.size = size;
}

/** A counting sort. The members come in order, so the lists are sorted. */
function fillAsLists(fringe: Fringe, set: SortedSet, level: Level, range: Range): void {
  const starts = fringe.lists.offsets;
  const ends = fringe.lists.ends;
  const values = fringe.values;
  for (let old: u32 = 0; old < fringe.size; old++) {
    put(starts, get(values, old), 0);
    put(ends, get(values, old), 0);
  }
  let size: u32 = 0;
  for (let member = set.start; member < set.end; member += 4) {
    const node = load<u32>(member);
    const start = range.startIn(level.rowStart(node), level.rowEnd(node));
    const end = range.endIn(start, level.rowEnd(node));
    for (let at = start; at < end; at += 4) {
      put(values, size, load<u32>(at));
      size += u32(!bump(ends + (load<u32>(at) << 2)));
    }
  }
  let position: u32 = 0;
  for (let index: u32 = 0; index < size; index++) {
    const value = get(values, index);
    put(starts, value, position);
    position += get(ends, value);
    put(ends, value, get(starts, value));
  }
  const out = fringe.lists.values;
  for (let member = set.start; member < set.end; member += 4) {
    const node = load<u32>(member);
    const start = range.startIn(level.rowStart(node), level.rowEnd(node));
    const end = range.endIn(start, level.rowEnd(node));
    for (let at = start; at < end; at += 4) put(out, bump(ends + (load<u32>(at) << 2)), node);
  }
  fringe.size = size;
  spend(2 * position + set.size);
}

export function fillFringe(fringe: Fringe, set: SortedSet, level: Level, range: Range): void {
  const matrix = fringe.matrix;
  if (matrix) fillAsBits(fringe, matrix, set, level, range);
  else fillAsLists(fringe, set, level, range);
}

function rowSize(fringe: Fringe, value: u32): u32 {
  const matrix = fringe.matrix;
  if (!matrix) return fringe.lists.rowSize(value);
  return countCommon(matrix.rowOf(value), matrix.rowOf(value), matrix.universe.bytes);
}

/** Prunes the values whose row is too short to hold their neighbours in a match. */
export function takeFringeValues(set: SortedSet, fringe: Fringe, least: u32, buffer: usize): void {
  let count: u32 = 0;
  for (let index: u32 = 0; index < fringe.size; index++) {
    const value = get(fringe.values, index);
    put(buffer, count, value);
    count += u32(least < 2 || rowSize(fringe, value) >= least);
  }
  sortValues(buffer, count, buffer, fringe.sortScratch);
  set.assign(buffer, buffer + (count << 2), 0);
  spend(fringe.size + 4 * count);
}
