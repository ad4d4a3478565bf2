// A relation cut down to a universe of bits: a row of bits for each value that has one.

import { isMuchLonger } from '../join/intersect';
import { hasBit, search } from '../join/methods';
import { Level, SortedSet } from '../join/set';
import { Vector } from '../join/vectors';
import { spend } from '../join/work';
import { cellsBetween, get, put, putCount } from '../memory';
import {
  Bits,
  clearWords,
  copyWords,
  countCommon,
  lowestNumber,
  setBit,
  setMembers,
  Universe,
} from './bits';

@unmanaged
export class Matrix {
  universe: Universe;
  /** For each value of the domain, which row is its own. Row 0 is empty. */
  slots: usize;
  rows: usize;

  rowOf(value: u32): usize {
    return this.rows + get(this.slots, value) * this.universe.bytes;
  }

  /** Where the rows of a universe's own members start, in the order of their numbers. */
  get memberRows(): usize {
    return this.rows + this.universe.bytes;
  }
}

/** Looks the first `count` members up in a bitmap that covers them. */
function fillFromBitmap(row: usize, members: usize, count: u32, bitmap: usize): void {
  for (let first: u32 = 0; first < count; first += 64) {
    let word: u64 = 0;
    for (let member = min(first + 64, count); member > first; member--) {
      word = (word << 1) | hasBit(bitmap, get(members, member - 1));
    }
    store<u64>(row + (first >> 3), word);
  }
  spend(count);
}

/** Looks each value of a list up among the members. */
function fillFromList(row: usize, start: usize, end: usize, numbers: usize, found: usize): void {
  let count: u32 = 0;
  for (let at = start; at < end; at += 4) {
    const number = get(numbers, load<u32>(at));
    put(found, count, number - 1);
    count += u32(number !== 0);
  }
  for (let index: u32 = 0; index < count; index++) setBit(row, get(found, index));
  spend(cellsBetween(start, end));
}

/** Fills in the members' own rows. In an oriented level a row ends before its own vertex. */
export function fillMatrix(matrix: Matrix, level: Level, isOriented: bool, spare: usize): void {
  const universe = matrix.universe;
  const members = universe.members;
  const size = universe.size;
  const bytes = universe.bytes;
  clearWords(matrix.rows, (size + 1) * bytes);
  for (let member = u32(isOriented); member < size; member++) {
    const row = matrix.memberRows + member * bytes;
    const value = get(members, member);
    const start = level.rowStart(value);
    const end = level.rowEnd(value);
    const bitmap = level.bitmapOf(value);
    let possible = isOriented ? member : size;
    if (bitmap && possible < 2 * cellsBetween(start, end)) {
      while (possible && get(members, possible - 1) > load<u32>(end - 4)) possible--;
      fillFromBitmap(row, members, possible, bitmap);
    } else if (isMuchLonger(cellsBetween(start, end), possible)) {
      const found = search(members, members + (possible << 2), start, end, spare);
      setMembers(row, universe, spare, found);
    } else {
      fillFromList(row, start, end, universe.numbers, spare);
    }
  }
}

export function mirror(matrix: Matrix, half: Matrix): void {
  const size = matrix.universe.size;
  const bytes = matrix.universe.bytes;
  const rows = matrix.memberRows;
  copyWords(matrix.rows, half.rows, (size + 1) * bytes);
  for (let member: u32 = 1; member < size; member++) {
    for (let at: u32 = 0; at << 3 < member; at += 8) {
      for (let word = load<u64>(rows + member * bytes + at); word; word &= word - 1) {
        setBit(rows + lowestNumber(at, word) * bytes, member);
      }
    }
  }
  spend((size * bytes) >> 2);
}

/** |row(node) ∩ bits| for each node. Words at either end in which the set is empty are left out. */
export function countBitRows(vector: Vector, nodes: SortedSet, matrix: Matrix, bits: Bits): void {
  const stride = matrix.universe.bytes;
  let from: u32 = 0;
  let to = stride;
  while (to - from > 8 && !load<u64>(bits.words + from)) from += 8;
  while (to - from > 8 && !load<u64>(bits.words + to - 8)) to -= 8;
  const words = bits.words + from;
  const rows = matrix.rows + from;
  const slots = matrix.slots;
  const cells = vector.cells;
  const first = nodes.start;
  const size = nodes.size;
  let total: u64 = 0;
  spend(size * ((to - from) >> 3));
  if (to - from <= 16) {
    const low = to > from ? load<u64>(words) : 0;
    const high = to - from > 8 ? load<u64>(words, 8) : 0;
    for (let index: u32 = 0; index < size; index++) {
      const row = rows + get(slots, get(first, index)) * stride;
      const count = popcnt(load<u64>(row) & low) + popcnt(load<u64>(row, 8) & high);
      putCount(cells, index, count);
      total += count;
    }
  } else {
    for (let index: u32 = 0; index < size; index++) {
      const count = countCommon(rows + get(slots, get(first, index)) * stride, words, to - from);
      putCount(cells, index, count);
      total += count;
    }
  }
  vector.total = total;
}
