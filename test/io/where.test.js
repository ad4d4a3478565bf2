import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { count, countPerVertex } from '../../src/index.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { scratchFolder, trigon } from '../support/files.js';
import { arcsOf, outcomeOf, read, streamOf } from '../support/reading.js';
import { rounds } from '../support/rounds.js';
import { EAGER_WORKERS, MINIATURE } from '../support/tunings.js';
import { readGraphInto } from '../support/workspaces.js';

const { path, write } = scratchFolder();

/** Each with its place in the order of numbers. */
const NUMBERS = new Map(
  [
    ['-1e3', '-1000.0'],
    ['-2.5'],
    ['0', '-0', '0.00', '0e9'],
    ['.05', '5E-2'],
    ['0.5'],
    ['5', '+5', '05', '5.', '0.5e1'],
    ['5.01'],
    ['50'],
    ['12345678901234567891'],
    ['12345678901234567892'],
  ].flatMap((same, place) => same.map((text) => [text, place])),
);
const TEXTS = ['', 'a', 'ab', 'a"b', 'a,b', 'é', '5x', '1e', '.', '-', 'e5'];
const OPERATORS = { '=': [0], '!=': [-1, 1], '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1] };

const cells = fc.constantFrom(...NUMBERS.keys(), ...TEXTS);
const rowLists = fc.array(
  fc.record({ source: fc.nat(9), target: fc.constantFrom(1, 2, 3, 'x', 'y'), p: cells, q: cells }),
  { minLength: 1, maxLength: 40 },
);
const conditionLists = fc.array(
  fc.record({
    name: fc.constantFrom('p', 'q', 'target'),
    operator: fc.constantFrom(...Object.keys(OPERATORS)),
    value: cells,
    isQuoted: fc.boolean(),
  }),
  { minLength: 1, maxLength: 2 },
);

const quoted = (text) => `"${String(text).replaceAll('"', '""')}"`;
const isNumber = ({ value, isQuoted }) => NUMBERS.has(value) && !isQuoted;

function meets(row, condition) {
  const [cell, { value, operator }] = [String(row[condition.name]), condition];
  // 1, 2 and 3 lie between 0.5 and 5.
  const place = NUMBERS.get(cell) ?? (/^[123]$/.test(cell) ? 4.5 : Number.NaN);
  const order = isNumber(condition)
    ? Math.sign(place - NUMBERS.get(value))
    : Buffer.compare(Buffer.from(cell), Buffer.from(value));
  return OPERATORS[operator].includes(order);
}

const cellOf = (value) => (/[",]/.test(value) ? quoted(value) : value);
const WRITERS = {
  CSV: (rows) =>
    `source,target,p,q\n${rows.map((row) => `${Object.values(row).map(cellOf).join(',').replace(/,+$/, '')}\n`).join('')}`,
  'JSON Lines': (rows) => [...rows, rows[0]].map((row) => `${JSON.stringify(row)}\n`).join(''),
  Parquet: (rows) =>
    parquetWriteBuffer({
      columnData: Object.keys(rows[0]).map((name) => ({
        name,
        data: rows.map((row) => `${row[name]}`),
        type: 'STRING',
      })),
      rowGroupSize: 9,
    }),
};

test.each(Object.keys(WRITERS))(
  'where keeps just the rows of %s that meet it, and all vertices',
  (format) =>
    fc.assert(
      fc.asyncProperty(rowLists, conditionLists, async (rows, conditions) => {
        const where = conditions
          .map(
            (each) =>
              each.name + each.operator + (isNumber(each) ? each.value : quoted(each.value)),
          )
          .join(',');
        const space = new Workspace({ ...MINIATURE, ...EAGER_WORKERS });
        const graph = await readGraphInto(space, streamOf(WRITERS[format](rows)), {
          where,
          threads: 1,
        });
        const kept = rows.filter(
          (row) => row.source !== row.target && conditions.every((each) => meets(row, each)),
        );
        expect(await arcsOf(graph)).toEqual(
          [...new Set(kept.map(({ source, target }) => `${source} ${target}`))].sort(),
        );
        expect(graph.vertices).toBe(
          new Set(rows.flatMap(({ source, target }) => [source, target])).size,
        );
      }),
      rounds(400),
    ),
);

test.each([
  ['a list without a header', '1 2 1\n2 3 5\n1 3 5\n', '3>1'],
  ['a first row of words', 'x y 1\na b 5\nb x 5\n', 'weight>1', 4],
  ['a commented header', '# u v w\n1 2 1\n2 3 5\n1 3 5\n', 'w>1'],
  [
    'Matrix Market',
    '%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1\n2 3 5\n1 3 5\n',
    'weight>1',
  ],
  ['a matrix', ',a,b,c\na,0,1,5\nb,0,0,5\nc,0,0,0\n', 'weight>1'],
  ['Pajek', '*Vertices 3\n*Arcs\n1 2\n2 3 5\n1 3 5\n', 'weight>1'],
  ['DIMACS', 'p sp 3 3\na 1 2 1\na 2 3 5\na 1 3 5\n', 'weight>1'],
  ['METIS', '3 3 1\n2 1 3 5\n1 1 3 5\n1 5 2 5\n', 'weight>1'],
  ['SIF', 'a pp b\nb pd c\na pd c\nc pd a\nb pp a\n', 'type=pd'],
  ['DOT', 'graph { edge [w=5]; a -- b [w=1]; b -- c -- a }', 'w>1'],
  [
    'GML',
    'graph [ edge [ source 1 target 2 ] edge [ source 2 target 3 k "x" ] edge [ source 1 target 3 k "x" ] ]',
    'k=x',
  ],
  [
    'GraphML',
    '<graphml><key id="d" for="edge" attr.name="w"><default>5</default></key><graph><edge source="1" target="2"><data key="d">1</data></edge><edge source="2" target="3"/><edge source="1" target="3"/></graph></graphml>',
    'w>1',
  ],
  ['t/v/e', 't # 0\nv 0 a\nv 1 a\nv 2 a\ne 0 1 1\ne 1 2 5\ne 0 2 5\n', 'label=5'],
])('where works on %s', async (_, text, where, vertices = 3) => {
  expect(await outcomeOf(text, { where })).toEqual([vertices, 2, 0]);
});

test('a condition that cannot be meant is an error or a warning', async () => {
  const table = 'source,target,weight\n1,2,3\n';
  await expect(read(table, { where: 'wieght>1' })).rejects.toThrow(
    /1 "source", .*did you mean weight/,
  );
  await expect(read('graph { a -- b [w=1] }', { where: 'x>1' })).rejects.toThrow(/they have .*"w"/);
  for (const where of ['', 'weight', 'weight=>1', 'weight>1,', 'weight>1 and source=1'])
    await expect(read(table, { where })).rejects.toThrow(/must be conditions/);
  expect(await outcomeOf(table, { where: 'weight>9' })).toEqual([
    2,
    0,
    0,
    expect.stringMatching(/no row meets/),
  ]);
});

test('the summary accounts for every line', () => {
  const input = '# note\nu,v,w\n1,2,5\n# more\n2,3,1\n1,3,NA\nlonely\n';
  const { stderr } = trigon(['count', '-', '--where', 'w>1', '--skip-bad-lines'], { input });
  expect(stderr).toMatch(/skipped 1 malformed line \(line 7\)/);
  expect(stderr).toMatch(
    /2 comment lines skipped, 2 rows left out by --where, 1 row of those without a number/,
  );
});

test('where and bipartite hold for a count in parts', () => {
  const file = write('rated.csv', 'u,v,w\n1,2,5\n2,3,5\n1,3,5\n3,4,1\n');
  const inParts = (...flags) =>
    JSON.parse(trigon(['count', file, '--json', '--max-memory', '1G', ...flags]).stdout);
  expect(inParts('--where', 'w>1')).toMatchObject({ count: '1', vertices: 4, edges: 3, loops: 0 });
  expect(inParts('--bipartite')).toMatchObject({ count: '0', vertices: 6, edges: 4 });
});

test('bipartite keeps the sides apart, under their own ids and labels', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(5), fc.nat(5), fc.nat(1)), { minLength: 1 }),
      fc.constantFrom('', 'n', '9000000'),
      async (rows, prefix) => {
        const text = `u,v,w\n${rows.map(([u, v, w]) => `${prefix}${u},${prefix}${v},${w}\n`).join('')}`;
        const graph = await read(text, {
          bipartite: true,
          where: 'w=1',
          labels: [[`${prefix}1`, 'X']],
        });
        const kept = [
          ...new Set(rows.filter(([, , w]) => w).map(([u, v]) => `${prefix}${u} ${prefix}${v}`)),
        ];
        expect(await arcsOf(graph)).toEqual(kept.sort());
        expect(graph.vertices).toBe(new Set(rows.flatMap(([u, v]) => [`u${u}`, `v${v}`])).size);
        expect(await count(graph, 'a->b:X')).toBe(
          BigInt(kept.filter((arc) => arc.endsWith('1')).length),
        );
      },
    ),
    rounds(200),
  ));

