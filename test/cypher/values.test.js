// Types, exact arithmetic, and what follows the join.

import fc from 'fast-check';
import { MultiDirectedGraph } from 'graphology';
import { expect, test } from 'vitest';
import { cypher, explain, fromEdges, readGraph } from '../../src/index.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { scratchFolder } from '../support/files.js';
import { collect } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';
import { EAGER_WORKERS, MINIATURE } from '../support/tunings.js';
import { fromEdgesInto } from '../support/workspaces.js';

const { write } = scratchFolder();
const WAYS = ['vertices first', 'rows first', 'factored'];

async function run(graph, text, options) {
  return (await collect(cypher(graph, text, { onWarning() {}, ...options }))).map(Object.values);
}

const range = (size) => Array.from({ length: size }, (_, at) => at);
const tableOf = (cells) =>
  readGraph(
    write(
      'rows.csv',
      `source,target,x\n${cells.map((cell, at) => `${at},${at + 1},${cell}\n`).join('')}`,
    ),
  );
const chainOf = (values) => {
  const graph = new MultiDirectedGraph();
  for (const [at, x] of values.entries()) graph.mergeEdge(at, at + 1, { x });
  return graph;
};

test.each([
  [
    ['1', '', '-3'],
    [-3n, 1n, null],
  ],
  [
    ['1', '2.5'],
    [1, 2.5],
  ],
  [
    ['9007199254740993', '123456789012345678901234567890'],
    [9007199254740993n, 123456789012345678901234567890n],
  ],
  [
    ['true', 'FALSE'],
    [false, true],
  ],
  [
    ['2024-03-01T00:12', '2023-01-01'],
    [new Date('2023-01-01Z'), new Date('2024-03-01T00:12Z')],
  ],
  [
    ['10', '9', 'NA'],
    ['10', '9', 'NA'],
  ],
])('the cells %j have one type', async (cells, data) => {
  expect(
    (await run(await tableOf(cells), 'MATCH ()-[r]->() RETURN r.x ORDER BY r.x')).flat(),
  ).toEqual(data);
});

test.each([
  [
    ['10', '9'],
    [9n, 10n],
  ],
  [
    ['10', '09'],
    ['09', '10'],
  ],
  [
    ['5000000000', 'x'],
    ['5000000000', 'x'],
  ],
])('the ids %j keep their spelling, and can be asked for', async (ids, data) => {
  const graph = fromEdges([ids]);
  expect((await run(graph, 'MATCH (a) RETURN a.id ORDER BY a.id')).flat()).toEqual(data);
  for (const id of data)
    expect(await run(graph, 'MATCH (a {id: $id}) RETURN a', { parameters: { id } })).toEqual([
      [String(id)],
    ]);
  expect(await run(graph, "MATCH (a) WHERE a.id = 'none' OR a.id = 7 RETURN a")).toEqual([]);
});

test('vertices that share a name are still two', async () => {
  const file = write('twins.net', '*Vertices 3\n1 "ann"\n2 "ann"\n3 "bo"\n*Arcs\n1 2\n2 3\n3 1\n');
  const graph = await readGraph(file, { names: true, onWarning() {} });
  expect(await run(graph, "MATCH (a {id: 'ann'}) RETURN count(*)")).toEqual([[2n]]);
  expect(await run(graph, 'MATCH (a)--(b) RETURN a.id, count(*)')).toEqual([
    ['ann', 4n],
    ['bo', 2n],
  ]);
  expect(
    await run(graph, 'MATCH (a)--(b)--(c)--(a) WHERE a.id < b.id < c.id RETURN count(*)'),
  ).toEqual([[0n]]);
});

const integers = fc.oneof(
  fc.bigInt({ min: -9n, max: 9n }),
  fc
    .constantFrom(31n, 32n, 53n, 62n, 63n, 64n, 80n)
    .chain((bits) =>
      fc
        .tuple(fc.constantFrom(1n, -1n), fc.bigInt({ min: -1n, max: 1n }))
        .map(([sign, near]) => sign * 2n ** bits + near),
    ),
);

