// A join of three levels reads the row of each value under a root, all over memory. Where some rows
// are read often, it pays to walk the roots several times, each time for one band of those values
// whose rows stay in the processor's cache.

import type { Access, Step } from '../plan/plan.js';
import { type Level, offsetsOf } from '../relation/trie.js';
import { uses } from '../runtime/special-cases.js';
import type { Workspace } from '../runtime/workspace.js';

const SAMPLES = 1024;
const LINE_BYTES = 64;

/** Walking past a root costs as much as this many of its values. */
const ROOT_WEIGHT = 12;

type Band = [from: number, to: number];

/** The rows of the second variable that the third reads, if a plan is no more than these three. */
export function rowsReadLast({ branches, universe }: Step): Access | undefined {
  const second = branches.length === 1 && !universe ? branches[0].step : undefined;
  if (!second?.isSplit || second.universe || second.branches.length !== 1) return undefined;
  const { step: third, passing } = second.branches[0];
  if (passing !== 'nested' || third.branches.length > 0) return undefined;
  return third.sources.find(({ prefix }) => prefix.length === 1 && prefix[0] === second.variable);
}

/** Bands that cover all values, given the rows that are `walked` and those that are `read`. */
export function bandsOf(space: Workspace, walked: Level, read: Level): Band[] {
  const { bandBytes, bandWorth } = space.tuning;
  if (4 * read.size <= 2 * bandBytes || walked.size === 0 || !uses(space.tuning, 'bands'))
    return [];
  const offsets = offsetsOf(space, read);
  const values = space.heap.cells(walked.values, walked.size);
  const stride = walked.size / SAMPLES;
  const samples = Uint32Array.from(
    { length: SAMPLES },
    (_, at) => values[Math.floor(at * stride)],
  ).sort();
  const price = bandWorth * (walked.size + ROOT_WEIGHT * walked.nodes);
  const bands: Band[] = [];
  let from = 0;
  let lines = 0;
  for (const value of samples) {
    if (4 * (offsets[value] - offsets[from]) > bandBytes) {
      if (lines * stride < price) break;
      bands.push([from, value]);
      from = value;
      lines = 0;
    }
    lines += 1 + (4 * (offsets[value + 1] - offsets[value])) / LINE_BYTES;
  }
  return [...bands, [from, read.nodes]];
}
