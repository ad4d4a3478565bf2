// A small version of `npm run bench:hostile`.

import { describe, expect, test } from 'vitest';
import {
  baseOf,
  FAMILIES,
  GRAPHLETS,
  MOST_GROWTH,
  QUESTIONS,
  workOf,
} from '../../scripts/bench/hostile-families.js';
import * as trigon from '../../src/index.js';
import { THOROUGH } from '../support/rounds.js';

/** With far fewer spokes a quadratic plan is quick, and the planner may take it. */
const SPOKES = 10_000;

const graphOf = (name, times) => trigon.fromEdges(FAMILIES[name](times * SPOKES));

describe.each(Object.keys(QUESTIONS))('for every graphlet: %s', (question) => {
  test.each(THOROUGH ? Object.keys(FAMILIES) : ['3 hubs, linked, random edges'])(
    'no plan walks the pairs of the spokes of %s',
    async (name) => {
      const graph = graphOf(name, 3);
      const pairs = (3 * SPOKES) ** 2 / 2;
      for (const pattern of GRAPHLETS)
        expect(await workOf(trigon, graph, question, pattern), pattern).toBeLessThan(pairs);
    },
  );

  test.each(THOROUGH ? ['2 hubs', '3 hubs, random edges'] : ['1 hub'])(
    `ten times as much of %s takes at most ${MOST_GROWTH} times the work`,
    async (name) => {
      const [small, large] = [1, 10].map((times) => graphOf(name, times));
      for (const pattern of GRAPHLETS) {
        const most = MOST_GROWTH * (await baseOf(trigon, small, question, pattern));
        expect(await workOf(trigon, large, question, pattern), pattern).toBeLessThan(most);
      }
    },
  );
});

test.each([
  [
    "a hub's tasks share the values that its scatter reached",
    '2 hubs, linked',
    'per vertex',
    'G16',
  ],
  ['no plan is priced for unlinked hubs where all are linked', 'Loomis-Whitney', 'induced', 'G20'],
  ['a plan among a few hubs needs no margin to win', '2 hubs, random edges', 'induced', 'G19'],
  ['a count past 2^64 leaves the exact tables to the others', '3 hubs, linked', 'induced', 'G11'],
])('%s', async (_, name, question, pattern) => {
  const [small, large] = [1, 10].map((times) => graphOf(name, times));
  const most = MOST_GROWTH * (await baseOf(trigon, small, question, pattern));
  expect(await workOf(trigon, large, question, pattern)).toBeLessThan(most);
});

test('exact tables and residues add up to the right count', async () => {
  const n = BigInt(10 * SPOKES);
  const stars = (n * (n - 1n) * (n - 2n) * (n - 3n)) / 24n;
  const graph = graphOf('3 hubs, linked', 10);
  expect(await trigon.count(graph, 'G11', { induced: true })).toBe(3n * stars);
  const [[, ofHub]] = await trigon.countPerVertex(graph, 'G11', { induced: true });
  expect(ofHub).toBe(stars);
});
