import { readFileSync } from 'node:fs';
import { MultiDirectedGraph } from 'graphology';
import { expect, test } from 'vitest';
import { nodePatternCount, patternCount } from '../../src/graphology/index.js';
import {
  census,
  count,
  estimate,
  fromEdges,
  matches,
  readGraph,
  significance,
} from '../../src/index.js';
import { fromRoot, scratchFolder, trigon } from '../support/files.js';

const { path, write } = scratchFolder();
const PAYMENTS = fromRoot('datasets/payments.csv');
const RINGS = ['-p', 'M24', '--window', '1h'];

/** Two ways round a ring in order, of which one fits a window of 10. */
const ROWS = [
  ['x', 'y', 1],
  ['y', 'z', 2],
  ['z', 'x', 3],
  ['z', 'x', 50],
  ['x', 'x', 2],
];

async function all(rows) {
  const found = [];
  for await (const row of rows) found.push(row);
  return found;
}

function multigraph(name) {
  const graph = new MultiDirectedGraph();
  for (const [source] of ROWS) graph.mergeNode(source);
  for (const [source, target, time] of ROWS) graph.addEdge(source, target, { [name]: time });
  return graph;
}

function snapshotOf(text, ...flags) {
  trigon(['convert', write('rows.txt', text), '-o', path('rows.trigon'), ...flags]);
  return path('rows.trigon');
}

test.each([
  ['plain third items', () => fromEdges(ROWS)],
  ['dates', () => fromEdges(ROWS.map(([u, v, time]) => [u, v, new Date(1000 * time)]))],
  ['objects', () => fromEdges(ROWS.map(([u, v, time]) => [u, v, { sentAt: time, size: 1 }]))],
  ['a table', () => readGraph(write('rows.csv', `from,to,time\n${ROWS.join('\n')}\n`))],
  ['a snapshot', () => readGraph(snapshotOf(`from,to,time\n${ROWS.join('\n')}\n`))],
  [
    'JSON lines',
    () => {
      const lines = ROWS.map(([source, target, ts]) => JSON.stringify({ source, target, ts }));
      return readGraph(write('rows.jsonl', lines.join('\n')));
    },
  ],
  ['a multigraph', () => multigraph('createdAt')],
])('the library finds the events in %s', async (_, create) => {
  const graph = await create();
  expect(await count(graph, 'triangle', { events: true })).toBe(2n);
  expect(
    (await all(matches(graph, 'triangle', { events: true }))).map((row) => row.length),
  ).toEqual([6, 6]);
  expect(await count(graph, 'M24')).toBe(2n);
  expect(await count(graph, 'M24', { window: '10s' })).toBe(1n);
  expect((await census(graph, 3, { window: 10 })).filter((entry) => entry.count)).toEqual([
    { name: 'M24', description: 'a->b,b->c,c->a', count: 1n },
  ]);
  expect(await count(graph)).toBe(1n);
});

test("graphology's metrics take events", () => {
  const options = { pattern: 'M24', time: 'step' };
  expect(patternCount(multigraph('step'), options)).toBe(2n);
  expect(nodePatternCount(multigraph('step'), { ...options, role: 'c' })).toEqual({
    x: 0,
    y: 0,
    z: 2,
  });
  expect(() => patternCount(multigraph('step'), 'M24')).toThrow(
    /no column is named as a time.*"step"/,
  );
});

test('a bad time that the library reads late has its line', async () => {
  const graph = await readGraph(write('late.csv', 'from,to,time\n1,2,3\n2,3,soon\n'));
  await expect(count(graph, 'M24')).rejects.toMatchObject({ code: 'BAD_DATA', line: 3 });
});

test('a listing has the times as they were written, and none where there are none', () => {
  const timed = write('timed.csv', 'from,to,time\nx,y,1.50\ny,z,2e0\nz,x,2147483648\n');
  expect(trigon(['list', timed, '-p', 'M24']).stdout).toBe('x\ty\tz\t1.50\t2e0\t2147483648\n');
  const plain = write('plain.txt', '1 2\n1 2\n');
  expect(trigon(['list', plain, '-p', 'a->b', '--events', '--json']).stdout).toBe(
    '["1","2"]\n["1","2"]\n',
  );
});

