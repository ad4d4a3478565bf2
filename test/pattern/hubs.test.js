import { describe, expect, test } from 'vitest';
import { meterPlan } from '../../src/engine/execute.js';
import { census, fromEdges, orbits } from '../../src/index.js';
import { questionAbout } from '../../src/question/about-pattern.js';
import { requestFrom } from '../../src/question/request.js';
import { performSync } from '../../src/runtime/perform.js';
import { THOROUGH } from '../support/rounds.js';

const SIZES = [4000, 16_000];

const choose = (n, k) => (k === 0 ? 1n : (choose(n - 1, k - 1) * BigInt(n)) / BigInt(k));

function biclique(hubs, leaves) {
  const edges = Array.from({ length: hubs * leaves }, (_, at) => [
    `h${at % hubs}`,
    Math.floor(at / hubs),
  ]);
  return fromEdges(edges);
}

async function meter(graph, text, options) {
  const question = await questionAbout(graph.relation, requestFrom(text, options), options);
  return performSync(
    question.database.space,
    meterPlan(question.database, await question.planCount()),
  );
}

describe.each(THOROUGH ? [1, 2, 3] : [3])('on K(%i, n)', (hubs) => {
  const graphs = SIZES.map((leaves) => biclique(hubs, leaves));

  /** Quadratic work grows 16-fold. A few steps an edge are little, whichever plan takes them. */
  async function expectNearLinear(graphs, text, options) {
    const [small, large] = [
      await meter(graphs[0], text, options),
      await meter(graphs[1], text, options),
    ];
    expect(large.work, text).toBeLessThan(6 * Math.max(small.work, 50 * graphs[0].edges));
    expect(large.work, text).toBeLessThan(250 * graphs[1].edges);
    return large.count;
  }

  test.each([3, 5])('the work for biclique:3,%i is near-linear', async (side) => {
    // Larger ones pass 2⁶⁴, and are then counted several times over.
    const pair = [1500, 6000].map((leaves) => biclique(hubs, leaves));
    const count = await expectNearLinear(pair, `biclique:3,${side}`, {});
    expect(count).toBe(hubs === 3 ? choose(6000, side) : 0n);
  });

  test('the census and the orbits have their closed forms', async () => {
    const n = SIZES[1];
    const graph = graphs[1];
    const found = (await census(graph, 5)).filter(({ count }) => count > 0n);
    const stars = BigInt(hubs) * choose(n, 4);
    const bicliques = choose(hubs, 2) * choose(n, 3) + choose(hubs, 3) * choose(n, 2);
    expect(Object.fromEntries(found.map(({ name, count }) => [name, count]))).toEqual({
      G11: stars,
      ...(hubs > 1 && { G20: bicliques }),
    });
    const [[, ofHub]] = await orbits(graph, 5);
    expect(ofHub[23]).toBe(choose(n, 4));
  });
});
