import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as exported from '../../src/index.js';
import { zipOf } from '../support/archives.js';
import { ogbOf, smallGraphs, tuOf, tveOf } from '../support/collections.js';
import { REFERENCE, referenceAnswers, scratchFolder, trigon } from '../support/files.js';
import { rowsOfNpy } from '../support/numpy.js';
import { meanings, naiveMatches, patterns, patternText } from '../support/patterns.js';
import { arcsOf, streamOf } from '../support/reading.js';
import { rounds } from '../support/rounds.js';

const library = { ...exported };
const { count, fromEdges, readGraph, readGraphs } = library;
const { path, write } = scratchFolder();

let folders = 0;

function folderOf(files) {
  const folder = `set${folders++}`;
  for (const [name, contents] of Object.entries(files)) write(`${folder}/${name}`, contents);
  return path(folder);
}

/** One graph without a collection's reader. */
const alone = ({ labels, rows }, first = 0) =>
  fromEdges(
    rows.map(([u, v, label]) => [first + u, first + v, { label, feature1: label }]),
    {
      vertices: labels.map((_, vertex) => ({ id: first + vertex })),
      labels: labels.map((label, vertex) => [first + vertex, label]),
    },
  );

const firstIdIn = (graphs, at) => 1 + graphs.slice(0, at).flatMap(({ labels }) => labels).length;

const SOURCES = {
  'a TU folder': (graphs) => folderOf(tuOf(graphs)),
  'a TU zip': (graphs) => streamOf(zipOf(tuOf(graphs))),
  'an OGB folder': (graphs) => folderOf(ogbOf(graphs)),
  't/v/e': (graphs) => streamOf(tveOf(graphs)),
};

const QUESTIONS = [
  ['count', 'cycle:4'],
  ['count', 'a:0->b:1,b-c', { induced: true }],
  ['count', 'a-[EDGE>1]->b,b-c,c[id>1]'],
  ['count', '012'],
  ['count', 'a:1'],
  ['count', 'wedge', { homomorphisms: true }],
  ['count', 'a->b,b->c', { ordered: true, time: 'EDGE' }],
  ['countPerVertex', 'paw'],
  ['countPerVertex', '012', { role: 'a' }],
  ['countPerEdge', 'wedge'],
  ['countPerEdge', '012'],
  ['census', 3, { directed: true }],
  ['census', 4],
  ['census', 5],
  ['orbits', 4],
  ['stats', { directed: true }],
  ['stats', { weight: 'EDGE' }],
  ['cliques', { min: 2 }],
  ['cliques', { maximal: true }],
  ['cliques', { maximum: true }],
];

/** Floats are added in another order. */
const rounded = (value) =>
  JSON.stringify(value, (_, each) => {
    if (each instanceof Map) return [...each];
    return typeof each === 'number'
      ? each.toFixed(9)
      : typeof each === 'bigint'
        ? `${each}n`
        : each;
  });

test.each(Object.entries(SOURCES))('%s answers as its graphs do alone', (name, sourceOf) => {
  const attribute = name.includes('OGB') ? 'feature1' : 'label';
  return fc.assert(
    fc.asyncProperty(
      smallGraphs.filter((all) => all.every(({ rows }) => rows.length > 0)),
      fc.constantFrom(...QUESTIONS),
      async (graphs, question) => {
        const [method, ...args] = JSON.parse(JSON.stringify(question).replace('EDGE', attribute));
        const collection = await readGraphs(sourceOf(graphs), { onWarning() {} });
        const ask = (graph) => library[method](graph, ...args);
        const own = graphs.map((graph, at) =>
          alone(graph, name.includes('TU') ? firstIdIn(graphs, at) : 0),
        );
        const expected = rounded(await Promise.all(own.map(ask)));
        expect(rounded(await collection[method](...args))).toBe(expected);
        expect(rounded(await Promise.all([...collection].map(ask)))).toBe(expected);
      },
    ),
    rounds(80),
  );
});

test('a column makes graphs whose counts are those by brute force, in any order of rows', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.constantFrom('x', 7, 'y z'), fc.nat(5), fc.nat(5), fc.nat(3)), {
        minLength: 1,
        maxLength: 50,
        size: 'max',
      }),
      patterns({ forbids: true }),
      meanings,
      async (rows, pattern, meaning) => {
        const text = [['set', 'from', 'to', 'w'], ...rows].join('\n');
        const collection = await readGraphs(streamOf(text), { graphColumn: 'set' });
        expect(collection.ids).toEqual([...new Set(rows.map(([id]) => `${id}`))]);
        const edgesOf = (id) => rows.filter((row) => `${row[0]}` === id).map(([, u, v]) => [u, v]);
        expect(await collection.count(patternText(pattern), meaning)).toEqual(
          collection.ids.map((id) =>
            BigInt(naiveMatches(pattern, edgesOf(id), [], meaning).keys.length),
          ),
        );
      },
    ),
    rounds(60),
  ));

