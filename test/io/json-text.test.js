import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseJson } from '../../src/io/formats/json-text.js';
import { withoutPauses } from '../../src/runtime/slices.js';
import { rounds } from '../support/rounds.js';

function parsed(text, runCharacters) {
  const reading = { input: { firstLine: 1 } };
  const refuse = (message) => new Error(`${reading.line}: ${message}`);
  try {
    return JSON.stringify(withoutPauses(parseJson(reading, text, refuse, runCharacters)));
  } catch ({ message }) {
    return message;
  }
}

const { value: documents } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: 'medium', maxDepth: 4 },
    fc.constantFrom('1', '1.50', '12345678901234567890', 'NaN', 'null', '"a,]\\""'),
    fc.array(tie('value'), { maxLength: 4 }).map((items) => `[${items.join(',\n')}]`),
    fc
      .array(fc.tuple(fc.constantFrom('"a"', '"b"', '"7"', '"__proto__"'), tie('value')), {
        maxLength: 4,
      })
      .map((entries) => `{${entries.map((entry) => entry.join(': ')).join()}}`),
  ),
}));

const slips = fc.option(fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...',[]{}"-1')), {
  freq: 2,
});

test('a document that is parsed in runs gives the value or the error that it gives whole', () =>
  fc.assert(
    fc.property(documents, slips, fc.nat(12), (document, slip, runCharacters) => {
      const [place, dropped, added] = slip ?? [0, 0, ''];
      const text = [...document].toSpliced(place % document.length, dropped, added).join('');
      expect(parsed(text, runCharacters)).toBe(parsed(text, Infinity));
    }),
    rounds(20_000),
  ));
