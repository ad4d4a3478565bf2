import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  compareCell,
  doubleFromFloat32,
  textFromInstant,
  valueFromText,
} from '../../src/common/values.js';
import { Outcome } from '../../src/kernel/protocol.js';
import { parseConditions, spellConditions } from '../../src/relation/conditions.js';
import { testCells } from '../../src/relation/kernel-test.js';
import { Arena } from '../../src/runtime/arena.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { rounds } from '../support/rounds.js';

const space = new Workspace();

function inKernel(cell, value) {
  const arena = new Arena(space.heap);
  const bytes = Buffer.from(cell);
  // A stored word has its index and its length in front. What follows it must not matter.
  const word = arena.allocate(16 + bytes.length);
  space.heap.cells(word, 2).set([0, bytes.length]);
  space.heap.bytes(word + 8, bytes.length + 8).set(Buffer.from(`${cell}12345678`));
  const [test, outcome] = [arena.allocateCells(testCells(arena, { value })), arena.allocate(1)];
  space.kernel.compareWords(0, 1, arena.allocateCells([word]), test, outcome);
  const [found] = space.heap.bytes(outcome, 1);
  arena.free();
  return found;
}

const OUTCOMES = {
  '<': Outcome.Less,
  '=': Outcome.Equal,
  '>': Outcome.Greater,
  'is no match for': Outcome.Incomparable,
  'is unclear beside': Outcome.UnclearDate,
};

test.each([
  ['0.57999999999999996', '=', '0.58'],
  ['6.999999999999999556e-01', '=', '0.7'],
  ['0.5799999999999998', '<', '0.58'],
  ['9007199254740993', '>', '9007199254740992'],
  ['9007199254740993', '>', '9007199254740992.0'],
  ['9007199254740993.0', '=', '9007199254740992'],
  ['9007199254740993.0', '<', '9007199254740993'],
  ['9007199254740995.0', '=', '9007199254740996'],
  ['1e-400', '=', '0'],
  ['-1e400', '<', '-1e308'],
  ['Inf', '>', '1e308'],
  ['-infinity', '<', '1970-01-01'],
  ['', 'is no match for', '0'],
  ['true', 'is no match for', '1'],
  ['2020-01-01', 'is no match for', '2020'],
  ['44256', 'is no match for', '2020-01-01'],
  ['2021-02-29', 'is no match for', '2020-01-01'],
  ['2021-03-01T00:00:00.000Z', '=', '2021-03-01'],
  ['2022/09/01 00:20', '=', '2022-09-01T02:20+02:00'],
  ['2022/9/1', '<', '2022-10-01'],
  ['2020-01-01 00:00:00.000000001', '>', '2020-01-01'],
  ['1969-12-31 23:59:59.5 UTC', '<', '1970-01-01'],
  ['25/12/2020', '=', '2020-12-25'],
  ['12/25/2020 12:05 AM', '=', '2020-12-25 00:05'],
  ['05.05.2020', '=', '2020-05-05'],
  ['01/02/2020', 'is unclear beside', '2020-01-01'],
  ['3/27/97', 'is unclear beside', '2020-01-01'],
  ['TRUE', '=', 'true'],
  ['False', '<', 'TRUE'],
  ['Yes', '<', 'yes'],
])('%j %s %j', (cell, relation, text) => {
  const value = valueFromText(text);
  expect([compareCell(cell, value), inKernel(cell, value)]).toEqual([
    OUTCOMES[relation],
    OUTCOMES[relation],
  ]);
});

const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (Array.isArray(part) ? fc.constantFrom(...part) : part)))
    .map((texts) => texts.join(''));

const doubles = fc.double({ noNaN: true, noDefaultInfinity: true });
const nearby = (double) =>
  fc.oneof(
    fc.integer({ min: 15, max: 25 }).map((digits) => double.toPrecision(digits)),
    joined([double.toExponential(15).split('e')[0]], fc.nat(999), [
      `e${double.toExponential(15).split('e')[1]}`,
    ]),
  );
const wholes = joined(['', '-', '+0'], fc.bigInt(2n ** 53n - 4n, 2n ** 53n + 9n), [
  '',
  '.0',
  '.5',
  'e0',
]);
const smallParts = ['1', '02', '12', '13', '29', '30', '31', '0', '020'];
const dates = fc
  .constantFrom('-', '/', '.')
  .chain((mark) =>
    joined(
      fc.oneof(
        joined(['2020', '1900', '0000', '1969'], [mark], smallParts, [mark], smallParts),
        joined(smallParts, [mark], smallParts, [mark, mark, '-'], ['2020', '2021', '21', '20201']),
      ),
      fc.oneof(
        fc.constant(''),
        joined(
          [' ', 'T'],
          ['0', '09', '12', '24', '25'],
          [':00', ':59', ':60', ':5'],
          ['', '', ':60', ':61', ':01.5', ':01,1234567891', ':01.'],
          ['', '', '', ' PM', 'AM'],
          ['', '', 'Z', ' UTC', '+01', ' -0130', '+01:30', '+1', '+01:', ' '],
        ),
      ),
    ),
  );
const words = fc.constantFrom(
  '',
  'true',
  'FALSE',
  'truth',
  'inf',
  '-Infinity',
  '1e999',
  '-1e999',
  '0',
  '-0.0',
  '5e-324',
  '2e-324',
  'é',
);
const anyCell = fc.oneof(wholes, dates, words);

test('the kernel compares as the rules do', () =>
  fc.assert(
    fc.property(
      fc.oneof(
        doubles.chain((double) => fc.tuple(nearby(double), nearby(double))),
        ...[wholes, dates, words, anyCell].map((cells) => fc.tuple(cells, cells)),
      ),
      ([cell, text]) => {
        const value = valueFromText(text);
        fc.pre(value.kind !== 'unclear date');
        expect(inKernel(cell, value)).toBe(compareCell(cell, value));
      },
    ),
    rounds(20_000),
  ));

test("an instant's text names it, as JavaScript's dates do", () =>
  fc.assert(
    fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n), (nanoseconds) => {
      const text = textFromInstant(nanoseconds);
      expect(valueFromText(text)).toEqual({ kind: 'date', nanoseconds });
      expect(Math.abs(Date.parse(text) - Number(nanoseconds) / 1e6)).toBeLessThan(1.01);
    }),
    rounds(1000),
  ));

test('the one spelling of a condition means what was typed', () =>
  fc.assert(
    fc.property(
      fc.oneof(anyCell, doubles.map(String)),
      fc.constantFrom('', '"'),
      anyCell,
      (text, quote, cell) => {
        fc.pre(valueFromText(text).kind !== 'unclear date' && !text.includes(','));
        const typed = parseConditions(`x<${quote}${text}${quote}`);
        const [spelled] = parseConditions(spellConditions(typed));
        expect(compareCell(cell, spelled.value)).toBe(compareCell(cell, typed[0].value));
      },
    ),
    rounds(3000),
  ));

test.each([0.7, 0.58, 1e-7, 1234.567, 3])('the float32 nearest %d is spelled so', (number) => {
  expect(doubleFromFloat32(Math.fround(number))).toBe(number);
});