const TRIANGLE = {
  labels: [0, 1, 1, 0],
  rows: [
    [0, 1, 1],
    [1, 2, 1],
    [2, 0, 2],
  ],
};
const PATH = {
  labels: [1, 0, 1],
  rows: [
    [0, 1, 1],
    [1, 2, 3],
  ],
};
const BOTH = [TRIANGLE, PATH];
const outputOf = (...args) =>
  trigon([...args, '-q'])
    .stdout.trimEnd()
    .split('\n');

test.each([
  ['census', 6],
  ['census', 4, { directed: true }],
])('a %s of size %d has a count for each shape', async (method, ...args) => {
  const ring = {
    labels: [0, 0, 0, 0, 0, 0],
    rows: [0, 1, 2, 3, 4, 5].map((u) => [u, (u + 1) % 6, 1]),
  };
  const collection = await readGraphs(streamOf(tveOf([PATH, ring])));
  expect(await collection[method](...args)).toEqual(
    await Promise.all([PATH, ring].map((graph) => library[method](alone(graph), ...args))),
  );
});

describe('a column', () => {
  const table = 'graph,src,dst,w\nb,1,2,5\na,2,3,1\nb,2,1,9\na,1,2,5\n';

  test('keeps the vertices of rows that are left out, and shares a table of vertices', async () => {
    const options = {
      graphColumn: 'graph',
      where: 'w>1,src!=2',
      vertices: streamOf('id,k\n1,x\n2,y\n3,x\n'),
      labelAttribute: 'k',
    };
    const collection = await readGraphs(streamOf(table), options);
    expect(await collection.countPerVertex('a:x-b[k=y]')).toEqual([
      [
        ['1', 1n],
        ['2', 1n],
      ],
      [
        ['2', 1n],
        ['3', 0n],
        ['1', 1n],
      ],
    ]);
  });

  test('keeps two sides apart, and is never taken for an end', async () => {
    const sided = await readGraphs(streamOf(table), { graphColumn: 1, bipartite: true });
    expect(await sided.count('a[side=left]-b')).toEqual([2n, 2n]);
    expect([...sided].map(({ vertices }) => vertices)).toEqual([4, 4]);
    const bare = await readGraphs(streamOf('0 1 2\n0 2 3\n0 1 3\n1 1 2\n'), { graphColumn: 1 });
    expect([await bare.count(), bare.warnings]).toEqual([[1n, 0n], []]);
  });

  test('is named in a warning if it is not used', async () => {
    expect((await readGraph(streamOf(table))).warnings).toEqual([
      expect.stringMatching(/whatever their "graph"/),
    ]);
  });
});

describe('read as one graph', () => {
  const [tu, ogb] = [tuOf, ogbOf].map((filesOf) =>
    folderOf(filesOf([PATH, PATH, { ...PATH, rows: [[0, 2, 1]] }])),
  );
  const zip = write('tu.zip', zipOf(tuOf([PATH, PATH])));

  test.each([
    tu,
    `${tu}/T/T_A.txt`,
    zip,
    ogb,
    `${ogb}/raw/edge.csv.gz`,
    write('two.g6', 'Bg\nBw\n'),
    write('two.lg', tveOf([PATH, PATH])),
  ])('a collection says that it is one, and its graphs stay apart: %#', async (source) => {
    const graph = await readGraph(source);
    expect(graph.warnings).toEqual([expect.stringMatching(/a collection.*readGraphs/)]);
    expect(await count(graph)).toBe(0n);
  });

  test('one of its graphs can be picked, and so can a member of its zip', async () => {
    expect(await arcsOf(await readGraph(ogb, { graph: 3 }))).toEqual(['0 2']);
    expect(await arcsOf(await readGraph(zip, { graph: 2 }))).toEqual(['4 5', '5 6']);
    expect(await arcsOf(await readGraph(zip, { graph: '1:1' }))).toEqual(['1 2', '2 3']);
    expect(await readGraph(zip, { graph: 1 })).toMatchObject({
      edges: 4,
      warnings: [expect.stringMatching(/"1:1"/)],
    });
    expect(await arcsOf(await readGraph(tu, { graph: 1, where: 'label=3' }))).toEqual(['2 3']);
  });

  test('a member that is called all is still picked by that name', () => {
    expect(
      outputOf(
        'count',
        write('all.zip', zipOf({ some: '1 2\n', all: '1 2\n2 3\n3 1\n' })),
        '--graph',
        'all',
      ),
    ).toEqual(['1']);
  });
});

