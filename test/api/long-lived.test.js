// A graph may be asked for days, so no call may leave memory behind.

import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { UndirectedGraph } from 'graphology';
import { expect, test, vi } from 'vitest';
import {
  bound,
  count,
  countPerEdge,
  countQuery,
  estimate,
  explain,
  extract,
  matches,
  significance,
} from '../../src/index.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { collect, completeGraph, naiveTriangles } from '../support/graphs.js';
import { streamOf } from '../support/reading.js';
import { rounds } from '../support/rounds.js';
import { fromEdgesInto, readGraphInto } from '../support/workspaces.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const EDGES = completeGraph(14).map((edge, at) => [...edge, { w: (at * 37) % 91 }]);
const usedBytes = (graph) => graph.relation.database.space.region.usedBytes;

/** On a memory of its own, so that what is used there is this graph's. */
const weighted = (tuning) => fromEdgesInto(new Workspace(tuning), EDGES);

const heavyTriangle = (least) => `a-[w>${least}]-b-[w>${least}]-c-[w>${least}]-a`;
const heavyTriangles = (least) => naiveTriangles(EDGES.filter(([, , { w }]) => w > least)).length;

/** Each `x` is a new condition that the same edges and vertices meet. */
const CALLS = {
  'one edge': (graph, x) => count(graph, `a-[w>${x}]-b,b-c,a-c`),
  'all edges': (graph, x) => count(graph, heavyTriangle(x)),
  'an arc': (graph, x) => count(graph, `a-[w>${x}]->b,b-c`),
  'a ban': (graph, x) => count(graph, `a-b,b-c,!a-[w>${x}]-c`),
  'one vertex': (graph, x) => count(graph, `a[id>${x}]-b,b-c,a-c`),
  'all vertices': (graph, x) => count(graph, `a[id>${x}]-[w>${x}]-b[id>${x}]`),
  'another algorithm': (graph, x) => count(graph, `a-[w>${x}]-b,b-c`, { algorithm: 'leapfrog' }),
  'counts per edge': (graph, x) => countPerEdge(graph, heavyTriangle(x)),
  'a listing': (graph, x) => collect(matches(graph, heavyTriangle(x), { limit: 1 })),
  'an estimate': (graph, x) => estimate(graph, heavyTriangle(x), { error: 0.5 }),
  significance: (graph, x) => significance(graph, heavyTriangle(x), { samples: 2 }),
  'an explanation': (graph, x) => explain(graph, heavyTriangle(x)),
  'a call that fails': (graph, x) =>
    expect(collect(matches(graph, heavyTriangle(x), { limit: -1 }))).rejects.toThrow('limit'),
};

async function expectLevel(graph, call) {
  const after = [];
  for (let round = 100; round < 190; round++) {
    await call(graph, `5.${round}1`);
    after.push(usedBytes(graph));
  }
  expect(after.at(-1)).toBe(after[44]);
}

test.each(Object.entries(CALLS))('memory levels off under new conditions: %s', (_, call) =>
  expectLevel(weighted(), call),
);

test('memory levels off under conditions on the sides', async () => {
  const graph = await readGraphInto(new Workspace(), streamOf('1 7\n2 7\n8 9\n'), {
    bipartite: true,
  });
  await expectLevel(graph, (_, x) => count(graph, `a[side=left,id<${x}]-b`));
});

test('calls side by side stay right while the indexes of conditions come and go', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(fc.nat(60), { maxLength: 12 }), { maxLength: 8 }),
      fc.constantFrom({}, { heapBytes: 1 << 22 }),
      async (batches, tuning) => {
        const graph = weighted(tuning);
        const open = matches(graph, heavyTriangle(20));
        const first = await open.next();
        for (const batch of batches) {
          const counts = await Promise.all(batch.map((x) => count(graph, heavyTriangle(x))));
          expect(counts.map(Number)).toEqual(batch.map(heavyTriangles));
        }
        const listed = [first.value, ...(await collect(open))];
        expect(new Set(listed.map(String)).size).toBe(heavyTriangles(20));
        graph.dispose();
      },
    ),
    rounds(100),
  ));

test('a graph that is disposed of frees the indexes of its conditions', async () => {
  const graph = weighted();
  const { region } = graph.relation.database.space;
  await count(graph, heavyTriangle(5));
  graph.dispose();
  expect(region.usedBytes).toBe(0);
});

test('an iterator that is dropped frees its memory, and one that is held goes on', async () => {
  const graph = weighted();
  const held = matches(graph, 'triangle');
  await held.next();
  const before = usedBytes(graph);
  for (let round = 0; round < 5; round++) await matches(graph, 'triangle').next();
  expect(usedBytes(graph)).toBeGreaterThan(before);
  await vi.waitFor(
    () => {
      collectGarbage();
      expect(usedBytes(graph)).toBe(before);
    },
    { timeout: 60_000 },
  );
  expect(await collect(held)).toHaveLength(363);
});

test('a call reads its graph or its array as they were when it was made', async () => {
  const edges = completeGraph(120);
  const graph = new UndirectedGraph();
  for (const [u, v] of edges) graph.mergeEdge(u, v, { w: 1 });
  const counts = [
    count(graph),
    count(graph, heavyTriangle(0)),
    countQuery('Q(a,b) :- E(a,b), F(a,b).', { E: edges, F: edges }),
    bound('Q(a,b) :- E(a,b).', { relations: { E: edges } }).then((found) => found.bound),
    extract(graph, { core: 2 }).then(count),
  ];
  graph.forEachEdge((edge) => graph.setEdgeAttribute(edge, 'w', 0));
  graph.clear();
  edges.length = 0;
  expect(await Promise.all(counts)).toEqual([
    280_840n,
    280_840n,
    7140n,
    expect.closeTo(7140),
    280_840n,
  ]);
});

test("a graphology graph's attribute is found in any case, and an inherited one is none", async () => {
  const graph = new UndirectedGraph();
  graph.mergeEdge('a', 'b');
  graph.mergeEdge('b', 'c', { Weight: 2, valueOf: 'x' });
  const counts = ['weight=2', 'valueOf=x', 'valueOf!=""'].map((text) =>
    count(graph, `a-[${text}]-b`),
  );
  graph.setEdgeAttribute('b', 'c', 'Weight', 3);
  expect(await Promise.all(counts)).toEqual([1n, 1n, 1n]);
  await expect(count(graph, 'a-[toString=1]-b')).rejects.toThrow(/they have "Weight", "valueOf"/);
});