test('vertices that share an id or a name stay apart in a snapshot', async () => {
  const pajek = write(
    'twins.net',
    '*Vertices 4\n1 "Ann"\n2 "Ann"\n3 "4"\n*Edges\n1 2\n2 3\n1 3\n3 4\n',
  );
  trigon(['convert', pajek, '--names', '--label-attribute', 'label', '-o', path('twins.trigon')]);
  const graph = await readGraphInto(undefined, path('twins.trigon'), {});
  expect(await countPerVertex(graph)).toEqual([
    ['Ann', 1n],
    ['Ann', 1n],
    ['4', 1n],
    ['4', 0n],
  ]);
  expect(await count(graph, 'a:Ann-b:Ann')).toBe(1n);
  expect(trigon(['convert', pajek, '--names', '--to', 'csv'])).toMatchObject({
    status: 1,
    stdout: '',
  });
});

test('a result for each vertex tells two sides with one id apart', async () => {
  const file = write('films.csv', 'user,film\n1,1\n1,2\n');
  const snapshot = path('films.trigon');
  trigon(['convert', file, '--bipartite', '-o', snapshot]);
  for (const input of [[file, '--bipartite'], [snapshot]]) {
    expect(trigon(['count', ...input, '-p', 'edge', '--per', 'vertex']).stdout).toBe(
      'vertex,count,side\n1,2,left\n1,1,right\n2,1,right\n',
    );
    expect(trigon(['census', ...input, '--orbits']).stdout).toMatch(
      /^vertex,o0,.*,side\n1,.*,left\n/,
    );
    expect(trigon(['stats', ...input, '--per', 'vertex', '--json']).stdout).toMatch(
      /"side":"left"}\n/,
    );
  }
  const rowsOf = async (text) => countPerVertex(await read(text, { bipartite: true }), 'edge');
  expect(await rowsOf('u,v\n1,1\n')).toEqual([
    ['1', 1n, 'left'],
    ['1', 1n, 'right'],
  ]);
  expect(await rowsOf('from,to\na,b\n')).toEqual([
    ['a', 1n],
    ['b', 1n],
  ]);
});

