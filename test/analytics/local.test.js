import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import Graph from 'graphology';
import { karateClub } from 'graphology-generators/social/index.js';
import { describe, expect, test } from 'vitest';
import * as metrics from '../../src/graphology/index.js';
import {
  census,
  count,
  countPerEdge,
  countPerVertex,
  fromEdges,
  orbits,
  readGraph,
  stats,
} from '../../src/index.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { fromRoot, REFERENCE, referenceAnswers, referenceGraph, trigon } from '../support/files.js';
import { completeGraph, edgeLists, neighbourSets } from '../support/graphs.js';
import { meanings, naiveMatches, patterns, patternText, STRATEGIES } from '../support/patterns.js';
import { rounds } from '../support/rounds.js';
import { EAGER_WORKERS, MINIATURE } from '../support/tunings.js';
import { fromEdgesInto } from '../support/workspaces.js';

const KARATE = fromRoot('datasets/karate.txt');
const DIRECTED = { maxVertices: 4, kinds: ['-', '->', '<-', '<->'], forbids: true, labels: ['X'] };
const labels = [0, 1, 3, 4].map((vertex) => [vertex, 'X']);
const pairKey = (pair) => String(pair.toSorted());

test.each([
  ['undirected', { maxVertices: 5 }, 1],
  ['directed and labelled', DIRECTED, 1],
  ['undirected', { maxVertices: 4 }, 3],
])('local counts of %s patterns agree with brute force', (_, shape, threads) => {
  const space = new Workspace({ ...MINIATURE, ...EAGER_WORKERS, largestForBits: 4 });
  return fc.assert(
    fc.asyncProperty(
      patterns(shape),
      edgeLists(8, 35),
      meanings,
      async (pattern, edges, meaning) => {
        const { maps, keyOf } = naiveMatches(pattern, edges, labels, meaning);
        const found = [...new Map(maps.map((map) => [keyOf(map), map])).values()];
        const links = pattern.links.filter(({ role }) => role === 'required');
        const used = found.flatMap((map) => links.map(({ u, v }) => pairKey([map[u], map[v]])));
        const tally = (items, item) => BigInt(items.filter((other) => other === item).length);
        const vertices = [...new Set(edges.flat().map(String))];
        const pairs = edges.filter(
          ([a, b], at) =>
            a !== b && edges.findIndex((edge) => pairKey(edge) === pairKey([a, b])) === at,
        );
        const graph = fromEdgesInto(space, edges, { labels });
        for (const forced of STRATEGIES) {
          const options = { ...meaning, threads, forced };
          const [text, message] = [
            patternText(pattern),
            `${patternText(pattern)} by ${JSON.stringify(forced)}`,
          ];
          expect(await countPerVertex(graph, text, options), message).toEqual(
            vertices.map((id) => [id, tally(found.flat(), id)]),
          );
          expect(await countPerEdge(graph, text, options), message).toEqual(
            pairs.map((pair) => [...pair.map(String), tally(used, pairKey(pair))]),
          );
        }
      },
    ),
    rounds(50),
  );
});

test.each([
  ['undirected', { maxVertices: 5 }],
  ['directed and labelled', DIRECTED],
])('counts in a role of %s patterns agree with brute force', (_, shape) => {
  const space = new Workspace({ ...MINIATURE, largestForBits: 4 });
  return fc.assert(
    fc.asyncProperty(
      patterns(shape),
      edgeLists(8, 35),
      meanings,
      fc.nat(),
      async (pattern, edges, meaning, pick) => {
        const { maps, keyOf } = naiveMatches(pattern, edges, labels, meaning);
        const links = pattern.links.filter(({ role }) => role === 'required');
        const { u, v } = links[pick % links.length];
        const graph = fromEdgesInto(space, edges, { labels });
        const text = patternText(pattern);
        for (const [countPer, places] of [
          [countPerVertex, [pick % pattern.labels.length]],
          [countPerEdge, pick % 2 ? [u, v] : [v, u]],
        ]) {
          const role = places.map((place) => 'abcde'[place]).join('-');
          const played = (ids) => {
            const plays = (map) => pairKey(places.map((place) => map[place])) === pairKey(ids);
            return BigInt(new Set(maps.filter(plays).map(keyOf)).size);
          };
          for (const forced of STRATEGIES) {
            const rows = await countPer(graph, text, { ...meaning, role, forced });
            const expected = rows.map((row) => [...row.slice(0, -1), played(row.slice(0, -1))]);
            expect(rows, `${role} of ${text} by ${JSON.stringify(forced)}`).toEqual(expected);
          }
        }
      },
    ),
    rounds(50),
  );
});

