import { wordOffset } from '../build/bitmaps';
import { cellsBetween, get } from '../memory';
import { spend } from './work';

/** One level of a CSR trie: node i has the children values[offsets[i] .. ends[i]). */
@unmanaged
export class Level {
  offsets: usize;
  values: usize;
  /** A bitmap or 0 for each of the first `bitmapNodes` nodes. */
  bitmaps: usize;
  bitmapNodes: u32;
  /** One cell into `offsets`, unless the rows are those of a universe and so have gaps. */
  ends: usize;

  rowStart(node: u32): usize {
    return this.values + (get(this.offsets, node) << 2);
  }

  rowEnd(node: u32): usize {
    return this.values + (get(this.ends, node) << 2);
  }

  rowSize(node: u32): u32 {
    return get(this.ends, node) - get(this.offsets, node);
  }

  bitmapOf(node: u32): usize {
    return node < this.bitmapNodes ? get(this.bitmaps, node) : 0;
  }
}

/** The values from `from` up to, and without, `to`. */
@unmanaged
export class Range {
  from: u32;
  to: u32;

  /** Where the part of a list that lies in the range starts. */
  startIn(start: usize, end: usize): usize {
    return start < end && load<u32>(start) < this.from ? lowerBound(start, end, this.from) : start;
  }

  endIn(start: usize, end: usize): usize {
    return start < end && load<u32>(end - 4) >= this.to ? lowerBound(start, end, this.to) : end;
  }
}

/** A packed word is its offset in the bitmap and, eight bytes on, its bits. */
export const PACKED_WORD_BYTES: u32 = 16;

/** A thread's own bitmap over all values, with its words other than zero packed in a list. */
@unmanaged
export class Marks {
  bitmap: usize;
  packed: usize;
  packedEnd: usize;
}

/** Distinct values in rising order: a trie row, part of one, or the result of an operation. */
@unmanaged
export class SortedSet {
  /** Room for a bitmap, if the plan expects the set to be used again and again. */
  marks: Marks | null;
  start: usize;
  end: usize;
  /** If not 0, agrees with the set from its first member to its last, and no further. */
  bitmap: usize;
  /** The work done on the set without a bitmap. Marking waits until it has paid for itself. */
  rent: u32;

  get size(): u32 {
    return cellsBetween(this.start, this.end);
  }

  get first(): u32 {
    return load<u32>(this.start);
  }

  get last(): u32 {
    return load<u32>(this.end - 4);
  }

  assign(start: usize, end: usize, bitmap: usize): void {
    this.start = start;
    this.end = end;
    this.bitmap = bitmap;
    this.rent = 0;
  }

  assignRow(level: Level, node: u32): void {
    this.assign(level.rowStart(node), level.rowEnd(node), level.bitmapOf(node));
  }
}

/** Replaces what the marks held by the members of a set that is not empty. */
export function mark(set: SortedSet, marks: Marks): void {
  const bitmap = marks.bitmap;
  const end = set.end;
  let entry = marks.packed;
  for (const stale = marks.packedEnd; entry < stale; entry += PACKED_WORD_BYTES) {
    store<u64>(bitmap + load<u32>(entry), 0);
  }
  entry = marks.packed;
  let offset = wordOffset(set.first);
  let bits: u64 = 0;
  for (let at = set.start; at < end; at += 4) {
    const value = load<u32>(at);
    const isNewWord = u32(wordOffset(value) !== offset);
    offset = wordOffset(value);
    entry += isNewWord * PACKED_WORD_BYTES;
    bits = (bits & (u64(isNewWord) - 1)) | (u64(1) << u64(value));
    store<u32>(entry, offset);
    store<u64>(entry, bits, 8);
    store<u64>(bitmap + offset, bits);
  }
  marks.packedEnd = entry + PACKED_WORD_BYTES;
  set.bitmap = bitmap;
  spend(set.size);
}

/** The first position from `start` whose value is at least `value`, by binary search. */
export function lowerBound(start: usize, end: usize, value: u32): usize {
  let base = start;
  let count = cellsBetween(start, end);
  if (!count) return end;
  while (count > 1) {
    const half = count >> 1;
    base += (half << 2) & -u32(get(base, half - 1) < value);
    count -= half;
  }
  return base + (u32(load<u32>(base) < value) << 2);
}

/** As `lowerBound`, in time logarithmic in the distance moved. */
export function gallop(start: usize, end: usize, value: u32): usize {
  let base = start;
  let step: u32 = 4;
  while (step < u32(end - base) && load<u32>(base + step - 4) < value) {
    base += step;
    step <<= 1;
  }
  return lowerBound(base, base + min(step, u32(end - base)), value);
}
