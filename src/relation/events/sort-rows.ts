import { DIGIT_BITS } from '../../kernel/protocol.js';
import type { Arena } from '../../runtime/arena.js';
import { inOrder, inParallel, type Jobs, ranges } from '../../runtime/job.js';
import type { Workspace } from '../../runtime/workspace.js';
import type { Times } from './times.js';

const LIMBS = [0, 1, 2, 3];
const DIGITS = 1 << DIGIT_BITS;

/**
 * A radix sort, which keeps equal times in the order of their rows and passes over the bits in which
 * no times differ. Returns the address of pairs whose second cells are the rows.
 */
export function* sortRowsByTime(
  { kernel, tuning }: Workspace,
  arena: Arena,
  { tokens, ofWords }: Times,
  rows: number,
): Jobs<number> {
  const shares = ranges(rows, tuning.cellsPerCall);
  let pairs = arena.allocate(8 * rows);
  const falls = yield* inOrder(
    'numberRows',
    shares.map((share) => [...share, tokens, ofWords, pairs]),
  );
  if (falls === 0) return pairs;
  let spare = arena.allocate(8 * rows);
  for (const limb of LIMBS) {
    const differing = yield* inParallel(
      'keyRows',
      shares.map((share) => [...share, tokens, ofWords, pairs, limb]),
      { phase: 'index' },
    );
    const bits = differing.reduce((all, each) => all | each, 0);
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      if ((bits >>> shift) % DIGITS === 0) continue;
      const counts = arena.allocateZeroed(4 * DIGITS);
      yield* inOrder(
        'countDigits',
        shares.map((share) => [...share, pairs, shift, counts]),
      );
      kernel.startClasses(counts, DIGITS);
      yield* inOrder(
        'dealByDigit',
        shares.map((share) => [...share, pairs, shift, counts, spare]),
      );
      arena.release(counts);
      [pairs, spare] = [spare, pairs];
    }
  }
  arena.release(spare);
  return pairs;
}