test('the edges of a prism play two roles, though its vertices play one', async () => {
  const prism = 'a-b,b-c,a-c,d-e,e-f,d-f,a-d,b-e,c-f';
  const graph = fromEdges(prism.split(',').map((edge) => edge.split('-')));
  const counts = async (role) =>
    (await countPerEdge(graph, prism, { role })).map(([, , count]) => count).join('');
  expect([await counts('a-b'), await counts('e-b')]).toEqual(['111111000', '000000111']);
});

test("graphology's metrics take a role of their own unit", () => {
  const graph = new Graph();
  for (const pair of ['xy', 'yz']) graph.mergeEdge(...pair);
  const options = { pattern: 'a-b-c', role: 'b' };
  expect(metrics.nodePatternCount(graph, options)).toEqual({ x: 0, y: 1, z: 0 });
  expect(() => metrics.edgePatternCount(graph, options)).toThrow(/each edge takes one such as a-b/);
});

test('a clique too large to spell out has roles too', async () => {
  const graph = fromEdges(completeGraph(32));
  const options = { embeddings: true, role: 'a' };
  const total = await count(graph, 'clique:31', options);
  expect((await countPerVertex(graph, 'clique:31', options))[0][1]).toBe(total / 32n);
  expect((await countPerEdge(graph, 'clique:31', { ...options, role: 'b-c' }))[0][2]).toBe(
    total / 496n,
  );
  expect((await countPerVertex(graph, 'clique:31', { role: 'a' }))[0][1]).toBe(31n);
});

