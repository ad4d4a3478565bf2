// The last two levels of a plan in a universe of bits: AND and popcount for each of some rows.

import { add, raise } from '../join/arithmetic';
import { PACKED_WORD_BYTES, SortedSet } from '../join/set';
import { Vector } from '../join/vectors';
import { spend } from '../join/work';
import { cellsBetween, get, putCount } from '../memory';
import { Bits, clearWords, countCommon } from './bits';
import { Matrix } from './matrix';

/** The rows of a universe's own members, and how each count is raised. */
@unmanaged
export class BitRows {
  matrix: Matrix;
  power: u32;
  step: u32;
  /** Room for two bit sets if the matrix is symmetric, and else 0. */
  reached: usize;
  /** Room for the address of each member's row. */
  listed: usize;
  /** Room for the packed words of a set, and two more. */
  packed: usize;

  /** A smaller count is raised to 0. */
  get least(): u32 {
    return this.step ? this.power : 1;
  }

  /** For a power of at most 2: the sum of some raised counts, from that of their `withSquare`. */
  raised(sum: u64): u64 {
    const plain = sum >> 32;
    return this.power === 1 ? plain : u64(u32(sum)) - plain * this.step;
  }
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

/** A set is small if there are this many nodes for each of its members. */
const SPARSE: u32 = 4;

/** Up to this power of a count in two words, a sum over them cannot overflow. */
const SAFE_POWER: u32 = 3;

/**
 * A count in the high half, and its square in the low one. That half holds the squares of 2¹⁶ counts
 * in four words, and no matrix has as many rows.
 */
export function withSquare(count: u64): u64 {
  return count * (count + (u64(1) << 32));
}

/** The common case of a universe of up to 128 members and a low power, without any check. */
function sumSmall(nodes: Bits, rows: BitRows, bits: Bits): u64 {
  const stride = nodes.universe.bytes;
  const low = load<u64>(bits.words);
  const high = stride > 8 ? load<u64>(bits.words, 8) : 0;
  const step = u64(rows.step);
  const power = rows.power;
  if (popcnt(low) + popcnt(high) < u64(rows.least)) return 0;
  let first = rows.matrix.memberRows;
  let total: u64 = 0;
  let steps: u64 = 0;
  for (let at: u32 = 0; at < stride; at += 8, first += stride << 6) {
    let word = load<u64>(nodes.words + at);
    steps += popcnt(word);
    for (; word; word &= word - 1) {
      const row = first + u32(ctz(word)) * stride;
      const count = popcnt(load<u64>(row) & low) + popcnt(load<u64>(row, 8) & high);
      const second = select<u64>(count - step, 1, power > 1);
      total += count * second * select<u64>(second - step, 1, power > 2);
    }
  }
  spend(u32(steps) + 1);
  return total;
}

/** Keeps the nodes that the rows of a set reach, twice if once is too little. */
function reachedNodes(nodes: usize, rows: BitRows, set: usize): usize {
  const stride = rows.matrix.universe.bytes;
  const once = rows.reached;
  const twice = once + stride + 8;
  clearWords(once, 2 * stride + 8);
  let first = rows.matrix.memberRows;
  for (let offset: u32 = 0; offset < stride; offset += 8, first += stride << 6) {
    for (let word = load<u64>(set + offset); word; word &= word - 1) {
      const row = first + u32(ctz(word)) * stride;
      for (let at: u32 = 0; at < stride; at += 16) {
        const before = v128.load(once + at);
        const own = v128.load(row + at);
        v128.store(twice + at, v128.or(v128.load(twice + at), v128.and(before, own)));
        v128.store(once + at, v128.or(before, own));
      }
    }
  }
  const kept = rows.least > 1 ? twice : once;
  for (let at: u32 = 0; at < stride; at += 8)
    store<u64>(kept + at, load<u64>(kept + at) & load<u64>(nodes + at));
  return kept;
}

/** In a sparse universe, most nodes have nothing in a small set. */
export function isWorthReaching(rows: BitRows, setSize: u32, nodeCount: u32): bool {
  return rows.reached !== 0 && SPARSE * setSize < nodeCount;
}

/** Writes the addresses of some members' rows, and returns the list's end. */
export function listRows(nodes: usize, matrix: Matrix, out: usize): usize {
  const stride = matrix.universe.bytes;
  let first = matrix.memberRows;
  let end = out;
  for (let at: u32 = 0; at < stride; at += 8, first += stride << 6) {
    for (let word = load<u64>(nodes + at); word; word &= word - 1, end += 4)
      store<u32>(end, first + u32(ctz(word)) * stride);
  }
  return end;
}

/** Packs the words of a set other than zero, with two empty ones behind them, and returns their end. */
function pack(set: usize, bytes: u32, packed: usize): usize {
  let end = packed;
  for (let at: u32 = 0; at < bytes; at += 8) {
    store<u32>(end, at);
    store<u64>(end, load<u64>(set + at), 8);
    end += u32(load<u64>(set + at) !== 0) * PACKED_WORD_BYTES;
  }
  clearWords(end, 2 * PACKED_WORD_BYTES);
  return end;
}

/** The sum of the raised |row ∩ set| over a list of rows. Up to four words stay in registers. */
export function sumListed(start: usize, end: usize, rows: BitRows, set: usize): u64 {
  const packed = rows.packed;
  const packedEnd = pack(set, rows.matrix.universe.bytes, packed);
  const words = u32(packedEnd - packed) / PACKED_WORD_BYTES;
  const step = u64(rows.step);
  const power = rows.power;
  const firstAt = load<u32>(packed);
  let total: u64 = 0;
  spend(cellsBetween(start, end) * words);
  if (words > 4 || power > 2) {
    const bytes = load<u32>(packedEnd - PACKED_WORD_BYTES) + 8 - firstAt;
    for (let at = start; at < end; at += 4) {
      const count = u64(countCommon(load<u32>(at) + firstAt, set + firstAt, bytes));
      total = add(total, power === 2 ? count * (count - step) : raise(count, power, step));
    }
    return total;
  }
  const first = load<u64>(packed, 8);
  const secondAt = load<u32>(packed, 16);
  const second = load<u64>(packed, 24);
  if (words <= 2) {
    for (let at = start; at < end; at += 4) {
      const row = load<u32>(at);
      const count =
        popcnt(load<u64>(row + firstAt) & first) + popcnt(load<u64>(row + secondAt) & second);
      total += withSquare(count);
    }
    return rows.raised(total);
  }
  const thirdAt = load<u32>(packed, 32);
  const third = load<u64>(packed, 40);
  const fourthAt = load<u32>(packed, 48);
  const fourth = load<u64>(packed, 56);
  for (let at = start; at < end; at += 4) {
    const row = load<u32>(at);
    const count =
      popcnt(load<u64>(row + firstAt) & first) +
      popcnt(load<u64>(row + secondAt) & second) +
      popcnt(load<u64>(row + thirdAt) & third) +
      popcnt(load<u64>(row + fourthAt) & fourth);
    total += withSquare(count);
  }
  return rows.raised(total);
}

/** The same over the rows of some members, for a set of this size. */
export function sumMembers(nodes: usize, rows: BitRows, set: usize, size: u32): u64 {
  const stride = rows.matrix.universe.bytes;
  const isSparse = isWorthReaching(rows, size, countCommon(nodes, nodes, stride));
  const kept = isSparse ? reachedNodes(nodes, rows, set) : nodes;
  spend((size + 1) * (stride >> 3));
  return sumListed(rows.listed, listRows(kept, rows.matrix, rows.listed), rows, set);
}

/** The sum of the raised |row(node) ∩ bits|, where the nodes are members too. */
export function sumBitRows(nodes: Bits, rows: BitRows, bits: Bits): u64 {
  const stride = nodes.universe.bytes;
  if (stride <= 16 && rows.power <= SAFE_POWER) return sumSmall(nodes, rows, bits);
  const size = countCommon(bits.words, bits.words, stride);
  return size < rows.least ? 0 : sumMembers(nodes.words, rows, bits.words, size);
}
