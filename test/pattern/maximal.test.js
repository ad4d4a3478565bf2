import { join } from 'node:path';
import fc from 'fast-check';
import { UndirectedGraph } from 'graphology';
import { describe, expect, test } from 'vitest';
import { cliqueCounts, maximalCliques, nodeCliqueCount } from '../../src/graphology/index.js';
import { cliques, fromEdges, readGraph } from '../../src/index.js';
import { cliqueRequestFrom, cliquesBySize } from '../../src/question/cliques.js';
import { performSync } from '../../src/runtime/perform.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { REFERENCE, referenceAnswers } from '../support/files.js';
import { collect, completeGraph, edgeLists, neighbourSets, vertexSet } from '../support/graphs.js';
import { rounds, THOROUGH } from '../support/rounds.js';
import { EAGER_WORKERS, METHODS, MINIATURE } from '../support/tunings.js';
import { fromEdgesInto } from '../support/workspaces.js';

const range = (size) => Array.from({ length: size }, (_, at) => at);

/** The oracle: every clique, grown one vertex at a time. */
function allCliques(edges) {
  const neighbours = neighbourSets(edges);
  const grow = (clique, common) => [
    { clique, isMaximal: common.length === 0 },
    ...common
      .filter((vertex) => clique.every((held) => held < vertex))
      .flatMap((vertex) =>
        grow(
          [...clique, vertex],
          common.filter((other) => neighbours.get(vertex).has(other)),
        ),
      ),
  ];
  return grow([], [...neighbours.keys()]).slice(1);
}

function naiveCliques(edges, { maximal, maximum, min = 1, max = Infinity, containing = [] }) {
  const found = allCliques(edges)
    .filter(({ isMaximal }) => isMaximal || !(maximal || maximum))
    .map(({ clique }) => clique)
    .filter(({ length }) => length >= min && length <= max)
    .filter((clique) => containing.every((id) => clique.includes(String(id))));
  const largest = Math.max(...found.map(({ length }) => length));
  return found.filter(({ length }) => !maximum || length === largest);
}

function bySize(found) {
  const counts = new Map();
  for (const size of found.map(({ length }) => length).sort((a, b) => a - b))
    counts.set(size, (counts.get(size) ?? 0n) + 1n);
  return [...counts];
}

async function expectCliques(graph, options, expected) {
  expect([...(await cliques(graph, options))]).toEqual(bySize(expected));
  const listed = await collect(cliques(graph, { ...options, list: true }));
  expect(listed.map(vertexSet).sort()).toEqual(expected.map(vertexSet).sort());
  const rows = await cliques(graph, { ...options, per: 'vertex' });
  expect(rows).toEqual(
    rows.map(([id]) => [id, BigInt(expected.filter((clique) => clique.includes(id)).length)]),
  );
}

/** Sparse ones with hubs, and ones that lack only a few edges. */
const graphs = fc.oneof(
  edgeLists(25, 130),
  edgeLists(12, 24).map((missing) =>
    completeGraph(12).filter((edge) => !missing.some((other) => `${other}` === `${edge}`)),
  ),
);

const perhaps = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const questions = graphs
  .filter((edges) => edges.length > 0)
  .chain((edges) =>
    fc.tuple(
      fc.constant(edges),
      fc
        .record({
          maximum: fc.boolean(),
          min: perhaps(fc.integer({ min: 1, max: 7 })),
          more: perhaps(fc.nat(4)),
          containing: perhaps(fc.array(fc.constantFrom(...edges.flat()), { maxLength: 3 })),
        })
        .map(({ more, ...rest }) => ({
          ...rest,
          max: more === undefined ? undefined : (rest.min ?? 1) + more,
        })),
    ),
  );

test('maximal and largest cliques agree with brute force: counted, listed and by vertex', () =>
  fc.assert(
    fc.asyncProperty(
      questions,
      fc.constantFrom(...Object.values(METHODS)),
      async ([edges, given], method) => {
        const options = { ...given, maximal: true, threads: 1 };
        const graph = fromEdgesInto(new Workspace({ ...MINIATURE, ...method }), edges);
        await expectCliques(graph, options, naiveCliques(edges, options));
        graph.dispose();
      },
    ),
    rounds(2000),
  ));

test('and so they do on several threads, and in shards', () => {
  const space = new Workspace({ ...MINIATURE, ...EAGER_WORKERS });
  return fc.assert(
    fc.asyncProperty(questions, async ([edges, given]) => {
      const options = { ...given, maximal: true, threads: 3 };
      const graph = fromEdgesInto(space, edges);
      const expected = naiveCliques(edges, options);
      await expectCliques(graph, options, expected);
      const shares = [1, 2, 3].flatMap((index) => [
        ...performSync(
          space,
          cliquesBySize(graph.relation, cliqueRequestFrom(options), { index, count: 3 }),
        ).values(),
      ]);
      expect(shares.reduce((sum, share) => sum + share, 0n)).toBe(BigInt(expected.length));
    }),
    rounds(200),
  );
});

test('all cliques can be kept to some sizes and vertices too', () =>
  fc.assert(
    fc.asyncProperty(questions, async ([edges, { maximum, ...options }]) => {
      expect([...(await cliques(fromEdges(edges), options))]).toEqual(
        bySize(naiveCliques(edges, options)),
      );
    }),
    rounds(500),
  ));

