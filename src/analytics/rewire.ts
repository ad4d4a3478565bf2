// A chain of random graphs with the same degrees. kernel/build/rewire.ts makes each from the one before.

import type { Random } from '../common/random.js';
import * as record from '../generated/records.js';
import type { Arena } from '../runtime/arena.js';
import { inOrder, inSeries, type Jobs, ranges } from '../runtime/job.js';
import { inSlices } from '../runtime/slices.js';

/** Attempts for each edge. The literature finds that about ten are enough to forget the start. */
const SWAPS_PER_EDGE = 10;
const SWAPS_PER_CALL = 1 << 13;

/** A matrix of bits is quicker than a hash table, even at a few times its size. */
const MATRIX_WORTH = 4;
const MOST_MATRIX_VERTICES = 1 << 15;

/** The kernel's set of the edges that are present. */
function setFor(vertices: number, edges: number): { slotCount: number; rowBits: number } {
  const hashed = 2 ** Math.ceil(Math.log2(2 * edges + 2));
  const words = Math.ceil(vertices ** 2 / 64);
  const isMatrix = vertices <= MOST_MATRIX_VERTICES && words <= MATRIX_WORTH * hashed;
  return isMatrix ? { slotCount: words, rowBits: vertices } : { slotCount: hashed, rowBits: 0 };
}

/** A range of edges that may be swapped with each other. */
export interface Kind {
  from: number;
  to: number;
  /** Whether an edge is the same from either end. */
  isSymmetric: boolean;
}

export class Rewiring {
  /** It lasts as long as the arena. Unless `isDirected`, an edge repeats its reverse too. */
  static *of(
    arena: Arena,
    given: Uint32Array,
    kinds: readonly Kind[],
    { vertices, isDirected }: { vertices: number; isDirected: boolean },
  ): Jobs<Rewiring> {
    const { heap } = arena;
    const edges = given.length / 2;
    const { slotCount, rowBits } = setFor(vertices, edges);
    const [pairs, kindOf, slots] = [8 * edges, 4 * edges, 8 * slotCount].map((bytes) =>
      arena.allocate(bytes),
    );
    const own = heap.cells(pairs, given.length);
    yield* inSlices(own.length, (from, to) => own.set(given.subarray(from, to), from));
    yield* inSlices(slotCount, (from, to) => heap.bytes(slots + 8 * from, 8 * (to - from)).fill(0));
    for (const [index, { from, to }] of kinds.entries())
      heap.cells(kindOf, edges).fill(index, from, to);
    const records = kinds.flatMap((kind) =>
      record.EdgeKind({ ...kind, isSymmetric: Number(kind.isSymmetric) }),
    );
    const random = arena.allocate(16);
    const address = arena.allocateCells(
      record.Rewiring({
        ...{ pairs, edges, kindOf, slots, rowBits, random },
        kinds: arena.allocateCells(records),
        isDirected: Number(isDirected),
        slotMask: slotCount - 1,
      }),
    );
    yield* inOrder(
      'noteEdges',
      ranges(edges, SWAPS_PER_CALL).map((share) => [...share, address]),
    );
    return new Rewiring(own, address, heap.cells(random, 4));
  }

  private constructor(
    /** The present edges. */
    readonly pairs: Uint32Array,
    private readonly address: number,
    private readonly state: Uint32Array,
  ) {}

  /** Goes on to the next graph. */
  *shuffle(random: Random): Jobs<void> {
    this.state.set(random.state);
    const shares = ranges((SWAPS_PER_EDGE * this.pairs.length) / 2, SWAPS_PER_CALL);
    const calls = shares.map(([from, to]): [number, number] => [to - from, this.address]);
    yield* inSeries('trySwaps', [calls], { isForWorker: true });
    random.state.set(this.state);
  }
}