test('a snapshot without attributes has events only if it is told to keep its rows', async () => {
  const text = '1 2\n1 2\n2 3\n';
  const counted = (file) => trigon(['count', file, '-p', 'wedge', '--events']);
  expect(counted(snapshotOf(text))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/convert --events/),
  });
  await expect(count(await readGraph(snapshotOf(text)), 'wedge', { events: true })).rejects.toThrow(
    /merged its rows/,
  );
  expect(counted(snapshotOf(text, '--events')).stdout).toBe('2\n');
  expect(
    await count(await readGraph(snapshotOf(text, '--events')), 'wedge', { events: true }),
  ).toBe(2n);
});

test('shards of events merge, unless their windows differ', () => {
  const shard = (share, window) =>
    trigon(['count', PAYMENTS, '-p', 'M24', '--window', window, '--shard', share]).stdout;
  const merged = (...shards) => trigon(['merge', write('shards.json', shards.join(''))]);
  expect(merged(shard('1/2', '1h'), shard('2/2', '1h')).stdout).toBe('12\n');
  expect(merged(shard('1/2', '1h'), shard('2/2', '2h')).stderr).toMatch(/differs in .*--window/);
});

test('shuffled times break up the rings, the same way for a count and for the census', async () => {
  const graph = await readGraph(PAYMENTS);
  const options = { window: '1h', samples: 20, seed: 7 };
  const rings = await significance(graph, 'M24', options);
  expect(rings).toMatchObject({ observed: 12n, p: 1 / 21 });
  expect((await census(graph, 3, options))[9].significance).toEqual(rings);
  // With a window that holds all events, only the order is left to chance, and a pair has either.
  const pairs = await significance(graph, 'a->b,b->c', { window: '99d', samples: 5 });
  expect([pairs.mean, pairs.deviation]).toEqual([Number(pairs.observed), 0]);
  expect(
    trigon(['census', PAYMENTS, '--window', '1h', '--significance', '20', '--seed', '7']).stdout,
  ).toContain(`M24\t12\t${Number(rings.mean.toFixed(4))}\t`);
});

test.each([
  [['-p', 'triangle', '--ordered'], /gives its edges no order/],
  [['-p', 'a<->b', '--ordered'], /which way of <-> comes first/],
  [['-p', '003', '--events'], /needs an edge at each vertex/],
  [[...RINGS, '--homomorphisms'], /stay distinct/],
  [[...RINGS, '--approx', '1%'], /--approx does not go with events/],
  [[...RINGS, '--algorithm', 'leapfrog'], /--algorithm does not go with events/],
  [['--events', '--significance', '5'], /shuffled times change no count/],
  [['--events', '--pattern-file', fromRoot('datasets/karate.txt')], /spell them out with -p/],
])('count refuses %j', (flags, cause) =>
  expect(trigon(['count', PAYMENTS, ...flags])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(cause),
  }),
);

test('the library refuses what it cannot do with events', async () => {
  const graph = fromEdges(ROWS);
  await expect(estimate(graph, 'M24')).rejects.toThrow(/counted exactly/);
  await expect(count(graph, 'M24', { ties: 'first' })).rejects.toThrow(
    /takes one of strict, line-order/,
  );
  await expect(census(graph, 4, { window: 1 })).rejects.toThrow(/has size 3/);
});

test("a report leads with what stands out, and has the 36 motifs and the user's own", () => {
  const own = 'a-[amount!="<b>"]->b,b->c,c->a';
  const flags = ['--window', '1h', '--size', '3', '--significance', '20', '-p', own, '--ordered'];
  expect(trigon(['report', PAYMENTS, ...flags, '-o', path('events.html')]).status).toBe(0);
  const page = readFileSync(path('events.html'), 'utf8');
  const cells = [...page.matchAll(/<span>(M\d\d)<\/span>[^<]*<b>(\d+)/g)].map(
    ([, name, total]) => `${name}\t${total}\n`,
  );
  expect(cells.join('')).toBe(trigon(['census', PAYMENTS, '--window', '1h']).stdout);
  expect(page.slice(0, page.indexOf('Your patterns'))).toMatch(
    /M24<\/b> is more frequent.*<td>0.048</,
  );
  expect(page).toMatch(/c-&#62;a<\/span> <b>12</);
  expect(page).not.toMatch(/"<b>"|NaN|undefined/);
});
