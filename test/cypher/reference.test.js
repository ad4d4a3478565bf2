// Statements with published answers, and openCypher's compatibility kit.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MultiDirectedGraph } from 'graphology';
import { describe, expect, test } from 'vitest';
import { cypher, TrigonError } from '../../src/index.js';
import { fromRoot, REFERENCE, referenceAnswers, trigon } from '../support/files.js';
import { collect } from '../support/graphs.js';
import { comparable, scenariosIn } from '../support/tck.js';

const reference = (path) => join(REFERENCE, path);

const isRefusal = (error) => /is outside Trigon's subset/.test(error.message);

const textOf = (row) =>
  JSON.stringify(row, (_, value) => {
    if (typeof value === 'bigint') return String(value);
    return value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
  });

/** Fails on a wrong result. */
async function outcomeOf({ name, statement, parameters, expectsError, isOrdered, ...scenario }) {
  const rowsOn = (graph) => collect(cypher(graph, statement, { parameters, onWarning() {} }));
  if (await rowsOn(new MultiDirectedGraph()).then(() => false, isRefusal)) return 'refused';
  const graph = scenario.graph();
  if (expectsError) {
    await expect(rowsOn(graph), name).rejects.toThrow(TrigonError);
    return 'errors';
  }
  const found = (await rowsOn(graph)).map((row) =>
    Object.fromEntries(
      Object.entries(row).map(([column, value]) => [column, comparable(value, graph)]),
    ),
  );
  const texts = (rows) => (isOrdered ? rows.map(textOf) : rows.map(textOf).sort());
  expect(texts(found), name).toEqual(texts(scenario.expected()));
  return 'results';
}

describe.runIf(REFERENCE)('reference answers', () => {
  const statements = REFERENCE ? JSON.parse(readFileSync(reference('answers/cypher.json'))) : [];

  test.for(statements)('$name', ({ edges, vertices, statement, csv }) => {
    const table = vertices ? ['--vertices', reference(vertices)] : [];
    expect(trigon(['cypher', reference(edges), statement, ...table]).stdout).toBe(`${csv}\n`);
  });

  const lsqb = [...referenceAnswers('lsqb.tsv'), { query: 'q7.dl', count: '11' }];

  test.for(lsqb)("LSQB's $query", ({ query, count }) => {
    const files = ['edges.csv', query.replace('.dl', '.cypher'), 'nodes.csv'];
    const [edges, statement, nodes] = files.map((name) => reference(`cypher/${name}`));
    const { stdout } = trigon(['cypher', edges, statement, '--vertices', nodes]);
    expect(stdout.split('\n')[1]).toBe(count);
  });

  test('each scenario of the kit passes or is refused, as often as the manual says', async () => {
    const tally = { results: 0, errors: 0, refused: 0 };
    const counting = new Set();
    for (const scenario of scenariosIn(reference('cypher/tck'))) {
      const outcome = await outcomeOf(scenario);
      tally[outcome]++;
      if (scenario.name.startsWith('CountingSubgraphMatches')) counting.add(outcome);
    }
    expect([...counting]).toEqual(['results']);
    const { results, errors, refused } = tally;
    expect(readFileSync(fromRoot('docs/cypher.md'), 'utf8').replace(/\s+/g, ' ')).toContain(
      `Of ${results + errors + refused} scenarios, ${results} give their result, ${errors} give an error where they expect one, and ${refused} are refused`,
    );
  });
});
