import fc from 'fast-check';
import { expect, test } from 'vitest';
import { combine, countsFrom } from '../../src/analytics/column.js';
import { performSync } from '../../src/runtime/perform.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { rounds } from '../support/rounds.js';

const space = new Workspace();
const sumOf = (parts, divisor) => performSync(space, combine(parts, divisor, 1))[0];
const partOf = (coefficient, counts) => ({
  coefficient,
  counts: performSync(space, countsFrom(BigUint64Array.from(counts))),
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
      expect(BigInt(sumOf(parts, 3n))).toBe(expected);
    }),
    rounds(3000),
  );
});

test('a sum that is negative, or that its divisor does not divide, is no count', () => {
  expect(() => sumOf([partOf(1n, [2n]), partOf(-1n, [4n])], 2n)).toThrow('do not add up');
  expect(() => sumOf([partOf(1n, [3n])], 2n)).toThrow('do not add up');
});
