import * as arrow from '@uwdata/flechette';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import lz4 from 'lz4js';
import { describe, expect, test } from 'vitest';
import { count, countQuery, query, readGraph, readHypergraph } from '../../src/index.js';
import { zipOf } from '../support/archives.js';
import { collect, edgeLists } from '../support/graphs.js';
import { npy } from '../support/numpy.js';
import { arcsOf, outcomeOf, read, streamOf } from '../support/reading.js';
import { rounds } from '../support/rounds.js';

const arcsIn = (edges) =>
  [...new Set(edges.filter(([u, v]) => u !== v).map((edge) => edge.join(' ')))].sort();

const endsOf = (edges) => [0, 1].map((end) => edges.map((edge) => edge[end]));

const parquet = (columns) =>
  parquetWriteBuffer({
    columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
  });

const feather = (columns, options, writing) =>
  arrow.tableToIPC(arrow.tableFromArrays(columns, options), { format: 'file', ...writing });

const someEdges = edgeLists(12, 40).filter((edges) => edges.length > 3);

describe('NumPy', () => {
  test('an array of edges is read either way round, in any order and type', () =>
    fc.assert(
      fc.asyncProperty(
        someEdges,
        fc.boolean(),
        fc.boolean(),
        fc.constantFrom('<i8', '>i8', '<i4', '>u2', '<f4', '<f8'),
        async (edges, isTurned, isByColumn, type) => {
          const shape = isTurned ? [2, edges.length] : [edges.length, 2];
          const values = isTurned === isByColumn ? edges.flat() : endsOf(edges).flat();
          const graph = await read(npy(values, shape, { type, isByColumn }));
          expect(await arcsOf(graph)).toEqual(arcsIn(edges));
        },
      ),
      rounds(40),
    ));

  const list = (values) => npy(values, [values.length]);
  const sparse = (format, arrays, shape = [12, 12]) =>
    zipOf({
      'format.npy': npy([format], [], { type: '|S3' }),
      'shape.npy': list(shape),
      ...Object.fromEntries(
        Object.entries(arrays).map(([name, all]) => [`${name}.npy`, list(all)]),
      ),
    });

  test("SciPy's sparse matrices keep their directions and their isolated vertices", () =>
    fc.assert(
      fc.asyncProperty(someEdges, fc.constantFrom('csr', 'csc', 'coo'), async (edges, format) => {
        const outer = Number(format === 'csc');
        const ends = endsOf(edges.toSorted((left, right) => left[outer] - right[outer]));
        const indptr = Array.from(
          { length: 14 },
          (_, at) => ends[outer].filter((id) => id < at).length,
        );
        const places =
          format === 'coo' ? { row: ends[0], col: ends[1] } : { indptr, indices: ends[1 - outer] };
        const graph = await read(sparse(format, { ...places, data: edges.map(() => 2) }, [13, 13]));
        expect([graph.vertices, await arcsOf(graph)]).toEqual([13, arcsIn(edges)]);
      }),
      rounds(20),
    ));

  test('arrays that are named as the ends are columns', async () => {
    const arrays = { 'x.npy': list([1]), 'dst.npy': list([2, 3]), 'src.npy': list([1, 2]) };
    expect(await arcsOf(await read(zipOf(arrays)))).toEqual(['1 2', '2 3']);
  });

  test('ids past 2⁵³ stay apart, and a square array is a matrix', async () => {
    const [u, v] = [2n ** 62n, 2n ** 62n + 1n];
    expect(await arcsOf(await read(npy([u, v], [1, 2])))).toEqual([`${u} ${v}`]);
    expect(await outcomeOf(npy([0, 1, 1, 0, 0, 1, 0, 0, 0], [3, 3]))).toEqual([3, 3, 1]);
  });

  test.each([
    [npy([0, 1, 2, 3], [2, 2]), /each row or in each column.*columns: \[1, 2\]/],
    [npy(new Array(20).fill(1), [5, 4]), /edges with attributes, or the matrix of two sides/],
    [npy([0, 1, 2, 3, 4], [3, 2]), /ends early/],
    [npy(new Array(8).fill(1), [2, 2, 2]), /shape \(2, 2, 2\)/],
    [npy([], [0, 2], { type: '|O8' }), /Python objects/],
    [sparse('coo', { row: [12], col: [0], data: [1] }), /outside its matrix/],
    [sparse('csr', { indptr: new Array(13).fill(0), indices: [1], data: [1] }), /does not fit/],
    [sparse('dia', {}), /save its tocsr/],
  ])('what is unclear or damaged is refused: %#', async (bytes, message) => {
    await expect(read(bytes)).rejects.toThrow(message);
  });
});

