// Patterns whose vertices all have labels are planned from their narrowed candidates.

import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { count, countPerVertex, explain, fromEdges, matches, readGraph } from '../../src/index.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { REFERENCE, referenceAnswers } from '../support/files.js';
import { collect, edgeLists, neighbourSets } from '../support/graphs.js';
import { mapsInto, meanings, naiveMatches, patterns, patternText } from '../support/patterns.js';
import { rounds } from '../support/rounds.js';
import { countByShards } from '../support/shards.js';
import { EAGER_WORKERS, METHODS, MINIATURE } from '../support/tunings.js';
import { fromEdgesInto } from '../support/workspaces.js';

const forced = { strategy: 'narrowing' };
const range = (size) => Array.from({ length: size }, (_, at) => at);

/** One label for each vertex, and a second for some. */
const labellings = (vertices, names) =>
  fc
    .array(fc.constantFrom(...names), { minLength: vertices, maxLength: vertices + 3 })
    .map((labels) => labels.map((label, at) => [at % vertices, label]));

test.each([
  ['undirected', { maxVertices: 6 }],
  ['directed', { kinds: ['-', '-', '->', '<-', '<->'], forbids: true }],
])('%s patterns agree with brute force: counted, in shards and listed', (_, shape) =>
  fc.assert(
    fc.asyncProperty(
      patterns({ labels: ['X', 'X', 'Y', 'Z'], unlabelled: 0, ...shape }),
      edgeLists(11, 60),
      labellings(11, 'XXYZ'),
      meanings,
      fc.constantFrom(...Object.values(METHODS)),
      async (pattern, edges, labels, meaning, method) => {
        const make = () =>
          fromEdgesInto(new Workspace({ ...MINIATURE, ...method }), edges, { labels });
        const [graph, text] = [make(), patternText(pattern)];
        const options = { ...meaning, forced, threads: 1, onWarning() {} };
        const { keys, keyOf } = naiveMatches(pattern, edges, labels, meaning);
        expect(await count(graph, text, options), text).toBe(BigInt(keys.length));
        expect(await countByShards(make, text, options, 2), text).toBe(BigInt(keys.length));
        expect((await collect(matches(graph, text, options))).map(keyOf).sort(), text).toEqual(
          keys,
        );
      },
    ),
    rounds(300),
  ),
);

/** A pattern's text, and its embeddings by brute force. Each vertex has a link to an earlier one. */
function spelled(own, links, edges, labels) {
  const text = [
    ...own.map((label, v) => `v${v}:${label}`),
    ...links.map(([u, v]) => `v${u}-v${v}`),
  ].join();
  const [rows, has] = [neighbourSets(edges), new Set(labels.map(String))];
  const earlier = own.map((_, v) =>
    links.flatMap(([a, b]) => (Math.max(a, b) === v ? [Math.min(a, b)] : [])),
  );
  const fits = (map, v, id) =>
    has.has(`${id},${own[v]}`) &&
    !map.includes(id) &&
    earlier[v].every((u) => rows.get(map[u]).has(id));
  return { text, embeddings: () => mapsInto(own.length, [...rows.keys()], fits) };
}

/** A sparse graph, and a pattern that is a part of it with some of its edges left out. */
function planted(vertices, size, names) {
  const tree = fc.tuple(...range(vertices - 1).map((at) => fc.nat(at).map((up) => [up, at + 1])));
  const further = fc.array(fc.tuple(fc.nat(vertices - 1), fc.nat(vertices - 1), fc.boolean()), {
    minLength: vertices >> 2,
    maxLength: vertices,
    size: 'max',
  });
  return fc
    .tuple(tree, further, labellings(vertices, names), size)
    .map(([tree, further, labels, size]) => {
      const links = [...tree, ...further.filter((edge) => edge[2])].filter(
        ([u, v]) => u !== v && u < size && v < size,
      );
      const edges = [...tree, ...further.map(([u, v]) => [u, v])];
      return {
        edges,
        labels,
        ...spelled(
          range(size).map((v) => labels[v][1]),
          links,
          edges,
          labels,
        ),
      };
    });
}

