// Every way to answer a statement, against a naive matcher.

import fc from 'fast-check';
import { MultiDirectedGraph } from 'graphology';
import { expect, test } from 'vitest';
import { cypher } from '../../src/index.js';
import { SPECIAL_CASES } from '../../src/runtime/special-cases.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { compareRows, naiveRows, propertyGraphs, rowsOf, statements } from '../support/cypher.js';
import { rounds } from '../support/rounds.js';
import { EAGER_WORKERS, MINIATURE, UNIVERSES } from '../support/tunings.js';
import { fromEdgesInto } from '../support/workspaces.js';

function graphIn(space, { nodes, rows }) {
  const edges = rows.map(({ source, target, ...attributes }) => [source, target, attributes]);
  const vertices = nodes.map(({ labels, ...node }) => ({ ...node, ':LABEL': labels.join(';') }));
  return fromEdgesInto(space, edges, { vertices });
}

function graphologyOf({ nodes, rows }) {
  const graph = new MultiDirectedGraph();
  for (const { id, labels, ...node } of nodes) graph.addNode(id, { ...node, ':LABEL': labels });
  for (const { source, target, ...attributes } of rows) graph.addEdge(source, target, attributes);
  return graph;
}

async function check(graph, data, statement, options) {
  const expected = naiveRows(statement, data);
  const rows = await rowsOf(
    cypher(graph, statement.text, { threads: 1, onWarning() {}, ...options }),
  );
  expect(statement.order ? rows : rows.sort(compareRows)).toEqual(expected);
}

const tunings = fc
  .tuple(
    fc.constantFrom(...UNIVERSES),
    fc.subarray([...SPECIAL_CASES], { maxLength: 3 }),
    fc.constantFrom(100, 1 << 16),
  )
  .map(([universes, without, groupBytes]) => ({ ...MINIATURE, ...universes, without, groupBytes }));

test.each([
  ['vertices first', {}],
  ['rows first', {}],
  ['factored', { extensions: 0 }],
  ['factored', { extensions: 0, conditions: 0 }],
  ['factored', { extensions: 0, conditions: 1, links: 1 }],
])('statements agree with a naive matcher: %s, %o', (way, shape) =>
  fc.assert(
    fc.asyncProperty(
      propertyGraphs,
      statements(shape),
      tunings,
      async (data, statement, tuning) => {
        const graph = graphIn(new Workspace(tuning), data);
        await check(graph, data, statement, { forced: { way } });
        graph.dispose();
      },
    ),
    rounds(1500),
  ),
);

test('so do those on graphology graphs, in the way that is picked', () =>
  fc.assert(
    fc.asyncProperty(propertyGraphs, statements(), (data, statement) =>
      check(graphologyOf(data), data, statement),
    ),
    rounds(1000),
  ));

test('and those on several threads, over a graph that is used again', () => {
  const space = new Workspace({ ...MINIATURE, ...EAGER_WORKERS });
  return fc.assert(
    fc.asyncProperty(propertyGraphs, fc.tuple(statements(), statements()), async (data, both) => {
      const graph = graphIn(space, data);
      for (const statement of both) await check(graph, data, statement, { threads: 3 });
    }),
    rounds(200),
  );
});
