import { join } from 'node:path';
import fc from 'fast-check';
import { MultiGraph } from 'graphology';
import { expect, test } from 'vitest';
import { Graph } from '../../src/api/graph.js';
import { ShardedCount } from '../../src/cluster/shards.js';
import {
  count,
  countPerEdge,
  countPerVertex,
  explain,
  fromEdges,
  matches,
} from '../../src/index.js';
import { questionAbout } from '../../src/question/about-pattern.js';
import { requestFrom } from '../../src/question/request.js';
import { relationFromGraphology } from '../../src/relation/from-graphology.js';
import { performSync } from '../../src/runtime/perform.js';
import { Workspace } from '../../src/runtime/workspace.js';
import {
  datedAndShuffled,
  eventPatterns,
  eventPatternText,
  eventRows,
  naiveEventMatches,
  nameOf,
  symmetriesOf,
} from '../support/events.js';
import { REFERENCE, referenceAnswers, scratchFolder, trigon } from '../support/files.js';
import { rounds } from '../support/rounds.js';
import { EAGER_WORKERS, MINIATURE } from '../support/tunings.js';

const { write } = scratchFolder();

const WAYS = [
  { eventTerms: 'none' },
  ...['in time', 'by ends', 'vertices first'].flatMap((eventWay) =>
    ['shared rows', 'free leaves'].map((eventTerms) => ({ eventWay, eventTerms })),
  ),
  { eventWay: 'vertices first', eventTerms: 'shared rows', favour: 'universe' },
];

function graphOf(space, rows) {
  const graph = new MultiGraph();
  for (const { source, target, isUndirected, ...attributes } of rows) {
    for (const end of [source, target]) graph.mergeNode(end, { even: end % 2 === 0 });
    graph[isUndirected ? 'addUndirectedEdge' : 'addDirectedEdge'](source, target, attributes);
  }
  const reading = { edgeAttributes: ['w', 'time'], vertexAttributes: ['even'] };
  return new Graph(performSync(space, relationFromGraphology(space, graph, reading)));
}

const timings = fc.record({
  ordered: fc.boolean(),
  window: fc.option(fc.nat(8), { nil: undefined, freq: 3 }),
  ties: fc.constantFrom('strict', 'line-order'),
  embeddings: fc.constantFrom(false, false, true),
});

/** Runs a check on random cases. It gets the matches that are to be counted, each with its labellings. */
function forAllCases(threads, runs, check) {
  const space = new Workspace({ ...MINIATURE, ...EAGER_WORKERS, largestForBits: 3 });
  const property = async (pattern, rows, timing, pick) => {
    const isMixed = new Set(rows.map(({ isUndirected }) => isUndirected)).size > 1;
    const options = {
      ...timing,
      ...(isMixed && { ties: 'strict' }),
      events: true,
      threads,
      onWarning() {},
    };
    const symmetries = timing.embeddings ? [] : symmetriesOf(pattern, timing);
    const keyOf = (map, taken) => {
      const moved = symmetries.map(({ images, moves }) => [
        images.map((at) => map[at]),
        moves.map((at) => taken[at]),
      ]);
      return [[map, taken], ...moved].map(String).sort()[0];
    };
    const found = new Map();
    for (const match of naiveEventMatches(pattern, rows, options)) {
      const key = keyOf(
        match.map,
        match.rows.map((row) => rows.indexOf(row)),
      );
      found.set(key, [...(found.get(key) ?? []), match]);
    }
    const text = eventPatternText(pattern);
    await check({
      graph: graphOf(space, rows),
      pattern,
      text,
      options,
      found: [...found.values()],
      keyOf,
      pick,
    });
  };
  return fc.assert(
    fc.asyncProperty(eventPatterns, eventRows, timings, fc.nat(), property),
    rounds(runs),
  );
}

test.each([
  [1, 400],
  [3, 40],
])('counts of events agree with brute force, on %i threads', (threads, runs) =>
  forAllCases(threads, runs, async ({ graph, text, options, found }) => {
    for (const forced of WAYS) {
      const message = `${text} by ${JSON.stringify(forced)}`;
      expect(await count(graph, text, { ...options, forced }), message).toBe(BigInt(found.length));
    }
  }),
);

