// The last two levels of a plan in a universe of bits: AND and popcount for each of some rows.

import { SortedSet } from '../join/set';
import { Vector } from '../join/vectors';
import { spend } from '../join/work';
import { get, putCount } from '../memory';
import { Bits, countCommon } from './bits';
import { Matrix } from './matrix';
import { BitRows, pack, sumPacked } from './packed';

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
  let index: u32 = 0;
  // A set within one word needs no inner loop.
  for (const word = load<u64>(words); to - from === 8 && index < size; index++) {
    const count = popcnt(load<u64>(rows + get(slots, get(first, index)) * stride) & word);
    putCount(cells, index, count);
    total += count;
  }
  for (; index < size; index++) {
    const count = countCommon(rows + get(slots, get(first, index)) * stride, words, to - from);
    putCount(cells, index, count);
    total += count;
  }
  vector.total = total;
}

/** The sum of the raised |row(node) ∩ bits|, where the nodes are members too. */
export function sumBitRows(nodes: Bits, rows: BitRows, bits: Bits): u64 {
  const bytes = nodes.universe.bytes;
  pack(rows.set, bits.words, bytes);
  if (rows.set.size < rows.least) return 0;
  pack(rows.nodes, nodes.words, bytes);
  return sumPacked(rows);
}
