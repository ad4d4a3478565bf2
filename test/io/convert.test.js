import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import Graph from 'graphology';
import { expect, test } from 'vitest';
import { count, countPerVertex, fromEdges, matches, readGraph } from '../../src/index.js';
import { WRITERS } from '../../src/io/write/writers.js';
import { fromRoot, scratchFolder, trigon } from '../support/files.js';
import { collect, edgeLists } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';

const { path, write } = scratchFolder();
const KARATE = fromRoot('datasets/karate.txt');

async function written(graph, format, directed = false) {
  const copies = [];
  for await (const chunk of WRITERS[format](graph.relation, { directed, formulaGuard: false }))
    copies.push(Buffer.from(chunk));
  return Buffer.concat(copies);
}

const arcsOf = async (graph) =>
  (await collect(matches(graph, 'a->b'))).map((arc) => JSON.stringify(arc)).sort();

const awkwardGraphs = fc
  .tuple(
    fc.array(
      fc.oneof(
        fc.string({ unit: fc.constantFrom(...'a17 ,;|"#%=\'\n\té{'), minLength: 1, maxLength: 4 }),
        fc.constantFrom('source', 'target', '*Vertices'),
      ),
      { minLength: 9, maxLength: 9 },
    ),
    edgeLists(9, 25),
  )
  .map(([ids, edges]) => edges.map((edge) => edge.map((vertex) => ids[vertex])));

test.each(['edgelist', 'csv', 'json', 'trigon'])('any id and direction survives %s', (format) =>
  fc.assert(
    fc.asyncProperty(awkwardGraphs, async (edges) => {
      const graph = fromEdges(edges);
      const copy = await readGraph(write('copy', await written(graph, format, true)));
      expect(await arcsOf(copy)).toEqual(await arcsOf(graph));
    }),
    rounds(150),
  ),
);

test.each(['mtx', 'metis', 'json', 'trigon'])(
  'every vertex and its triangles survive %s',
  (format) =>
    fc.assert(
      fc.asyncProperty(awkwardGraphs, async (edges) => {
        const graph = fromEdges(edges);
        const copy = await readGraph(write(`copy.${format}`, await written(graph, format)));
        const counts = async (of) =>
          (await countPerVertex(of)).map(([, triangles]) => triangles).sort();
        expect([copy.edges, await counts(copy)]).toEqual([graph.edges, await counts(graph)]);
      }),
      rounds(40),
    ),
);

test('graphology imports the JSON', async () => {
  const graph = Graph.from(
    JSON.parse(
      await written(
        fromEdges(
          [
            ['a', 'b'],
            ['c', 'c'],
          ],
          { labels: [['a', 'X']] },
        ),
        'json',
      ),
    ),
  );
  expect([graph.order, graph.size, graph.type, graph.getNodeAttribute('a', 'label')]).toEqual([
    3,
    1,
    'undirected',
    'X',
  ]);
});

test('a snapshot of version 1 opens whole', async () => {
  const graph = await readGraph(fromRoot('test/fixtures/version-1.trigon'));
  expect(graph).toMatchObject({ vertices: 5, edges: 4, loops: 1, repeats: 1 });
  expect(await countPerVertex(graph)).toEqual([
    ['7', 1n],
    ['007', 1n],
    ['Zoë', 1n],
    ['alone', 0n],
    ['12', 0n],
  ]);
  expect(await arcsOf(graph)).toEqual([
    '["007","7"]',
    '["007","Zoë"]',
    '["12","7"]',
    '["7","007"]',
    '["Zoë","7"]',
  ]);
  expect(await collect(matches(graph, 'a:Gene-b:Drug'))).toEqual([['7', 'Zoë']]);
});

test('any damage to a snapshot is named as such', async () => {
  const whole = readFileSync(fromRoot('test/fixtures/version-1.trigon'));
  const open = (bytes) => readGraph(write('damaged.trigon', bytes));
  for (let at = 12; at < whole.length; at++) {
    await expect(open(Buffer.from(whole).fill(whole[at] ^ 4, at, at + 1))).rejects.toThrow(
      /snapshot is damaged/,
    );
    await expect(open(whole.subarray(0, at))).rejects.toThrow(/snapshot is damaged: it ends early/);
  }
  await expect(open(Buffer.concat([whole, whole]))).rejects.toThrow(/goes on past its end/);
  await expect(open(Buffer.from(whole).fill(3, 8, 9))).rejects.toThrow(/version 3, which is newer/);
});

test('a snapshot with a right checksum and a wrong index is refused', async () => {
  const graph = await readGraph(KARATE);
  const { values, size } = graph.relation.relation.oriented.levels[1];
  graph.relation.database.space.heap.cells(values, size).reverse();
  await expect(readGraph(write('forged.trigon', await written(graph, 'trigon')))).rejects.toThrow(
    /index is inconsistent/,
  );
});

test('convert goes by the extension, and the commands open its snapshot', async () => {
  const snapshot = path('karate.trigon');
  expect(trigon(['convert', KARATE, '-o', snapshot]).status).toBe(0);
  expect(trigon(['count', '-'], { input: readFileSync(snapshot) }).stdout).toBe('45\n');
  expect(trigon(['stats', snapshot]).stdout).toBe(trigon(['stats', KARATE]).stdout);
  expect(await count(await readGraph(snapshot, { labels: [[0, 'X']] }), 'a:X-b')).toBe(16n);
  expect(trigon(['convert', snapshot, '-o', snapshot])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/would replace an input/),
  });
  expect(trigon(['convert', KARATE, '-o', path('karate.xyz')]).status).toBe(2);
});

test('CSV is guarded, and says which vertices it leaves out', () => {
  const { stdout, stderr } = trigon(['convert', '-', '--to', 'csv'], { input: "=A1 '=A1\nx x\n" });
  expect(stdout).toBe("Source,Target\n'=A1,''=A1\n");
  expect(stderr).toMatch(/leaves out 1 vertex/);
});

test('convert keeps declared directions, and names whatever else it leaves out', () => {
  const convert = (input, ...flags) => trigon(['convert', '-', '-q', '--to', ...flags], { input });
  const declared = 'digraph { a -> b -> a; b -> c }';
  expect(convert(declared, 'csv')).toMatchObject({
    stdout: 'Source,Target\na,b\nb,a\nb,c\n',
    stderr: '',
  });
  expect(convert(declared, 'metis').stderr).toMatch(/directions are not written/);
  expect(convert('1 2\n2 1\n2 3\n', 'csv').stderr).toMatch(/--directed would keep both/);
  expect(convert('1 2\n', 'json').stderr).toMatch(/--directed would keep them/);
  expect(convert('1 2 0.5\n', 'csv').stderr).toMatch(/weights and other attributes/);
  expect(convert('1 2\n2 1\n', 'csv', '--bipartite').stderr).toMatch(
    /read the result with --bipartite/,
  );
  expect(convert('1 2\n', 'csv').stderr).toBe('');
  expect(convert('graph { "" -- a }', 'csv')).toMatchObject({ status: 1, stdout: '' });
});
