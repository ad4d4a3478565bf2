import { deflateRawSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countQuery, readGraph, TrigonError } from '../../src/index.js';
import { workbookOf, zipOf, zstdOf } from '../support/archives.js';
import { scratchFolder } from '../support/files.js';
import { outcomeOf, read, streamOf } from '../support/reading.js';
import { rounds, THOROUGH } from '../support/rounds.js';

const { write } = scratchFolder();
const bytesOf = (base64) => Buffer.from(base64, 'base64');
const repeated = (bytes, times) => Buffer.concat(new Array(times).fill(bytes));

const TRIANGLE = '1 2\n2 3\n1 3\n';

/** From the bzip2 and zstd commands: the triangle, 8 MiB of comments, and a ring of 60. */
const BZIP2 = bytesOf('QlpoOTFBWSZTWRHdzwQAAANYAAAQQAA4ACAAMM0AlPUepFDxKeLuSKcKEgI7ueCA');
const BZIP2_COMMENTS = bytesOf(
  'QlpoOTFBWSZTWV+DEcYBAQXYAIAQSAAABAAIIABQZoApUPU8wCAZlBQFnECAfF3JFOFCQX4MRxg=',
);
const ZSTD = bytesOf(
  'KLUv/QRoVQUAZpUpCbA7JEkUgRjAjSQAJAAoAKa5ZZZLJrljjiumuGGGe/OuTbtggnu8Gq3FKpE6nAqlwej5On3wUQcdhSBE77zXTnvrrJdOeuecV05544z351+ffuGE98xzLSUlIUlHOFIRijSEIb3wUgstBSFIL3hRC1q0ghWlIEUnOFEJSjSCEQF0gQjUG97UhjatYU1pSNMZzlSGMo1hTD/81ENPYQjTE57UhCYtYQCfb4+S',
);

const GZIP = gzipSync(TRIANGLE);

const PACKED = [
  ['bzip2', BZIP2, [3, 3, 1]],
  ['zstd', ZSTD, [60, 60, 0]],
  ['zip', zipOf({ 'edges.txt': TRIANGLE }), [3, 3, 1]],
  [
    'xlsx',
    workbookOf({
      Sheet1: [
        ['from', 'to'],
        [1, 'b'],
        ['b', 3],
        [1, 3],
      ],
    }),
    [3, 3, 1],
  ],
];

test.each([
  ...PACKED,
  ['gzip streams, and padding', Buffer.concat([GZIP, GZIP, Buffer.alloc(3e6)]), [3, 3, 1]],
  ['two bzip2 streams', repeated(BZIP2, 2), [3, 3, 1]],
  ['enough bzip2 for the reader thread', repeated(BZIP2, 800), [3, 3, 1]],
  [
    'zstd frames, and one to skip',
    Buffer.concat([
      Buffer.from('P*M\x18\x01\0\0\0x'),
      zstdOf(['1 2\n2', ' 3\n']),
      zstdOf(['1 3', [10, 5]]),
    ]),
    [3, 3, 1],
  ],
  ['a gzipped member', zipOf({ 'g.txt.gz': gzipSync(TRIANGLE), '__MACOSX/._g': 'x' }), [3, 3, 1]],
  ['a member under an absolute path', zipOf({ '/data/../g.txt': TRIANGLE }), [3, 3, 1]],
  ['a stored member', zipOf({ 'g.txt': TRIANGLE }, { method: 0, pack: Buffer.from }), [3, 3, 1]],
  ['a member in deflate64', zipOf({ 'g.txt': TRIANGLE }, { method: 9 }), [3, 3, 1]],
  ['a member in bzip2', zipOf({ 'g.txt': TRIANGLE }, { method: 12, pack: () => BZIP2 }), [3, 3, 1]],
  ["a member's extension", zipOf({ 'g.adjlist': '1 2 3\n2 3\n' }), [3, 3, 1]],
])('reads %s, from a file and from a stream', async (_, bytes, expected) => {
  expect(await outcomeOf(bytes)).toEqual(expected);
  expect((await readGraph(write('packed', bytes))).edges).toBe(expected[1]);
});

test.each(PACKED)('damaged %s gives the whole graph or our own error', (_, whole, expected) =>
  fc.assert(
    fc.asyncProperty(fc.integer({ min: 10, max: whole.length - 1 }), fc.nat(8), async (at, bit) => {
      const damaged =
        bit === 8
          ? whole.subarray(0, at)
          : Buffer.from(whole).fill(whole[at] ^ (1 << bit), at, at + 1);
      const outcome = await outcomeOf(damaged).catch((error) => error);
      if (Array.isArray(outcome)) return void expect(outcome).toEqual(expected);
      expect(outcome).toBeInstanceOf(TrigonError);
      expect(outcome.message).toMatch(/^stream[^\n]*$/);
    }),
    rounds(240),
  ),
);

const COMMENTS = `#${' '.repeat(1 << 20)}\n`;

