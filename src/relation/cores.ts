import * as record from '../generated/records.js';
import { Arena } from '../runtime/arena.js';
import { inOrder, inParallel, type Jobs, ranges } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';
import { buildOrientedTrie } from './build-trie.js';
import { balancedRanges, offsetsOf, type Trie } from './trie.js';

/** The last vertices to be removed have the longest rows, so calls take few at a time. */
const VERTICES_PER_CALL = 2048;

/** A graph renumbered in reverse degeneracy order: the innermost core comes first. */
export interface Cores {
  /** No row is longer than the degeneracy. */
  oriented: Trie;
  /** How many vertices the k-core has, for k from 0 to the degeneracy. */
  sizes: number[];
  /** The core number of each vertex, in the old numbering. */
  numbers: Uint32Array;
}

/** Sets up the kernel's `PeelingQueue` for items with the given keys. */
export function peelingQueue(
  { heap, kernel }: Workspace,
  arena: Arena,
  initial: Uint32Array,
): { address: number; keys: Uint32Array; items: Uint32Array; places: number } {
  const count = initial.length;
  const largest = initial.reduce((most, key) => Math.max(most, key), 0);
  const keys = arena.allocateCells(initial);
  const items = arena.allocate(4 * count);
  const places = arena.allocate(4 * count);
  const starts = arena.allocateZeroed(4 * (largest + 1));
  const address = arena.allocateCells(record.PeelingQueue({ keys, starts, items, places }));
  kernel.fillQueue(address, count, largest);
  return { address, keys: heap.cells(keys, count), items: heap.cells(items, count), places };
}

export function* decomposeCores(space: Workspace, oriented: Trie, symmetric: Trie): Jobs<Cores> {
  const { heap, tuning } = space;
  const level = symmetric.levels[1];
  const { nodes } = level;
  const half = oriented.levels[1];
  const arena = new Arena(heap);
  try {
    const degrees = offsetsOf(space, level).map(
      (start, vertex, all) => (all[vertex + 1] ?? start) - start,
    );
    const {
      address,
      keys: coreOf,
      items: order,
      places,
    } = peelingQueue(space, arena, degrees.subarray(0, nodes));
    yield* inOrder(
      'peelVertices',
      ranges(nodes, VERTICES_PER_CALL).map((range) => [...range, address, level.address]),
    );
    const sizes = [nodes];
    for (let place = 0; place < nodes; place++) {
      while (sizes.length <= coreOf[order[place]]) sizes.push(nodes - place);
    }

    const pairs = arena.allocate(8 * half.size);
    const starts = offsetsOf(space, half);
    const shares = balancedRanges(starts, tuning.cellsPerCall);
    yield* inParallel(
      'relabelEdges',
      shares.map((share) => [...share, half.offsets, half.values, places, nodes - 1, pairs]),
    );
    const segments = shares.map(([from, to]) => ({
      address: pairs + 8 * starts[from],
      rows: starts[to] - starts[from],
    }));
    const { trie } = yield* buildOrientedTrie(space, { arity: 2, segments }, nodes);
    return { oriented: trie, sizes, numbers: coreOf.slice() };
  } finally {
    arena.free();
  }
}
