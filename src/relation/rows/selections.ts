// The vertices or rows that meet some conditions.

import { Misuse } from '../../query/expression/misuse.js';
import { truthOf } from '../../query/expression/operators.js';
import type { Jobs } from '../../runtime/job.js';
import { forEachIndex, inSlices } from '../../runtime/slices.js';
import type { Measure } from './measures.js';

const MISUSED = 2;

/** Measures that must all be true. Equal sets of them have one text. */
export type Conditions = readonly Measure[];

export const distinctOf = (conditions: Conditions): Measure[] =>
  [...new Map(conditions.map((each) => [each.text, each])).values()].sort((left, right) =>
    left.text < right.text ? -1 : 1,
  );

export const textOfAll = (conditions: Conditions): string =>
  distinctOf(conditions)
    .map(({ text }) => text)
    .join(', ');

export interface Selected {
  /** 1 for each that is selected. Missing if all are. */
  flags?: Uint8Array;
  count: number;
  loops: number;
}

/** For each vertex or row: 0 if it fails a condition, 1 if it meets it, and else `MISUSED`. */
export function* verdictsOf(condition: Measure): Jobs<Uint8Array> {
  const verdicts = new Uint8Array(condition.among.size);
  yield* condition.forEach(
    (index) => {
      try {
        verdicts[index] = Number(truthOf(condition.at(index)));
      } catch (error) {
        if (!(error instanceof Misuse)) throw error;
        verdicts[index] = MISUSED;
      }
    },
    (index, earlier) => {
      verdicts[index] = verdicts[earlier];
    },
  );
  return verdicts;
}

/** A condition's error counts only where all the others hold. `ends` are those of rows. */
export function* selectedBy(
  conditions: Conditions,
  verdicts: Uint8Array[],
  ends: Uint32Array | undefined,
): Jobs<Selected> {
  const flags = verdicts[0].slice();
  for (const others of verdicts.slice(1)) {
    yield* inSlices(flags.length, (from, to) => {
      for (let at = from; at < to; at++)
        flags[at] = flags[at] && others[at] && flags[at] | others[at];
    });
  }
  const selected = { flags, count: 0, loops: 0 };
  yield* forEachIndex(flags.length, (index) => {
    if (flags[index] === 0) return;
    if (flags[index] > 1) for (const condition of conditions) truthOf(condition.at(index));
    selected.count++;
    if (ends && ends[2 * index] === ends[2 * index + 1]) selected.loops++;
  });
  return selected;
}
