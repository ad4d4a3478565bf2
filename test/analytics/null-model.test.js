import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromEdges, readGraph, significance } from '../../src/index.js';
import { scratchFolder, trigon } from '../support/files.js';
import { completeGraph, edgeLists } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';

const { write } = scratchFolder();
const SAMPLES = { samples: 4, onWarning() {} };

/** A ring whose neighbours are mutual, with an arc to every third vertex ahead. */
const RING = Array.from({ length: 30 }, (_, at) => [
  [at, (at + 1) % 30],
  [(at + 1) % 30, at],
  [at, (at + 3) % 30],
]).flat();

async function isKept(graph, pattern, options) {
  const { observed, mean, deviation } = await significance(graph, pattern, {
    ...SAMPLES,
    ...options,
  });
  return deviation === 0 && mean === Number(observed);
}

test('the mutual model keeps the mutual pairs and the single arcs of each vertex', () =>
  fc.assert(
    fc.asyncProperty(edgeLists(14, 70), fc.nat(2), async (edges, id) => {
      const graph = fromEdges(edges);
      for (const links of ['<->b', '->b,!b->a', '-b,!a->b'])
        expect(await isKept(graph, `a[id=${id}]${links}`, { nullModel: 'mutual' })).toBe(true);
    }),
    rounds(50),
  ));

test('only the default breaks mutual pairs up, and both shuffle', async () => {
  const graph = fromEdges(RING);
  expect(await isKept(graph, 'a<->b')).toBe(false);
  expect(await isKept(graph, 'a<->b<->c<->d,a->d', { nullModel: 'mutual' })).toBe(false);
});

test("rewiring keeps each vertex's degree in each type that the pattern asks for", () =>
  fc.assert(
    fc.asyncProperty(
      edgeLists(14, 70),
      fc.constantFrom('degrees', 'mutual'),
      async (edges, nullModel) => {
        const typed = edges.map(([a, b], row) => [a, b, { type: 'xyz'[row % 3] }]);
        const graph = fromEdges([[0, 1, { type: 'x' }], ...typed]);
        const options = { nullModel, homomorphisms: true };
        for (const pattern of ['a[id=1]-[type=x]-b', 'b-[type=x]->a-[type=y]->c'])
          expect(await isKept(graph, pattern, options)).toBe(true);
      },
    ),
    rounds(50),
  ));

test('rewiring keeps the sides of a bipartite graph apart', async () => {
  const rows = completeGraph(14).filter(([a, b]) => (a * a + 3 * b) % 5 < 2);
  const graph = await readGraph(write('sides.csv', rows.join('\n')), { bipartite: true });
  expect(await isKept(graph, 'triangle')).toBe(true);
  expect(await isKept(graph, 'a[side=left]-b[side=left]')).toBe(true);
  expect(await isKept(graph, 'butterfly')).toBe(false);
});

test('the default warns of mutual pairs, unless a model is named or nothing is directed', () => {
  const file = write('ring.csv', RING.join('\n'));
  const warns = (...flags) => {
    const { status, stderr } = trigon(['census', file, '--significance', '2', ...flags]);
    expect(status).toBe(0);
    return /30 mutual pairs.*--null mutual/.test(stderr);
  };
  expect([
    warns('--directed'),
    warns('--directed', '--null', 'degrees'),
    warns('--directed', '--null', 'mutual'),
    warns(),
  ]).toEqual([true, false, false, false]);
});
