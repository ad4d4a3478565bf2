import { appendFileSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { count, countPerEdge, countQuery, cypher, readGraph, readGraphs } from '../../src/index.js';
import { scratchFolder, trigon } from '../support/files.js';
import { collect, edgeLists } from '../support/graphs.js';
import { npy } from '../support/numpy.js';
import { arcsOf } from '../support/reading.js';
import { rounds } from '../support/rounds.js';

const { path, write } = scratchFolder();

let folders = 0;

/** Takes the files by their names, or else names them by their places. */
function folderOf(files, extension = 'csv') {
  const folder = `set${folders++}`;
  for (const [name, contents] of Object.entries(files)) {
    const file = `${folder}/${Array.isArray(files) ? `part-${name}.${extension}` : name}`;
    write(file, typeof contents === 'string' ? contents : Buffer.from(contents));
  }
  return path(folder);
}

const column = (rows, at) => rows.map((row) => row[at]);

const parquet = (columns) =>
  parquetWriteBuffer({
    columnData: Object.entries(columns).map(([name, data]) => ({
      name,
      data: data.map(String),
      type: 'STRING',
    })),
  });

const csv = (rows, end = '\n') => rows.map((row) => row.join()).join(end);
const HEADER = ['src', 'dst', 'weight'];

/** Each writes the rows of the file at some place. */
const WRITERS = {
  'a header in each': (rows) => csv([HEADER, ...rows]),
  'a header in the first': (rows, at) => `${csv(at === 0 ? [HEADER, ...rows] : rows)}\n`,
  'gzip, comments and CRLF': (rows, at) =>
    gzipSync(`# part ${at}\r\n${csv([HEADER, ...rows], '\r\n')}`),
  'JSON Lines': (rows) =>
    rows
      .map(([source, target, weight]) => `${JSON.stringify({ source, target, weight })}\n`)
      .join(''),
  Parquet: (rows) =>
    parquet(Object.fromEntries(HEADER.map((name, at) => [name, column(rows, at)]))),
  GML: (rows) =>
    `graph [ directed 1 ${rows.map(([u, v, w]) => `edge [ source "${u}" target "${v}" weight ${w} ]`).join('\n')} ]`,
};

const splits = fc
  .tuple(edgeLists(14, 60), fc.array(fc.nat(60), { minLength: 1, maxLength: 12 }), fc.boolean())
  .filter(([edges]) => edges.length > 0)
  .map(([edges, cuts, hasWords]) => {
    const idOf = (vertex) => (hasWords && vertex % 2 ? `gene${vertex}` : vertex);
    const rows = edges.map(([u, v], at) => [idOf(u), idOf(v), at % 4 ? at : 0.5]);
    const bounds = [0, ...cuts.sort((left, right) => left - right), Infinity];
    return [rows, bounds.slice(1).map((end, at) => rows.slice(bounds[at], end))];
  });

const ALL_ROWS = 'MATCH (a)-[r]->(b) RETURN a, b, r.weight AS w ORDER BY w, a, b';

test.each(Object.entries(WRITERS))('any split gives the rows of the whole: %s', (name, writer) =>
  fc.assert(
    fc.asyncProperty(splits, async ([rows, pieces]) => {
      const extension = name === 'JSON Lines' ? 'jsonl' : 'dat';
      const [whole, split] = await Promise.all(
        [[rows], pieces].map((each) => readGraph(folderOf(each.map(writer), extension))),
      );
      expect(split).toMatchObject({ ...whole, warnings: expect.anything() });
      expect(whole.edges + whole.loops + whole.repeats).toBe(rows.length);
      expect(await collect(cypher(split, ALL_ROWS))).toEqual(
        await collect(cypher(whole, ALL_ROWS)),
      );
    }),
    rounds(25),
  ),
);

test('any split of a relation gives its answers', () =>
  fc.assert(
    fc.asyncProperty(
      splits,
      fc.constantFrom('a header in each', 'a header in the first', 'Parquet'),
      async ([rows, pieces], kind) => {
        const rule = 'Q(a, b, c, w) :- R(a, b, w), R(b, c, x).';
        const R = folderOf(pieces.map(WRITERS[kind]));
        expect(await countQuery(rule, { R })).toBe(await countQuery(rule, { R: rows }));
      },
    ),
    rounds(30),
  ));

describe('which files are read', () => {
  const folder = folderOf({
    'day=2/part-10.txt': '3 4\n',
    'day=2/part-9.txt': '2 3\n',
    'day=1/part-0.txt': '1 2\n',
    'day=1/empty.txt': '',
    'day=1/.part-0.txt.crc': '\0',
    '_temporary/part-0.txt': '7 8\n',
    _SUCCESS: '{"files": 3}',
    'README.md': 'About these files',
  });

  test.each([
    [folder, ['1 2', '2 3', '3 4']],
    [`${folder}/**/part-*.txt`, ['1 2', '2 3', '3 4']],
    [`${folder}/*`, ['1 2', '2 3', '3 4']],
    [`${folder}/day={1,2}/part-?.txt`, ['1 2', '2 3']],
    [
      [`${folder}/day=1`, `${folder}/day=2/part-10.txt`, `${folder}/_SUCCESS`],
      ['1 2', '3 4'],
    ],
  ])('a folder, a glob or a list: %#', async (source, arcs) => {
    expect(await arcsOf(await readGraph(source))).toEqual(arcs);
  });

  test('the command takes them in their natural order', () => {
    const { stdout, stderr } = trigon([
      'convert',
      `${folder}/day=1`,
      `${folder}/day=2`,
      '--to',
      'csv',
    ]);
    expect(stdout).toBe('Source,Target\n1,2\n2,3\n3,4\n');
    expect(stderr).toMatch(/day=1 and 1 more: 4 vertices, 3 edges .*4 files/);
  });

  test('--rel may repeat a name', () => {
    const rels = [1, 2].flatMap((day) => ['--rel', `R=${folder}/day=${day}`]);
    expect(trigon(['query', 'Q(a, c) :- R(a, b), R(b, c).', '--count', ...rels]).stdout).toBe(
      '2\n',
    );
  });

  test.each([
    [[`${folder}/*.csv`], 1, /no file matches/],
    [[folder, `${folder}/day=1`], 2, /empty.txt: the file is named twice/],
    [[folder, 'cycle:4'], 2, /unexpected argument "cycle:4"/],
    [[folder, '-'], 2, /standard input cannot be one of several/],
    [[folder, '-o', `${folder}/day=1/part-0.txt`], 2, /would replace an input/],
  ])('what cannot be meant is refused: %#', (args, status, message) => {
    expect(trigon(['count', ...args])).toEqual({
      status,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect(readFileSync(`${folder}/day=1/part-0.txt`, 'utf8')).toBe('1 2\n');
  });
});

const many = (line) => Array.from({ length: 30_000 }, (_, at) => `${line(at)}\n`).join('');
const long = `src,dst\n${many((at) => `${at},${at + 1}`)}`;

test.each([
  [
    ['src,dst\n1,2\n', 'dst,src\n2,3\n'],
    /part-1.csv:1: this has the columns "dst, src", but .*part-0.csv has the columns "src, dst"/,
  ],
  [['src,dst\n1,2\n', 'src,dst,w\n2,3,1\n'], /part-1.csv:1: this has the columns/],
  [['1,2\n3,4\n', '# note\nsrc,dst\n2,3\n'], /part-1.csv:2: .* has no header/],
  [['1,2\n3,4\n', '7,2,3\n8,3,4\n'], /part-1.csv:1: this has 3 columns, but .* has 2/],
  [['# src dst\n1 2\n', '# dst src\n2 3\n'], /part-1.csv:2: this has the columns "dst, src"/],
  [['1,2\n3,4\n', parquet({ a: [1], b: [2] })], /part-1.csv: its format is Parquet/],
  [
    [parquet({ a: [1], b: [2] }), parquet({ b: [1], a: [2] })],
    /part-1.csv: this has the columns "b, a"/,
  ],
  [
    [parquet({ a: [1], b: [2] }), parquet({ a: [1], b: [2] }).slice(0, 60)],
    /part-1.csv: the Parquet file cannot/,
  ],
  [[long, gzipSync(long).subarray(0, 50_000), long], /part-1.csv: the gzip stream ends early/],
  [[long, gzipSync(long), `${long}7\n`, long], /part-2.csv:30002: expected 2 columns/],
  [
    ['3 2\n1 2\n2 3\n', '4 2\n1 4\n3 4\n'],
    /part-0.csv:1: each file's first line could be an edge or/,
  ],
])('a file that disagrees, or is bad, is named: %#', async (files, message) => {
  await expect(readGraph(folderOf(files))).rejects.toThrow(message);
});

test('what is skipped or guessed is placed in its file', async () => {
  const skipping = await readGraph(folderOf([long, `${long}7\n`]), { skipBadLines: true });
  expect(skipping.warnings).toEqual([expect.stringMatching(/line 30002 of .*part-1.csv/)]);
  const guessing = await readGraph(folderOf(['from,to\nann,bo\n', 'cy,di\nann,bo\n']));
  expect(guessing.warnings).toEqual([
    expect.stringMatching(/part-1.csv, the first line, "cy,di", is read as a row/),
  ]);
  const sized = await readGraph(folderOf(['3 2\n1 2\n2 3\n', '4 2\n1 4\n3 4\n']), { header: true });
  expect(await arcsOf(sized)).toEqual(['1 2', '1 4', '2 3', '3 4']);
});

test('long files that are read side by side keep their order, and a bad one ends all', async () => {
  const ids = (file) => Array.from({ length: 30_000 }, (_, at) => `v${30_000 * file + at}`);
  const files = [0, 1, 2, 3, 4].map((file) => parquet({ src: ids(file), dst: ids(file + 1) }));
  const rows = await countPerEdge(await readGraph(folderOf(files), { threads: 3 }), 'a-b');
  expect(rows).toHaveLength(150_000);
  expect(rows.findIndex(([source], at) => source !== `v${at}`)).toBe(-1);
  const damaged = folderOf(files.with(2, files[2].slice(0, -9)));
  await expect(readGraph(damaged, { threads: 3 })).rejects.toThrow(/part-2.csv: the Parquet/);
});

test('a column makes a collection of several files', async () => {
  const files = [
    parquet({ g: ['x', 'y'], a: [1, 1], b: [2, 2] }),
    parquet({ g: ['x'], a: [2], b: [3] }),
  ];
  expect(await (await readGraphs(folderOf(files), { graphColumn: 'g' })).count('a-b')).toEqual([
    2n,
    1n,
  ]);
});

test('a later array is read the same way round as the first', async () => {
  const folder = folderOf([npy([0, 1, 2, 1, 2, 3], [2, 3]), npy([5, 6, 7, 8], [2, 2])]);
  expect(await arcsOf(await readGraph(folder))).toEqual(['0 1', '1 2', '2 3', '5 7', '6 8']);
});

test('vertices and labels may come in several files too', async () => {
  const edges = write('edges.txt', '1 2\n2 3\n');
  const vertices = folderOf(['id,kind\n1,x\n2,y\n', 'id,kind\n3,x\n']);
  expect(await count(await readGraph(edges, { vertices }), 'a[kind=x]-b')).toBe(2n);
  expect(await count(await readGraph(edges, { labels: vertices }), 'a:x-b')).toBe(2n);
});

test('attributes that are read late come from all files, unless one has changed', async () => {
  const folder = folderOf(['src,dst,w,k\n1,2,5,1\n', 'src,dst,w,k\n2,3,7,1\n']);
  const graph = await readGraph(folder);
  expect(await count(graph, 'a-[w>4]-b')).toBe(2n);
  appendFileSync(`${folder}/part-1.csv`, '3,4,9,1\n');
  await expect(count(graph, 'a-[k=1]-b')).rejects.toThrow(/part-1.csv: the file has changed/);
});
