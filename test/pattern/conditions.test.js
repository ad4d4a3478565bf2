import { join } from 'node:path';
import fc from 'fast-check';
import { MultiGraph } from 'graphology';
import { expect, test, vi } from 'vitest';
import { nodePatternCount, patternCount } from '../../src/graphology/index.js';
import {
  count,
  countPerEdge,
  countPerVertex,
  estimate,
  explain,
  fromEdges,
  matches,
  readGraph,
} from '../../src/index.js';
import { snapshotChunks } from '../../src/io/snapshot.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { conditioned, conditionedText, naiveConditioned, tables } from '../support/conditions.js';
import { REFERENCE, referenceAnswers, scratchFolder, trigon } from '../support/files.js';
import { collect, completeGraph, edgeLists } from '../support/graphs.js';
import { meanings, STRATEGIES } from '../support/patterns.js';
import { streamOf } from '../support/reading.js';
import { rounds } from '../support/rounds.js';
import { skewedGraphs } from '../support/skewed.js';
import { MINIATURE, UNIVERSES } from '../support/tunings.js';
import { fromEdgesInto, readGraphInto } from '../support/workspaces.js';

const { path, write } = scratchFolder();
const QUIETLY = { threads: 1, onWarning: () => {} };

const cellOf = (value = '') => (/[",]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);
const csv = (header, rows) =>
  [header, ...rows.map((row) => row.map(cellOf).join(',').replace(/,+$/, ''))].join('\n');

/** A table cannot mix directions, so an undirected row is written both ways. */
const asArcs = (rows) =>
  rows.flatMap((row) =>
    row.isUndirected ? [row, { ...row, source: row.target, target: row.source }] : [row],
  );
const edgeTable = ({ rows }) =>
  csv(
    'source,target,type,w',
    asArcs(rows).map(({ source, target, type, w }) => [source, target, type, w]),
  );
const vertexTable = ({ vertices }) =>
  csv(
    'kind,id,size',
    vertices.map(({ kind, id, size }) => [kind, id, size]),
  );

function graphologyOf({ rows, vertices }) {
  const graph = new MultiGraph();
  for (const { id, ...attributes } of vertices) graph.addNode(id, attributes);
  for (const { source, target, isUndirected, ...attributes } of rows) {
    for (const id of [source, target]) graph.mergeNode(id);
    graph[isUndirected ? 'addUndirectedEdge' : 'addDirectedEdge'](source, target, attributes);
  }
  return graph;
}

async function snapshotOf(data) {
  const json = JSON.stringify(graphologyOf(data).export());
  const { relation } = await readGraph(streamOf(json));
  return Buffer.concat([...snapshotChunks(relation)]);
}

const SOURCES = {
  'a table in a stream': (data, space) =>
    readGraphInto(space, streamOf(edgeTable(data)), { vertices: streamOf(vertexTable(data)) }),
  'a table in a file': (data, space) =>
    readGraphInto(space, write('edges.csv', edgeTable(data)), {
      vertices: write('vertices.csv', vertexTable(data)),
    }),
  arrays: ({ rows, vertices }) =>
    fromEdges(
      asArcs(rows).map(({ source, target, ...attributes }) => [source, target, attributes]),
      { vertices },
    ),
  graphology: graphologyOf,
  JSON: (data, space) =>
    readGraphInto(space, write('graph.json', JSON.stringify(graphologyOf(data).export())), {}),
  'a snapshot': async (data, space) =>
    readGraphInto(space, write('graph.trigon', await snapshotOf(data)), {}),
};

test.each(Object.keys(SOURCES))('conditions on %s agree with brute force', (source) =>
  fc.assert(
    fc.asyncProperty(
      conditioned,
      tables,
      meanings,
      fc.constantFrom(...UNIVERSES),
      fc.subarray(STRATEGIES, { minLength: 2, maxLength: 4 }),
      async (pattern, data, meaning, universes, strategies) => {
        const graph = await SOURCES[source](data, new Workspace({ ...MINIATURE, ...universes }));
        const [text, options] = [conditionedText(pattern), { ...meaning, ...QUIETLY }];
        const { keys, keyOf } = naiveConditioned(pattern, data, meaning);
        for (const forced of strategies)
          expect(await count(graph, text, { ...options, forced }), text).toBe(BigInt(keys.length));
        expect((await collect(matches(graph, text, options))).map(keyOf).sort()).toEqual(keys);
      },
    ),
    rounds(120),
  ),
);

test('conditions agree with brute force for each vertex and edge', () =>
  fc.assert(
    fc.asyncProperty(
      conditioned,
      tables,
      meanings,
      fc.constantFrom(...STRATEGIES),
      async (pattern, data, meaning, forced) => {
        const graph = SOURCES.arrays(data);
        const [text, options] = [conditionedText(pattern), { ...meaning, ...QUIETLY, forced }];
        const found = naiveConditioned(pattern, data, meaning).keys.map((key) => key.split(','));
        for (const [id, own] of await countPerVertex(graph, text, options))
          expect(own, text).toBe(BigInt(found.flat().filter((other) => other === id).length));
        const used = found.flatMap((match) =>
          pattern.links
            .filter(({ role }) => role === 'required')
            .map(({ u, v }) => `${[match[u], match[v]].sort()}`),
        );
        for (const [a, b, own] of await countPerEdge(graph, text, options))
          expect(own, text).toBe(BigInt(used.filter((pair) => pair === `${[a, b].sort()}`).length));
      },
    ),
    rounds(200),
  ));

test('a condition on all edges equals a graph filtered beforehand, though its hubs are others', () =>
  fc.assert(
    fc.asyncProperty(
      skewedGraphs,
      fc.constantFrom(
        'a-b-c-a',
        'a-b-c-d-a',
        'a-b-c-d-a-c,b-d',
        'a-b-c-d-a-e-b',
        'a-c-b,a-d-b,a-e-b',
      ),
      fc.constantFrom(...STRATEGIES),
      async (edges, text, forced) => {
        const isKept = ([a, b]) => (a > 0 && b > 0) || (a + b) % 9 === 0;
        const graph = fromEdges(edges.map((edge) => [...edge, Number(isKept(edge))]));
        const asked = text.replaceAll('-', '-[weight=1]-');
        expect(await count(graph, asked, { forced })).toBe(
          await count(fromEdges(edges.filter(isKept)), text),
        );
      },
    ),
    rounds(60),
  ));

const weighted = () =>
  fromEdges(
    completeGraph(14).map(([a, b]) => [
      a,
      b,
      { weight: (a * b) % 7, type: (a + b) % 3 ? 'ad' : 'aa' },
    ]),
  );
const MIXED = 'a-[type=ad]-b,b-[weight>=3]-c,a-c';

test('an estimate and the survey’s algorithms heed conditions', async () => {
  const graph = weighted();
  const exact = await count(graph, MIXED);
  expect((await estimate(graph, MIXED)).estimate / Number(exact)).toBeCloseTo(1, 1);
  for (const algorithm of ['leapfrog', 'pairwise'])
    expect(await count(graph, MIXED, { algorithm })).toBe(exact);
});

test('explain shows each condition as a relation, or as the graph that it leaves', async () => {
  expect(await explain(weighted(), MIXED)).toContain('E[type=ad](a, b)');
  expect(await explain(weighted(), 'a-[type=ad]-b-[type=ad]-c')).toContain(
    'in the graph of the edges with type=ad',
  );
});

test('the graphology functions take conditions', () => {
  const graph = new MultiGraph();
  for (const node of 'xyz') graph.addNode(node, { team: node === 'x' ? 'red' : 'blue' });
  graph.addEdge('x', 'y', { weight: 5 });
  graph.addEdge('x', 'z', { weight: 1 });
  const pattern = 'a[team=red]-[weight>2]->b';
  expect(patternCount(graph, { pattern })).toBe(1n);
  expect(nodePatternCount(graph, { pattern })).toEqual({ x: 1, y: 1, z: 0 });
});

test('a pinned vertex is found by the text of its id', async () => {
  const graph = fromEdges([
    ['007', 'x'],
    ['7', 'x'],
    ['7', "O'Neil"],
    ['a]b', "O'Neil"],
  ]);
  expect(await count(graph, 'a[id=7]-b')).toBe(2n);
  expect(await count(graph, 'a[id=007]-b')).toBe(1n);
  expect(await count(graph, `a[id=O'Neil]-b[id='a]b']`)).toBe(1n);
});

test('an id equals only its own spelling, be it a number or a word', async () => {
  const ids = ['0', '-0', '7', '07', '7.0', '65536', '999999999', '1000000000', '1e9', 'NaN'];
  const graph = fromEdges(ids.map((id) => [id, 'hub']));
  for (const id of ids) {
    expect(await collect(matches(graph, `a[id="${id}"]-b`))).toEqual([[id, 'hub']]);
    expect(await count(graph, `a[id!="${id}"]-b[id=hub]`)).toBe(BigInt(ids.length - 1));
  }
});

test('an object that a generator reuses gives each edge the values it had then', async () => {
  function* edges() {
    const attributes = {};
    for (const weight of [1, 2, 3]) yield [0, weight, Object.assign(attributes, { weight })];
  }
  expect(await count(fromEdges(edges()), 'a-[weight<3]-b')).toBe(2n);
});

test.each([
  [
    'a-[tipe=ad]-b',
    /no edge has the attribute "tipe"; they have "weight", "type"; did you mean type/,
  ],
  ['a[kind=x]-b', /no vertex has the attribute "kind"; they have "id"/],
  ['a-[weight>b.weight]-b', /not with the weight of b; put "b.weight" in quotes/],
  ['a-[weight>2*c.weight]-b-c', /not with the weight of c/],
  ['a-b[id!=a.id]', /not with the id of a/],
  ['a-[type]-b', /malformed: "type" must be conditions/],
  ['a-[type=ad-b', /expected "]"/],
  ['a-[type=ad]b', /expected "-" or "->"/],
  ['a-[weight>1]->b,!a-[weight>1]-b', /both requires and forbids/],
  [[...'123456789'].map((n) => `a-[weight=${n}]-b`).join(), /more than 8 different conditions/],
])('%s is refused', (text, message) => expect(count(weighted(), text)).rejects.toThrow(message));

test('eight conditions on edges stay apart', async () => {
  const path = [...'12345678'].map((n) => [n - 1, n, Number(n)]);
  const text = path.map(([a, b, weight]) => `v${a}-[weight=${weight}]->v${b}`).join();
  for (const forced of STRATEGIES.slice(0, 3))
    expect(await count(fromEdges([...path, [7, 9, 8], [7, 10, 7]]), text, { forced })).toBe(2n);
});

test('each of eight brackets may be both required and forbidden', async () => {
  const weights = [1, 2, 3, 4, 5, 6, 7, 8];
  const path = weights.map((weight) => [weight - 1, weight, weight]);
  const text = weights.map((n) => `v${n - 1}-[weight=${n}]->v${n},!v${n}-[weight=${n}]->v${n - 1}`);
  expect(await count(fromEdges([...path, [8, 7, 7]]), text.join())).toBe(1n);
  for (const weight of weights)
    expect(await count(fromEdges([...path, [weight, weight - 1, weight]]), text.join())).toBe(0n);
});

test.each([
  ['a-[type=da]-b', 'no edge has type=da; did you mean "ad"?'],
  ['a-[weight>9]-b', 'no edge has weight>9'],
  ['a-[weight=1,weight=2]-b', 'no edge has all of weight=1,weight=2'],
  ['a-[type="b.type"]-b', 'no edge has type=b.type'],
  ['a-[type=b.com]-b', 'no edge has type=b.com'],
  ['a[id=99]-b', 'no vertex has id="99"'],
])('%s draws a warning', async (text, warning) => {
  const warnings = [];
  expect(await count(weighted(), text, { onWarning: (each) => warnings.push(each) })).toBe(0n);
  expect(warnings).toEqual([warning]);
});

test.each([
  ['a-[type=ad]-b', '"AD" in type is not "ad"'],
  ['a-[type!=ad]-b', '"AD" in type is not "ad"'],
  ['a-[weight>1]-b', '"1,5" in weight is not read as a number'],
])('%s warns of a cell that it misses by its spelling', async (text, warning) => {
  const graph = fromEdges([
    [1, 2, { type: 'ad', weight: '1,5' }],
    [2, 3, { type: 'AD', weight: 2 }],
  ]);
  const warnings = [];
  expect(await count(graph, text, { onWarning: (each) => warnings.push(each) })).toBe(1n);
  expect(warnings).toEqual([warning]);
});

test('without a listener, the process gives the warning', async () => {
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  await count(weighted(), 'a-[weight>9]-b');
  expect(emit.mock.calls).toEqual([['no edge has weight>9', 'TrigonWarning']]);
  emit.mockRestore();
});

test('the summary counts cells that are no numbers, and shards add up', () => {
  const rows = completeGraph(9).map(([a, b]) => [`${a}`, `${b}`, a + b === 5 ? 'NA' : `${a}`]);
  const file = write('cells.csv', csv('source,target,w', rows));
  const asked = ['count', file, '-p', 'a-[w>=2]-b,b-c,c-d,d-a'];
  const whole = trigon(asked);
  expect(whole.stderr).toMatch(/rows with w>=2, and 3 rows without a number to compare/);
  const parts = [1, 2].map((shard) => {
    trigon([...asked, '--shard', `${shard}/2`, '-o', path(`${shard}.json`)]);
    return path(`${shard}.json`);
  });
  expect(trigon(['merge', ...parts]).stdout).toBe(whole.stdout);
  expect(trigon([...asked, '--max-memory', '500M']).stdout).toBe(whole.stdout);
});

test.each(referenceAnswers('attributes.tsv').map(Object.values))(
  'the connectome with %s',
  (flags, expected) => {
    const words = (flags.match(/'[^']*'|\S+/g) ?? []).map((word) => word.replaceAll("'", ''));
    const cwd = join(REFERENCE, 'attributes');
    expect(trigon(['count', 'larva-synapses.csv.gz', ...words], { cwd }).stdout).toBe(
      `${expected}\n`,
    );
  },
);

test('a ban with a condition takes as little work as a plain one', async () => {
  const rows = Array.from({ length: 5000 }, (_, leaf) => ['hub', leaf, { w: leaf % 10 }]);
  const graph = fromEdges([...rows, [1, 2, { w: 9 }]]);
  expect(await count(graph, 'a-b,b-c,b-d,!a-[w>5]-c')).toBe((5000n * 4999n * 4998n) / 2n - 4998n);
  expect(graph.relation.database.space.workers.work).toBeLessThan(100 * rows.length);
});

test('one pin after another gets its own count from the same plan', () =>
  fc.assert(
    fc.asyncProperty(edgeLists(12, 60), async (edges) => {
      const graph = fromEdgesInto(
        new Workspace(),
        edges.map((ends) => ends.map((id) => (id % 2 ? id : `v${id}`))),
      );
      for (const [id, triangles] of await countPerVertex(graph, 'triangle')) {
        expect(await count(graph, `a[id=${id}]-b,b-c,a-c`), id).toBe(triangles);
      }
    }),
    rounds(20),
  ));
