import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromEdgesInto } from '../../src/api/graph.js';
import { count, matches } from '../../src/index.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { collect, edgeLists } from '../support/graphs.js';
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

async function expectAgreement(space, pattern, edges, labels, options) {
  const graph = fromEdgesInto(space, edges, { labels });
  const text = patternText(pattern);
  const { keys, keyOf } = naiveMatches(pattern, edges, labels, options);
  for (const forced of STRATEGIES) {
    const message = `${text} by ${JSON.stringify(forced)}`;
    expect(await count(graph, text, { ...options, forced }), message).toBe(BigInt(keys.length));
  }
  expect((await collect(matches(graph, text, options))).map(keyOf).sort(), text).toEqual(keys);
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
