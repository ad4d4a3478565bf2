import { DO_NOT_ADD_UP, divideExactly } from '../engine/execute.js';
import type { Jobs } from '../runtime/job.js';
import { forEachIndex, inSlices } from '../runtime/slices.js';

/** An exact count for each vertex or edge: a float while that is exact, and a bigint beyond. */
export type Column = Float64Array | (number | bigint)[];

/** Counts as floats, and the exact ones if some float is not. */
export interface Counts {
  floats: Float64Array;
  exact?: ArrayLike<bigint>;
}

export interface Weighted {
  coefficient: bigint;
  counts: Counts;
}

/** Copies the counts, which may lie in the heap. */
export function* countsFrom(exact: ArrayLike<bigint>): Jobs<Counts> {
  if (!(exact instanceof BigUint64Array))
    return { floats: Float64Array.from(exact, Number), exact };
  const halves = new Uint32Array(exact.buffer, exact.byteOffset, 2 * exact.length);
  const floats = new Float64Array(exact.length);
  let highBits = 0;
  yield* inSlices(floats.length, (from, to) => {
    for (let index = from; index < to; index++) {
      floats[index] = halves[2 * index] + halves[2 * index + 1] * 2 ** 32;
      highBits |= halves[2 * index + 1] >>> 21;
    }
  });
  return highBits === 0 ? { floats } : { floats, exact: exact.slice() };
}

/** Sums are made for this many places at a time, which stay in the cache. */
const BLOCK = 2048;

function addTimes(sums: Float64Array, factor: number, floats: Float64Array): void {
  for (let index = 0; index < sums.length; index++) sums[index] += factor * floats[index];
}

/** Takes the losses from the gains and divides. Returns the places where floats were too narrow for either. */
function settle(gains: Float64Array, losses: Float64Array, divisor: number): number[] {
  const inexact: number[] = [];
  for (let index = 0; index < gains.length; index++) {
    const isExact = Math.max(gains[index], losses[index]) <= Number.MAX_SAFE_INTEGER;
    const difference = gains[index] - losses[index];
    gains[index] = difference / divisor;
    if (!isExact) inexact.push(index);
    else if (difference < 0 || !Number.isInteger(gains[index])) throw new Error(DO_NOT_ADD_UP);
  }
  return inexact;
}

/** The signed sum, in floats wherever they are exact. */
export function* combine(
  parts: readonly Weighted[],
  divisor: bigint,
  length: number,
): Jobs<Column> {
  const sums = new Float64Array(length);
  const spare = new Float64Array(Math.min(length, BLOCK));
  const inexact: number[] = [];
  yield* inSlices(length, (start, end) => {
    for (let from = start; from < end; from += BLOCK) {
      const to = Math.min(end, from + BLOCK);
      const gains = sums.subarray(from, to);
      const losses = spare.subarray(0, to - from).fill(0);
      for (const { coefficient, counts } of parts) {
        const factor = Number(coefficient);
        addTimes(factor < 0 ? losses : gains, Math.abs(factor), counts.floats.subarray(from, to));
      }
      for (const index of settle(gains, losses, Number(divisor))) inexact.push(from + index);
    }
  });
  if (inexact.length === 0) return sums;
  const column: Column = Array.from(sums);
  yield* forEachIndex(inexact.length, (at) => {
    const index = inexact[at];
    let sum = 0n;
    for (const { coefficient, counts } of parts)
      sum += coefficient * (counts.exact?.[index] ?? BigInt(counts.floats[index]));
    column[index] = divideExactly(sum, divisor);
  });
  return column;
}
