import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { count } from '../../src/index.js';
import { arcsOf, outcomeOf, read } from '../support/reading.js';
import { rounds } from '../support/rounds.js';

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

/** From DuckDB, with the ids 3000000000 + n and n as unsigned deltas. */
const DELTAS =
  'UEFSMRUAFTAVMCwVBhUKFQYVBgAAAgAAAAYBgBAIA4D4gq0WAgAAAAAAAAAAFQAVKBUoLBUGFQoVBhUGAAACAAAABgGAEAgDAAIAAAAAAAAAABUEGTw1ABgNZHVja2RiX3NjaGVtYRUEABUCJQIYA3NyYyUaABUCJQIYA2RzdCUiABYGGRwZLCYAHBUCGRUKGRgDc3JjFQAWBhZSFlImCDw2ACgEAl7QshgEAF7QshERAAAAJgAcFQIZFQoZGANkc3QVABYGFkoWSiZaPBgEAgAAABgEAAAAABYAKAQCAAAAGAQAAAAAEREAAAAWnAEWBiYIFpwBACglRHVja0RCIHZlcnNpb24gdjEuNS4xIChidWlsZCBjNWExYmUwKRksHAAAHAAAANUAAABQQVIx';

test('unsigned ids past 2³¹ keep their highest bit', async () => {
  expect(await arcsOf(await read(Buffer.from(DELTAS, 'base64')))).toEqual(
    [0, 1, 2].map((n) => `${3e9 + n} ${n}`),
  );
});

test('a column of nulls may have an empty page in LZ4', async () => {
  // A block of literals alone, of which there are fewer than 15.
  const compressors = { LZ4_RAW: (bytes) => Uint8Array.of(bytes.length << 4, ...bytes) };
  const columnData = Object.entries({ src: [1], dst: [2], x: [null] }).map(([name, data]) => ({
    ...{ name, data, type: 'INT32', encoding: 'RLE_DICTIONARY' },
  }));
  const bytes = parquetWriteBuffer({ columnData, codec: 'LZ4_RAW', compressors });
  expect(await arcsOf(await read(bytes))).toEqual(['1 2']);
});

test('64-bit ids stay exact, however pages and groups cut them', () => {
  const id = fc.oneof(
    { weight: 9, arbitrary: fc.bigInt(0n, 9n) },
    fc.constantFrom(-1n, 10n ** 9n, 2n ** 31n, 2n ** 32n, 2n ** 32n + 1n, 2n ** 63n - 1n),
  );
  return fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(id, id), { minLength: 1, maxLength: 40 }),
      fc.record({ rowGroupSize: fc.integer({ min: 1, max: 40 }), pageSize: fc.nat(99) }),
      fc.record({ nullable: fc.boolean(), encoding: fc.constantFrom('PLAIN', 'RLE_DICTIONARY') }),
      async (edges, cuts, storage) => {
        const columnData = ['src', 'dst'].map((name, end) => ({
          ...{ name, type: 'INT64', ...storage },
          data: edges.map((edge) => edge[end]),
        }));
        const arcs = edges.filter(([u, v]) => u !== v).map((edge) => edge.join(' '));
        expect(await arcsOf(await read(parquetWriteBuffer({ columnData, ...cuts })))).toEqual(
          [...new Set(arcs)].sort(),
        );
      },
    ),
    rounds(40),
  );
});