test.runIf(THOROUGH).each([
  ['zip', () => zipOf({ g: COMMENTS.repeat(140) })],
  ['zstd', () => zstdOf(new Array(1200).fill(['#', [32, 1 << 17], '\n']).flat())],
  ['bzip2', () => repeated(BZIP2_COMMENTS, 20)],
  ['layered', () => gzipSync(repeated(gzipSync(COMMENTS), 140))],
])('refuses a %s bomb', (_, bomb) =>
  expect(read(bomb())).rejects.toThrow(/expands more than 200-fold/),
);

test.each([
  [
    'endless layers',
    [1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), TRIANGLE),
    /packed more than 4 times/,
  ],
  ['a cut zstd stream', ZSTD.subarray(0, -2), /zstd stream ends early/],
  ['a cut bzip2 stream', BZIP2.subarray(0, -6), /bzip2 stream ends early/],
  ['a long one that is cut', repeated(BZIP2, 800).subarray(0, -6), /bzip2 stream ends early/],
  ['a huge zstd window', Buffer.from(zstdOf([TRIANGLE])).fill(0xf0, 5, 6), /window is larger/],
  [
    'a member that inflates to other bytes',
    zipOf({ 'g.txt': TRIANGLE }, { pack: () => deflateRawSync('1 2\n2 3\n1 4\n') }),
    /zip archive is damaged/,
  ],
  ...[9, 9e6].map((padding) => [
    `a member that ends as another gzip stream, ${padding} bytes early`,
    zipOf(
      { 'g.txt': TRIANGLE },
      { pack: () => Buffer.concat([gzipSync('1 2\n').subarray(10), Buffer.alloc(padding)]) },
    ),
    /zip archive is damaged/,
  ]),
  ...[1, 2 ** 20 - GZIP.length, 9e6].map((padding) => [
    `a gzip stream that goes on after ${padding} zeros`,
    Buffer.concat([GZIP, Buffer.alloc(padding), GZIP]),
    /gzip stream is damaged/,
  ]),
  ['an empty archive', zipOf({}), /archive is empty/],
])('refuses %s', (_, bytes, message) => expect(read(bytes)).rejects.toThrow(message));

test('an archive says which member it has read, and how to pick another', async () => {
  const archive = zipOf({
    README: 'About this network, at length',
    'nodes.csv': 'id,name\n1,a\n2,b\n3,c\n',
    'g.txt': TRIANGLE,
    'two.g6': 'Bw\nC~\n',
  });
  expect(await outcomeOf(archive)).toEqual([
    3,
    3,
    1,
    expect.stringMatching(/read only member 4 of 4 \(1 "README", .*graph: "1"/),
    expect.stringMatching(/read only graph 1 of 2.*graph: "4:2"/),
  ]);
  expect(await outcomeOf(archive, { graph: 'g.txt' })).toEqual([3, 3, 1]);
  expect(await outcomeOf(archive, { graph: '4:2' })).toEqual([4, 6, 4]);
  await expect(read(archive, { graph: 9 })).rejects.toThrow(
    /no member "9"; the file has 1 "README"/,
  );
});

test('a sheet is a table like any other', async () => {
  const edges = [
    ['Who pays whom'],
    [],
    ['amount', 'Source', 'Target', 'note'],
    [5, 'a, b', 2],
    [1, 2, '#3'],
    [7, '#3', 'a, b', 'x'],
  ];
  const workbook = workbookOf({
    Matrix: [
      [undefined, 'x', 'y'],
      ['x', 0, 1],
      ['y', 1, 0],
    ],
    Edges: edges,
    Bad: [[1, 2], [], [3]],
  });
  expect(await outcomeOf(workbook)).toEqual([3, 3, 1, expect.stringMatching(/only sheet 2 of 3/)]);
  expect(await outcomeOf(workbook, { graph: 'Edges', where: 'amount>1' })).toEqual([3, 2, 0]);
  expect(await outcomeOf(workbook, { graph: 1 })).toEqual([2, 1, 0]);
  await expect(read(workbook, { graph: 'Bad' })).rejects.toMatchObject({ line: 3 });
  const R = streamOf(
    workbookOf({
      R: [
        [1, 2],
        [3, 4],
      ],
    }),
  );
  expect(await countQuery('Q(a) :- R(a, b).', { R })).toBe(2n);
});

test.each([
  [/SQLite database; .*sqlite3 -csv/, 'SQLite format 3\0\x10\0'],
  [/ORC file; convert it to Parquet/, 'ORC\n\x06\x12\x04\x08\x03P\0'],
  [/MATLAB 7.3 file.*-v7/, `${'MATLAB 7.3 MAT-file'.padEnd(124)}\0\x02IM`],
  [/Cytoscape session; export/, zipOf({ 'CytoscapeSession-2020_01_01/3.0.0.version': '' })],
  [/compressed with LZMA; unpack it first/, zipOf({ 'g.txt': TRIANGLE }, { method: 14 })],
])('a file that is not read is named: %s', (message, contents) =>
  expect(read(contents)).rejects.toThrow(message),
);

test('genes called ORC are no ORC file', async () => {
  expect(await outcomeOf('ORC1 ORC2\nORC2 ORC3\nORC1 ORC3\n')).toEqual([3, 3, 1]);
});
