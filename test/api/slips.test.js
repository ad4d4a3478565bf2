// What works in JavaScript or in a shell, and gives another answer than was meant.

import { spawnSync } from 'node:child_process';
import Graph from 'graphology';
import { karateClub } from 'graphology-generators/social/index.js';
import { expect, test } from 'vitest';
import * as metrics from '../../src/graphology/index.js';
import * as trigon from '../../src/index.js';
import { fromRoot } from '../support/files.js';
import { collect } from '../support/graphs.js';
import { read, streamOf } from '../support/reading.js';

const karate = () => karateClub(Graph);
const PAIR = { R: [[1, 2]] };
const RULE = 'Q(a) :- R(a, b).';

async function warningsOf(call, options = {}) {
  const warnings = [];
  await call({ ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

test('the functions of trigon/graphology take a pattern in place of their options', () => {
  const [graph, options] = [karate(), { pattern: 'wedge' }];
  expect(metrics.patternCount(graph, 'wedge')).toBe(528n);
  for (const metric of [metrics.nodePatternCount, metrics.edgePatternCount])
    expect(metric(graph, 'wedge')).toEqual(metric(graph, options));
  metrics.nodePatternCount.assign(graph, 'wedge');
  expect(graph.getNodeAttribute(0, 'patternCount')).toBe(
    metrics.nodePatternCount(graph, options)[0],
  );
});

const CALLS = {
  bound: (options) => trigon.bound(RULE, { sizes: { R: 1 }, ...options }),
  census: (options) => trigon.census(karate(), 3, options),
  cliques: (options) => trigon.cliques(karate(), options),
  count: (options) => trigon.count(karate(), 'paw', options),
  countPerEdge: (options) => trigon.countPerEdge(karate(), 'paw', options),
  countPerVertex: (options) => trigon.countPerVertex(karate(), 'paw', options),
  countQuery: (options) => trigon.countQuery(RULE, PAIR, options),
  estimate: (options) => trigon.estimate(karate(), 'paw', options),
  explain: (options) => trigon.explain(RULE, PAIR, options),
  fromEdges: (options) => trigon.fromEdges([], options),
  matches: (options) => collect(trigon.matches(karate(), 'triangle', options)),
  orbits: (options) => trigon.orbits(karate(), 3, options),
  query: (options) => collect(trigon.query(RULE, PAIR, options)),
  readGraph: (options) => read('1 2\n', options),
  readGraphs: (options) => trigon.readGraphs(streamOf('Bg\n'), options),
  readHypergraph: (options) => trigon.readHypergraph([[1, 2, 3]], options),
  significance: (options) => trigon.significance(karate(), 'paw', { samples: 2, ...options }),
  stats: (options) => trigon.stats(karate(), options),
  triadsPerVertex: (options) => trigon.triadsPerVertex(karate(), options),
  ...Object.fromEntries(
    Object.entries(metrics)
      .filter(([name]) => name !== 'transitivity')
      .map(([name, metric]) => [name, (options) => metric(karate(), options)]),
  ),
  maximalCliques: (options) => [...metrics.maximalCliques(karate(), options)],
  extract: (options) => metrics.extract(karate(), { core: 2, ...options }),
};

test.each(Object.entries(CALLS))(
  '%s warns of a misspelled option, and of no other',
  async (_, call) => {
    expect(await warningsOf(call, { inducd: true, threads: 1, purpose: 'a test' })).toEqual([
      expect.stringMatching(/"inducd" is ignored; did you mean induced\?/),
    ]);
  },
);

test('a value in place of the options draws a warning of the process', () => {
  const input = "import { cliques, fromEdges } from 'trigon'; await cliques(fromEdges([]), 3);";
  const settings = { input, cwd: fromRoot(''), encoding: 'utf8' };
  const { stderr } = spawnSync(process.execPath, ['--input-type=module'], settings);
  expect(stderr).toMatch(/TrigonWarning: options must be an object, so "3" is ignored/);
});

const AGES = {
  Age: [
    ['ann', 70],
    ['bo', 30],
    ['cy', 'NA'],
    ['di', 41],
  ],
  Known: [['ann'], ['bo']],
};

test.each([
  ['Q(p) :- Age(p, n), 65 < n.', 2n, /n has 1 value that is not a number.* n != "NA"/],
  ['Q(p) :- Age(p, n), Age("ann", m), m <= n.', 2n, /n has 1 value/],
  ['Old(p) :- Age(p, n), n > 65. Q(p) :- Old(p).', 2n, /n has 1 value/],
  ['Q(p) :- Age(p, n), 65 < n, n != "NA".', 1n],
  ['Q(n) :- Age("ann", n), 65 < n.', 1n],
  ['Q(p) :- Age(p, n), Age(q, m), p < q.', 3n],
  ['Q(p) :- Age(p, n), n != 30.', 3n],
])('%s warns only if a number is compared with text', async (rules, answers, warning) => {
  const call = async (options) =>
    expect(await trigon.countQuery(rules, AGES, options)).toBe(answers);
  expect(await warningsOf(call)).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test("what looks wrong in a relation's or a hypergraph's file reaches the caller", async () => {
  const file = () => streamOf('1 2\n#2 3\n1 3\n');
  for (const call of [
    (options) => trigon.countQuery(RULE, { R: file() }, options),
    (options) => trigon.readHypergraph(file(), options),
  ])
    expect(await warningsOf(call)).toEqual([expect.stringContaining('{ comment: "none" }')]);
});

test.each([
  [() => trigon.count(karate(), 'a:X-b'), /pass the option labels or the option labelAttribute/],
  [() => trigon.generate('rmat', { edgeFacter: 1 }), /edgeFacter; it takes scale, edgeFactor/],
  [
    () => trigon.count(karate(), 'paw', { algorithm: 'pairwise', maxMemory: 9 }),
    /option maxMemory/,
  ],
])('an error names options, and not flags: %#', (call, message) =>
  expect(call()).rejects.toThrow(message),
);
