import Graph from 'graphology';
import { describe, expect, test } from 'vitest';
import { census, count, explain, fromEdges, readGraph } from '../../src/index.js';
import { orderOf, stabiliserChain } from '../../src/pattern/isomorphism.js';
import { parsePattern } from '../../src/pattern/parse.js';
import { REFERENCE, referenceAnswers, referenceGraph, scratchFolder } from '../support/files.js';
import { completeGraph } from '../support/graphs.js';
import { THOROUGH } from '../support/rounds.js';

const { write } = scratchFolder();
const falling = (n, k) => (k === 0 ? 1n : BigInt(n) * falling(n - 1, k - 1));
const PETERSEN = 'a-b-c-d-e-a,f-h-j-g-i-f,a-f,b-g,c-h,d-i,e-j';

test.each([
  ['triangle', 3, 6n],
  ['wedge', 3, 2n],
  ['paw', 4, 2n],
  ['diamond', 4, 4n],
  ['house', 5, 2n],
  ['bowtie', 5, 8n],
  ['path:1', 1, 1n],
  ['path:8', 8, 2n],
  ['cycle:8', 8, 16n],
  ['cycle:10', 10, 20n],
  ['star:20', 21, falling(20, 20)],
  ['wheel:3', 4, 24n],
  ['wheel:6', 7, 12n],
  ['user-item', 2, 2n],
  ['1-2', 2, 2n],
  ['1-a-b', 3, 2n],
  ['biclique:3,3', 6, 72n],
  ['biclique:2,9', 11, 2n * falling(9, 9)],
  ['a-b-c-d-a,e-f-g-h-e,a-e,b-f,c-g,d-h', 8, 48n],
])(
  '%s has %i vertices and %s automorphisms, and so that many copies in K_24',
  async (text, size, automorphisms) => {
    const graph = fromEdges(completeGraph(24));
    expect(await count(graph, text, { embeddings: true })).toBe(falling(24, size));
    expect(await count(graph, text)).toBe(falling(24, size) / automorphisms);
  },
);

test.each([
  [3, false],
  [4, false],
  [5, false],
  [3, true],
])(
  'each description in a census of size %i is a pattern (directed: %s)',
  async (size, directed) => {
    const graph = await readGraph(directed ? 'datasets/synapses.csv' : 'datasets/karate.txt');
    for (const { description, count: expected } of await census(graph, size, { directed }))
      expect(await count(graph, description, { induced: true }), description).toBe(expected);
  },
);

test('the karate club has 154 of 4-cycle, and as many of wheel:4 as of wheel', async () => {
  const graph = await readGraph('datasets/karate.txt');
  expect(await count(graph, '4-cycle')).toBe(154n);
  expect(await count(graph, 'wheel:4')).toBe(await count(graph, 'wheel'));
});

test.each([
  ['four-cycle', 1],
  ['bow-tie', 1],
  ['feed-forward', 1],
  ['feed-forward-loop', 0],
  ['user-item', 0],
])('%s draws %i warnings of its name', async (text, expected) => {
  const warnings = [];
  await count(fromEdges([[1, 2]]), text, { onWarning: (each) => warnings.push(each) });
  expect(warnings).toHaveLength(expected);
});

test('automorphisms are found where refinement alone sees nothing', () => {
  expect(orderOf(stabiliserChain(parsePattern(PETERSEN)))).toBe(120n);
  const frucht = 'a-b-c-d-e-f-g-h-i-j-k-l-a,a-h,b-l,c-k,d-f,e-j,g-i';
  expect(orderOf(stabiliserChain(parsePattern(frucht)))).toBe(1n);
});

