import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepareProblem } from '../../src/algorithms/problem.js';
import { solve } from '../../src/algorithms/solve.js';
import { countPlan } from '../../src/engine/execute.js';
import { bound, countQuery, explain, query } from '../../src/index.js';
import { ALGORITHMS } from '../../src/options.js';
import { THRESHOLD } from '../../src/plan/cost.js';
import { planRuleCount } from '../../src/plan/rules.js';
import { questionFromRules, ruleSetFrom } from '../../src/question/about-rules.js';
import { idsFromBatches, listAnswersTo } from '../../src/question/question.js';
import { perform, performSync } from '../../src/runtime/perform.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { collect } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';
import { databases, naiveAnswers, rules, ruleText, sortedRows } from '../support/rules.js';
import { EAGER_WORKERS, METHODS, MINIATURE, UNIVERSES } from '../support/tunings.js';

const CHOICES = [
  {},
  { anchors: true },
  { avoid: ['table', 'scatter'] },
  { avoid: ['memo', 'hash'] },
  { samples: true, favour: 'universe', splitsHubs: true },
  { samples: true, favour: 'reach', anchors: true },
];

async function expectKernel(space, rule, relations, options) {
  const expected = naiveAnswers(rule, relations);
  const text = ruleText(rule);
  const ruleSet = await ruleSetFrom(text, relations, options, space);
  const { database } = ruleSet;
  const answer = await ruleSet.answerQuery();
  if (!answer) {
    expect(expected, text).toEqual([]);
    return;
  }
  for (const choice of CHOICES) {
    const plan = performSync(space, planRuleCount(database, answer, choice));
    const count = await perform(space, countPlan(database, plan), options);
    expect(count, `${text} ${JSON.stringify(choice)}`).toBe(BigInt(expected.length));
  }
  const width = rule.head.length;
  if (width === 0) return;
  const batches = listAnswersTo(questionFromRules(ruleSet, options), width, options);
  expect(
    sortedRows(
      await collect(idsFromBatches(Array(width).fill(database.dictionary), batches, options)),
    ),
    text,
  ).toEqual(expected);
}

test('the kernel agrees with brute force, under every way to plan and to intersect', () =>
  fc.assert(
    fc.asyncProperty(
      rules,
      databases,
      fc.constantFrom(...Object.values(METHODS)),
      fc.constantFrom(...UNIVERSES),
      (rule, relations, method, universes) =>
        expectKernel(new Workspace({ ...MINIATURE, ...method, ...universes }), rule, relations, {
          threads: 1,
        }),
    ),
    rounds(500),
  ));

test('a rule is planned when a scatter leaves no order of the least width', () => {
  const atom = (text) => ({ name: text[0], terms: [...text.slice(1)] });
  const rule = {
    head: [...'edfabc'],
    atoms: ['Red', 'Sfa', 'Tdb', 'Rea', 'Sda', 'Tfe', 'Rec'].map(atom),
    negated: [atom('Rfb')],
    comparisons: [],
  };
  const empty = { R: [], S: [], T: [] };
  return expectKernel(new Workspace(MINIATURE), rule, empty, { threads: 1 });
});

test('the kernel agrees with brute force on three threads', () => {
  const space = new Workspace({ ...MINIATURE, ...EAGER_WORKERS });
  return fc.assert(
    fc.asyncProperty(rules, databases, (rule, relations) =>
      expectKernel(space, rule, relations, { threads: 3 }),
    ),
    rounds(60),
  );
});

