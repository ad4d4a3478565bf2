// All three levels of a join over oriented rows in one loop: for each root, and each node in its row,
// the size of row(node) ∩ row(root). A node's row lies under it, so only earlier nodes can be in it.
//
// Most rows are so short that a wrong guess at their end costs more than reading them. So they are
// first copied side by side, in blocks of one size, and then looked up in a single loop.

import { Count } from '../instructions/instruction';
import { cellsBetween } from '../memory';
import { GATHERED_BYTES, SHORT_ROW_BYTES } from '../protocol';
import { isMuchLonger } from './intersect';
import { countRows } from './rows';
import { Level, SortedSet } from './set';
import { Task, takePart } from './task';
import { Vector } from './vectors';
import { isSliceOver, spend } from './work';

const BLOCK_BYTES: u32 = 64;

@unmanaged
export class RowLevels {
  level: Level;
  /** A byte for each value, which is 1 while it is in the root's row. */
  flags: usize;
  /** `GATHERED_BYTES`, and room for a short row for each node. */
  gathered: usize;
  /** Room for the nodes whose rows are not gathered, and for their counts. */
  others: usize;
  vector: Vector;
  nodes: SortedSet;
  /** The root's row. */
  set: SortedSet;
  /** The nodes so far. */
  bindings: Count;
}

function flag(start: usize, end: usize, flags: usize, byte: u8): void {
  let at = start;
  do {
    store<u8>(flags + load<u32>(at), byte);
    at += 4;
  } while (at < end);
}

/** Overwrites up to a block behind the copy. Returns its end. */
function gather(out: usize, row: usize, bytes: u32): usize {
  const end = out + bytes;
  let source = row;
  let target = out;
  do {
    v128.store(target, v128.load(source));
    v128.store(target, v128.load(source, 16), 16);
    v128.store(target, v128.load(source, 32), 32);
    v128.store(target, v128.load(source, 48), 48);
    source += BLOCK_BYTES;
    target += BLOCK_BYTES;
  } while (target < end);
  return end;
}

function flagOf(flags: usize, value: u32): u32 {
  return load<u8>(flags + value);
}

/** Fills up the last round of its loop with a value that has no flag. */
function countFlagged(start: usize, end: usize, flags: usize, unflagged: u32): u32 {
  v128.store(end, i32x4.splat(unflagged));
  v128.store(end, i32x4.splat(unflagged), 16);
  let count: u32 = 0;
  let at = start;
  do {
    count += flagOf(flags, load<u32>(at)) + flagOf(flags, load<u32>(at, 4));
    count += flagOf(flags, load<u32>(at, 8)) + flagOf(flags, load<u32>(at, 12));
    count += flagOf(flags, load<u32>(at, 16)) + flagOf(flags, load<u32>(at, 20));
    count += flagOf(flags, load<u32>(at, 24)) + flagOf(flags, load<u32>(at, 28));
    at += 32;
  } while (at < end);
  return count;
}

/** For a row that is not short. A bitmap or a search is quicker for the others. */
function isWorthGathering(levels: RowLevels, node: u32, out: usize, earlier: u32): bool {
  const length = levels.level.rowSize(node);
  if (out + (length << 2) > levels.gathered + GATHERED_BYTES) return false;
  return !levels.level.bitmapOf(node) && !isMuchLonger(length, earlier);
}

function sumOthers(levels: RowLevels, root: u32, end: usize, spare: SortedSet): u64 {
  levels.nodes.assign(levels.others, end, 0);
  levels.set.assignRow(levels.level, root);
  countRows(levels.vector, levels.nodes, levels.level, levels.set, spare, false);
  return levels.vector.total;
}

/** Takes roots off the front of their set until none is left or the slice is over. */
export function sumRowLevels(
  levels: RowLevels,
  roots: SortedSet,
  task: Task,
  spare: SortedSet,
): u64 {
  const offsets = levels.level.offsets;
  const values = levels.level.values;
  const flags = levels.flags;
  const gathered = levels.gathered;
  const isWhole = task.isWhole;
  const rootsEnd = roots.end;
  let total: u64 = 0;
  let bindings: u32 = 0;
  let next = roots.start;
  while (next < rootsEnd) {
    const root = load<u32>(next);
    next += 4;
    const row = values + (load<u32>(offsets + (root << 2)) << 2);
    let end = values + (load<u32>(offsets + (root << 2), 4) << 2);
    if (end - row < 8) continue;
    let at = row;
    if (!isWhole) {
      levels.nodes.assign(row, end, 0);
      takePart(task, levels.nodes, levels.nodes);
      at = levels.nodes.start;
      end = levels.nodes.end;
      if (at === end) continue;
      flag(row, at, flags, 1);
    }
    bindings += cellsBetween(at, end);
    // The first node has no earlier one.
    store<u8>(flags + load<u32>(row), 1);
    at += u32(at === row) << 2;
    let out = gathered;
    let others = levels.others;
    for (; at < end; at += 4) {
      const node = load<u32>(at);
      const offset = load<u32>(offsets + (node << 2));
      const bytes = (load<u32>(offsets + (node << 2), 4) - offset) << 2;
      store<u8>(flags + node, 1);
      if (bytes > u32(SHORT_ROW_BYTES)) {
        if (!isWorthGathering(levels, node, out, cellsBetween(row, at))) {
          store<u32>(others, node);
          others += 4;
          continue;
        }
      }
      out = gather(out, values + (offset << 2), bytes);
    }
    total += countFlagged(gathered, out, flags, root);
    flag(row, end, flags, 0);
    spend(cellsBetween(gathered, out) + cellsBetween(row, end));
    if (others !== levels.others) total += sumOthers(levels, root, others, spare);
    if (isSliceOver()) break;
  }
  spend(cellsBetween(roots.start, next));
  levels.bindings.value += bindings;
  roots.start = next;
  return total;
}
