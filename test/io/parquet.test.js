import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { count } from '../../src/index.js';
import { arcsOf, outcomeOf, read } from '../support/reading.js';

/** Two edges, of which only the first has a value of the given type. */
const withColumn = (element, value) =>
  parquetWriteBuffer({
    schema: [
      { name: 'root', num_children: 3 },
      ...['src', 'dst'].map((name) => ({ name, type: 'INT32', repetition_type: 'REQUIRED' })),
      { name: 'x', repetition_type: 'OPTIONAL', ...element },
    ],
    columnData: [
      { name: 'src', data: [1, 2] },
      { name: 'dst', data: [2, 3] },
      { name: 'x', data: [value, null] },
    ],
  });

const timestamps = (unit) => ({
  type: 'INT64',
  logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit },
});

test.each([
  ['x=0.7', { type: 'FLOAT' }, 0.7],
  ['x="2021-03-01"', { type: 'INT32', converted_type: 'DATE' }, 18_687],
  ['x<=2021-03-01', { type: 'INT32', converted_type: 'DATE' }, 18_687],
  ['x=1970-01-01 00:00:01', { type: 'INT64', converted_type: 'TIMESTAMP_MILLIS' }, 1000n],
  ['x=1970-01-01T00:00:00.000000001', timestamps('NANOS'), 1n],
  ['x>9999-12-31', timestamps('MICROS'), 2n ** 63n - 1n],
  ['x=TRUE', { type: 'BOOLEAN' }, true],
])('%s holds for %j', async (where, element, value) => {
  expect(await arcsOf(await read(withColumn(element, value), { where }))).toEqual(['1 2']);
  expect(await count(await read(withColumn(element, value)), `a-[${where}]-b`)).toBe(1n);
});

test('a decimal inside a struct leaves a column of the same name alone', async () => {
  const required = { type: 'INT32', repetition_type: 'REQUIRED' };
  const schema = [
    { name: 'root', num_children: 4 },
    ...['src', 'dst', 'n'].map((name) => ({ name, ...required })),
    { name: 'inner', num_children: 1, repetition_type: 'REQUIRED' },
    { name: 'n', ...required, converted_type: 'DECIMAL', precision: 9, scale: 2 },
  ];
  const columnData = Object.entries({ src: [1], dst: [2], n: [5], inner: [{ n: 1 }] }).map(
    ([name, data]) => ({ name, data }),
  );
  expect((await read(parquetWriteBuffer({ schema, columnData }), { where: 'n=5' })).edges).toBe(1);
});

test.each([
  { a: [0, 1, 1], b: [1, 0, 1], c: [1, 1, 0], __index_level_0__: ['a', 'b', 'c'] },
  { a: [0, 1, 1], b: [1, 0, 1], c: [1, 1, 0], gene: ['a', 'b', 'c'] },
  { 0: [0, 1, 1], 1: [1, 0, 1], 2: [1, 1, 0] },
])('a matrix is read as one: %j', async (columns) => {
  const columnData = Object.entries(columns).map(([name, data]) => ({ name, data }));
  expect(await outcomeOf(parquetWriteBuffer({ columnData }))).toEqual([3, 3, 1]);
});
