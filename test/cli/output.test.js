import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parquetReadObjects } from 'hyparquet';
import { expect, test } from 'vitest';
import { fromRoot, scratchFolder, trigon } from '../support/files.js';
import { rowsOfNpy } from '../support/numpy.js';

const { folder, path, write } = scratchFolder();
const KARATE = fromRoot('datasets/karate.txt');
const PAYMENTS = write(
  'payments.csv',
  'from,to,time,note\nann,007,1.5,=x\n007,cy,2,\ncy,ann,3,"a,b"\n',
);

function written(args, name) {
  const { status, stderr } = trigon([...args, '-q', '-o', path(name)]);
  expect(status, stderr).toBe(0);
  return readFileSync(path(name));
}

const parquetOf = (args) =>
  parquetReadObjects({ file: Uint8Array.from(written(args, 'out.parquet')).buffer });

const linesOf = (text) => text.trimEnd().split('\n');

test.each([
  [['count', KARATE, '--per', 'edge', '-p', 'triangle', '-p', 'paw'], 0],
  [['census', KARATE, '--orbits', '--size', '4'], 1],
  [['stats', KARATE, '--per', 'vertex'], 1],
  [['cypher', KARATE, 'MATCH (a)--(b) RETURN a, count(*) AS n, count(*) / 2.5 AS x ORDER BY a'], 0],
  [['list', KARATE, '--threads', '1', '--column-names'], 0],
  [['query', 'Q(a, count()) :- R(a, b).', '--rel', `R=${KARATE}`, '--column-names'], 0],
])('Parquet, NumPy and gzip hold what is printed: %j', async (args, keys) => {
  const { stdout } = trigon(args);
  const [names, ...rows] = linesOf(stdout).map((line) => line.split(/[,\t]/));
  const numbers = (cells) => cells.map(Number);
  const objects = await parquetOf(args);
  expect(Object.keys(objects[0])).toEqual(names);
  expect(objects.map(Object.values).map(numbers)).toEqual(rows.map(numbers));
  expect(rowsOfNpy(written(args, 'out.npy')).map(numbers)).toEqual(
    rows.map((row) => numbers(row.slice(keys))),
  );
  expect(gunzipSync(written(args, 'out.gz')).toString()).toBe(stdout);
});

test.each([
  [['count', KARATE], { pattern: 'triangle', count: 45n }],
  [['census', KARATE], { name: 'G1', count: 393n }],
  [['cliques', KARATE], { size: 1n, count: 34n }],
  [['cliques', PAYMENTS, '--maximal', '--list'], { clique: 1n, vertex: expect.any(String) }],
  [['stats', KARATE], expect.objectContaining({ edges: 78n, medianDegree: 3 })],
  [['generate', 'complete', '--vertices', '2'], { source: 0n, target: 1n }],
  [['convert', PAYMENTS], { source: 'ann', target: '007', time: 1.5, note: '=x' }],
  [
    ['list', PAYMENTS, '-p', 'a->b,b->c,c->a', '--ordered'],
    { a: 'ann', b: '007', c: 'cy', time1: 1.5, time2: 2n, time3: 3n },
  ],
])('the columns have names and types: %j', async (args, first) => {
  expect((await parquetOf(args))[0]).toEqual(first);
});

test.each(['parquet', 'npy', 'csv.gz', 'graphml.gz', 'parquet.gz'])(
  'a graph as .%s reads back',
  (extension) => {
    written(['convert', KARATE], `graph.${extension}`);
    expect(trigon(['census', path(`graph.${extension}`)]).stdout).toBe(
      trigon(['census', KARATE]).stdout,
    );
  },
);

test('a long listing spans groups, and an empty one keeps its columns', async () => {
  const wedges = ['list', fromRoot('datasets/rmat10.txt'), '-p', 'wedge', '--limit', '400000'];
  expect(await parquetOf(wedges)).toHaveLength(400_000);
  expect(rowsOfNpy(written(wedges, 'long.npy'))).toHaveLength(400_000);
  const none = ['list', KARATE, '-p', 'clique:6'];
  expect(await parquetOf(none)).toEqual([]);
  expect(written(none, 'none.npy').toString()).toContain('(0, 6)');
});

test('under .gz, a listing goes by the extension before it', () => {
  const args = ['list', PAYMENTS, '-p', 'x-[time=2]->y', '--column-names'];
  expect(gunzipSync(written(args, 'out.csv.gz')).toString()).toBe('x,y\n007,cy\n');
  expect(written(args, 'out.csv').toString()).toBe('x\ty\n007\tcy\n');
});

test('an array says so unless its rows are the vertices from 0', () => {
  const warningsOf = (text) =>
    trigon(['count', write('g.txt', text), '--per', 'vertex', '-q', '-o', path('g.npy')]).stderr;
  expect(warningsOf('0 1\n1 2\n')).toBe('');
  expect(warningsOf('0 2\n1 2\n')).toMatch(/the array has no ids/);
});

const huge = ['count', fromRoot('datasets/rmat10.txt'), '-p', 'star:12'];

test.each([
  [huge, 'parquet', 1, /"\d{22}" in the column "count" cannot be written exactly/],
  [[...huge, '--per', 'vertex'], 'npy', 1, /cannot be written exactly as an integer of 64 bits/],
  [['cypher', KARATE, 'RETURN 9007199254740993 AS n, 0.5 AS x'], 'npy', 1, /exactly as a float/],
  [['list', PAYMENTS], 'npy', 1, /in the column "a" cannot be written/],
  [['list', KARATE], 'npy.gz', 2, /needs a plain file/],
  [['list', KARATE, '--to', 'csv'], 'parquet', 2, /--to csv contradicts/],
  [['count', KARATE, '--json'], 'npy', 2, /--json contradicts/],
  [['count', KARATE, '--shard', '1/2'], 'npy', 2, /is no table/],
  [['report', KARATE], 'parquet', 2, /is no table/],
])(
  'what a format cannot hold is refused, and leaves no file: %j',
  (args, extension, status, message) => {
    const output = path(`refused.${extension}`);
    expect(trigon([...args, '-o', output])).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
    expect(readdirSync(folder).filter((name) => name.includes('refused'))).toEqual([]);
  },
);