test.each([
  ['tringle', /did you mean triangle\?/],
  ['clqiue:4', /did you mean clique:4\?/],
  ['clique-4', /did you mean clique:4\?/],
  ['6-cycle', /did you mean cycle:6\?/],
  ['4-cliques', /did you mean clique:4\?/],
  ['3,3-biclique', /did you mean biclique:3,3\?/],
  ['2-hop', /unknown pattern/],
  ['5-node-cycle', /unknown pattern/],
  ['tadpol', /did you mean tadpole\?/],
  ['wheel:2', /must look like wheel:K, with a size of 3 or more/],
  ['pentagon', /use triangle, wedge/],
  ['cycle:2', /must look like cycle:K, with a size of 3 or more/],
  ['biclique:3', /must look like biclique:A,B/],
  ['clique', /must look like clique:K/],
  ['cycle:65', /too large/],
  ['a-b,', /expected a vertex at column 5/],
  ['a-b c-d', /expected "-", "->" or "," at column 5/],
  ['a-a', /has a loop/],
  ['a-b,c-d', /is not connected/],
  ['a-b,!b-c', /is not connected/],
  ['a->b,!a-b', /both requires and forbids/],
  ['a:X-b,a:Y-c', /gives a two labels/],
  ['a:X-b', /has labels and the graph has none/],
])('%j is refused with its reason', async (text, message) => {
  await expect(count(fromEdges([]), text)).rejects.toMatchObject({
    code: 'BAD_PATTERN',
    message: expect.stringMatching(message),
  });
});

test.runIf(THOROUGH)(
  'a large pattern with no workable plan is refused, and not started',
  async () => {
    const refusal = count(fromEdges(completeGraph(300)), 'cycle:25');
    await expect(refusal).rejects.toMatchObject({
      code: 'LIMIT',
      message: expect.stringMatching(/too large for this graph/),
    });
  },
);

test('a hub of 200,000 spokes does not slow cycles down to its wedges', async () => {
  const spokes = Array.from({ length: 200_000 }, (_, leaf) => [
    ['x', leaf],
    ['y', leaf],
  ]).flat();
  const graph = fromEdges(spokes);
  const text = await explain(graph, 'cycle:4', { analyze: true });
  const work = Number(/Work\n +(\S+)/.exec(text)[1].replaceAll(',', ''));
  expect(text).toContain('Result\n  19,999,900,000');
  expect(work).toBeGreaterThan(spokes.length);
  expect(work).toBeLessThan(50 * spokes.length);
});

test('labels come from a file', async () => {
  const labels = write('labels.csv', 'id,type\n1,Gene\n2,Drug\n3,Drug\n3,Gene\n99,Drug\n');
  const graph = await readGraph(write('edges.txt', '1 2\n1 3\n3 4\n2 3\n'), { labels });
  expect(await count(graph, 'a:Gene-b:Drug')).toBe(3n);
  expect(await count(graph, 'a:Drug')).toBe(2n);
  expect(await count(graph, 'a:Virus-b')).toBe(0n);
});

test('a graphology graph brings its directions and labels', async () => {
  const graph = new Graph();
  for (const node of 'abc') graph.addNode(node, { kind: node === 'a' ? 'hub' : 'leaf' });
  graph.addDirectedEdge('a', 'b');
  graph.addUndirectedEdge('a', 'c');
  expect(await count(graph, 'x->y')).toBe(3n);
  expect(await count(graph, 'x:leaf->y:hub', { labelAttribute: 'kind' })).toBe(1n);
});

describe.skipIf(!REFERENCE)('public graphs', () => {
  const graphs = new Map();
  const isQuick = ({ file }) => !/facebook|wiki/.test(file);
  test.for(referenceAnswers('patterns.tsv').filter((row) => THOROUGH || isQuick(row)))(
    '$name in $file',
    async ({ file, pattern, copies, induced }) => {
      if (!graphs.has(file)) graphs.set(file, await readGraph(referenceGraph(file)));
      const graph = graphs.get(file);
      expect(
        [await count(graph, pattern), await count(graph, pattern, { induced: true })].map(String),
      ).toEqual([copies, induced]);
    },
  );
});