describe('Arrow', () => {
  const { LZ4_FRAME } = arrow.CompressionType;

  test('a file or a stream is read in batches, packed or not', () => {
    arrow.setCompressionCodec(LZ4_FRAME, { encode: lz4.compress, decode: lz4.decompress });
    return fc.assert(
      fc.asyncProperty(
        someEdges,
        fc.integer({ min: 1, max: 50 }),
        fc.constantFrom({ format: 'stream' }, { format: 'file' }, { codec: LZ4_FRAME }),
        async (edges, maxBatchRows, writing) => {
          const [src, dst] = endsOf(edges);
          const bytes = feather({ dst: dst.map(String), src }, { maxBatchRows }, writing);
          expect(await arcsOf(await read(bytes))).toEqual(arcsIn(edges));
        },
      ),
      rounds(30),
    );
  });

  test.each([
    ['x=0.7', arrow.float32(), 0.7],
    ['x=2021-03-01', arrow.dateDay(), Date.UTC(2021, 2, 1)],
    ['x=1970-01-01 00:00:01', arrow.timestamp(arrow.TimeUnit.MICROSECOND), 1000],
    ['x=1.25', arrow.decimal(9, 2), 1.25],
    ['x=true', arrow.bool(), true],
  ])('%s holds for its type', async (where, x, value) => {
    const bytes = feather({ src: [1, 2], dst: [2, 3], x: [value, null] }, { types: { x } });
    expect(await arcsOf(await read(bytes, { where }))).toEqual(['1 2']);
  });

  test.each(['file', 'stream'])('a %s that ends early gives no partial count', async (format) => {
    const bytes = feather({ src: [1, 2, 3], dst: [2, 3, 1] }, { maxBatchRows: 1 }, { format });
    for (let length = 8; length < bytes.length; length += 8)
      await expect(read(bytes.subarray(0, length))).rejects.toThrow(/Arrow file cannot be read/);
  });
});

describe.each([
  ['Parquet', parquet],
  ['Arrow', feather],
])('%s serves wherever a table does', (_, store) => {
  const table = (columns) => streamOf(store(columns));
  const triangle = () => streamOf('1 2\n2 3\n1 3\n');

  test('as a relation, whatever its names and cells are', async () => {
    const cells = ['#a', 'b,"c"', ' d', 'e\nf', 'name'];
    const rows = await collect(
      query('Q(a, b) :- R(a, b).', { R: table({ name: cells, 7: cells }) }),
    );
    expect(rows.sort()).toEqual(cells.toSorted().map((cell) => [cell, cell]));
    await expect(countQuery('Q(a) :- R(a).', { R: table({ a: [1], b: [2] }) })).rejects.toThrow(
      /arity 1/,
    );
  });

  test('with lists of numbers as cells', async () => {
    const columns = { src: [1, 2], dst: [2, 3], x: [[1n, 2n], [3n]], y: [[0.5], [1.5]] };
    for (const where of ['x="[1,2]"', 'y="[0.5]"'])
      expect(await arcsOf(await readGraph(table(columns), { where }))).toEqual(['1 2']);
  });

  test('as vertices, labels and hyperedges', async () => {
    const vertices = table({ age: [30, null, 50], id: [1, 2, 3] });
    expect(await count(await readGraph(triangle(), { vertices }), 'a[age>40]-b')).toBe(2n);
    const labels = table({ 1: [1, 2], 2: ['X', 'X'] });
    expect(await count(await readGraph(triangle(), { labels }), 'a:X-b:X')).toBe(1n);
    const faces = table({ a: [1, 1, 1, 2], b: [2, 2, 3, 3], c: [3, 4, 4, 4] });
    expect(await count(await readHypergraph(faces), 'lw:4')).toBe(1n);
  });
});
