import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expressionFor } from '../../src/common/letters.js';
import { rounds } from '../support/rounds.js';

test('an expression finds the same letters and digits in ASCII text as in any other', () => {
  const source = String.raw`[\p{Lu}][\p{Ll}]*|[\p{N}]+|[\p{L}_]`;
  const expression = expressionFor(source, 'g');
  const texts = ['binary-ascii', 'grapheme'].map((unit) => fc.string({ unit }));
  fc.assert(
    fc.property(fc.oneof(...texts), (text) => {
      expect(text.match(expression(text))).toEqual(text.match(new RegExp(source, 'gu')));
    }),
    rounds(200),
  );
});