test('trigon/graphology agrees', () =>
  fc.assert(
    fc.property(questions, ([edges, options]) => {
      const graph = new UndirectedGraph();
      for (const edge of edges) graph.mergeEdge(...edge);
      const expected = naiveCliques(edges, { ...options, maximal: true });
      expect([...maximalCliques(graph, options)].map(vertexSet).sort()).toEqual(
        expected.map(vertexSet).sort(),
      );
      expect([...cliqueCounts(graph, { ...options, maximal: true })]).toEqual(bySize(expected));
      for (const [node, count] of Object.entries(nodeCliqueCount(graph, options)))
        expect(count).toBe(expected.filter((clique) => clique.includes(node)).length);
    }),
    rounds(300),
  ));

test('a large clique joined to a graph adds to each of its cliques, in sets of several words', () =>
  fc.assert(
    fc.asyncProperty(
      questions,
      fc.integer({ min: 50, max: 200 }),
      async ([edges, { maximum }], size) => {
        const added = range(size).map((at) => `k${at}`);
        const joined = [
          ...edges,
          ...completeGraph(size).map((edge) => edge.map((at) => added[at])),
          ...added.flatMap((id) => [...new Set(edges.flat())].map((vertex) => [id, vertex])),
        ];
        const expected = naiveCliques(edges, { maximal: true, maximum }).map((clique) => [
          ...clique,
          ...added,
        ]);
        await expectCliques(fromEdges(joined), { maximal: true, maximum }, expected);
      },
    ),
    rounds(100),
  ));

/** Each vertex is joined to all but the other two of its triple. */
const moonMoser = (triples) =>
  completeGraph(3 * triples).filter(([a, b]) => Math.floor(a / 3) !== Math.floor(b / 3));

test.each([2, 5, 13])(
  'the Moon-Moser graph of %i triples has the most maximal cliques',
  async (triples) => {
    const graph = fromEdges(moonMoser(triples));
    const all = 3n ** BigInt(triples);
    for (const kind of ['maximal', 'maximum'])
      expect([...(await cliques(graph, { [kind]: true }))]).toEqual([[triples, all]]);
    expect(
      (await cliques(graph, { maximal: true, per: 'vertex' })).map(([, count]) => count),
    ).toEqual(Array(3 * triples).fill(all / 3n));
  },
);

test('a list streams, and sizes prune the search, where it could never end', async () => {
  const graph = fromEdges([
    ...moonMoser(40),
    ...completeGraph(41).map((edge) => edge.map((at) => 1000 + at)),
  ]);
  expect(await collect(cliques(graph, { maximal: true, list: true, limit: 3 }))).toHaveLength(3);
  for (const options of [
    { maximum: true },
    { maximal: true, min: 41 },
    { maximal: true, containing: 1000 },
  ])
    expect([...(await cliques(graph, options))]).toEqual([[41, 1n]]);
  await expect(
    cliques(graph, { maximal: true, signal: AbortSignal.timeout(20) }),
  ).rejects.toMatchObject({ code: 'ABORTED' });
});

test.each([1, 2, 3])('%i hubs take linear work', async (hubs) => {
  const workFor = async (spokes) => {
    const edges = [
      ...completeGraph(hubs),
      ...range(spokes).flatMap((spoke) => range(hubs).map((hub) => [hub, hubs + spoke])),
    ];
    const space = new Workspace();
    expect([...(await cliques(fromEdgesInto(space, edges), { maximal: true }))]).toEqual([
      [hubs + 1, BigInt(spokes)],
    ]);
    return space.workers.work;
  };
  expect((await workFor(30_000)) / (await workFor(3000))).toBeLessThan(11);
});

test.each([
  [{ list: true }, /list needs the option maximal or/],
  [{ maximal: true, min: 3, max: 2 }, /min is over the option max/],
  [{ maximal: true, containing: 'nobody' }, /no vertex has the id "nobody"/],
  [{ maximal: true, per: 'edge' }, /per must be "vertex"/],
])('%o is refused', async (options, message) => {
  const answer = cliques(fromEdges([[1, 2]]), options);
  await expect(options.list ? collect(answer) : answer).rejects.toThrow(message);
});

describe.runIf(REFERENCE)('public graphs', () => {
  test.for(referenceAnswers('maximal-cliques.tsv'))(
    '$graph',
    async ({ graph: name, 'size:count': sizes }) => {
      const file = name === 'facebook' ? 'graphs/facebook.tsv.gz' : `real/${name}.el.gz`;
      const graph = await readGraph(join(REFERENCE, file));
      const found = async (options) =>
        [...(await cliques(graph, options))].map((row) => row.join(':'));
      const expected = sizes.split(' ');
      expect(await found({ maximum: true })).toEqual(expected.slice(-1));
      expect(await found({ maximal: true, min: Number.parseInt(expected.at(-2), 10) })).toEqual(
        expected.slice(-2),
      );
      if (THOROUGH || name !== 'facebook') expect(await found({ maximal: true })).toEqual(expected);
    },
  );
});
