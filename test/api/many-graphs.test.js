// Small graphs share a memory and their plans, and a graph that is disposed of hands its memory on.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { census, count, countPerVertex, fromEdges, generate, matches } from '../../src/index.js';
import { SMALL_ROWS } from '../../src/runtime/workspace.js';
import { completeGraph, edgeLists, naiveTriangles } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';

const DISPOSED = { code: 'BAD_ARGUMENT', message: 'the graph has been disposed of' };
const LARGE = completeGraph(140);

const memoryOf = (graph) => graph.relation.database.space.heap.memory;

test('more graphs can live at once than a process has room for memories', async () => {
  const graphs = Array.from({ length: 20_000 }, (_, at) => fromEdges(completeGraph(3 + (at % 3))));
  expect(await Promise.all([0, 10_000, 19_997].map((at) => count(graphs[at])))).toEqual([
    1n,
    4n,
    10n,
  ]);
});

test('graphs stay right while others come and go, and are counted side by side', () =>
  fc.assert(
    fc.asyncProperty(fc.array(edgeLists(20, 90), { maxLength: 8 }), async (lists) => {
      const graphs = lists.map((edges) => {
        const passing = fromEdges(edges.slice(1));
        const graph = fromEdges(edges);
        passing.dispose();
        return graph;
      });
      const found = await Promise.all(graphs.map(async (graph) => (await census(graph, 3))[1]));
      expect(found.map(({ count }) => Number(count))).toEqual(
        lists.map((edges) => naiveTriangles(edges).length),
      );
    }),
    rounds(100),
  ));

test('a plan that is kept from one graph is right for the next', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(11), fc.nat(11)), { minLength: 40, maxLength: 40 }),
      fc.constantFrom('house', 'path:5', 'a->b,b->c,a->d', 'biclique:2,3'),
      fc.boolean(),
      async (edges, pattern, induced) => {
        const graph = fromEdges(edges);
        expect(await count(graph, pattern, { induced })).toBe(
          await count(graph, pattern, { induced, forced: {} }),
        );
      },
    ),
    rounds(300),
  ));

test('a large graph has a memory of its own, which the next one takes over', async () => {
  expect(LARGE.length).toBeGreaterThan(SMALL_ROWS);
  const [small, first] = [fromEdges([[1, 2]]), fromEdges(LARGE.values())];
  const memory = memoryOf(first);
  expect(memory).not.toBe(memoryOf(small));
  await count(first, 'diamond');
  first[Symbol.dispose]();
  const second = fromEdges(LARGE.slice(1));
  expect(memoryOf(second)).toBe(memory);
  expect([first.edges, await count(second)]).toEqual([9730, 447_580n - 138n]);
});

test('a graph that has been disposed of is refused, however often that is done', async () => {
  const graph = fromEdges(completeGraph(5));
  graph.dispose();
  graph.dispose();
  await expect(count(graph)).rejects.toMatchObject(DISPOSED);
  await expect(countPerVertex(graph)).rejects.toMatchObject(DISPOSED);
});

test.each([
  ['at once', {}, (graph) => graph.dispose()],
  ['among threads', { threads: 2 }, (graph) => setTimeout(() => graph.dispose(), 200)],
  ['in an algorithm', { algorithm: 'generic' }, (graph) => setTimeout(() => graph.dispose(), 200)],
])('a count whose graph is disposed of %s fails', async (_, options, dispose) => {
  const graph = fromEdges((await generate('rmat', { scale: 13 })).edges);
  const counting = count(graph, 'cycle:8', options);
  dispose(graph);
  await expect(counting).rejects.toMatchObject(DISPOSED);
});

test('so does a listing', async () => {
  const graph = fromEdges(completeGraph(9));
  const listing = matches(graph);
  await listing.next();
  graph.dispose();
  await expect(listing.next()).rejects.toMatchObject(DISPOSED);
});
