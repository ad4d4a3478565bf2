import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Rewiring } from '../../src/analytics/rewire.js';
import { Random } from '../../src/common/random.js';
import {
  census,
  count,
  estimate,
  fromEdges,
  generate,
  readGraph,
  significance,
} from '../../src/index.js';
import { Arena } from '../../src/runtime/arena.js';
import { performSync } from '../../src/runtime/perform.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { fromRoot, trigon } from '../support/files.js';
import { completeGraph } from '../support/graphs.js';
import { meanings, patterns, patternText } from '../support/patterns.js';
import { rounds, THOROUGH } from '../support/rounds.js';
import { EAGER_WORKERS, UNIVERSES } from '../support/tunings.js';
import { fromEdgesInto } from '../support/workspaces.js';

const KARATE = fromRoot('datasets/karate.txt');
const pairsOf = (cells) =>
  Array.from({ length: cells.length / 2 }, (_, at) => [cells[2 * at], cells[2 * at + 1]]);

test('rewiring keeps every degree, and makes no loop or repeat', () =>
  fc.assert(
    fc.property(
      fc.shuffledSubarray(completeGraph(12)),
      fc.boolean(),
      fc.nat(),
      // Few vertices have a matrix of bits, and many a hash table.
      fc.constantFrom(12, 1e6),
      (lower, isDirected, seed, vertices) => {
        const edges = isDirected
          ? [...lower, ...lower.slice(0, 9).map((edge) => edge.toReversed())]
          : lower;
        const space = Workspace.forRows(edges.length);
        const kinds = [{ from: 0, to: edges.length, isSymmetric: !isDirected }];
        const given = [Uint32Array.from(edges.flat()), kinds, { vertices, isDirected }];
        const rewiring = performSync(space, Rewiring.of(new Arena(space.heap), ...given));
        performSync(space, rewiring.shuffle(new Random(seed)));
        const ends = (pairs) =>
          isDirected
            ? [0, 1].map((end) => pairs.map((pair) => pair[end]).sort())
            : pairs.flat().sort();
        const rewired = pairsOf(rewiring.pairs);
        expect(ends(rewired)).toEqual(ends(edges));
        expect(
          new Set(
            rewired
              .filter(([a, b]) => a !== b)
              .map((pair) => String(isDirected ? pair : pair.sort())),
          ).size,
        ).toBe(edges.length);
      },
    ),
  ));

test('rewiring is uniform: of the 70 graphs with six vertices of degree 2, ten are two triangles', async () => {
  const { mean } = await significance(
    fromEdges([0, 1, 2, 3, 4, 5].map((vertex) => [vertex, (vertex + 1) % 6])),
    'triangle',
    { samples: 700 },
  );
  expect(Math.abs(mean - (2 * 10) / 70)).toBeLessThan(0.08);
});

test('planted triangles stand out, wedges cannot, and a seed repeats', async () => {
  const graph = fromEdges(
    (await generate('planted-cliques', { vertices: 300, edges: 600, cliques: 20, cliqueSize: 5 }))
      .edges,
  );
  const planted = await significance(graph, 'triangle', { samples: 19 });
  expect(planted).toMatchObject({ observed: await count(graph), p: 1 / 20, pLower: 1 });
  expect(planted.z).toBeGreaterThan(10);
  expect(await significance(graph, 'wedge', { samples: 5 })).toMatchObject({
    deviation: 0,
    z: NaN,
    p: 1,
  });
  expect((await census(graph, 3, { samples: 19 }))[1].significance).toEqual(planted);
  expect(await significance(graph, 'triangle', { samples: 19, seed: 2 })).not.toEqual(planted);
});

test('rewiring keeps labels in place', async () => {
  const graph = fromEdges(
    completeGraph(9).filter(([a, b]) => (a * b) % 3 !== 1),
    { labels: [[4, 'X']] },
  );
  const { observed, mean } = await significance(graph, 'a:X-b', { samples: 4 });
  expect(mean).toBe(Number(observed));
});

