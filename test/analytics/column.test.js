import fc from 'fast-check';
import { expect, test } from 'vitest';
import { combine, countsFrom } from '../../src/analytics/column.js';
import { rounds } from '../support/rounds.js';

const partOf = (coefficient, counts) => ({
  coefficient,
  counts: countsFrom(BigUint64Array.from(counts)),
});

test('a signed sum of columns is exact on both sides of 2^53', () => {
  const count = fc.integer({ min: 45, max: 56 }).chain((bits) => fc.bigInt(0n, 2n ** BigInt(bits)));
  const term = fc.tuple(fc.bigInt(1n, 20n), count, count);
  fc.assert(
    fc.property(fc.array(term, { minLength: 1, maxLength: 4 }), (terms) => {
      const parts = terms.flatMap(([factor, kept, lost]) => [
        partOf(-3n * factor, [lost]),
        partOf(3n * factor, [kept + lost]),
      ]);
      const expected = terms.reduce((sum, [factor, kept]) => sum + factor * kept, 0n);
      expect(BigInt(combine(parts, 3n, 1)[0])).toBe(expected);
    }),
    rounds(3000),
  );
});

test('a sum that is negative, or that its divisor does not divide, is no count', () => {
  expect(() => combine([partOf(1n, [2n]), partOf(-1n, [4n])], 2n, 1)).toThrow('do not add up');
  expect(() => combine([partOf(1n, [3n])], 2n, 1)).toThrow('do not add up');
});
