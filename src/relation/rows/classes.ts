// Vertices or rows with equal cells are of one class, so an expression over those cells is worked out once for all of them.

import { WORD_BIT } from '../../kernel/protocol.js';
import type { Jobs } from '../../runtime/job.js';
import { inSlices } from '../../runtime/slices.js';
import { TokenMap } from '../token-map.js';

/** Larger numbers, such as times, seldom repeat, and each gets a class of its own. */
const REPEATING_NUMBERS = 1 << 20;

export interface Classes {
  /** The class of each vertex or row. */
  of: Uint32Array;
  /** The first member of each class. */
  firsts: Uint32Array;
}

export function* classesByToken(tokens: Uint32Array): Jobs<Classes> {
  const of = new Uint32Array(tokens.length);
  const firsts = new Uint32Array(tokens.length);
  const known = new TokenMap();
  let count = 0;
  yield* inSlices(tokens.length, (from, to) => {
    for (let index = from; index < to; index++) {
      const token = tokens[index];
      const mayRepeat = token < REPEATING_NUMBERS || token >= WORD_BIT;
      let own = mayRepeat ? known.get(token) : 0;
      if (own === 0) {
        firsts[count] = index;
        own = ++count;
        if (mayRepeat) known.set(token, own);
      }
      of[index] = own - 1;
    }
  });
  return { of, firsts: firsts.slice(0, count) };
}

/** The classes of those that agree in both. Nothing if these could be too many to save work. */
export function* commonClasses(left: Classes, right: Classes): Jobs<Classes | undefined> {
  const width = right.firsts.length;
  if (left.firsts.length * width > REPEATING_NUMBERS) return undefined;
  const pairs = new Uint32Array(left.of.length);
  yield* inSlices(pairs.length, (from, to) => {
    for (let index = from; index < to; index++)
      pairs[index] = left.of[index] * width + right.of[index];
  });
  return yield* classesByToken(pairs);
}

export function* classesOfOne(size: number): Jobs<Classes> {
  const all = new Uint32Array(size);
  yield* inSlices(size, (from, to) => {
    for (let index = from; index < to; index++) all[index] = index;
  });
  return { of: all, firsts: all };
}
