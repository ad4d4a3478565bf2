import { type Random, scramble } from '../common/random.js';
import type { Jobs } from '../runtime/job.js';
import { forEachIndex, inSlices } from '../runtime/slices.js';

/** Attempts for each edge. The literature finds that about ten are enough to forget the start. */
const SWAPS_PER_EDGE = 10;
const FREE = 0xffffffff;

/** A set of pairs by open addressing, with room for those it starts with. */
class PairSet {
  private readonly cells: Uint32Array;
  private readonly mask: number;

  constructor(
    size: number,
    private readonly isDirected: boolean,
  ) {
    this.mask = 2 ** Math.ceil(Math.log2(2 * size + 2)) - 1;
    this.cells = new Uint32Array(2 * (this.mask + 1));
  }

  /** Comes before any other use. */
  clear(): Jobs<void> {
    return inSlices(this.cells.length, (from, to) => this.cells.fill(FREE, from, to));
  }

  has(source: number, target: number): boolean {
    return this.cells[2 * this.slotOf(source, target)] !== FREE;
  }

  add(source: number, target: number): void {
    const slot = this.slotOf(source, target);
    this.cells[2 * slot] = source;
    this.cells[2 * slot + 1] = target;
  }

  /** Closes the gap, by placing anew the pairs that had to pass it. */
  delete(source: number, target: number): void {
    const { cells, mask } = this;
    const gap = this.slotOf(source, target);
    cells[2 * gap] = FREE;
    for (let slot = (gap + 1) & mask; cells[2 * slot] !== FREE; slot = (slot + 1) & mask) {
      const moved = cells[2 * slot];
      cells[2 * slot] = FREE;
      this.add(moved, cells[2 * slot + 1]);
    }
  }

  private slotOf(source: number, target: number): number {
    const { cells, mask, isDirected } = this;
    const hash = isDirected
      ? scramble(source) + target
      : scramble(Math.min(source, target)) + Math.max(source, target);
    for (let slot = scramble(hash) & mask; ; slot = (slot + 1) & mask) {
      const first = cells[2 * slot];
      const second = cells[2 * slot + 1];
      if (first === FREE || (first === source && second === target)) return slot;
      if (!isDirected && first === target && second === source) return slot;
    }
  }
}

/** A range of edges that may be swapped with each other. */
export interface Kind {
  from: number;
  to: number;
  /** Whether an edge is the same from either end. */
  isSymmetric: boolean;
}

/**
 * Shuffles distinct edges in place by swapping a–b, c–d for a–d, c–b, which keeps every degree,
 * in and out. A swap that would make a loop or a repeat is skipped; unless `isDirected`, an edge
 * repeats its reverse too.
 */
export function* rewire(
  pairs: Uint32Array,
  kinds: readonly Kind[],
  isDirected: boolean,
  random: Random,
): Jobs<void> {
  const edges = pairs.length / 2;
  const present = new PairSet(edges, isDirected);
  yield* present.clear();
  yield* forEachIndex(edges, (edge) => present.add(pairs[2 * edge], pairs[2 * edge + 1]));
  const kindOf = new Uint32Array(edges);
  for (const [index, { from, to }] of kinds.entries()) kindOf.fill(index, from, to);
  const trySwap = (): void => {
    const first = 2 * random.below(edges);
    const { from, to, isSymmetric } = kinds[kindOf[first / 2]];
    const second =
      2 * from + (isSymmetric ? random.below(2 * (to - from)) : 2 * random.below(to - from));
    const a = pairs[first];
    const b = pairs[first + 1];
    const c = pairs[second];
    const d = pairs[second ^ 1];
    if (a === d || c === b || present.has(a, d) || present.has(c, b)) return;
    present.delete(a, b);
    present.delete(c, d);
    present.add(a, d);
    present.add(c, b);
    pairs[first + 1] = d;
    pairs[second ^ 1] = b;
  };
  yield* forEachIndex(SWAPS_PER_EDGE * edges, trySwap);
}
