// The vertices or rows that meet some conditions.

import { Misuse } from '../../query/expression/misuse.js';
import { truthOf } from '../../query/expression/operators.js';
import type { Heap } from '../../runtime/heap.js';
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
  /** The address of a byte for each, which is 1 if it is selected. Missing if all are. */
  flags?: number;
  count: number;
  loops: number;
}

function verdictOn(condition: Measure, index: number): number {
  try {
    return Number(truthOf(condition.at(index)));
  } catch (error) {
    if (error instanceof Misuse) return MISUSED;
    throw error;
  }
}

/** For each vertex or row: 0 if it fails a condition, 1 if it meets it, and else `MISUSED`. */
export function* verdictsOf(condition: Measure): Jobs<Uint8Array> {
  const verdicts = new Uint8Array(condition.among.size);
  const { pinned } = condition;
  if (pinned !== undefined) {
    if (pinned >= 0) verdicts[pinned] = verdictOn(condition, pinned);
    return verdicts;
  }
  const { of, firsts } = yield* condition.classes();
  const byClass = new Uint8Array(firsts.length);
  yield* forEachIndex(firsts.length, (at) => {
    byClass[at] = verdictOn(condition, firsts[at]);
  });
  yield* inSlices(verdicts.length, (from, to) => {
    for (let index = from; index < to; index++) verdicts[index] = byClass[of[index]];
  });
  return verdicts;
}

/** A condition's error counts only where all the others hold. `endsAt` is the address of the ends of rows. */
export function* selectedBy(
  heap: Heap,
  conditions: Conditions,
  verdicts: Uint8Array[],
  endsAt: number | undefined,
): Jobs<Selected> {
  const { length } = verdicts[0];
  const selected = { flags: heap.allocateZeroed(length), count: 0, loops: 0 };
  const flags = heap.bytes(selected.flags, length);
  const ends = endsAt === undefined ? undefined : heap.cells(endsAt, 2 * length);
  yield* inSlices(length, (from, to) => {
    for (let index = from; index < to; index++) {
      let verdict = 1;
      for (let at = 0; verdict && at < verdicts.length; at++)
        verdict = verdicts[at][index] && verdict | verdicts[at][index];
      if (verdict === 0) continue;
      if (verdict > 1) for (const condition of conditions) truthOf(condition.at(index));
      flags[index] = 1;
      selected.count++;
      if (ends && ends[2 * index] === ends[2 * index + 1]) selected.loops++;
    }
  });
  return selected;
}