test('integers are exact at any size, in every way', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(integers, { minLength: 2, maxLength: 6 }),
      fc.constantFrom(...WAYS),
      async (values, way) => {
        const pairs = values.slice(1).map((y, at) => [values[at], y]);
        const total = (term) => pairs.reduce((sum, pair) => sum + term(...pair), 0n);
        const graph = await tableOf(values);
        const ask = async (end) =>
          (await run(graph, `MATCH ()-[p]->()-[q]->() ${end}`, { forced: { way } }))[0];
        expect(await ask('RETURN sum(p.x * q.x), sum(p.x - q.x), sum(p.x + 1)')).toEqual([
          total((x, y) => x * y),
          total((x, y) => x - y),
          total((x) => x + 1n),
        ]);
        expect(await ask('WHERE q.x - p.x <= 1 AND p.x * q.x > -p.x RETURN count(*)')).toEqual([
          total((x, y) => BigInt(y - x <= 1n && x * y > -x)),
        ]);
      },
    ),
    rounds(600),
  ));

test('a count past 2^64 is exact, and is not listed', async () => {
  const spokes = 20_000n;
  const hub = fromEdges(range(Number(spokes)).map((leaf) => [0, leaf + 1]));
  const star = range(5)
    .map(() => '(a)-->()')
    .join(', ');
  expect(await run(hub, `MATCH ${star} RETURN a, count(*)`)).toEqual([
    ['0', range(5).reduce((product, at) => product * (spokes - BigInt(at)), 1n)],
  ]);
});

test('a sum of fractions is rounded once, with any threads and in any way', async () => {
  const values = [
    1e100,
    0.1,
    -1e100,
    0.2,
    2 ** -60,
    ...range(400).map((at) => ((at % 2 ? -1 : 1) * (1 + (at >> 1))) / 7),
  ];
  const space = new Workspace({ ...MINIATURE, ...EAGER_WORKERS });
  const graph = fromEdgesInto(
    space,
    values.map((x, at) => [at, at + 1, { x }]),
  );
  for (const way of WAYS)
    for (const threads of [1, 3])
      expect(
        await run(graph, 'MATCH ()-[r]->() RETURN sum(r.x)', { threads, forced: { way } }),
      ).toEqual([[0.30000000000000004]]);
});

test.each([
  ['7 / 2, -7 / 2, -7 % 2, 7 / 2.0, 2 ^ 3', [3n, -3n, -1n, 3.5, 8]],
  [
    "1 = 1.0, 1 = '1', 1 < '1', null = null, 9007199254740993 > 9007199254740992.0",
    [true, false, null, null, true],
  ],
  [
    'null AND false, null OR true, NOT null, 3 IN [1, null], 1 IN [1, null]',
    [false, true, null, null, true],
  ],
  [
    "CASE 2 WHEN 1 THEN 'a' WHEN 2 THEN 'b' END, coalesce(null, abs(-2)), 'ab' ENDS WITH 'b'",
    ['b', 2n, true],
  ],
  ["duration('PT1H30M') = duration({minutes: 90}), duration('P1D')", [true, 'PT86400S']],
])('RETURN %s', async (items, row) => {
  expect(await run(chainOf([]), `RETURN ${items}`)).toEqual([row]);
});

test('dates differ by durations', async () => {
  const graph = await tableOf(['2024-03-01T00:00', '2024-03-01T01:00', '2024-03-01T02:00:01']);
  const pairs = 'MATCH ()-[p]->()-[q]->()';
  for (const way of WAYS)
    expect(
      await run(graph, `${pairs} WHERE p.x < q.x <= p.x + duration('PT1H') RETURN q.x - p.x`, {
        forced: { way },
      }),
    ).toEqual([['PT3600S']]);
  expect(
    await run(graph, "MATCH ()-[r]->() WHERE r.x > '2024-03-01T00:30' RETURN count(*)"),
  ).toEqual([[2n]]);
  await expect(run(graph, `${pairs} WHERE q.x - p.x <= 3600 RETURN count(*)`)).rejects.toThrow(
    /duration/,
  );
});

test("a graphology graph's values keep their types, and 1 and 1.0 are one group", async () => {
  const graph = chainOf(['1', 1, 1.5, true, [1], null, 1n]);
  expect(await run(graph, 'MATCH ()-[r]->() RETURN r.x, count(*)')).toEqual([
    [[1n], 1n],
    ['1', 1n],
    [true, 1n],
    [1n, 2n],
    [1.5, 1n],
    [null, 1n],
  ]);
});

test('later stages group, filter and cut in an order that owes nothing to the plan', async () => {
  const graph = fromEdges(range(30).flatMap((a) => range(a % 4).map((b) => [a, 100 + b])));
  const degrees = 'MATCH (a)-->() WITH a, count(*) AS degree';
  for (const way of WAYS) {
    const ask = (end) => run(graph, `${degrees} ${end}`, { forced: { way } });
    expect(await ask('RETURN degree, count(*)')).toEqual([
      [1n, 8n],
      [2n, 7n],
      [3n, 7n],
    ]);
    expect(await ask('WHERE degree = 3 RETURN a.id SKIP 1 LIMIT 2')).toEqual([[7n], [11n]]);
    expect(await ask('WHERE a.id < 4 RETURN collect(a.id), collect(-degree)')).toEqual([
      [
        [1n, 2n, 3n],
        [-1n, -2n, -3n],
      ],
    ]);
  }
});