/** Few labels give twins, and many give parts that are cached. */
const treelike = fc
  .tuple(fc.integer({ min: 5, max: 9 }), fc.integer({ min: 3, max: 8 }))
  .chain(([size, names]) =>
    fc.record({
      parents: fc.tuple(
        ...range(size - 1).map((at) => fc.oneof(fc.nat(at), fc.constant(at), fc.constant(0))),
      ),
      chords: fc.array(fc.tuple(fc.nat(size - 1), fc.nat(size - 1)), { maxLength: 3 }),
      own: fc.tuple(...range(size).map(() => fc.noBias(fc.nat(names - 1)))),
      edges: fc.array(fc.noBias(fc.tuple(fc.nat(4 * names), fc.nat(4 * names))), {
        minLength: 6 * names ** 2,
        maxLength: 6 * names ** 2,
      }),
      names: fc.constant(names),
    }),
  );

test('patterns with twins and cached parts agree with brute force, on any number of threads', () => {
  const space = new Workspace({
    ...MINIATURE,
    ...EAGER_WORKERS,
    memoBytes: 9000,
    rowsPerBatch: 500,
  });
  const check = async ({ parents, chords, own, edges, names }, threads) => {
    const links = [...parents.map((up, at) => [up, at + 1]), ...chords].filter(([u, v]) => u !== v);
    const labels = range(4 * names + 1).map((at) => [at, at % names]);
    const { text, embeddings } = spelled(own, links, edges, labels);
    const [graph, maps] = [fromEdgesInto(space, edges, { labels }), embeddings()];
    const options = { embeddings: true, forced, threads };
    expect(await count(graph, text, options), text).toBe(BigInt(maps.length));
    expect((await collect(matches(graph, text, options))).map(String).sort()).toEqual(
      maps.map(String).sort(),
    );
  };
  return fc.assert(fc.asyncProperty(treelike, fc.constantFrom(1, 3), check), rounds(400));
});

test('patterns of 31 to 64 vertices agree with brute force, narrowed or searched', () =>
  fc.assert(
    fc.asyncProperty(
      planted(70, fc.integer({ min: 31, max: 64 }), 'abcdefghijklmnop'),
      async ({ edges, labels, text, embeddings }) => {
        const [graph, maps] = [fromEdges(edges, { labels }), embeddings()];
        for (const forced of [undefined, {}])
          expect(await count(graph, text, { embeddings: true, forced }), text).toBe(
            BigInt(maps.length),
          );
        for (const [id, found] of await countPerVertex(graph, text, { embeddings: true }))
          expect(found, text).toBe(BigInt(maps.filter((map) => map.includes(id)).length));
      },
    ),
    rounds(20),
  ));

test('leaves and trees that cannot meet are multiplied, past 64 bits', async () => {
  const branches = range(30);
  const edges = branches.flatMap((branch) =>
    range(5).flatMap((at) => [
      ['hub', `${branch} ${at}`],
      ...range(at + 1).map((leaf) => [`${branch} ${at}`, `${branch} ${at} ${leaf}`]),
    ]),
  );
  const labels = [...new Set(edges.flat())].map((id) => [
    id,
    `L${id.split(' ')[0]}_${id.split(' ').length}`,
  ]);
  const text = branches.map((b) => `h:Lhub_1-a${b}:L${b}_2-b${b}:L${b}_3`).join();
  expect(await count(fromEdges(edges, { labels }), text)).toBe(15n ** 30n);
});

test('a plan names the candidates, or says that they settle the count', async () => {
  const edges = [
    [0, 1],
    [0, 2],
    [0, 3],
    [0, 4],
    [0, 5],
    [4, 6],
    [5, 7],
  ];
  const graph = fromEdges(edges, { labels: range(8).map((at) => [at, 'HAAABBCC'[at]]) });
  const star = 'h:H,h-a:A,h-b:A,h-c:B,h-d:B';
  expect(await explain(graph, star, { analyze: true })).toMatch(/no loop.*Result\s+3\n/s);
  expect(await explain(graph, 'h:H,h-a:A,h-b:A,h-c:B,c-d:C', { analyze: true })).toMatch(
    /\{2 candidates\} & E\[c\].*Result\s+6\n/s,
  );
});

describe.runIf(REFERENCE)('public labelled graphs', () => {
  test.for(['HPRD.graph', 'yeast.graph'])('every query of %s', async (name) => {
    const graph = await readGraph(join(REFERENCE, 'labelled', name));
    const rows = referenceAnswers('labelled.tsv').filter(({ file }) => file === name);
    expect(rows.length).toBeGreaterThan(0);
    for (const { query, pattern, embeddings } of rows)
      expect(String(await count(graph, pattern, { embeddings: true })), query).toBe(embeddings);
  });
});
