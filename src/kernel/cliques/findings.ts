// What becomes of the maximal cliques that a search finds.

import { credit } from '../join/credits';
import { countAt, get, put, putCount } from '../memory';
import { lowestNumber, Universe } from '../universe/bits';

@unmanaged
export class Findings {
  /** A 64-bit count for each size. */
  bySize: usize;
  /** If not 0, a cell that all threads share: each find raises it above its own size. */
  toBeat: usize;
  /** The values of the clique so far. It is 0 unless they are listed or credited. */
  path: usize;
  /** If not 0, a count for each value; and for each place in the path, `total` when it was filled. */
  credits: usize;
  totalsBefore: usize;
  /** If not 0, where the next clique is written: its size, and then its values. */
  output: usize;

  length: u32;
  total: u64;
}

/** A value is in all cliques that were found while it stood in the path. */
export function keepInPath(findings: Findings, length: u32): void {
  for (let place = length; findings.credits && place < findings.length; place++) {
    const found = findings.total - countAt(findings.totalsBefore, place);
    credit(findings.credits, get(findings.path, place), found);
  }
  findings.length = length;
}

export function addToPath(findings: Findings, value: u32): void {
  putCount(findings.totalsBefore, findings.length, findings.total);
  put(findings.path, findings.length++, value);
}

export function addAllToPath(findings: Findings, universe: Universe, set: usize): void {
  for (let at: u32 = 0; at < universe.bytes; at += 8) {
    for (let word = load<u64>(set + at); word; word &= word - 1)
      addToPath(findings, get(universe.members, lowestNumber(at, word)));
  }
}

function raise(cell: usize, least: u32): void {
  let seen = atomic.load<u32>(cell);
  while (seen < least) seen = atomic.cmpxchg<u32>(cell, seen, least);
}

export function noteClique(findings: Findings, size: u32): void {
  putCount(findings.bySize, size, countAt(findings.bySize, size) + 1);
  findings.total++;
  if (findings.toBeat) raise(findings.toBeat, size + 1);
  const output = findings.output;
  if (!output) return;
  put(output, 0, size);
  for (let place: u32 = 0; place < size; place++) put(output, place + 1, get(findings.path, place));
  findings.output = output + ((size + 1) << 2);
}