test.each([
  [{ ...tuOf(BOTH), 'T/T_A.txt': '1, 2\n4, 5\n' }, /T_A.txt:2: the edge joins two graphs/],
  [{ ...tuOf(BOTH), 'T/T_A.txt': '1, 2\n1, 8\n' }, /T_A.txt:2: expected a vertex from 1 to 7/],
  [{ ...tuOf(BOTH), 'T/T_A.txt': '1, 2\n3\n' }, /T_A.txt:2: expected 2 columns/],
  [{ ...tuOf(BOTH), 'T/T_node_labels.txt': '1\n' }, /T_node_labels.txt: expected 7 rows, found 1/],
  [
    { ...ogbOf(BOTH), 'raw/num-edge-list.csv.gz': '3\n3\n' },
    /edge.csv.gz: expected 6 rows, found 5/,
  ],
  [
    { ...ogbOf(BOTH), 'raw/num-node-list.csv.gz': '2\n3\n' },
    /edge.csv.gz:2: expected a vertex under 2/,
  ],
  [{ ...ogbOf(BOTH), ...tuOf(BOTH) }, /are of two datasets/],
  [{ 'edges.txt': '1 2\n' }, /this is no collection/],
])('a dataset that does not add up is refused: %#', async (files, message) => {
  await expect(readGraphs(folderOf(files))).rejects.toThrow(message);
});

test('a dataset may leave labels and features empty', async () => {
  const graphs = await readGraphs(
    folderOf({
      ...ogbOf([PATH, PATH]),
      'raw/graph-label.csv': '""\n0.5\n',
      'raw/edge-feat.csv.gz': '1,\n,2\n1,2\n1,\n',
    }),
  );
  expect(graphs.labels).toEqual(['', '0.5']);
  expect(await graphs.count('a-[feature2=2]-b')).toEqual([1n, 1n]);
  expect(await graphs.count('a-[feature1=1]-b')).toEqual([1n, 2n]);
});

describe('the command', () => {
  const each = [write('both.lg', tveOf(BOTH)), '--graph', 'all'];

  test.each([
    [['count'], ['graph,count', '10,1', '11,0']],
    [
      ['count', '-p', 'a:1-b:1', '-p', 'wedge'],
      ['graph,a:1-b:1,wedge', '10,1,3', '11,0,1'],
    ],
    [
      ['count', '--json'],
      ['{"graph":"10","count":"1"}', '{"graph":"11","count":"0"}'],
    ],
    [
      ['count', '--per', 'vertex'],
      ['graph,vertex,count', '10,0,1', '10,1,1', '10,2,1', '10,3,0', '11,0,0', '11,1,0', '11,2,0'],
    ],
    [
      ['stats', '--per', 'edge'],
      [
        'graph,source,target,triangles,truss',
        '10,0,1,1,3',
        '10,1,2,1,3',
        '10,2,0,1,3',
        '11,0,1,0,2',
        '11,1,2,0,2',
      ],
    ],
    [['census'], ['graph,G1,G2', '10,0,1', '11,1,0']],
    [
      ['cliques', '--maximal'],
      ['graph,size,count', '10,1,1', '10,3,1', '11,2,2'],
    ],
    [
      ['cliques', '--maximal', '--max', '1', '--list'],
      ['graph,clique,vertex', '10,1,3'],
    ],
    [
      ['cliques', '--maximum', '--per', 'vertex'],
      ['graph,vertex,count', '10,0,1', '10,1,1', '10,2,1', '10,3,0', '11,0,1', '11,1,2', '11,2,1'],
    ],
  ])('%j', ([command, ...flags], lines) => {
    expect(outputOf(command, ...each, ...flags)).toEqual(lines);
  });

  test('writes the orbits as an array with a row for each vertex', () => {
    trigon(['census', ...each, '--orbits', '-o', path('orbits.npy')]);
    const degrees = rowsOfNpy(readFileSync(path('orbits.npy'))).map(([degree]) => Number(degree));
    expect(degrees).toEqual([2, 2, 2, 0, 1, 2, 1]);
    expect(outputOf('stats', ...each)[2]).toMatch(/^11,3,2,1.33+,1,2,/);
  });

  test.each([
    ['list'],
    ['count', '--approx', '1%'],
    ['count', '--max-memory', '1G'],
    ['census', '--significance', '3'],
  ])('refuses what would answer for the union: %s %s', (command, ...flags) => {
    expect(trigon([command, ...each, ...flags])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/answer for each graph/),
    });
  });
});

test.each(referenceAnswers('collections.tsv'))('$file has its published counts', async (row) => {
  const collection = await readGraphs(join(REFERENCE, 'collections', row.file));
  const counts = (await collection.count(row.pattern)).map(Number);
  const sum = (weight) => counts.reduce((total, each, at) => total + each * weight(at + 1), 0);
  expect(
    [counts.length, sum(() => 1), sum((number) => number), counts.slice(0, 5).join()].map(String),
  ).toEqual([row.graphs, row.total, row['sum of graph number x count'], row['first five']]);
});
