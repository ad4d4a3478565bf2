// The last two levels of a join in one loop: |row(node) ∩ set| for each of some nodes.

import { bitmapBytes } from '../build/bitmaps';
import { cellsBetween, get, putCount } from '../memory';
import { intersect, isMuchLonger } from './intersect';
import { hasBit, search } from './methods';
import { prefetchRows } from './prefetch';
import { Level, Marks, mark, PACKED_WORD_BYTES, SortedSet } from './set';
import { Shortcut, takes } from './shortcuts';
import { Vector } from './vectors';
import { spend } from './work';

/** A set of up to this many values is held in registers, for rows of up to this length. */
const FEW: u32 = 8;
const SHORT_ROW: u32 = 48;

/** ANDs a row's bitmap with the packed words up to `end`. */
function countPacked(packed: usize, end: usize, bitmap: usize): u64 {
  let count: u64 = 0;
  let entry = packed;
  spend(u32(end - packed) / PACKED_WORD_BYTES);
  for (; entry + 4 * PACKED_WORD_BYTES <= end; entry += 4 * PACKED_WORD_BYTES) {
    count +=
      popcnt(load<u64>(bitmap + load<u32>(entry)) & load<u64>(entry, 8)) +
      popcnt(load<u64>(bitmap + load<u32>(entry, 16)) & load<u64>(entry, 24)) +
      popcnt(load<u64>(bitmap + load<u32>(entry, 32)) & load<u64>(entry, 40)) +
      popcnt(load<u64>(bitmap + load<u32>(entry, 48)) & load<u64>(entry, 56));
  }
  for (; entry < end; entry += PACKED_WORD_BYTES) {
    count += popcnt(load<u64>(bitmap + load<u32>(entry)) & load<u64>(entry, 8));
  }
  return count;
}

/** The end of the packed words that lie within a bitmap, found from the answer for the last one. */
function packedEndWithin(marks: Marks, previous: usize, bytes: u32): usize {
  let end = previous;
  while (end < marks.packedEnd && load<u32>(end) < bytes) end += PACKED_WORD_BYTES;
  while (end > marks.packed && load<u32>(end - PACKED_WORD_BYTES) >= bytes) {
    end -= PACKED_WORD_BYTES;
  }
  return end;
}

function countMarked(start: usize, end: usize, bitmap: usize): u32 {
  let count: u32 = 0;
  let at = start;
  for (; at + 8 <= end; at += 8)
    count += hasBit(bitmap, load<u32>(at)) + hasBit(bitmap, load<u32>(at, 4));
  return count + (hasBit(bitmap, load<u32>(at) & -u32(at < end)) & u32(at < end));
}

function countInMarked(
  cells: usize,
  nodes: usize,
  size: u32,
  set: SortedSet,
  marks: Marks,
  level: Level,
): u64 {
  let total: u64 = 0;
  let probes: u32 = 0;
  let packedEnd = marks.packed;
  prefetchRows(nodes, nodes + (size << 2), level);
  for (let index: u32 = 0; index < size; index++) {
    const node = get(nodes, index);
    const bitmap = level.bitmapOf(node);
    let count: u64;
    if (bitmap) {
      packedEnd = packedEndWithin(marks, packedEnd, bitmapBytes(bitmap));
      count = countPacked(marks.packed, packedEnd, bitmap);
    } else {
      const start = level.rowStart(node);
      const end = level.rowEnd(node);
      if (isMuchLonger(cellsBetween(start, end), set.size)) {
        count = search(set.start, set.end, start, end, 0);
      } else {
        count = countMarked(start, end, marks.bitmap);
        probes += cellsBetween(start, end);
      }
    }
    putCount(cells, index, count);
    total += count;
  }
  spend(probes);
  return total;
}

/** A member in every lane; the last one stands in for those that the set lacks. */
function memberAt(set: SortedSet, index: u32): v128 {
  return v128.load32_splat(set.start + (min(index, set.size - 1) << 2));
}

/** Compares four values of a row with all members at once, which needs no marks. */
function countInFew(
  cells: usize,
  nodes: usize,
  size: u32,
  set: SortedSet,
  level: Level,
  row: SortedSet,
): u64 {
  const a = memberAt(set, 0);
  const b = memberAt(set, 1);
  const c = memberAt(set, 2);
  const d = memberAt(set, 3);
  const e = memberAt(set, 4);
  const f = memberAt(set, 5);
  const g = memberAt(set, 6);
  const h = memberAt(set, 7);
  let total: u64 = 0;
  let probes: u32 = 0;
  for (let index: u32 = 0; index < size; index++) {
    const node = get(nodes, index);
    let left = i32(level.rowSize(node));
    let count: u32 = 0;
    if (left > i32(SHORT_ROW)) {
      row.assignRow(level, node);
      count = intersect(set, row, 0);
    } else {
      probes += min(u32(left), FEW);
      let at = level.rowStart(node);
      do {
        const four = v128.load(at);
        const early = v128.or(
          v128.or(i32x4.eq(four, a), i32x4.eq(four, b)),
          v128.or(i32x4.eq(four, c), i32x4.eq(four, d)),
        );
        const late = v128.or(
          v128.or(i32x4.eq(four, e), i32x4.eq(four, f)),
          v128.or(i32x4.eq(four, g), i32x4.eq(four, h)),
        );
        const isInRow = i32x4.gt_s(i32x4.splat(left), i32x4(0, 1, 2, 3));
        count += popcnt(i32x4.bitmask(v128.and(v128.or(early, late), isInRow)));
        at += 16;
        left -= 4;
      } while (left > 0);
    }
    putCount(cells, index, count);
    total += count;
  }
  spend(probes);
  return total;
}

/** `row` is a spare register. If the level `isOriented`, each row lies under its node. */
export function countRows(
  vector: Vector,
  nodes: SortedSet,
  level: Level,
  set: SortedSet,
  row: SortedSet,
  isOriented: bool,
): void {
  let cells = vector.cells;
  let first = nodes.start;
  spend(nodes.size);
  for (
    ;
    first < nodes.end && (!set.size || (isOriented && load<u32>(first) <= set.first));
    first += 4
  ) {
    store<u64>(cells, 0);
    cells += 8;
  }
  const size = cellsBetween(first, nodes.end);
  const marks = set.marks;
  vector.total = 0;
  if (!size) return;
  if (set.size <= FEW && takes(Shortcut.FewMembers)) {
    vector.total = countInFew(cells, first, size, set, level, row);
  } else if (marks && !isMuchLonger(set.size, size + set.rent)) {
    if (set.bitmap !== marks.bitmap) mark(set, marks);
    vector.total = countInMarked(cells, first, size, set, marks, level);
  } else {
    for (let index: u32 = 0; index < size; index++) {
      row.assignRow(level, get(first, index));
      const count = intersect(set, row, 0);
      putCount(cells, index, count);
      vector.total += count;
    }
  }
}
