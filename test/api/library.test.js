import fc from 'fast-check';
import Graph from 'graphology';
import { karateClub } from 'graphology-generators/social/index.js';
import { expect, test } from 'vitest';
import { count, fromEdges, matches, readGraph, TrigonError } from '../../src/index.js';
import { collect, completeGraph } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';

test('a graphology graph is counted as it is', async () => {
  expect(await count(karateClub(Graph), 'triangle')).toBe(45n);
});

test('a view of a graphology graph is counted by the edges that it shows', async () => {
  function forEachEdge(visit) {
    Graph.prototype.forEachEdge.call(this, (...entry) => entry.includes('0') || visit(...entry));
  }
  class View extends Graph {}
  View.prototype.forEachEdge = forEachEdge;
  const whole = karateClub(Graph);
  const views = [
    karateClub(View),
    Object.assign(karateClub(Graph), { forEachEdge }),
    { forEachNode: whole.forEachNode.bind(whole), forEachEdge: forEachEdge.bind(whole) },
  ];
  for (const view of views) expect(await count(view, 'triangle')).toBe(27n);
});

test('a graph says what was dropped and merged', () => {
  const graph = fromEdges([
    ['a', 'b'],
    ['b', 'a'],
    ['a', 'b'],
    ['c', 'c'],
  ]);
  expect(graph).toMatchObject({ vertices: 3, edges: 1, loops: 1, repeats: 2 });
});

test('ids are text, whatever type they come in', async () => {
  const graph = fromEdges([
    [7, 2n ** 70n],
    [`${2n ** 70n}`, -1.5],
    ['-1.5', '7'],
    ['007', ''],
  ]);
  expect(graph.vertices).toBe(5);
  expect((await collect(matches(graph)))[0].sort()).toEqual(['-1.5', `${2n ** 70n}`, '7']);
});

test.each([0, 1, 20, 21])('a limit of %i bounds the matches', async (limit) => {
  const found = await collect(matches(fromEdges(completeGraph(6)), 'triangle', { limit }));
  expect(found).toHaveLength(Math.min(limit, 20));
});

test.each([
  ['an id that has lost digits', () => fromEdges([[2 ** 60, 1]]), 'BAD_DATA'],
  ['a missing id', () => fromEdges([[1, null]]), 'BAD_DATA'],
  ['half a surrogate pair', () => fromEdges([['\ud800', '\ud801']]), 'BAD_DATA'],
  ['a string for an edge', () => fromEdges(['ab']), 'BAD_DATA'],
  ['edges that are no list', () => fromEdges(5), 'BAD_ARGUMENT'],
  ['a source that is no path', () => readGraph(5), 'BAD_ARGUMENT'],
  ['a graph that is none', () => count({}), 'BAD_ARGUMENT'],
  ['no threads', () => count(fromEdges([]), 'triangle', { threads: 0 }), 'BAD_ARGUMENT'],
  [
    'a negative limit',
    () => matches(fromEdges([]), 'triangle', { limit: -1 }).next(),
    'BAD_ARGUMENT',
  ],
  ['an unknown pattern', () => count(fromEdges([]), 'tringle'), 'BAD_PATTERN'],
])('%s is refused with our own error', async (_, action, code) => {
  const error = await (async () => action())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TrigonError);
  expect(error.code).toBe(code);
});

test("a graphology graph's attributes are read as those of an array are", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.dictionary(fc.constantFrom('w', 'W', 'type', 'x'), fc.nat(3)), { maxLength: 15 }),
      async (records) => {
        const edges = records.map((own, at) => [...completeGraph(6)[at], own]);
        const graph = new Graph();
        for (const edge of edges) graph.mergeEdge(...edge);
        const [found, expected] = await Promise.all(
          [graph, fromEdges(edges)].map((each) =>
            count(each, 'a-[w>1]-b,b-c', { onWarning() {} }).catch(({ message }) => message),
          ),
        );
        expect(found).toBe(expected);
      },
    ),
    rounds(100),
  ));
