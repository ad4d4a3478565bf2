import * as record from '../generated/records.js';
import type { Arena } from '../runtime/arena.js';
import { inParallel, type Jobs, ranges } from '../runtime/job.js';
import { endSliceIfDue } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';

/** Bitmaps may add this many bytes to a level, and `BITMAP_BYTES_PER_VALUE` for each value. */
const BITMAP_BASE_BYTES = 8 << 20;
const BITMAP_BYTES_PER_VALUE = 2;

/** The kernel's view of a level: offsets, values, bitmaps, the nodes that those cover, and ends. */
const LEVEL_BYTES = 4 * record.Level({}).length;

/** Compressed sparse rows: node i has the children values[offsets[i] .. offsets[i + 1]). */
export interface Csr {
  nodes: number;
  /** The number of values. */
  size: number;
  offsets: number;
  values: number;
}

export interface Level extends Csr {
  longestRow: number;
  /** The kernel's view of this level, which also holds the bitmaps of its dense rows. */
  address: number;
}

/**
 * A relation as a sorted CSR trie in shared memory. Level 0 has one node, whose children are the
 * values of the first column. The nodes of level 1 are all values of the domain, so finding a
 * row takes no search. Below that, the nodes of a level are the positions in the level above.
 */
export interface Trie {
  levels: Level[];
}

export function tupleCount({ levels }: { levels: readonly Csr[] }): number {
  return levels[levels.length - 1].size;
}

export function offsetsOf(space: Workspace, level: Csr): Uint32Array {
  return space.heap.cells(level.offsets, level.nodes + 1);
}

/** Returns the function that gives a node's children. */
export function rowFinder(space: Workspace, level: Csr): (node: number) => Uint32Array {
  const offsets = offsetsOf(space, level);
  const values = space.heap.cells(level.values, level.size);
  return (node) => values.subarray(offsets[node], offsets[node + 1]);
}

/** Cuts the nodes into ranges of about `weight`, where a node weighs one plus its children. */
export function balancedRanges(offsets: Uint32Array, weight: number): [from: number, to: number][] {
  const nodes = offsets.length - 1;
  const result: [number, number][] = [];
  for (let from = 0; from < nodes; ) {
    const limit = offsets[from] + from + weight;
    let low = from + 1;
    for (let high = nodes; low < high; ) {
      const middle = (low + high + 1) >>> 1;
      if (offsets[middle] + middle <= limit) low = middle;
      else high = middle - 1;
    }
    result.push([from, low]);
    from = low;
  }
  return result;
}

export function* trieFromLevels(space: Workspace, csrs: readonly Csr[]): Jobs<Trie> {
  const views = space.heap.allocate(LEVEL_BYTES * csrs.length);
  const levels: Level[] = [];
  for (const csr of csrs)
    levels.push(yield* levelAt(space, csr, views + LEVEL_BYTES * levels.length));
  return { levels };
}

/** Writes the kernel's view of a level, and gives its dense rows their bitmaps. */
function* levelAt(space: Workspace, csr: Csr, address: number): Jobs<Level> {
  const { heap, kernel, tuning } = space;
  const { offsets, values } = csr;
  heap.cells(address, LEVEL_BYTES / 4).set(record.Level({ offsets, values, ends: offsets + 4 }));
  const budget = BITMAP_BASE_BYTES + BITMAP_BYTES_PER_VALUE * csr.size;
  const rule = [tuning.bitmapMinLength, tuning.bitmapSpread, budget] as const;
  const place = (nodes: number, places: number): number =>
    kernel.placeBitmaps(nodes, offsets, values, ...rule, places, address + 12);
  let longestRow = 0;
  /** No later row is long enough for a bitmap. */
  let candidates = 0;
  for (const [from, to] of ranges(csr.nodes, tuning.cellsPerCall)) {
    const longest = kernel.longestRow(from, to, offsets);
    longestRow = Math.max(longestRow, longest);
    if (longest >= tuning.bitmapMinLength) candidates = to;
    if (to < csr.nodes) yield* endSliceIfDue();
  }
  const bytes = place(candidates, 0);
  if (bytes > 0) {
    const nodes = heap.cells(address, 4)[3];
    const places = heap.allocateZeroed(4 * nodes);
    const storage = heap.allocateZeroed(bytes);
    place(nodes, places);
    heap.cells(address, 4)[2] = places;
    const shares = balancedRanges(heap.cells(offsets, nodes + 1), tuning.cellsPerCall);
    yield* inParallel(
      'fillBitmaps',
      shares.map((share) => [...share, offsets, values, places, storage]),
    );
  }
  return { nodes: csr.nodes, size: csr.size, offsets, values, longestRow, address };
}

/** The trie of some rising values, which lasts as long as the arena. */
export function trieOfSet(arena: Arena, members: Uint32Array): Trie {
  const size = members.length;
  const address = arena.allocate(LEVEL_BYTES + 8 + 4 * size);
  const offsets = address + LEVEL_BYTES;
  const values = address + LEVEL_BYTES + 8;
  const header = [...record.Level({ offsets, values, ends: offsets + 4 }), 0, size];
  const cells = arena.heap.cells(address, header.length + size);
  cells.set(header);
  cells.set(members, header.length);
  return { levels: [{ nodes: 1, size, offsets, values, longestRow: size, address }] };
}

/** The top level of a trie: the nodes of level 1 that have children. */
export function* keysOf(space: Workspace, { nodes, offsets, size }: Csr): Jobs<Csr> {
  const { heap, kernel, tuning } = space;
  const values = heap.allocate(4 * Math.min(nodes, size));
  let count = 0;
  for (const [from, to] of ranges(nodes, tuning.cellsPerCall)) {
    count = kernel.listKeys(from, to, offsets, values, count);
    if (to < nodes) yield* endSliceIfDue();
  }
  return { nodes: 1, size: count, offsets: heap.allocateCells([0, count]), values };
}