test("the survey's algorithms agree with brute force, in any order and split", async () => {
  const triangle = fc.constant({
    head: [...'abc'],
    atoms: [
      { name: 'R', terms: [...'ba'] },
      { name: 'S', terms: [...'bc'] },
      { name: 'T', terms: [...'ac'] },
    ],
  });
  const anyRule = fc.oneof({ weight: 6, arbitrary: rules }, { weight: 1, arbitrary: triangle });
  const ran = new Set();
  await fc.assert(
    fc.asyncProperty(
      anyRule,
      databases,
      fc.shuffledSubarray([...'abcdef']),
      fc.integer({ min: 1, max: 5 }),
      async (rule, relations, names, split) => {
        const ruleSet = await ruleSetFrom(ruleText(rule), relations, {});
        const { space, dictionary } = ruleSet.database;
        const answer = await ruleSet.answerQuery();
        fc.pre(answer?.atoms.length > 0);
        const expected = naiveAnswers(rule, relations);
        const options = { order: names.filter((name) => answer.variables.includes(name)), split };
        for (const algorithm of ALGORITHMS.slice(1)) {
          let problem;
          try {
            problem = performSync(
              space,
              prepareProblem(ruleSet.database, answer, algorithm, options),
            );
          } catch (error) {
            expect(error.message).toMatch(/(two-choices|delayed|yannakakis) does not fit/);
            continue;
          }
          const found = [];
          solve(problem, space.heap.memory.buffer, (tuple) =>
            found.push(answer.head.map((at) => dictionary.idOf(tuple[at]))),
          );
          expect(sortedRows(found), `${ruleText(rule)} by ${algorithm}`).toEqual(expected);
          ran.add(algorithm);
        }
      },
    ),
    rounds(300),
  );
  expect(ran.size).toBe(ALGORITHMS.length - 1);
});

test('no answer is larger than its bound', () =>
  fc.assert(
    fc.asyncProperty(rules, databases, async (rule, relations) => {
      const limit = await bound(ruleText(rule), { relations });
      expect(naiveAnswers(rule, relations).length).toBeLessThanOrEqual(limit.bound);
    }),
    rounds(200),
  ));

test('a dependency that holds changes no answer, and its bound still holds', () =>
  fc.assert(
    fc.asyncProperty(rules, databases, async (rule, { R, W, ...rest }) => {
      const keyed = (rows, key) => [...new Map(rows.map((row) => [key(row), row])).values()];
      const relations = { ...rest, R: keyed(R, ([a]) => a), W: keyed(W, ([a, b]) => `${a} ${b}`) };
      const dependencies = ['R:1->2', 'W:1,2->3'].filter((text) =>
        rule.atoms.some(({ name }) => name === text[0]),
      );
      const expected = naiveAnswers(rule, relations);
      expect(sortedRows(await collect(query(ruleText(rule), relations, { dependencies })))).toEqual(
        expected,
      );
      expect(expected.length).toBeLessThanOrEqual(
        (await bound(ruleText(rule), { relations, dependencies })).bound,
      );
    }),
    rounds(200),
  ));

test('a relation that earlier rules define is their union', () => {
  const binary = rules
    .filter(({ head }) => head.length >= 2)
    .map((rule) => ({ ...rule, head: rule.head.slice(0, 2) }));
  return fc.assert(
    fc.asyncProperty(binary, binary, databases, async (first, second, relations) => {
      const D = [first, second].flatMap((rule) => naiveAnswers(rule, relations)).map(JSON.parse);
      const definition = ruleText(first, 'D') + ruleText(second, 'D');
      expect(await countQuery(definition, relations)).toBe(BigInt(new Set(sortedRows(D)).size));
      const path = {
        head: [...'ac'],
        atoms: [
          { name: 'D', terms: [...'ab'] },
          { name: 'D', terms: [...'bc'] },
        ],
      };
      const found = await collect(query(definition + ruleText(path), relations));
      expect(sortedRows(found)).toEqual(naiveAnswers(path, { D }));
    }),
    rounds(60),
  );
});

test('a view gives the same answers inlined as stored', async () => {
  const views = rules
    .filter(({ head }) => head.length >= 2)
    .map((rule) => ({ ...rule, head: rule.head.slice(0, 2) }));
  const { view: settings } = THRESHOLD;
  THRESHOLD.view = { least: 0, perRow: 0, gain: 0 };
  let inlined = 0;
  const check = async (view, reader, relations) => {
    const text = ruleText(view, 'D') + ruleText(reader).replaceAll(/\bR\(/g, 'D(');
    const R = naiveAnswers(view, relations).map(JSON.parse);
    const expected = naiveAnswers(reader, { ...relations, R });
    expect(await countQuery(text, relations), text).toBe(BigInt(expected.length));
    if (reader.head.length > 0)
      expect(sortedRows(await collect(query(text, relations))), text).toEqual(expected);
    inlined += Number(/'\d/.test(await explain(text, relations)));
  };
  try {
    await fc.assert(fc.asyncProperty(views, rules, databases, check), rounds(200));
  } finally {
    THRESHOLD.view = settings;
  }
  expect(inlined).toBeGreaterThan(0);
});
