import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { count, countPerVertex, fromEdges, matches } from '../../src/index.js';
import { COST, LISTING, PLANNING_COST } from '../../src/plan/cost.js';
import { SPECIAL_CASES } from '../../src/runtime/special-cases.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { collect, completeGraph, edgeLists } from '../support/graphs.js';
import {
  meanings,
  naiveMatches,
  patterns,
  patternText,
  STRATEGIES,
  vertexLabels,
} from '../support/patterns.js';
import { rounds } from '../support/rounds.js';
import { EAGER_WORKERS, METHODS, MINIATURE, UNIVERSES } from '../support/tunings.js';
import { fromEdgesInto } from '../support/workspaces.js';

async function expectAgreement(space, pattern, edges, labels, options) {
  const graph = fromEdgesInto(space, edges, { labels });
  const text = patternText(pattern);
  const { keys, keyOf } = naiveMatches(pattern, edges, labels, options);
  for (const forced of STRATEGIES) {
    const message = `${text} by ${JSON.stringify(forced)}`;
    expect(await count(graph, text, { ...options, forced }), message).toBe(BigInt(keys.length));
  }
  for (const forced of [undefined, { favour: 'universe' }]) {
    const listed = await collect(matches(graph, text, { ...options, forced }));
    expect(listed.map(keyOf).sort(), text).toEqual(keys);
  }
}

describe.each([
  ['undirected', { maxVertices: 5 }, 10, 120],
  ['larger', { maxVertices: 7 }, 8, 25],
  ['with forbidden edges', { maxVertices: 5, forbids: true }, 9, 60],
  [
    'directed and labelled',
    { maxVertices: 5, kinds: ['-', '->', '->', '<-', '<->'], forbids: true, labels: ['X', 'Y'] },
    8,
    60,
  ],
])('patterns that are %s', (_, shape, vertices, numRuns) => {
  test('agree with brute force under every strategy, counted and listed', () =>
    fc.assert(
      fc.asyncProperty(
        patterns(shape),
        edgeLists(vertices, 50),
        vertexLabels,
        meanings,
        fc.constantFrom(...Object.values(METHODS)),
        fc.constantFrom(...UNIVERSES),
        (pattern, edges, labels, meaning, method, universes) =>
          expectAgreement(
            new Workspace({ ...MINIATURE, ...method, ...universes }),
            pattern,
            edges,
            labels,
            {
              ...meaning,
              threads: 1,
            },
          ),
      ),
      rounds(numRuns),
    ));
});

test('no special case changes a result by being switched off', () =>
  fc.assert(
    fc.asyncProperty(
      patterns({ maxVertices: 6, forbids: true }),
      edgeLists(8, 30),
      meanings,
      fc.subarray([...SPECIAL_CASES]),
      fc.constantFrom(...UNIVERSES),
      async (pattern, edges, meaning, without, universes) => {
        const space = new Workspace({ ...MINIATURE, ...universes, without });
        const options = { ...meaning, threads: 1 };
        await expectAgreement(space, pattern, edges, [], options);
        const [text, forced] = [patternText(pattern), { favour: 'universe' }];
        expect(
          await countPerVertex(fromEdgesInto(space, edges), text, { ...options, forced }),
        ).toEqual(await countPerVertex(fromEdges(edges), text, options));
      },
    ),
    rounds(60),
  ));

test('a limit gives so many distinct matches, however far the race for them goes', async () => {
  const settings = structuredClone(LISTING);
  const work = fc.constantFrom(0, 1e6).map((least) => ({ least, perRow: 0 }));
  const races = fc.record({ shortRace: work, longRace: work, few: fc.constantFrom(0, 100) });
  const check = async (pattern, edges, meaning, limit, race) => {
    Object.assign(LISTING, race, { countShare: Infinity, raceShare: Infinity });
    const graph = fromEdgesInto(new Workspace({ ...MINIATURE, hubSkew: 0.5 }), edges);
    const { keys, keyOf } = naiveMatches(pattern, edges, [], meaning);
    const listed = (await collect(matches(graph, patternText(pattern), { ...meaning, limit }))).map(
      keyOf,
    );
    expect(listed.length).toBe(Math.min(limit, keys.length));
    expect(new Set(listed.filter((key) => keys.includes(key))).size).toBe(listed.length);
  };
  try {
    const inputs = [patterns({ forbids: true }), edgeLists(9, 30), meanings, fc.nat(40), races];
    await fc.assert(fc.asyncProperty(...inputs, check), rounds(150));
  } finally {
    Object.assign(LISTING, settings);
  }
});

test('patterns agree with brute force on three threads', () => {
  const space = new Workspace({ ...MINIATURE, ...EAGER_WORKERS, largestForBits: 6 });
  return fc.assert(
    fc.asyncProperty(
      patterns({ maxVertices: 4 }),
      edgeLists(25, 100),
      meanings,
      (pattern, edges, meaning) =>
        expectAgreement(space, pattern, edges, [], { ...meaning, threads: 3 }),
    ),
    rounds(30),
  );
});

test('the strategies agree with each other on graphs too large for brute force', () =>
  fc.assert(
    fc.asyncProperty(patterns({ maxVertices: 6 }), edgeLists(70, 220), async (pattern, edges) => {
      const graph = fromEdgesInto(new Workspace({ memoBytes: 2000 }), edges);
      const counts = [];
      for (const forced of STRATEGIES)
        counts.push(await count(graph, patternText(pattern), { forced, threads: 1 }));
      expect(new Set(counts).size, `${patternText(pattern)}: ${counts}`).toBe(1);
    }),
    rounds(40),
  ));

test('whatever the operators are said to cost, the plan that wins is right', async () => {
  const [costs, planning] = [{ ...COST }, { ...PLANNING_COST }];
  const exponents = fc.record(
    Object.fromEntries(Object.keys(COST).map((name) => [name, fc.integer({ min: -2, max: 2 })])),
  );
  const check = async (pattern, edges, forced, universes, scales) => {
    for (const name in scales) COST[name] = costs[name] * 10 ** scales[name];
    const graph = fromEdgesInto(new Workspace({ ...MINIATURE, ...universes }), edges);
    const [text, options] = [patternText(pattern), { embeddings: true, forced, threads: 1 }];
    const { maps } = naiveMatches(pattern, edges, [], options);
    expect(await count(graph, text, options), text).toBe(BigInt(maps.length));
    for (const [id, found] of await countPerVertex(graph, text, options))
      expect(found, text).toBe(BigInt(maps.filter((map) => map.includes(id)).length));
  };
  PLANNING_COST.least = 5e6;
  try {
    const choices = [fc.constantFrom(...STRATEGIES), fc.constantFrom(...UNIVERSES), exponents];
    await fc.assert(
      fc.asyncProperty(patterns({ maxVertices: 6 }), edgeLists(8, 30), ...choices, check),
      rounds(150),
    );
  } finally {
    Object.assign(COST, costs);
    Object.assign(PLANNING_COST, planning);
  }
});

test.each([
  ['twins that an anchor orders, in a term of odd weight', 'biclique:2,3', {}],
  ['a table whose branch has weights', 'house', { favour: 'table' }],
])('local counts are right with %s', async (_, text, overrides) => {
  const graph = fromEdges(completeGraph(7));
  const forced = { strategy: 'anchored basis', ...overrides };
  const each = ((await count(graph, text)) * 5n) / 7n;
  expect((await countPerVertex(graph, text, { forced })).map(([, found]) => found)).toEqual(
    Array(7).fill(each),
  );
});
