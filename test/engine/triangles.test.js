import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tasksFromOffsets } from '../../src/engine/schedule.js';
import { count, fromEdges, matches } from '../../src/index.js';
import { buildOrientedTrie } from '../../src/relation/build-trie.js';
import { perform } from '../../src/runtime/perform.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { collect, completeGraph, edgeLists, naiveTriangles, vertexSet } from '../support/graphs.js';
import { rounds, THOROUGH } from '../support/rounds.js';
import { EAGER_WORKERS, METHODS, MINIATURE, watchWorkers } from '../support/tunings.js';
import { fromEdgesInto, readGraphInto } from '../support/workspaces.js';

async function expectTriangles(graph, edges, threads) {
  const expected = naiveTriangles(edges);
  expect(await count(graph, 'triangle', { threads })).toBe(BigInt(expected.length));
  const listed = await collect(matches(graph, 'triangle', { threads }));
  expect(listed.map(vertexSet).sort()).toEqual(expected);
}

describe.each(Object.entries(METHODS))('by %s', (_, method) => {
  test('one thread agrees with brute force', () =>
    fc.assert(
      fc.asyncProperty(edgeLists(200, 1500), (edges) =>
        expectTriangles(fromEdgesInto(new Workspace({ ...method, ...MINIATURE }), edges), edges, 1),
      ),
      rounds(40),
    ));

  test('three threads agree with brute force', async () => {
    // One workspace for all cases, so that its workers are up and take their share.
    const space = new Workspace({ ...method, ...MINIATURE, ...EAGER_WORKERS });
    const deliveries = watchWorkers(space);
    const check = fc.asyncProperty(edgeLists(100, 2000), (edges) =>
      expectTriangles(fromEdgesInto(space, edges), edges, 3),
    );
    do await fc.assert(check, rounds(20));
    while (deliveries.length === 0);
  });
});

test('an index that uses up its lines is the same as one that keeps them', () =>
  fc.assert(
    fc.asyncProperty(edgeLists(25, 1500), async (edges) => {
      const text = new TextEncoder().encode(edges.map((edge) => `${edge.join(' ')}\n`).join(''));
      const read = (keepsLines) =>
        readGraphInto(new Workspace(MINIATURE), Readable.from([text]), {
          format: 'edgelist',
          header: false,
          keepsLines,
        });
      const graph = await read(false);
      expect(graph).toEqual(await read(true));
      await expectTriangles(graph, edges, 1);
    }),
    rounds(100),
  ));

test('and it takes as little fresh memory in whatever order they lie', async () => {
  const freshBytes = async (placeOf) => {
    const space = new Workspace();
    const cells = Uint32Array.from({ length: 1 << 14 }, (_, at) => (at * at) % 97);
    const made = Array.from({ length: 60 }, () => {
      const address = space.heap.allocate(cells.byteLength);
      space.heap.cells(address, cells.length).set(cells);
      return { address, rows: cells.length / 2 };
    });
    const pairs = { arity: 2, segments: made.map((_, at) => made[placeOf(at)]) };
    await perform(space, buildOrientedTrie(space, pairs, 97, { usesUp: true }), { threads: 1 });
    const { address, rows } = made.at(-1);
    return space.heap.region.untouched - address - 8 * rows;
  };
  const inOrder = await freshBytes((at) => at);
  expect(await freshBytes((at) => (at * 7) % 60)).toBeLessThanOrEqual(inOrder);
});

test.runIf(THOROUGH)('a count passes 2^32 exactly', async () => {
  expect(await count(fromEdges(completeGraph(3000)))).toBe((3000n * 2999n * 2998n) / 6n);
});

test('a listing has the same order on any number of threads', async () => {
  const graph = fromEdgesInto(new Workspace({ ...MINIATURE, ...EAGER_WORKERS }), completeGraph(70));
  const alone = await collect(matches(graph, 'triangle', { threads: 1 }));
  expect(await collect(matches(graph, 'triangle', { threads: 4 }))).toEqual(alone);
});

test('a hub is spread over many tasks, and light roots share one', () => {
  const offsets = Uint32Array.from({ length: 10_001 }, (_, node) => (node ? 1e6 + node : 0));
  const tasks = tasksFromOffsets(offsets, true, {
    cost: 1e9,
    tuning: { ...MINIATURE, without: [] },
  });
  expect(tasks.filter(([from, to]) => from === 0 && to === 1).length).toBeGreaterThan(100);
  expect(tasks.at(-2)[1] - tasks.at(-2)[0]).toBeGreaterThan(100);
});
