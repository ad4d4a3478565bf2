import { expect, test } from 'vitest';
import { count, explain, generate } from '../../src/index.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { fromEdgesInto } from '../support/workspaces.js';

const { edges } = await generate('rmat', { scale: 9 });
const graphWithout = (...without) => fromEdgesInto(new Workspace({ without }), edges);

/** The lines under the first heading that starts so. */
const sectionOf = (text, heading) =>
  text
    .split('\n\n')
    .find((section) => section.startsWith(heading))
    .split('\n')
    .slice(1)
    .map((line) => line.slice(2));

const numberUnder = (text, heading) => Number(sectionOf(text, heading)[0].replaceAll(',', ''));

test('a program shows the rewrites that are in use, and none that is switched off', async () => {
  const programOf = async (graph) => sectionOf(await explain(graph), 'Program');
  expect(await programOf(graphWithout())).toEqual([
    'for all a in E↓[*], by tasks',
    "  for all b in E↓[a], if 2 or more, by a hub's tasks",
    '    count += |E↓[b] & marked(E↓[a])|',
  ]);
  expect(await programOf(graphWithout('row-counts', 'bulk-sinks', 'marks'))).toEqual([
    'for a in E↓[*], by tasks',
    "  for b in E↓[a], if 2 or more, by a hub's tasks",
    '    count += |E↓[a] & E↓[b]|',
  ]);
});

test.each(['triangle', 'wheel:4', 'house', 'cycle:5', 'clique:6', 'biclique:2,3'])(
  'an analysis of %s measures the work and the result of a plain count',
  async (pattern) => {
    const graph = graphWithout();
    const { workers } = graph.relation.database.space;
    const text = await explain(graph, pattern, { analyze: true, threads: 1 });
    const before = workers.work;
    expect(numberUnder(text, 'Result')).toBe(Number(await count(graph, pattern, { threads: 1 })));
    expect(numberUnder(text, 'Work')).toBe(workers.work - before);
  },
);
