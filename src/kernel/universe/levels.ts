// The last three levels of a plan in a universe of bits. Each member that the first binds filters
// the nodes and the set of the last two.

import { add } from '../join/arithmetic';
import { PACKED_WORD_BYTES, SortedSet } from '../join/set';
import { Shortcut, takes } from '../join/shortcuts';
import { Vector } from '../join/vectors';
import { spend } from '../join/work';
import { get, putCount } from '../memory';
import { Bits } from './bits';
import { Matrix } from './matrix';
import {
  append,
  BitRows,
  listRows,
  Packed,
  pack,
  sumListed,
  sumPacked,
  withSquare,
} from './packed';

/** What each member leaves of a set: what lies in its row, or outside, and on the sides that are kept. */
@unmanaged
export class Filtered {
  whole: Bits;
  /** Without it, no row is asked for. */
  matrix: Matrix | null;
  /** -1 to keep what the row lacks, or 0. */
  flip: i32;
  /** Each is -1 to keep what lies there, or 0. */
  below: i32;
  same: i32;
  above: i32;
  /** For the whole set. */
  packed: Packed;

  /** Without a matrix, the set stands in for all rows. */
  rowOf(member: u32): usize {
    const matrix = this.matrix;
    return matrix ? matrix.memberRows + member * matrix.universe.bytes : this.whole.words;
  }

  /** What it keeps by one word of a row. */
  keptBy(word: usize): u64 {
    return load<u64>(word) ^ i64(this.flip);
  }

  /** What it keeps of the word that holds the member. */
  around(member: u32): u64 {
    const bit = u64(1) << u64(member);
    return ((bit - 1) & i64(this.below)) | (bit & i64(this.same)) | ((-bit << 1) & i64(this.above));
  }
}

@unmanaged
export class BitLevels {
  nodes: Filtered;
  rows: BitRows;
  set: Filtered;
  /** Room for the address of each member's row. */
  listed: usize;
}

/** Packs what a member leaves. */
function packLeft(out: Packed, filtered: Filtered, member: u32): void {
  const row = filtered.rowOf(member);
  const own = (member >> 6) << 3;
  const around = filtered.around(member);
  const below = i64(filtered.below);
  const above = i64(filtered.above);
  const last = filtered.packed.end;
  let end = out.start;
  let size: u64 = 0;
  for (let entry = filtered.packed.start; entry < last; entry += PACKED_WORD_BYTES) {
    const at = load<u32>(entry);
    const sides = select<u64>(around, select<u64>(below, above, at < own), at === own);
    const word = load<u64>(entry, 8) & filtered.keptBy(row + at) & sides;
    end = append(end, at, word);
    size += popcnt(word);
  }
  out.end = end;
  out.size = u32(size);
}

/** The common case of up to 64 members and a low power. */
function sumInOneWord(vector: Vector, members: SortedSet, levels: BitLevels): void {
  const nodes = levels.nodes;
  const rows = levels.rows;
  const set = levels.set;
  const numbers = rows.matrix.universe.numbers;
  const first = rows.matrix.memberRows;
  const allNodes = load<u64>(nodes.whole.words);
  const wholeSet = load<u64>(set.whole.words);
  const least = u64(rows.least);
  const end = members.end;
  let cell = vector.cells;
  let total: u64 = 0;
  let steps: u64 = 0;
  for (let at = members.start; at < end; at += 4, cell += 8) {
    const member = get(numbers, load<u32>(at)) - 1;
    const word = wholeSet & set.keptBy(set.rowOf(member)) & set.around(member);
    let left = allNodes & nodes.keptBy(nodes.rowOf(member)) & nodes.around(member);
    let sum: u64 = 0;
    left &= -u64(popcnt(word) >= least);
    steps += popcnt(left);
    for (; left; left &= left - 1)
      sum += withSquare(popcnt(load<u64>(first + (u32(ctz(left)) << 3)) & word));
    store<u64>(cell, rows.raised(sum));
    total += rows.raised(sum);
  }
  spend(u32(steps));
  vector.total = total;
}

function sumInWords(vector: Vector, members: SortedSet, levels: BitLevels): void {
  const nodes = levels.nodes;
  const rows = levels.rows;
  const set = levels.set;
  const numbers = rows.matrix.universe.numbers;
  const bytes = rows.matrix.universe.bytes;
  const first = rows.matrix.memberRows;
  pack(nodes.packed, nodes.whole.words, bytes);
  pack(set.packed, set.whole.words, bytes);
  // Nodes that only have to lie above each member are the ends of one list.
  const isListed =
    !nodes.matrix &&
    !nodes.below &&
    !nodes.same &&
    nodes.above !== 0 &&
    takes(Shortcut.ListedLevels);
  const end = isListed ? listRows(nodes.packed, rows.matrix, levels.listed) : 0;
  let start = levels.listed;
  let total: u64 = 0;
  for (let index: u32 = 0; index < members.size; index++) {
    const member = get(numbers, get(members.start, index)) - 1;
    packLeft(rows.set, set, member);
    let sum: u64 = 0;
    if (rows.set.size >= rows.least) {
      while (start < end && load<u32>(start) <= first + member * bytes) start += 4;
      if (isListed) {
        sum = sumListed(start, end, rows);
      } else {
        packLeft(rows.nodes, nodes, member);
        sum = sumPacked(rows);
      }
    }
    putCount(vector.cells, index, sum);
    total = add(total, sum);
  }
  vector.total = total;
}

/** For each of some members, which are in order: the sum over its nodes of the raised |row(node) ∩ set|. */
export function sumBitLevels(vector: Vector, members: SortedSet, levels: BitLevels): void {
  const bytes = levels.rows.matrix.universe.bytes;
  spend(members.size * (bytes >> 2));
  if (bytes === 8 && levels.rows.power <= 2 && takes(Shortcut.OneWordLevels))
    sumInOneWord(vector, members, levels);
  else sumInWords(vector, members, levels);
}