test('a listing has each match once, with its times', () =>
  forAllCases(1, 250, async ({ graph, pattern, text, options, found, keyOf }) => {
    const expected = found.map(([{ map, rows }]) =>
      keyOf(
        map,
        rows.map(({ time }) => time),
      ),
    );
    for (const forced of WAYS.filter(({ eventTerms }) => eventTerms === 'shared rows')) {
      const listed = [];
      for await (const row of matches(graph, text, { ...options, forced }))
        listed.push(keyOf(row.slice(0, pattern.size), row.slice(pattern.size)));
      expect(listed.sort(), `${text} by ${JSON.stringify(forced)}`).toEqual(expected.sort());
    }
  }));

test.each([
  [1, 150],
  [3, 20],
])(
  'counts for each vertex and pair agree with brute force, in roles too, on %i threads',
  (threads, runs) =>
    forAllCases(threads, runs, async ({ graph, pattern, text, options, found, pick }) => {
      const vertices = [...Array(pattern.size).keys()].map((vertex) => [vertex]);
      const pairs = pattern.edges.map(({ u, v }) => [u, v]);
      const forced = WAYS[pick % WAYS.length];
      for (const [countPer, all] of [
        [countPerVertex, vertices],
        [countPerEdge, pairs],
      ]) {
        const one = all[pick % all.length];
        for (const [roles, role] of [[all], [[one], one.map(nameOf).join('-')]]) {
          const rows = await countPer(graph, text, { ...options, role, forced });
          const expected = rows.map((row) => {
            const ids = row.slice(0, -1);
            const plays = ({ map }) =>
              roles.some((ends) => ends.every((end) => ids.includes(`${map[end]}`)));
            return [...ids, BigInt(found.filter((labellings) => labellings.some(plays)).length)];
          });
          expect(rows, `${role} of ${text} by ${JSON.stringify(forced)}`).toEqual(expected);
        }
      }
    }),
);

test('shards of events add up', () =>
  forAllCases(1, 100, async ({ graph, text, options, found, pick }) => {
    const request = requestFrom(text, { ...options, forced: WAYS[pick % WAYS.length] });
    const sharded = await ShardedCount.of(
      await questionAbout(graph.relation, request, options),
      options,
    );
    let sum = 0n;
    for (const index of [1, 2, 3]) sum += await sharded.share({ index, count: 3 }, options);
    expect(sum, text).toBe(BigInt(found.length) * sharded.divisor);
  }));

const choose = (all, some) => (some === 0n ? 1n : (choose(all - 1n, some - 1n) * all) / some);

test.each([
  ['in order', { ordered: true, window: 1999 }],
  ['in a window', { window: 1999 }],
  ['at any time', { events: true }],
])('a count of events %s is exact past 2^64', async (_, options) => {
  const graph = fromEdges(Array.from({ length: 3000 }, (_, time) => [1, 2, time]));
  // Each of the first 1,000 events opens a full window, and the rest lie in one.
  const expected = options.window
    ? 1000n * choose(1999n, 8n) + choose(2000n, 9n)
    : choose(3000n, 9n);
  expect(await count(graph, Array(9).fill('a->b').join(), options)).toBe(expected);
});

/** The work that `explain` measures. */
async function workOf(edges, pattern, options) {
  const text = await explain(fromEdges(edges), pattern, { ...options, analyze: true });
  return Number(text.match(/Work\n\s*([\d,]+)/)[1].replaceAll(',', ''));
}

test.each([
  ['M43', {}],
  ['M11', {}],
  ['M24', {}],
  ['a->b,b->a,a->b,b->a', { ordered: true }],
  ['a->b,a->c,a->d', { ordered: true }],
  ['star:3', {}],
  ['triangle', {}],
])('%s at a hub in one window takes linear work', async (pattern, options) => {
  const hub = (events) =>
    Array.from({ length: events }, (_, time) => {
      const spoke = 1 + ((time * 7919) % (time % 3 ? events / 10 : 2));
      return time % 4 ? [0, spoke, time] : [spoke, time % 8 ? 0 : spoke + 1, time];
    });
  const [small, large] = [
    await workOf(hub(10_000), pattern, { ...options, window: 1e6 }),
    await workOf(hub(100_000), pattern, { ...options, window: 1e6 }),
  ];
  expect(large / small).toBeLessThan(13);
});

test.runIf(REFERENCE).each(referenceAnswers('temporal.tsv'))(
  '$pattern $flags in $file, from dates and from shuffled lines too',
  ({ file, pattern, flags, count: expected }) => {
    const path = join(REFERENCE, 'temporal', file);
    for (const input of [path, write('dated.csv', datedAndShuffled(path))])
      expect(trigon(['count', input, '-p', pattern, ...flags.split(' ')]).stdout).toBe(
        `${expected}\n`,
      );
  },
);
