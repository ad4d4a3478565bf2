// In a wide universe most words of a set are empty. Packed, the set keeps only the others, each with
// its offset, and a row is read just there.

import { add, raise } from '../join/arithmetic';
import { PACKED_WORD_BYTES } from '../join/set';
import { Shortcut, takes } from '../join/shortcuts';
import { spend } from '../join/work';
import { cellsBetween } from '../memory';
import { clearWords } from './bits';
import { Matrix } from './matrix';

/** It has room for one word more than its universe. */
@unmanaged
export class Packed {
  start: usize;
  end: usize;
  size: u32;
}

/** The rows of a universe's own members, and how each count is raised. */
@unmanaged
export class BitRows {
  matrix: Matrix;
  power: u32;
  step: u32;
  /** Room for the address of each member's row. */
  listed: usize;
  /** The members whose rows are counted, and the set in which they are. */
  nodes: Packed;
  set: Packed;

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

/**
 * A count in the high half, and its square in the low one. That half holds the squares of 2¹⁶ counts
 * in four words, and no matrix has as many rows.
 */
export function withSquare(count: u64): u64 {
  return count * (count + (u64(1) << 32));
}

/** Writes a word at the end of a packed set, and returns the new end. */
export function append(end: usize, offset: u32, word: u64): usize {
  store<u32>(end, offset);
  store<u64>(end, word, 8);
  return end + u32(word !== 0) * PACKED_WORD_BYTES;
}

export function pack(packed: Packed, words: usize, bytes: u32): void {
  let end = packed.start;
  let size: u64 = 0;
  for (let at: u32 = 0; at < bytes; at += 8) {
    end = append(end, at, load<u64>(words + at));
    size += popcnt(load<u64>(words + at));
  }
  packed.end = end;
  packed.size = u32(size);
  spend(bytes >> 3);
}

/** Writes the addresses of some members' rows, and returns the list's end. */
export function listRows(members: Packed, matrix: Matrix, out: usize): usize {
  const stride = matrix.universe.bytes;
  const rows = matrix.memberRows;
  const last = members.end;
  let end = out;
  for (let entry = members.start; entry < last; entry += PACKED_WORD_BYTES) {
    const first = rows + (load<u32>(entry) << 3) * stride;
    for (let word = load<u64>(entry, 8); word; word &= word - 1, end += 4)
      store<u32>(end, first + u32(ctz(word)) * stride);
  }
  return end;
}

function sumWithCare(start: usize, end: usize, rows: BitRows): u64 {
  const first = rows.set.start;
  const last = rows.set.end;
  const step = u64(rows.step);
  const power = rows.power;
  let total: u64 = 0;
  for (let at = start; at < end; at += 4) {
    const row = load<u32>(at);
    let count: u64 = 0;
    for (let entry = first; entry < last; entry += PACKED_WORD_BYTES)
      count += popcnt(load<u64>(row + load<u32>(entry)) & load<u64>(entry, 8));
    total = add(total, power === 2 ? count * (count - step) : raise(count, power, step));
  }
  return total;
}

/** The sum of the raised |row ∩ set| over a list of rows. Up to four words stay in registers. */
export function sumListed(start: usize, end: usize, rows: BitRows): u64 {
  const packed = rows.set.start;
  const words = u32(rows.set.end - packed) / PACKED_WORD_BYTES;
  spend(cellsBetween(start, end) * words);
  if (words > 4 || rows.power > 2 || !takes(Shortcut.FourWordSums))
    return sumWithCare(start, end, rows);
  clearWords(rows.set.end, PACKED_WORD_BYTES);
  const firstAt = load<u32>(packed);
  const first = load<u64>(packed, 8);
  const secondAt = load<u32>(packed, 16);
  const second = load<u64>(packed, 24);
  let sum: u64 = 0;
  if (words <= 2) {
    for (let at = start; at < end; at += 4) {
      const row = load<u32>(at);
      sum += withSquare(
        popcnt(load<u64>(row + firstAt) & first) + popcnt(load<u64>(row + secondAt) & second),
      );
    }
    return rows.raised(sum);
  }
  const thirdAt = load<u32>(packed, 32);
  const third = load<u64>(packed, 40);
  const fourthAt = load<u32>(packed, 48);
  const fourth = load<u64>(packed, 56);
  for (let at = start; at < end; at += 4) {
    const row = load<u32>(at);
    sum += withSquare(
      popcnt(load<u64>(row + firstAt) & first) +
        popcnt(load<u64>(row + secondAt) & second) +
        popcnt(load<u64>(row + thirdAt) & third) +
        popcnt(load<u64>(row + fourthAt) & fourth),
    );
  }
  return rows.raised(sum);
}

/** The same over the rows of the nodes. The set is not empty. */
export function sumPacked(rows: BitRows): u64 {
  return sumListed(rows.listed, listRows(rows.nodes, rows.matrix, rows.listed), rows);
}
