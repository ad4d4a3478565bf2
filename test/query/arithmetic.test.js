import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countQuery, explain, query } from '../../src/index.js';
import { collect } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';
import { sortedRows } from '../support/rules.js';

const answers = async (rules, relations) => sortedRows(await collect(query(rules, relations)));
const distinct = (rows) => [...new Set(sortedRows(rows.map((row) => row.map(String))))];

const small = fc.integer({ min: -2, max: 3 });
const tables = fc.array(fc.tuple(small, small, small), { maxLength: 25, size: 'max' });

const TESTS = [
  ['w - v <= 1', ({ v, w }) => w - v <= 1],
  ['a + c = b * 2', ({ a, b, c }) => a + c === b * 2],
  ['mod(v, 2) != 0', ({ v }) => v % 2 !== 0],
  ['abs(a - c) > w / 2', ({ a, c, w }) => Math.abs(a - c) > Math.trunc(w / 2)],
  ['-(a + 1) < c', ({ a, c }) => -(a + 1) < c],
  ['a != c', ({ a, c }) => a !== c],
];

const sumOf = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const AGGREGATES = [
  ['count()', (group) => group.length],
  ['sum(v * w + 1)', (group) => sumOf(group.map(({ v, w }) => v * w + 1))],
  ['min(c)', (group) => Math.min(...group.map(({ c }) => c))],
  ['max(w - a)', (group) => Math.max(...group.map(({ a, w }) => w - a))],
];

test('arithmetic and aggregates agree with nested loops', () =>
  fc.assert(
    fc.asyncProperty(
      tables,
      fc.subarray(TESTS, { maxLength: 2 }),
      fc.shuffledSubarray([...'abcvw']),
      fc.subarray(AGGREGATES, { maxLength: 2 }),
      async (R, tests, keys, aggregates) => {
        const rows = distinct(R).map((row) => JSON.parse(row).map(Number));
        const bindings = rows
          .flatMap(([a, b, v]) =>
            rows.filter(([from]) => from === b).map(([, c, w]) => ({ a, b, c, v, w })),
          )
          .filter((binding) => tests.every(([, holds]) => holds(binding)));
        fc.pre(bindings.length > 0);
        const expected = distinct(
          bindings.map((binding) => {
            const group = bindings.filter((other) =>
              keys.every((key) => other[key] === binding[key]),
            );
            return [...keys.map((key) => binding[key]), ...aggregates.map(([, of]) => of(group))];
          }),
        );
        const texts = (parts) => parts.map(([text]) => text);
        const rule = `Q(${[...keys, ...texts(aggregates)]}) :- ${['R(a, b, v)', 'R(b, c, w)', ...texts(tests)]}.`;
        expect(await answers(rule, { R }), rule).toEqual(expected);
        expect(await countQuery(rule, { R }), rule).toBe(BigInt(expected.length));
      },
    ),
    rounds(1500),
  ));

const R = [
  ['x', '07', '2024-03-01T00:00'],
  ['x', '7', '2024-03-01T01:00'],
  ['y', '0.5', '2024-03-02'],
];

test.each([
  ['Q(a) :- R(a, n, _), n = 7.', [['x']]],
  ['Q(n) :- R(_, n, _), n + 0 = 7.', [['07'], ['7']]],
  ['Q(n) :- R(_, n, _), n * 2 = 1. % a comment', [['0.5']]],
  ['Q(t) :- R(_, _, s), R(_, _, t), t - s = 3600.', [['2024-03-01T01:00']]],
  [
    'Q(a, avg(n)) :- R(a, n, _).',
    [
      ['x', '7.0'],
      ['y', '0.5'],
    ],
  ],
  ['Rows(a, count()) :- R(a, _, _).  Q(a) :- Rows(a, n), n > 1.', [['x']]],
  ['Q(count()) :- R(a, a, _).', [['0']]],
])('%s', async (rules, rows) => {
  expect(await answers(rules, { R })).toEqual(sortedRows(rows));
});

test('arithmetic on text is an error that points at its place', async () => {
  await expect(answers('Q(a) :- R(a, n, _), a + n > 1.', { R })).rejects.toThrow(
    /column 21: .*"[xy]"/,
  );
});

test('explain shows a check where its variables are bound', async () => {
  expect(await explain('Q(a, count()) :- R(a, n, t), n * 2 > 1.', { R })).toMatch(
    /skip unless .*n.*gather count by a/s,
  );
});