const ESTIMATED = [
  ['triangle', {}],
  ['clique:5', {}],
  ['house', { induced: true }],
  ['a->b,b->c,a->d', { embeddings: true }],
  ['cycle:4', { homomorphisms: true }],
];

test.each(THOROUGH ? ESTIMATED : ESTIMATED.slice(0, 2))(
  'intervals for %s %j cover the truth at about their rate, and are as narrow as asked',
  async (pattern, meaning) => {
    const graph = fromEdges((await generate('rmat', { scale: 8, edgeFactor: 8 })).edges);
    const truth = Number(await count(graph, pattern, meaning));
    const results = [];
    for (let seed = 0; seed < 100; seed++)
      results.push(await estimate(graph, pattern, { ...meaning, error: 0.05, seed, threads: 1 }));
    const share = (test) => results.filter(test).length / results.length;
    expect(share(({ interval }) => interval[0] <= truth && truth <= interval[1])).toBeGreaterThan(
      0.87,
    );
    expect(share(({ interval }) => interval[1] - interval[0] <= 0.1 * truth)).toBeGreaterThan(0.85);
    expect(
      results.reduce((sum, result) => sum + result.estimate, 0) / results.length / truth,
    ).toBeCloseTo(1, 1.7);
  },
);

test('an estimate depends on its seed, and not on the threads', async () => {
  const graph = fromEdgesInto(
    new Workspace(EAGER_WORKERS),
    (await generate('rmat', { scale: 10 })).edges,
  );
  const run = (threads, seed) => estimate(graph, 'clique:4', { error: 0.004, threads, seed });
  expect(await run(3, 1)).toEqual(await run(1, 1));
  expect(await run(1, 2)).not.toEqual(await run(1, 1));
});

test('walks are the same in a universe of any form as without one', () =>
  fc.assert(
    fc.asyncProperty(
      patterns({ maxVertices: 5, kinds: ['-', '-', '-', '->'], forbids: true }),
      fc.constantFrom(...UNIVERSES),
      meanings,
      async (pattern, universes, meaning) => {
        const edges = completeGraph(14).filter(([u, v]) => (u * v) % 5 !== 1);
        const run = (tuning) =>
          estimate(fromEdgesInto(new Workspace(tuning), edges), patternText(pattern), {
            ...meaning,
            error: 0.1,
          });
        expect(await run(universes)).toEqual(
          await run({ ...universes, without: ['walk-universes'] }),
        );
      },
    ),
    rounds(60),
  ));

test('every walk is taken once, however many roots a stratum has', async () => {
  for (const length of [7, 1000, 50_000]) {
    const ring = Array.from({ length }, (_, at) => [at, (at + 1) % length]);
    const found = await estimate(fromEdges(ring), 'path:3', { homomorphisms: true });
    expect([found.estimate, found.hits]).toEqual([4 * length, found.walks]);
  }
});

test('an estimate says when it has too few hits to know', async () => {
  expect(await estimate(await readGraph(KARATE), 'clique:6')).toMatchObject({
    estimate: 0,
    hits: 0,
    interval: undefined,
  });
});

test('the command marks an estimate as one, and tabulates significance', () => {
  expect(trigon(['count', KARATE, '--approx', '2%']).stdout).toMatch(
    /^~4\d \(estimate; 95% interval \d+ to \d+\)\n$/,
  );
  const json = JSON.parse(trigon(['count', KARATE, '--approx', '0.1', '--json']).stdout);
  expect([json.isEstimate, json.count]).toEqual([true, undefined]);
  expect(trigon(['count', KARATE, '--significance', '9']).stdout).toMatch(
    /^observed\tmean\tdeviation\tz\tp\tp_lower\n45\t/,
  );
  expect(trigon(['count', KARATE, '--approx', '2'])).toMatchObject({ status: 2, stdout: '' });
});
