import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { meterPlan } from '../../src/engine/execute.js';
import { countQuery, explain, query } from '../../src/index.js';
import { questionFromRules, ruleSetFrom } from '../../src/question/about-rules.js';
import { countAnswersTo, listAnswersTo } from '../../src/question/question.js';
import { performSync } from '../../src/runtime/perform.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { REFERENCE, referenceAnswers, scratchFolder, trigon } from '../support/files.js';
import { collect, edgeLists, naiveTriangles } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';

const { write } = scratchFolder();
const range = (count) => Array.from({ length: count }, (_, index) => index);
const square = (side) => range(side).flatMap((a) => range(side).map((b) => [a, b]));
const path = (steps) => range(steps).map((at) => `R(x${at}, x${at + 1})`);
const variables = (count) => range(count).map((at) => `x${at}`);

test('a rule may have 64 variables', async () => {
  const R = range(70).map((at) => [at, (at + 1) % 70]);
  const ends = await collect(query(`Q(x0, x63) :- ${path(63)}, x40 < x62.`, { R }));
  const starts = range(70).filter((at) => (at + 40) % 70 < (at + 62) % 70);
  expect(ends.map(String).sort()).toEqual(starts.map((at) => `${at},${(at + 63) % 70}`).sort());
  const cycle = `Q(${variables(64)}) :- ${path(63)}, R(x63, x0).`;
  expect(await countQuery(cycle, { R: square(2) })).toBe(2n ** 64n);
  expect(await explain(cycle, { R })).toMatch(/N\^32 for/);
});

async function workOf(rules, relations) {
  const ruleSet = await ruleSetFrom(rules, relations, {});
  return performSync(
    ruleSet.database.space,
    meterPlan(ruleSet.database, await ruleSet.planCount()),
  );
}

test.each([
  ['Q(a) :- R(a,b) S(b).', /rules:1: column 16: expected "," or ".", found "S"\n {2}Q.*\n {17}\^$/],
  ['Q(a) :-\n  R(a,).', /rules:2: column 7: expected a variable or a constant/],
  ['Q(a) :- R(a, "x).', /column 14: expected a closing quote/],
  ['', /expected the name of a relation, found the end/],
  ['Q(a, z) :- R(a, b).', /column 6: the variable z is unsafe/],
  ['Q(a) :- R(a, b), !R(b, c).', /the variable c is unsafe/],
  ['Q(a) :- R(a, b), c < 3.', /the variable c is unsafe/],
  ['Q(a) :- R(a, b), R(a).', /R has arity 1 here, but 2 before/],
  ['Q(a) :- R(a, b, c).', /the relation R: the row at index 0 is not an array of 3 ids/],
  ['Q(a) :- Knwos(a, b).', /unknown relation Knwos; did you mean Knows\?/],
  ['Q(a) :- R(a, b), Q(b).', /recursion is not supported/],
  ['R(a, b) :- Knows(a, b).', /R is both given and defined/],
  [`Q() :- ${path(65)}.`, /at most 64 variables/],
])('%j is refused', async (rules, message) => {
  await expect(countQuery(rules, { R: [[1, 2]], Knows: [] })).rejects.toThrow(message);
});

test('numbers compare by exact value and before text, and text by code point', async () => {
  const ids = [
    '-1e400',
    '-2',
    '.5',
    '9',
    '10',
    '12345678901234567890',
    '12345678901234567891',
    '1e400',
    '1e401',
    'A',
    'a',
    '\uffee',
    '😀',
  ];
  const pairs = await collect(query('Q(a, b) :- V(a), V(b), a < b.', { V: ids.map((id) => [id]) }));
  expect(pairs.filter(([a, b]) => ids.indexOf(a) < ids.indexOf(b))).toHaveLength((13 * 12) / 2);
  expect(pairs).toHaveLength((13 * 12) / 2);
});

