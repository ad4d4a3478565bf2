import { expect, test } from 'vitest';
import { census, count, fromEdges, generate, readGraph } from '../../src/index.js';
import { fromRoot, scratchFolder, trigon } from '../support/files.js';

const { write } = scratchFolder();
const KARATE = fromRoot('datasets/karate.txt');
const counted = (...flags) => trigon(['count', KARATE, ...flags]);

test.each([
  [3, false],
  [4, false],
  [5, false],
  [3, true],
  [4, true, 9],
  [6, false, 16],
])(
  'each name of a census on %i vertices is a pattern (directed: %s)',
  async (size, directed, step = 1) => {
    const { edges } = await generate('rmat', { scale: 4, edgeFactor: 5 });
    const graph = fromEdges(edges);
    const entries = (await census(graph, size, { directed })).filter((_, at) => at % step === 0);
    for (const { name, count: expected } of entries)
      expect(await count(graph, name, { induced: true }), name).toBe(expected);
  },
);

test('a name without induced counts copies', async () => {
  const graph = await readGraph(KARATE);
  expect(await count(graph, 'butterfly')).toBe(await count(graph, 'biclique:2,2'));
  expect(await count(graph, 'G9')).toBe(await count(graph, 'path:5'));
  expect(await count(graph, '030T')).toBe(await count(graph, 'a->b,b->c,a->c'));
  await expect(count(graph, 'G30')).rejects.toThrow(/unknown pattern/);
});

test('several patterns print a line each, or a column each', () => {
  const both = ['-p', 'triangle', '-p', 'clique:4'];
  expect(counted(...both).stdout).toBe('triangle\t45\nclique:4\t11\n');
  const lines = counted(...both, '--json')
    .stdout.trimEnd()
    .split('\n')
    .map(JSON.parse);
  expect(lines).toMatchObject([
    { pattern: 'triangle', count: '45' },
    { pattern: 'clique:4', count: '11' },
  ]);
  expect(counted(...both, '--significance', '3').stdout).toMatch(
    /^pattern\tobserved.*\ntriangle\t45\t.*\nclique:4\t11\t.*\n$/,
  );
  expect(counted(...both, '--approx', '5%').stdout).toMatch(/^triangle\t~\d+.*\nclique:4\t~\d+/);
  expect(counted('-p', 'a-b,b-c,a-c', '-p', '300', '--per', 'vertex').stdout).toMatch(
    /^vertex,"a-b,b-c,a-c",300\n\w+,18,0\n/,
  );
});

test('one bad pattern among several leaves no count', () => {
  expect(counted('-p', 'triangle', '-p', 'a-[w=1]-b')).toMatchObject({ status: 2, stdout: '' });
});

test.each([['list'], ['explain'], ['count', '--shard', '1/2'], ['count', '--max-memory', '1G']])(
  '%s takes one pattern',
  (command, ...flags) => {
    const { status, stderr } = trigon([command, KARATE, '-p', 'paw', '-p', 'house', ...flags]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('one pattern at a time')]);
  },
);

const MOLECULE = 't # 0\nv 0 C\nv 1 C\nv 2 O\nv 3 O\ne 0 1 1\ne 1 2 2\ne 1 3 1\n';

test.each([
  ['an edge list', 'one two\ntwo "th ree"\n', [], '3'],
  ['labels of vertices', 't 2 1\nv 0 C 1\nv 1 O 1\ne 0 1\n', [], '2'],
  ['labels of edges', 't # 0\nv 0 C\nv 1 O\ne 0 1 2\n', [], '1'],
  ['directions that it declares', 'digraph { a -> b; c -> b }', ['--direction', 'as-written'], '0'],
  ['directions by a flag', '1 2\n2 3\n', ['--directed', '--direction', 'as-written'], '2'],
])('a pattern comes from a file with %s', (_, pattern, flags, expected) => {
  const files = [write('molecule.txt', MOLECULE), '--pattern-file', write('pattern', pattern)];
  expect(trigon(['count', ...files, ...flags]).stdout).toBe(`${expected}\n`);
});

test("a pattern's file takes its labels from the graph's attribute", () => {
  const dot = (text) => write(`${text.length}.dot`, `graph { ${text} }`);
  const graph = dot('x [kind="a \\"b\\""]; y [kind=c]; z [kind=c]; x -- y -- z');
  const pattern = dot('p [kind="a \\"b\\""]; p -- q');
  const flags = ['--pattern-file', pattern, '--label-attribute', 'kind'];
  expect(trigon(['list', graph, ...flags]).stdout).toBe('x\ty\n');
});

test('a file that is no pattern is refused by name', () => {
  expect(counted('--pattern-file', fromRoot('datasets/rmat10.txt')).stderr).toMatch(
    /rmat10.txt: a pattern's file needs 2 to/,
  );
});
