import { appendFileSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { count, countPerVertex, fromEdges, matches, readGraph } from '../../src/index.js';
import { workbookOf } from '../support/archives.js';
import { fromRoot, scratchFolder, trigon } from '../support/files.js';
import { collect } from '../support/graphs.js';
import { read, streamOf } from '../support/reading.js';
import { rounds } from '../support/rounds.js';

const { path, write } = scratchFolder();
const found = async (graph, pattern) =>
  (await collect(matches(await graph, pattern))).map((match) => match.join(' ')).sort();

const GRAPHML = `<graphml><key id="w" for="edge" attr.name="weight"><default>1</default></key>
<key id="k" for="node" attr.name="kind"/><graph edgedefault="directed">
<node id="1"/><node id="2"><data key="k">p</data></node><node id="3"/>
<edge source="3" target="1" directed="false"/><edge source="1" target="2"/>
<edge source="2" target="3"><data key="w">5</data></edge></graph></graphml>`;

describe('the attributes of edges', () => {
  test.each(['constructor', '__proto__'])('may be called %s', async (name) => {
    const texts = [
      `graph [ edge [ source 1 target 2 ${name} 5 ] edge [ source 2 target 3 ] ]`,
      `<graphml><graph><edge source="1" target="2"><data key="${name}">5</data></edge><edge source="2" target="3"/></graph></graphml>`,
      `graph { 1 -- 2 [${name}=5]; 2 -- 3 }`,
    ];
    for (const text of texts)
      expect(await count(await readGraph(write('named', text)), `a-[${name}=5]-b`), text).toBe(1n);
  });

  test.each([
    ['a list without a header', '1 2 1\n2 3 5\n3 1 1\n'],
    ['a first row that might have been a header', 'x y 1\n2 3 5\n3 x 1\ny 2\n'],
    [
      "Gephi's table",
      'Source,Target,Type,Weight\n3,1,Undirected,1\n1,2,Directed,\n2,3,Directed,5\n',
    ],
    [
      'a workbook',
      workbookOf({
        one: [
          ['from', 'to', 'weight'],
          [1, 2, 1],
          [2, 3, 5],
        ],
      }),
    ],
    ['Matrix Market', '%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n2 3 5e0\n'],
    ['a matrix', ',1,2,3\n1,0,1,0\n2,0,0,5\n3,1,0,0\n'],
    ['DIMACS', 'p sp 3 2\na 1 2 1\na 2 3 5\n'],
    ['Pajek', '*Vertices 3\n*Edges\n3 1\n*Arcs\n1 2\n2 3 5\n'],
    ['GML', 'graph [ directed 1 edge [ source 1 target 2 ] edge [ source 2 target 3 weight 5 ] ]'],
    ['GraphML', GRAPHML],
    ['DOT', 'digraph { 1 -> 2; 2 -> 3 [weight=5] }'],
    ['JSON Lines', '{"source":1,"target":2}\n{"source":2,"target":3,"weight":5}\n'],
    [
      'Parquet',
      parquetWriteBuffer({
        columnData: [
          { name: 'source', data: [1, 2, 3], type: 'INT32' },
          { name: 'target', data: [2, 3, 1], type: 'INT32' },
          { name: 'weight', data: [1, 5, null], type: 'DOUBLE' },
        ],
      }),
    ],
  ])('come from %s, and through its snapshot', async (_, contents) => {
    const file = write('graph', Buffer.from(contents));
    expect(await found(readGraph(file), 'a-[weight>=2]->b')).toEqual(['2 3']);
    expect(await found(read(contents), 'a-[weight>=2]->b')).toEqual(['2 3']);
    expect(trigon(['convert', file, '-o', path('graph.trigon')]).stderr).not.toMatch(/attributes/);
    expect(await found(readGraph(path('graph.trigon')), 'a-[weight>=2]->b')).toEqual(['2 3']);
  });

  const TABLE = 'source,target,type,weight\n1,2,ad,1\n2,3,ad,5\n3,1,aa,5\n';

  test('go by name in any case or by number, which all are one condition', async () => {
    const graph = await read(TABLE);
    expect(await count(graph, 'a-[TYPE=ad]-b,b-[3=ad]-c')).toBe(1n);
  });

  test('stay with their rows under where', async () => {
    expect(await found(read(TABLE, { where: 'weight>1' }), 'a-[type=ad]->b')).toEqual(['2 3']);
  });

  test('are loaded only once a pattern asks for them', async () => {
    const graph = await readGraph(write('late.csv', TABLE));
    const loaded = () => [...graph.relation.attributes.edge.columns.keys()].sort();
    await count(graph);
    expect(loaded()).toEqual([]);
    await count(graph, 'a-[type=ad]-b');
    expect(loaded()).toEqual(['type']);
    expect(await count(graph, 'a-[type=ad,weight>1]-b')).toBe(1n);
  });

  test('are not taken from a file that has changed', async () => {
    const file = write('changing.csv', TABLE);
    const graph = await readGraph(file);
    appendFileSync(file, '3,4,ad,1\n');
    await expect(count(graph, 'a-[type=ad]-b')).rejects.toThrow(/has changed since it was read/);
  });

  test('of a large stream are kept only if they are named', async () => {
    const large = TABLE + `${'1'.padEnd(200)},2,ad,1\n`.repeat(90_000);
    await expect(count(await read(large), 'a-[type=ad]-b')).rejects.toThrow(/edgeAttributes/);
    expect(await count(await read(large, { edgeAttributes: ['type'] }), 'a-[type=ad]-b')).toBe(2n);
  });
});

describe('a table of vertices', () => {
  const EDGES = 'source,target\nx,y\ny,z\n';

  test.each([
    ['its id first', 'name,kind\nx,p\ny,q\nz,\n'],
    ['its id elsewhere', 'kind;Id\np;x\nq;y\n;z\n'],
    ['no header', 'x\tp\ny\tq\nz\tq\n', '2'],
    ["R's header", '"kind"\n"x" "p"\n"y" "q"\n"z" "q"\n'],
    ['a commented header', '#id,kind\nx,p\ny,q\nz,q\n'],
    ['rows that are short', 'id,kind,note\nz\ny\nx,p\n'],
    [
      'a workbook',
      workbookOf({
        one: [
          ['id', 'kind'],
          ['x', 'p'],
          ['y', 'q'],
          ['z', 'q'],
        ],
      }),
    ],
  ])('may have %s', async (_, table, name = 'kind') => {
    const graph = await read(EDGES, { vertices: streamOf(table) });
    expect([graph.vertices, graph.warnings]).toEqual([3, []]);
    expect(await found(graph, `a[${name}=p]-b`)).toEqual(['x y']);
  });

  test('declares its vertices, and says which it lacks and what it passes over', async () => {
    const graph = await read(EDGES, { vertices: streamOf('Table 1,\nid,kind\nw,p\nx,p\n') });
    expect((await countPerVertex(graph)).map(([id]) => id)).toEqual([...'wxyz']);
    expect(graph.warnings).toEqual([
      'in stream, "Table 1" is taken for a title',
      'stream has no row for 2 vertices, such as "y"',
    ]);
  });

  test('may not have two rows for a vertex', async () => {
    const vertices = write('twice.csv', 'id,kind\nx,p\nx,q\n');
    await expect(read(EDGES, { vertices })).rejects.toThrow(/twice.csv: the vertex "x" has more/);
    const twice = [{ id: 1 }, ['1', {}]];
    expect(() => fromEdges([], { vertices: twice })).toThrow(/the vertex "1" has more/);
  });

  test("joins a format's own attributes, and goes by ids under display names", async () => {
    const named = GRAPHML.replace('<node id="2">', '<node id="2" label="two">');
    const graph = read(named, { names: true, vertices: new Map([['2', { size: 9 }]]) });
    expect(await found(graph, 'a[kind=p,size=9,id=two]->b')).toEqual(['two 3']);
  });

  test('serves both sides, and a snapshot', async () => {
    const file = write('ratings.csv', 'user,film\n1,1\n1,2\n2,2\n');
    const vertices = write('old.csv', 'id,age\n1,9\n2,70\n');
    trigon(['convert', file, '--bipartite', '-o', path('ratings.trigon')]);
    for (const graph of [
      readGraph(file, { bipartite: true, vertices }),
      readGraph(path('ratings.trigon'), { vertices }),
    ])
      expect(await found(graph, 'a[side=left]-b[side=right,age>9]')).toEqual(['1 2', '2 2']);
  });
});

test.each([
  [
    'Matrix Market',
    '%%MatrixMarket matrix coordinate pattern general\n1 3 1\n1 1\n',
    ['2', '3', '4'],
  ],
  ['KONECT', '% bip unweighted\n1 1\n2 1\n', ['3']],
  ['Pajek', '*Vertices 3 2\n*Edges\n1 3\n', ['3']],
])('a two-mode graph in %s has sides', async (_, contents, right) => {
  expect(await found(read(contents), 'a[side=right]')).toEqual(right);
});

describe('a snapshot of version 2', () => {
  const FIXTURE = fromRoot('test/fixtures/version-2.trigon');
  const PATTERN = 'a[side=left,city=Łódź]-[stars>=4,note!=""]->b[side=right]';

  test('opens whole, from a file or a stream', async () => {
    for (const graph of [readGraph(FIXTURE), read(readFileSync(FIXTURE))])
      expect(await found(graph, PATTERN)).toEqual(['1 1', '1 tango']);
  });

  test('takes where', async () => {
    const graph = await readGraph(FIXTURE, { where: 'stars<5' });
    expect([graph.vertices, graph.edges]).toEqual([5, 3]);
    expect(await found(graph, PATTERN)).toEqual(['1 tango']);
  });

  test('is written only for a graph with sides or attributes', () => {
    const versionOf = (...args) => {
      const { stderr } = trigon(['convert', ...args, '-o', path('version.trigon')]);
      return [readFileSync(path('version.trigon')).readUInt32LE(8), /not written/.test(stderr)];
    };
    expect(versionOf(fromRoot('datasets/karate.txt'))).toEqual([1, false]);
    expect(versionOf(write('w.txt', '1 2 3\n'))).toEqual([2, false]);
    expect(versionOf(path('w.txt'), '--no-attributes')).toEqual([1, true]);
    expect(versionOf(FIXTURE)).toEqual([2, false]);
  });

  test('is refused if any byte is changed or missing', () => {
    const whole = readFileSync(FIXTURE);
    return fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 12, max: whole.length - 1 }),
        fc.nat(7),
        async (at, bit) => {
          const changed = Buffer.from(whole);
          changed[at] ^= 1 << bit;
          for (const bytes of [changed, whole.subarray(0, at)])
            await expect(read(bytes)).rejects.toThrow(/the snapshot is damaged/);
        },
      ),
      rounds(400),
    );
  });
});