test.each([
  ['a long path', `Q(${variables(26)}) :- ${path(25)}.`, 60n ** 26n],
  ['a long cycle', `Q(${variables(14)}) :- ${path(13)}, R(x13, x0).`, 60n ** 14n],
  [
    'a star',
    `Q(${variables(21)}) :- ${range(20).map((leaf) => `R(x0, x${leaf + 1})`)}.`,
    60n ** 21n,
  ],
  ['a path with a hidden tail', `Q(${variables(13)}) :- ${path(20)}.`, 60n ** 13n],
])('%s is counted exactly, far past 2^64', async (_, rules, expected) => {
  expect(await countQuery(rules, { R: square(60) })).toBe(expected);
});

test('an acyclic count takes linear work, also where atoms share two variables', async () => {
  const chain = `Q(${variables(9)}) :- ${range(7).map((at) => `W(x${at}, x${at + 1}, x${at + 2})`)}.`;
  const W = square(20).flatMap((pair) => range(20).map((value) => [...pair, value]));
  const { count, work } = await workOf(chain, { W });
  expect(count).toBe(20n ** 9n);
  expect(work).toBeLessThan(4 * 7 * W.length);
});

test('a 4-cycle through one hub is counted without visiting its wedges', async () => {
  const R = range(20_000).flatMap((leaf) => [
    [0, leaf + 1],
    [leaf + 1, 0],
  ]);
  const { count, work } = await workOf('Q(a,b,c,d) :- R(a,b), R(b,c), R(c,d), R(d,a).', { R });
  expect(count).toBe(2n * 20_000n ** 2n);
  expect(work).toBeLessThan(50 * R.length);
});

test('a Boolean query stops at its first match', async () => {
  const { count, work } = await workOf('Q() :- R(a,b), R(b,c), R(c,d), R(a,c), R(a,d), R(b,d).', {
    R: square(200),
  });
  expect(count).toBe(1n);
  expect(work).toBeLessThan(2000);
});

test('an acyclic listing meets no dead end twice', async () => {
  // Each chain of full bipartite layers breaks at another step, so every order has dead ends.
  const steps = range(14);
  const rowsAt = (step) =>
    steps.slice(1).flatMap((gap) => {
      const from = step === gap ? 'after' : step;
      return square(10).map(([a, b]) => [`${gap} ${from} ${a}`, `${gap} ${step + 1} ${b}`]);
    });
  const relations = Object.fromEntries(steps.map((step) => [`R${step}`, rowsAt(step)]));
  const body = steps.map((step) => `R${step}(x${step}, x${step + 1})`);
  const space = new Workspace();
  const ruleSet = await ruleSetFrom(`Q(${variables(15)}) :- ${body}.`, relations, {}, space);
  expect(await collect(listAnswersTo(questionFromRules(ruleSet, {}), 15, {}))).toEqual([]);
  expect(space.workers.work).toBeLessThan(3 * Object.values(relations).flat().length);
});

test('a projection that outgrows its memory says so', async () => {
  const rules = 'Q(a,c,d) :- R(a,b), R(b,c), R(b,d).';
  const ruleSet = await ruleSetFrom(
    rules,
    { R: square(30) },
    {},
    new Workspace({ memoBytes: 1000 }),
  );
  await expect(countAnswersTo(questionFromRules(ruleSet, {}), {})).rejects.toMatchObject({
    code: 'LIMIT',
  });
  expect(await countQuery(rules, { R: square(30) })).toBe(27_000n);
});