test('only the best groups and rows are kept, with their ties', async () => {
  const graph = fromEdges(range(5000).flatMap((a) => range(1 + (a % 3)).map((b) => [a, 9000 + b])));
  const small = { maxMemory: 400_000 };
  expect(
    await run(
      graph,
      'MATCH (a)-->() RETURN a.id, count(*) AS n ORDER BY n DESC, a.id DESC LIMIT 2',
      small,
    ),
  ).toEqual([
    [4997n, 3n],
    [4994n, 3n],
  ]);
  expect(
    await run(graph, 'MATCH (a)-->(b) RETURN a.id + b.id AS sum ORDER BY sum DESC LIMIT 1', small),
  ).toEqual([[14000n]]);
  await expect(run(graph, 'MATCH (a)-->(b) RETURN a, b, count(*)', small)).rejects.toMatchObject({
    code: 'LIMIT',
    message: expect.stringContaining('maxMemory'),
  });
});

test.each([1 << 12, 1 << 15])(
  'groups that outgrow a table of %i bytes are all counted',
  async (groupBytes) => {
    const graph = fromEdgesInto(
      new Workspace({ groupBytes }),
      range(3000).flatMap((a) => range(2).map(() => [a, a + 1])),
    );
    expect(await run(graph, 'MATCH (a)-->(b) WITH a, b, count(*) AS n RETURN n, count(*)')).toEqual(
      [[2n, 3000n]],
    );
  },
);

test('a bare LIMIT stops early', async () => {
  const graph = fromEdges(range(300).flatMap((a) => range(a).map((b) => [a, b])));
  expect(
    await run(graph, 'MATCH (a)--(b)--(c)--(d)--(e)--(f) RETURN a, b, c, d, e, f LIMIT 2'),
  ).toHaveLength(2);
});

test.each([
  [
    'MATCH ()-[r]->() RETURN r.wieght',
    /no relationship has the property "wieght"; they have .*"weight"/,
  ],
  ['MATCH (a:Persn) RETURN a', /no node has the label "Persn"; they have "Person"/],
  ['MATCH ()-[:KNOW]->() RETURN 1', /no relationship has the type "KNOW"; they have "KNOWS"/],
  [
    'MATCH (a) WHERE a.age > 30 RETURN a',
    /age is compared with a number, but is text, as it has the cell "NA"/,
  ],
  ["MATCH ()-[r]->() WHERE r.weight = '2' RETURN 1", /drop the quotes/],
])('%s draws a warning', async (text, warning) => {
  const vertices = [
    { id: 1, age: 40, ':LABEL': 'Person' },
    { id: 2, age: 'NA' },
  ];
  const warnings = [];
  await run(fromEdges([[1, 2, { type: 'KNOWS', weight: 2 }]], { vertices }), text, {
    onWarning: (each) => warnings.push(each),
  });
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  'RETURN max(p.x)',
  'RETURN p.x ORDER BY p.x',
  'RETURN p.x AS x, count(*) ORDER BY x',
  'WHERE p.x < q.x RETURN 1',
])('%s warns if numbers or dates are taken as text', async (end) => {
  const warningsOn = async (cells) => {
    const warnings = [];
    await run(await tableOf(cells), `MATCH ()-[p]->()-[q]->() ${end}`, {
      onWarning: (each) => warnings.push(each),
    });
    return warnings;
  };
  for (const cell of ['10', '2024-03-01'])
    expect(await warningsOn([cell, cell, 'NA'])).toEqual([
      'x is taken as text, as it has the cell "NA"',
    ]);
  expect(await warningsOn(['a', 'b', '3'])).toEqual([]);
});

test('explain shows the ranges that are sought, and the sums that factor', async () => {
  const graph = await tableOf(range(50));
  const pairs = 'MATCH (a)-[p]->(b)-[q]->(c)';
  expect(await explain(graph, `${pairs} WHERE p.x < q.x < p.x + 5 RETURN c`)).toMatch(
    /for q in rows\(b->\*\), sought by/,
  );
  expect(await explain(graph, `${pairs} RETURN a, sum(p.x * q.x)`)).toMatch(
    /Factored\n.*for each a/,
  );
});
