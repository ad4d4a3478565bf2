import { describe, expect, test } from 'vitest';
import { prepareProblem } from '../../src/algorithms/problem.js';
import { solve } from '../../src/algorithms/solve.js';
import { meterPlan } from '../../src/engine/execute.js';
import { countQuery, query } from '../../src/index.js';
import { ruleSetFrom } from '../../src/question/about-rules.js';
import { performSync } from '../../src/runtime/perform.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { collect } from '../support/graphs.js';
import { THOROUGH } from '../support/rounds.js';
import { sortedRows } from '../support/rules.js';

const range = (count) => Array.from({ length: count }, (_, index) => index);

/** All tuples with at most one value that is not the heavy one. n = 3 is the triangle's counter-example. */
function loomisWhitney(n, m, heavy = 0) {
  const light = range(m + 1).filter((value) => value !== heavy);
  const base = Array(n - 1).fill(heavy);
  const rows = [
    base,
    ...base.flatMap((_, column) => light.map((value) => base.with(column, value))),
  ];
  const variables = range(n).map((i) => `x${i}`);
  return {
    rules: `Q(${variables}) :- ${range(n).map((i) => `R${i}(${variables.toSpliced(i, 1)})`)}.`,
    relations: Object.fromEntries(range(n).map((i) => [`R${i}`, rows])),
  };
}

/** Ranking by degree puts the heavy value first, unless other values are made heavier still. */
async function prepared({ rules, relations }, m, heavy) {
  const Ballast = range(heavy).flatMap((value) => Array(8 * 5 * 4 * m).fill([value]));
  const space = new Workspace();
  const withBallast = heavy > 0 ? rules.replace(/\.$/, ', Ballast(_).') : rules;
  return { space, ruleSet: await ruleSetFrom(withBallast, { ...relations, Ballast }, {}, space) };
}

async function effort(n, m, heavy, algorithm, options = {}) {
  const { space, ruleSet } = await prepared(loomisWhitney(n, m, heavy), m, heavy);
  if (algorithm === 'auto')
    return performSync(space, meterPlan(ruleSet.database, await ruleSet.planCount()));
  const problem = performSync(
    space,
    prepareProblem(ruleSet.database, await ruleSet.answerQuery(), algorithm, options),
  );
  return solve(problem, space.heap.memory.buffer);
}

async function exponent(n, place, algorithm, options) {
  const [small, large] = place > 0 ? [40, 160] : [400, 1600];
  const works = [];
  for (const m of [small, large]) {
    const { count, work } = await effort(n, m, Math.round(place * m), algorithm, options);
    expect(Number(count)).toBe(n * m + 1);
    works.push(work);
  }
  return Math.log(works[1] / works[0]) / Math.log(large / small);
}

describe.each(THOROUGH ? [3, 4, 5] : [3])('on the Loomis-Whitney instance for n = %i', (n) => {
  const optimal = [
    'auto',
    'generic',
    'nprr',
    'leapfrog',
    ...(n === 3 ? ['two-choices', 'delayed'] : []),
  ];
  describe.each(THOROUGH ? [0, 0.5, 1] : [0])(
    'with the heavy value %d of the way through the order',
    (place) => {
      test.each(optimal)('%s is near-linear', async (algorithm) => {
        expect(await exponent(n, place, algorithm)).toBeLessThan(1.15);
      });
    },
  );
  test.each(['pairwise', 'join-project'])('%s is quadratic', async (algorithm) => {
    expect(await exponent(n, 0, algorithm)).toBeGreaterThan(1.8);
  });
});

test.each([[[1, 2]], [[1, 3]], [[2, 3]]])(
  'the pairwise plan that joins %j first stores (m + 1)² + m tuples',
  async (joinOrder) => {
    expect(await effort(3, 4, 0, 'pairwise', { joinOrder })).toMatchObject({
      count: 13,
      largest: 29,
    });
  },
);

test('a baseline stops before its intermediate result passes the memory limit', async () => {
  const { rules, relations } = loomisWhitney(3, 100_000);
  await expect(countQuery(rules, relations, { algorithm: 'pairwise' })).rejects.toMatchObject({
    code: 'LIMIT',
    message: expect.stringMatching(/^pairwise: an intermediate result of 10000300001 tuples/),
  });
  expect(await countQuery(rules, relations)).toBe(300_001n);
});

test('an algorithm streams its answers, honours a limit and can be aborted', async () => {
  const { rules, relations } = loomisWhitney(3, 30_000);
  const options = { algorithm: 'leapfrog' };
  expect(sortedRows(await collect(query(rules, relations, options)))).toEqual(
    sortedRows(await collect(query(rules, relations))),
  );
  const product = 'Q(a,b,c,d,e,f) :- R0(a,b), R0(c,d), R0(e,f).';
  expect(await collect(query(product, relations, { ...options, limit: 3 }))).toHaveLength(3);
  const aborted = countQuery(product, relations, { ...options, signal: AbortSignal.timeout(400) });
  await expect(aborted).rejects.toMatchObject({ code: 'ABORTED' });
});

test.each([
  ['two-choices', 4, /only the triangle/],
  ['yannakakis', 3, /the query is cyclic/],
  ['leapfrgo', 3, /did you mean leapfrog/],
])('%s says why it does not fit', async (algorithm, n, reason) => {
  const { rules, relations } = loomisWhitney(n, 3);
  await expect(countQuery(rules, relations, { algorithm })).rejects.toThrow(reason);
});
