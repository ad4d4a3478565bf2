import { DIGIT_BITS } from '../../kernel/protocol.js';
import type { Arena } from '../../runtime/arena.js';
import { inParallel, type Jobs, ranges, sum } from '../../runtime/job.js';
import type { Workspace } from '../../runtime/workspace.js';
import { dealInParts } from './in-parts.js';
import type { Times } from './times.js';

const DIGITS = 1 << DIGIT_BITS;

/** A time has four parts of 32 bits. A token that stands for itself has only the third. */
const ALL_LIMBS = [0, 1, 2, 3];
const PLAIN_LIMBS = [2];

/**
 * A radix sort, which keeps equal times in the order of their rows and passes over the bits in which
 * no times differ. Returns the address of pairs whose second cells are the rows.
 */
export function* sortRowsByTime(
  space: Workspace,
  arena: Arena,
  { tokens, ofWords }: Times,
  rows: number,
): Jobs<number> {
  let pairs = arena.allocate(8 * rows);
  const inShares = (entry: 'numberRows' | 'keyRows', limb?: number): Jobs<number[]> =>
    inParallel(
      entry,
      ranges(rows, space.tuning.cellsPerCall).map((share) => [
        ...share,
        tokens,
        ofWords,
        pairs,
        limb ?? 0,
      ]),
      { phase: 'index' },
    );
  if (sum(yield* inShares('numberRows')) === 0) return pairs;
  let spare = arena.allocate(8 * rows);
  for (const limb of ofWords ? ALL_LIMBS : PLAIN_LIMBS) {
    const bits = (yield* inShares('keyRows', limb)).reduce((all, each) => all | each, 0);
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      if ((bits >>> shift) % DIGITS === 0) continue;
      const dealing = { items: rows, groups: DIGITS, outputFor: () => spare };
      arena.release(
        (yield* dealInParts(space, arena, ['dealByDigit', pairs, shift], dealing)).offsets,
      );
      [pairs, spare] = [spare, pairs];
    }
  }
  arena.release(spare);
  return pairs;
}
