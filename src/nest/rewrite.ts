// The physical choices, in the order in which they are made. None changes a result.

import type { Jobs } from '../runtime/job.js';
import { endSliceIfDue } from '../runtime/slices.js';
import { type SpecialCase, uses } from '../runtime/special-cases.js';
import type { Tuning } from '../runtime/tuning.js';
import { mergeSums } from './merge-sums.js';
import type { Nest } from './nest.js';
import { sumLevelsInBits } from './rewrites/bit-levels.js';
import { sumInBits } from './rewrites/bit-sums.js';
import { sinkInBulk } from './rewrites/bulk-sinks.js';
import { keepSets } from './rewrites/keep-sets.js';
import { lookUpAtOnce } from './rewrites/look-ups.js';
import { markLists } from './rewrites/marks.js';
import { orderOuterFirst } from './rewrites/outer-first.js';
import { countOverlaps } from './rewrites/overlaps.js';
import { countRows } from './rewrites/row-counts.js';
import { sumLevelsInRows } from './rewrites/row-levels.js';
import { sumAlongRows } from './rewrites/row-sums.js';
import { sendAlongRows } from './rewrites/send-rows.js';

const REWRITES: [SpecialCase, (nest: Nest) => Nest][] = [
  // Loops go into single instructions.
  ['bit-sums', sumInBits],
  ['bit-levels', sumLevelsInBits],
  ['row-sums', sumAlongRows],
  ['row-counts', countRows],
  ['look-ups', lookUpAtOnce],
  ['send-rows', sendAlongRows],
  ['bulk-sinks', sinkInBulk],
  // Work on sets moves out of the loops that are left.
  ['outer-first', orderOuterFirst],
  ['overlaps', countOverlaps],
  ['marks', markLists],
  ['keep-sets', keepSets],
];

export function* rewrite(plain: Nest, tuning: Tuning): Jobs<Nest> {
  let nest = plain;
  for (const [name, apply] of REWRITES) {
    yield* endSliceIfDue();
    if (uses(tuning, name)) nest = apply(nest);
  }
  const merged = mergeSums(nest);
  // This one takes a finished nest whole, or leaves it.
  return uses(tuning, 'row-levels') ? sumLevelsInRows(merged) : merged;
}