describe('a rule that spells the triangle', () => {
  const rule = 'Q(a,b,c) :- E(a,b), E(c,b), E(a,c), a < b, b < c.';
  const mirror = 'E(x,y) :- K(x,y). E(x,y) :- K(y,x).';
  const bothWays = (edges) =>
    edges.flatMap(([a, b]) => [
      [a, b],
      [b, a],
    ]);

  test('counts as the pattern does, whether the rules or the data make it symmetric', () =>
    fc.assert(
      fc.asyncProperty(edgeLists(25, 120), async (edges) => {
        const expected = BigInt(naiveTriangles(edges).length);
        expect(await countQuery(mirror + rule, { K: edges })).toBe(expected);
        expect(await countQuery(rule, { E: bothWays(edges) })).toBe(expected);
        expect(await countQuery(rule, { E: edges })).toBe(
          BigInt((await collect(query(rule, { E: edges }))).length),
        );
      }),
      rounds(40),
    ));

  test('reaches the oriented trie', async () => {
    expect(await explain(mirror + rule, { K: square(4) })).toContain('↓[');
  });

  test('leaves out a triangle with two ids that are equal as numbers', async () => {
    expect(
      await countQuery(rule, {
        E: bothWays([
          ['7', '7.0'],
          ['7', '9'],
          ['7.0', '9'],
        ]),
      }),
    ).toBe(0n);
  });
});

test.each([
  [
    'CSV with a header',
    'person,city\nann,Oslo\n"b,c",New York\n',
    [
      ['ann', 'Oslo'],
      ['b,c', 'New York'],
    ],
  ],
  [
    'TSV without one',
    'ann lee\tOslo\nbo\tRome\n',
    [
      ['ann lee', 'Oslo'],
      ['bo', 'Rome'],
    ],
  ],
  ['pipes with a header', ':START_ID(A)|:END_ID(B)\r\n1|2\r\n', [['1', '2']]],
  [
    'pipes that end each row',
    '1|a|\n2|b|\n',
    [
      ['1', 'a'],
      ['2', 'b'],
    ],
  ],
  [
    'an empty cell',
    '1,\n2,x\n',
    [
      ['1', ''],
      ['2', 'x'],
    ],
  ],
  ['an empty file', '', []],
])('a relation is read from %s', async (_, text, expected) => {
  const rows = await collect(
    query('Q(person, city) :- R(person, city).', { R: write('r.txt', text) }),
  );
  expect(rows.sort()).toEqual(expected);
});

test('a relation of one column keeps its spaces', async () => {
  const rows = await collect(query('Q(a) :- R(a).', { R: write('r.txt', 'New York\nSan Jose\n') }));
  expect(rows.sort()).toEqual([['New York'], ['San Jose']]);
});

test.each([
  ['1,2,3\n', /r.txt:1: the relation R has arity 2, but "1,2,3" has 3 columns/],
  ['1,2\n3,4\n5,6,7\n', /r.txt:3: expected 2 columns, found more/],
  ['1,2\n3,4\n5\n', /r.txt:3: expected 2 columns/],
])('the relation file %j is refused', async (text, message) => {
  await expect(countQuery('Q(a) :- R(a, b).', { R: write('r.txt', text) })).rejects.toThrow(
    message,
  );
});

describe.skipIf(!REFERENCE)('the Labelled Subgraph Query Benchmark', () => {
  test.for(referenceAnswers('lsqb.tsv'))('$query', ({ query: name, count }) => {
    const args = ['query', join(REFERENCE, 'lsqb', name), '--data', join(REFERENCE, 'lsqb/data')];
    expect(trigon([...args, '--count']).stdout).toBe(`${count}\n`);
    expect(trigon([...args, '--algorithm', 'nprr']).stdout.split('\n')).toHaveLength(
      Number(count) + 1,
    );
  });
});

test('a view of the wedges through a hub is not stored for a rule that only closes them', async () => {
  const R = range(20_000).flatMap((leaf) => [
    [0, leaf + 1],
    [leaf + 1, 0],
  ]);
  const text = 'V(a,c) :- R(a,b), R(b,c). Q(a) :- V(a,c), T(a,c).';
  const ruleSet = await ruleSetFrom(
    text,
    {
      R,
      T: [
        [1, 2],
        [0, 5],
      ],
    },
    {},
  );
  const { space } = ruleSet.database;
  const { count } = performSync(space, meterPlan(ruleSet.database, await ruleSet.planCount()));
  expect(count).toBe(1n);
  expect(space.workers.work).toBeLessThan(10 * R.length);
});