const PAYMENTS = [
  {
    source: 'a',
    target: 'b',
    day: '2020-01-31',
    paid: 'TRUE',
    kind: 'KC',
    start: 1,
    end: 2,
    local: '25/01/2020',
  },
  {
    source: 'b',
    target: 'c',
    day: '2020/2/1 10:00',
    paid: 'true',
    kind: 'PN',
    start: 3,
    end: 2,
    local: '01/02/2020',
  },
  {
    source: 'c',
    target: 'a',
    day: '',
    paid: 'False',
    kind: 'LN',
    start: 1,
    end: 5,
    local: 'Feb 3',
  },
];

describe.each(Object.keys(WRITERS))('conditions on %s', (format) => {
  const contents = () =>
    format === 'CSV'
      ? [Object.keys(PAYMENTS[0]), ...PAYMENTS.map(Object.values)].join('\n')
      : WRITERS[format](PAYMENTS);

  async function bothWays(where) {
    const filtered = await read(contents(), { where });
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning);
    const edges = await count(await read(contents()), `a-[${where}]-b`, { onWarning });
    return [
      [filtered.edges, ...filtered.warnings],
      [Number(edges), ...warnings],
    ];
  }

  test.each([
    ['day>=2020-02-01', 1],
    ['day<2020-02-01T11:00+01:00', 1],
    ['day=2020/01/31', 1],
    ['paid=True', 2],
    ['paid!=true', 1],
    ['local=01/02/2020', 1],
    ['kind!=KC', 2],
    ['kind!=KC|PN', 3, /no \w+ has kind="KC\|PN".*without alternatives/],
    ['kind!=kc', 3, /did you mean "KC"/],
    ['start!=end', 3, /"end" is taken as text/],
    ['start<end', 3, /compared with "end" as text/],
    ['start<2kg', 2, /compared with "2kg" as text/],
  ])('%s keeps %i', async (where, edges, warning) => {
    const expected = [edges, ...(warning ? [expect.stringMatching(warning)] : [])];
    expect(await bothWays(where)).toEqual([expected, expected]);
  });

  test('a date that could be two is refused, in a cell or in a condition', async () => {
    const graph = await read(contents());
    for (const [where, code] of [
      ['local>2020-01-01', 'BAD_DATA'],
      ['day>01/02/2020', 'BAD_ARGUMENT'],
    ]) {
      const refusal = read(contents(), { where, skipBadLines: true });
      await expect(refusal).rejects.toMatchObject({
        code,
        message: expect.stringMatching(/either way round/),
      });
      await expect(count(graph, `a-[${where}]-b`)).rejects.toThrow(
        /01\/02\/2020.* either way round/,
      );
    }
  });
});
