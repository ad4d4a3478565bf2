import fc from 'fast-check';
import { MultiGraph } from 'graphology';
import { expect, test } from 'vitest';
import { extract as extractSync } from '../../src/graphology/index.js';
import { count, cypher, extract, fromEdges } from '../../src/index.js';
import { collect, completeGraph, edgeLists, neighbourSets } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';

const commonTo = (neighbours, [a, b]) =>
  [...neighbours.get(a)].filter((other) => neighbours.get(b).has(other));

/** Drops the edges that fail a test, until none does. */
function peeled(edges, holds) {
  const neighbours = neighbourSets(edges);
  const left = edges.filter((edge) => holds(neighbours, edge));
  return left.length === edges.length ? edges : peeled(left, holds);
}

/** The oracle, for rows that are no loops. */
function naiveRows(edges, { core, truss, ego, radius = 1, pattern }) {
  const neighbours = neighbourSets(edges);
  if (core !== undefined)
    return peeled(edges, (own, edge) => edge.every((end) => own.get(end).size >= core));
  if (truss !== undefined)
    return peeled(edges, (own, edge) => commonTo(own, edge).length >= truss - 2);
  if (pattern) return edges.filter((edge) => commonTo(neighbours, edge).length > 0);
  let near = [ego];
  for (let step = 0; step < radius; step++)
    near = [...new Set(near.flatMap((id) => [id, ...(neighbours.get(id) ?? [])]))];
  return edges.filter((edge) => edge.every((end) => near.includes(end)));
}

const questions = edgeLists(14, 60)
  .filter((edges) => edges.length > 0)
  .map((edges) =>
    edges.map((edge) => edge.map((vertex) => (vertex % 2 ? `v${vertex}` : `${vertex}`))),
  )
  .chain((edges) =>
    fc.tuple(
      fc.constant(edges),
      fc.oneof(
        fc.record({ core: fc.nat(5) }),
        fc.record({ truss: fc.nat(6) }),
        fc.record({ ego: fc.constantFrom(...edges.flat()), radius: fc.nat(3) }),
        fc.constant({ pattern: 'triangle' }),
      ),
    ),
  );

const ROWS = 'MATCH (a)-[r]->(b) RETURN a, b, r.row, r.note, a.name, labels(b) ORDER BY r.row';

function multigraphOf(edges) {
  const graph = new MultiGraph();
  for (const id of edges.flat())
    graph.mergeNode(id, { name: `name of ${id}`, kind: `kind of ${id}` });
  for (const [row, edge] of edges.entries())
    graph.addEdgeWithKey(row, ...edge, { row, note: `note ${row % 3}` });
  return graph;
}

test('a subgraph has every row of the pairs that stay, with its attributes, and outlives the whole', () =>
  fc.assert(
    fc.asyncProperty(questions, async ([edges, options]) => {
      const kept = naiveRows(
        edges.filter(([a, b]) => a !== b),
        options,
      );
      const rows = kept.map((edge) => edges.indexOf(edge));
      const whole = multigraphOf(edges);
      const subgraph = await extract(whole, { ...options, labelAttribute: 'kind' });
      const { vertices } = subgraph;
      const again = await extract(subgraph, { core: 0 });
      subgraph.dispose();
      expect(vertices).toBe(new Set(kept.flat()).size);
      expect((await collect(cypher(again, ROWS, { onWarning() {} }))).map(Object.values)).toEqual(
        kept.map(([a, b], at) => [
          a,
          b,
          BigInt(rows[at]),
          `note ${rows[at] % 3}`,
          `name of ${a}`,
          [`kind of ${b}`],
        ]),
      );

      const copy = extractSync(whole, options);
      expect(copy.mapEdges((key, { row }) => [key, row])).toEqual(
        rows.map((row) => [`${row}`, row]),
      );
      expect(copy.mapNodes((id, { name }) => [id, name]).sort()).toEqual(
        [...new Set(kept.flat())].map((id) => [id, `name of ${id}`]).sort(),
      );
    }),
    rounds(800),
  ));

test.each([20, 150])(
  'a subgraph of %i vertices has a memory apart from that of a large whole',
  async (size) => {
    const path = Array.from({ length: 9000 }, (_, at) => [size + at, size + at + 1]);
    const core = await extract(fromEdges([...completeGraph(size), ...path]), { core: 2 });
    expect(await count(core)).toBe(BigInt((size * (size - 1) * (size - 2)) / 6));
  },
);

test('a pattern may have conditions and times, and undirected rows stay so', async () => {
  const rows = [
    ['x', 'y', 1],
    ['y', 'z', 2],
    ['z', 'x', 3],
    ['z', 'u', 4],
    ['u', 'y', 99],
  ];
  expect((await extract(fromEdges(rows), { pattern: 'M24', window: 10 })).edges).toBe(3);
  expect((await extract(fromEdges(rows), { pattern: 'a-[weight>3]->b' })).edges).toBe(2);
  const mixed = new MultiGraph();
  for (const [source, target, time] of rows)
    mixed[time % 2 ? 'mergeDirectedEdge' : 'mergeUndirectedEdge'](source, target);
  expect(await count(await extract(mixed, { ego: 'x' }), 'a<->b')).toBe(1n);
});

test.each([
  [{}, /just one of core, truss, ego, pattern/],
  [{ core: 2, truss: 3 }, /just one of/],
  [{ core: 2, radius: 1 }, /radius needs the option ego/],
  [{ core: 1.5 }, /core must be/],
  [{ ego: 'nobody' }, /no vertex has the id "nobody"/],
])('%o is refused', async (options, message) => {
  await expect(extract(fromEdges([[1, 2]]), options)).rejects.toThrow(message);
});
