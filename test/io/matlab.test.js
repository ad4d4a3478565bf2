import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TrigonError } from '../../src/index.js';
import { dense, matFileOf, sparse, struct } from '../support/matlab.js';
import { arcsOf, outcomeOf, read } from '../support/reading.js';
import { rounds } from '../support/rounds.js';

const TRIANGLE = [
  [0, 1, 0.7],
  [0, 0, 2],
  [0, 0, 0],
];
const FEATURES = [
  [5, 6],
  [7, 8],
  [9, 5],
];

const matrices = fc.integer({ min: 2, max: 9 }).chain((size) => {
  const ofSize = (items) => fc.array(items, { minLength: size, maxLength: size });
  return ofSize(ofSize(fc.constantFrom(0, 0, 1, 2.5)));
});

test('a matrix has an arc from the row to the column of each entry', () =>
  fc.assert(
    fc.asyncProperty(
      matrices,
      fc.constantFrom(dense, sparse),
      fc.boolean(),
      async (rows, kind, isCompressed) => {
        const graph = await read(matFileOf({ G: kind(rows) }, { isCompressed }));
        const arcs = rows.flatMap((row, u) =>
          row.flatMap((entry, v) => (entry && u !== v ? `${u + 1} ${v + 1}` : [])),
        );
        expect([graph.vertices, await arcsOf(graph)]).toEqual([rows.length, arcs.sort()]);
      },
    ),
    rounds(200),
  ));

test.each([
  [
    "SuiteSparse's struct",
    {
      Problem: struct({
        aux: struct({ B: sparse(TRIANGLE.map(() => [1, 1, 1])) }),
        A: sparse([
          [1, 0, 1],
          [0, 1, 1],
        ]),
      }),
    },
    [5, 4, 0],
  ],
  ['a matrix beside features', { X: dense(FEATURES), G: dense(TRIANGLE) }, [3, 3, 1]],
  [
    'an edge in each row',
    {
      E: dense([
        [1, 2],
        [2, 3],
        [3, 1],
      ]),
    },
    [3, 3, 1],
  ],
  [
    'an edge in each column',
    {
      E: dense(
        [
          [1, 2, 3],
          [2, 3, 1],
        ],
        Uint8Array,
      ),
    },
    [3, 3, 1],
  ],
  [
    'Inf and NaN for no edge',
    {
      D: dense([
        [0, 1, Infinity],
        [1, 0, 2],
        [Number.NaN, 2, 0],
      ]),
    },
    [3, 2, 0],
  ],
])('reads %s', async (_, variables, expected) => {
  expect(await outcomeOf(matFileOf(variables))).toEqual(expected);
});

test('of two square matrices one is read, and the other can be picked', async () => {
  const file = matFileOf({
    other: dense([
      [0, 1],
      [0, 0],
    ]),
    A: sparse(TRIANGLE),
  });
  expect(await outcomeOf(file)).toEqual([3, 3, 1, expect.stringMatching(/only matrix 1 of 2/)]);
  expect(await outcomeOf(file, { graph: 'other' })).toEqual([2, 1, 0]);
});

test('a single is its shortest spelling', async () => {
  const file = matFileOf({ A: dense(TRIANGLE, Float32Array) });
  expect(await arcsOf(await read(file, { where: 'weight=0.7' }))).toEqual(['1 3']);
});

test.each([false, true])(
  'a damaged file gives a graph or our own error (compressed: %s)',
  (isCompressed) => {
    const whole = matFileOf(
      { P: struct({ A: sparse(TRIANGLE) }), B: dense(TRIANGLE) },
      { isCompressed },
    );
    return fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 128, max: whole.length - 1 }),
        fc.nat(8),
        async (at, bit) => {
          const damaged =
            bit === 8
              ? whole.subarray(0, at)
              : Buffer.from(whole).fill(whole[at] ^ (1 << bit), at, at + 1);
          const outcome = await outcomeOf(damaged).catch((error) => error);
          if (!Array.isArray(outcome)) expect(outcome).toBeInstanceOf(TrigonError);
        },
      ),
      rounds(1500),
    );
  },
);
