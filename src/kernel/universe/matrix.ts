// A relation cut down to a universe of bits: a row of bits for each value that has one.

import { isMuchLonger } from '../join/intersect';
import { hasBit, search } from '../join/methods';
import { prefetchRows } from '../join/prefetch';
import { Level } from '../join/set';
import { Shortcut, takes } from '../join/shortcuts';
import { spend } from '../join/work';
import { cellsBetween, get, put } from '../memory';
import { clearWords, copyWords, lowestNumber, setBit, setMembers, Universe } from './bits';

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

/** The same where the row is one word. */
function wordFromList(start: usize, end: usize, numbers: usize): u64 {
  let word: u64 = 0;
  for (let at = start; at < end; at += 4) {
    const number = get(numbers, load<u32>(at));
    word |= u64(number !== 0) << u64(number - 1);
  }
  spend(cellsBetween(start, end));
  return word;
}

/** Gives a row that is empty the bits of the members in a list. */
export function fillRow(
  row: usize,
  universe: Universe,
  start: usize,
  end: usize,
  spare: usize,
): void {
  if (universe.bytes === 8 && takes(Shortcut.OneWordRows))
    store<u64>(row, wordFromList(start, end, universe.numbers));
  else fillFromList(row, start, end, universe.numbers, spare);
}

/** Fills in the members' own rows. In an oriented level a row ends before its own vertex. */
export function fillMatrix(matrix: Matrix, level: Level, isOriented: bool, spare: usize): void {
  const universe = matrix.universe;
  const members = universe.members;
  const size = universe.size;
  const bytes = universe.bytes;
  clearWords(matrix.rows, (size + 1) * bytes);
  spend((size * bytes) >> 5);
  prefetchRows(members, members + (size << 2), level);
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
      fillRow(row, universe, start, end, spare);
    }
  }
}

/** The two may be one. */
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
