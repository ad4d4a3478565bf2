// The numbers of a measure as whole ones, so that they can weigh a count.

import { isNumber } from '../../query/expression/datum.js';
import { Misuse } from '../../query/expression/misuse.js';
import { bitsOf, dyadicFrom } from '../../query/expression/sums.js';
import type { Jobs } from '../../runtime/job.js';
import { forEachIndex } from '../../runtime/slices.js';
import type { Measure } from './measures.js';

/** Wider amounts take so many rounds of residues that listing the matches is no slower. */
const MOST_BITS = 192;

/** The size of each number, in units of 2^`exponent`. It is 0 for null. */
export interface Amounts {
  measure: Measure;
  /** By class. */
  wholes: bigint[];
  classOf: Uint32Array;
  exponent: number;
  bits: number;
  isFloat: boolean;
  hasNull: boolean;
  hasNegative: boolean;
}

export const amountAt = ({ wholes, classOf }: Amounts, index: number): bigint =>
  wholes[classOf[index]];

/** Nothing unless its data are null, and all integers or all finite floats. */
export function* amountsOf(measure: Measure): Jobs<Amounts | undefined> {
  const { of: classOf, firsts } = yield* measure.classes();
  const size = firsts.length;
  const wholes = new Array<bigint>(size).fill(0n);
  const exponents = new Int16Array(size);
  const kinds = new Set<string>();
  let exponent = 0;
  const visit = (index: number): void => {
    const datum = measure.at(firsts[index]);
    const isAmount = typeof datum === 'bigint' || Number.isFinite(datum);
    kinds.add(datum === null ? 'null' : isAmount ? typeof datum : 'other');
    if (!isAmount || !isNumber(datum)) return;
    if (datum < 0) kinds.add('negative');
    const own = dyadicFrom(datum < 0 ? -datum : datum);
    wholes[index] = own.whole;
    exponents[index] = own.exponent;
    exponent = Math.min(exponent, own.exponent);
  };
  try {
    yield* forEachIndex(size, visit);
  } catch (error) {
    if (error instanceof Misuse) return undefined;
    throw error;
  }
  const isFloat = kinds.has('number');
  if (kinds.has('other') || (isFloat && kinds.has('bigint')) || -exponent > MOST_BITS)
    return undefined;
  let largest = 0n;
  yield* forEachIndex(size, (index) => {
    if (exponents[index] > exponent) wholes[index] <<= BigInt(exponents[index] - exponent);
    if (wholes[index] > largest) largest = wholes[index];
  });
  const bits = bitsOf(largest);
  const signs = { hasNull: kinds.has('null'), hasNegative: kinds.has('negative') };
  return bits > MOST_BITS
    ? undefined
    : { measure, wholes, classOf, exponent, bits, isFloat, ...signs };
}