test.each([
  ['vertices', /its variables are a, b, c; --per also takes vertex and edge/],
  ['', /its variables are/],
  ['a-c', /no edge between a and c/],
  ['a->b', /without its arrow/],
  ['a-b-c', /a role is a variable/],
])('--per %j is refused before the file is read', (role, cause) => {
  const { status, stderr } = trigon(['count', 'absent.txt', '-p', 'a->b,b-c', '--per', role]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
});

test('local counts are exact past 2^64', async () => {
  const graph = fromEdges(completeGraph(60));
  const total = await count(graph, 'star:25');
  expect((await countPerVertex(graph, 'star:25'))[7][1]).toBe((total * 26n) / 60n);
  expect((await countPerEdge(graph, 'star:25'))[7][2]).toBe((total * 25n) / 1770n);
});

/** NetworkX's k-truss: drop the edges in fewer than k − 2 triangles until none is left. */
function naiveTruss(edges) {
  const neighbours = neighbourSets(edges);
  const truss = new Map();
  const left = () =>
    [...neighbours].flatMap(([a, row]) => [...row].filter((b) => a < b).map((b) => [a, b]));
  for (let k = 2; left().length > 0; ) {
    const weak = left().find(
      ([a, b]) => [...neighbours.get(a)].filter((c) => neighbours.get(b).has(c)).length < k - 1,
    );
    if (!weak) k++;
    else
      for (const [a, b] of [weak, weak.toReversed()])
        truss.set(pairKey(weak), k) && neighbours.get(a).delete(b);
  }
  return truss;
}

test("graphology's metrics follow their definitions on mixed multigraphs with loops", () =>
  fc.assert(
    fc.property(edgeLists(12, 70), (edges) => {
      const graph = new Graph({ multi: true });
      for (const [at, [a, b]] of edges.entries())
        graph[at % 2 ? 'mergeDirectedEdge' : 'mergeUndirectedEdge'](a, b);
      const neighbours = neighbourSets(edges);
      const closed = (row) =>
        [...row].flatMap((a) => [...row].filter((b) => neighbours.get(a).has(b))).length / 2;
      const perNode = (of) =>
        Object.fromEntries([...neighbours].map(([node, row]) => [node, of(row)]));
      const wedges = (row) => (row.size * (row.size - 1)) / 2;
      const total = (of) => Object.values(perNode(of)).reduce((sum, value) => sum + value, 0);
      const coefficient = (row) => closed(row) / wedges(row) || 0;
      expect(metrics.triangles(graph)).toEqual(perNode(closed));
      expect(metrics.clusteringCoefficient(graph)).toEqual(perNode(coefficient));
      expect(metrics.transitivity(graph)).toBeCloseTo(total(closed) / total(wedges) || 0);
      expect(metrics.averageClustering(graph)).toBeCloseTo(total(coefficient) / graph.order || 0);
      const truss = naiveTruss(edges);
      const proper = graph.filterEdges((edge) => !graph.isSelfLoop(edge));
      expect(metrics.trussNumber(graph)).toEqual(
        Object.fromEntries(
          proper.map((edge) => [edge, truss.get(pairKey(graph.extremities(edge)))]),
        ),
      );
    }),
    rounds(60),
  ));

test('assign writes attributes, and labels come from attributes', () => {
  const graph = karateClub(Graph);
  metrics.clusteringCoefficient.assign(graph);
  metrics.nodePatternCount.assign(graph, { pattern: 'clique:5', attribute: 'cliques' });
  metrics.edgePatternCount.assign(graph);
  expect(graph.getNodeAttributes('0')).toMatchObject({ clusteringCoefficient: 0.15, cliques: 2 });
  expect(graph.getEdgeAttribute('0', '1', 'patternCount')).toBe(7);
  expect(
    metrics.patternCount(graph, { pattern: 'a:"Mr. Hi"-b:Officer', labelAttribute: 'club' }),
  ).toBe(11n);
  expect(Object.keys(metrics).sort().join(' ')).toBe(
    'averageClustering cliqueCounts clusteringCoefficient edgePatternCount extract maximalCliques nodeCliqueCount nodePatternCount patternCount transitivity triangles trussNumber',
  );
});

test('the karate club has its well-known figures, and an empty graph has zeros', async () => {
  expect(await stats(await readGraph(KARATE))).toMatchObject({
    maxDegree: 17,
    medianDegree: 3,
    degeneracy: 4,
    triangles: 45n,
    transitivity: expect.closeTo(0.255682, 5),
    meanClustering: expect.closeTo(0.570638, 5),
  });
  expect(new Set(Object.values(await stats(fromEdges([]))).map(Number))).toEqual(new Set([0]));
});

test('the census and the orbits agree with brute force', () =>
  fc.assert(
    fc.asyncProperty(edgeLists(8, 30), async (edges) => {
      const graph = fromEdges(edges);
      const shapes = {
        G3: '01 12 23',
        G4: '01 02 03',
        G5: '01 12 23 03',
        G6: '01 12 02 03',
        G7: '01 12 23 03 02',
        G8: '01 02 03 12 13 23',
      };
      const expected = Object.values(shapes).map((pairs) => {
        const links = pairs
          .split(' ')
          .map(([u, v]) => ({ u: +u, v: +v, role: 'required', kind: '-' }));
        return BigInt(
          naiveMatches({ labels: Array(4).fill(undefined), links }, edges, [], { induced: true })
            .keys.length,
        );
      });
      expect((await census(graph, 4)).map((entry) => [entry.name, entry.count])).toEqual(
        Object.keys(shapes).map((name, at) => [name, expected[at]]),
      );
      const rows = await orbits(graph, 4);
      const totalOf = (numbers) =>
        rows.reduce(
          (sum, [, counts]) => numbers.reduce((more, orbit) => more + counts[orbit], sum),
          0n,
        ) / 4n;
      expect([[4, 5], [6, 7], [8], [9, 10, 11], [12, 13], [14]].map(totalOf)).toEqual(expected);
      const n = BigInt(graph.vertices);
      expect(
        (await census(graph, 3, { directed: true })).reduce((sum, entry) => sum + entry.count, 0n),
      ).toBe((n * (n - 1n) * (n - 2n)) / 6n);
    }),
    rounds(15),
  ));

test('the commands print CSV in input order, zeros included', () => {
  const run = (...args) =>
    trigon([args[0], '-', ...args.slice(1)], { input: 'z,"a,b"\n=x,z\n"a,b",=x\nz,last\n' }).stdout;
  expect(run('count', '--per', 'vertex')).toBe('vertex,count\nz,1\n"a,b",1\n\'=x,1\nlast,0\n');
  expect(run('count', '--per', 'edge', '--json').split('\n')[3]).toBe(
    '{"source":"z","target":"last","count":"0"}',
  );
  expect(run('stats', '--per', 'edge')).toMatch(
    /^source,target,triangles,truss\nz,"a,b",1,3\n[\s\S]*z,last,0,2\n$/,
  );
  expect(run('census', '--size', '3', '--orbits')).toMatch(/^vertex,o0,o1,o2,o3\nz,3,0,2,1\n/);
  expect(run('census', '--size', '3')).toBe('G1\t2\twedge\nG2\t1\ttriangle\n');
});

describe.skipIf(!REFERENCE)('public graphs', () => {
  const read = (file) => readGraph(referenceGraph(file));

  test("the dolphins have ORCA's 73 orbits", async () => {
    const rows = readFileSync(join(REFERENCE, 'answers/dolphins-orbits.tsv'), 'utf8')
      .trimEnd()
      .split('\n')
      .slice(1);
    const found = await orbits(await read('dolphins.gml'), 5);
    expect(found.map(String)).toEqual(rows.map((row) => String(row.split('\t').toSpliced(1, 1))));
  });

  test('the food web has its triad census', async () => {
    const found = await census(await read('foodweb-baydry.konect'), 3, { directed: true });
    expect(found.map(({ name, count }) => ({ triad: name, count: String(count) }))).toEqual(
      referenceAnswers('foodweb-triads.tsv'),
    );
  });

  test.for(['dolphins.gml', 'facebook.tsv.gz', 'wiki-vote_input'])(
    '%s has its graphlets',
    async (file) => {
      const graph = await read(file);
      const found = [
        ...(await census(graph, 3)),
        ...(await census(graph, 4)),
        ...(await census(graph, 5)),
      ];
      const expected = referenceAnswers('patterns.tsv').filter(
        (row) => row.file === file && /^G\d/.test(row.name),
      );
      expect(found.map(({ name, count }) => `${name} ${count}`)).toEqual(
        expected.map(({ name, induced }) => `${name} ${induced}`),
      );
    },
  );
});

test('the 112 graphlets on six vertices have the counts that igraph 0.10 finds', async () => {
  const edges = completeGraph(22).filter(([a, b]) => (a * a * b + 3 * b * b + 7 * a + b) % 11 < 6);
  const expected = `24 184 151 202 306 174 244 473 725 355 41 531 277 289 243 293 235 169 24 657 391
    356 748 696 335 508 868 392 376 189 313 185 852 307 130 336 144 209 611 264 877 644 380 320 1355
    386 303 947 547 1130 355 825 429 968 132 400 304 446 329 221 146 1544 1634 238 342 971 813 578
    510 526 226 1050 841 1691 623 1202 1007 553 84 76 855 834 1446 1827 1850 227 485 339 1223 415
    1154 1142 1241 233 1517 319 244 1879 2186 710 435 625 1219 250 682 1410 1895 187 864 554 311 35`;
  const graph = fromEdges(edges);
  const found = await census(graph, 6);
  expect(found.map(({ name, count }) => `${name} ${count}`)).toEqual(
    expected.split(/\s+/).map((count, at) => `H${at + 1} ${count}`),
  );
  const { description, count: induced } = found[57];
  expect(await count(graph, description, { induced: true })).toBe(induced);
  await expect(orbits(graph, 6)).rejects.toThrow(/size for orbits/);
});
