import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  count,
  countPerVertex,
  countQuery,
  matches,
  readGraph,
  TrigonError,
} from '../../src/index.js';
import { REFERENCE, referenceAnswers, referenceGraph, scratchFolder } from '../support/files.js';
import { RENDERERS, SAVINGS } from '../support/formats.js';
import { collect, completeGraph, naiveTriangles, vertexSet } from '../support/graphs.js';
import { rounds, THOROUGH } from '../support/rounds.js';

const { write } = scratchFolder();

const simpleGraphs = fc.integer({ min: 2, max: 9 }).chain((n) =>
  fc.tuple(
    fc.constant(n),
    fc.shuffledSubarray(
      completeGraph(n).map(([a, b]) => [a + 1, b + 1]),
      { minLength: 1 },
    ),
  ),
);

/** Only the formats without a signature get an extension to go by. */
const fileFor = (name, contents) =>
  write(/^(sif|adjlist)$/.test(name) ? `graph.${name}` : 'graph', contents);

async function summary(contents, options, name = 'graph.txt') {
  const graph = await readGraph(write(name, contents), options);
  return [graph.vertices, graph.edges, Number(await count(graph))];
}

describe.each(Object.entries(RENDERERS))('%s', (name, render) => {
  test('is recognised and read, however it was saved', () =>
    fc.assert(
      fc.asyncProperty(
        simpleGraphs,
        fc.constantFrom(...Object.values(SAVINGS)),
        fc.boolean(),
        async ([n, edges], save, isGzipped) => {
          const rendered = render(n, edges);
          const saved = typeof rendered === 'string' ? save(rendered) : rendered;
          const graph = await readGraph(fileFor(name, isGzipped ? gzipSync(saved) : saved));
          expect(graph).toMatchObject({ vertices: n, edges: edges.length, warnings: [] });
          expect((await collect(matches(graph))).map(vertexSet).sort()).toEqual(
            naiveTriangles(edges.map((edge) => edge.map((id) => id - Number(name === 'graph6')))),
          );
        },
      ),
      rounds(20),
    ));

  test('gives a graph or our own error when it is damaged', () => {
    const patch = fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.constantFrom('', '"', '[', ']', '<', '\n', '-1', '0', '99999999999', ' ', '*', '{', '&x;'),
    );
    return fc.assert(
      fc.asyncProperty(
        simpleGraphs,
        fc.array(fc.tuple(fc.nat(), fc.nat(6), patch), { minLength: 1, maxLength: 3 }),
        async ([n, edges], edits) => {
          const damaged = edits.reduce(
            (bytes, [place, cut, insert]) => {
              const at = place % (bytes.length + 1);
              return Buffer.concat([
                bytes.subarray(0, at),
                Buffer.from(insert),
                bytes.subarray(cut === 6 ? Infinity : at + cut),
              ]);
            },
            Buffer.from(render(n, edges)),
          );
          const outcome = await readGraph(fileFor(name, damaged)).then(count, (error) => error);
          if (typeof outcome === 'bigint') return;
          expect(outcome).toBeInstanceOf(TrigonError);
          expect(outcome.message).toMatch(/^[^\n]*graph[^\n]*$/);
        },
      ),
      rounds(60),
    );
  });
});

test.each([
  ['a header that begins with #', '#weight,Source,Target\n5,a,b\n5,b,c\n5,a,c\n', [3, 3, 1]],
  [
    'a title above the header',
    'Who knows whom;;\n;;\nfrom;to;since\na;b;1\nb;c;2\na;c;3\n;;\n',
    [3, 3, 1],
  ],
  ['a title above tabs', 'Table 4. Our network\nSource\tTarget\na b\tc\nc\td\na b\td\n', [3, 3, 1]],
  ['a title above numbers', 'Friendships\n1 2\n2 3\n1 3\n', [3, 3, 1]],
  ["Excel's delimiter line", 'sep=;\n1;2\n2;3\n1;3\n', [3, 3, 1]],
  ["pandas's row numbers", ',u,v\n0,7,8\n1,8,9\n2,7,9\n', [3, 3, 1]],
  ['padded cells', ' a , b \nb\t,  c\n "a" ,c\n', [3, 3, 1]],
  ['numbered column names', 'score,gene1,gene2\n9,a,b\n8,b,c\n7,a,c\n', [3, 3, 1]],
  ['vertices that are named like columns', 'node1 node2\nnode3 node4\n', [4, 2, 0]],
  ['optional weights', '1 2\n1 3 0.5\n2 3\n', [3, 3, 1]],
  ["KONECT's bipartite form", '% bip unweighted\n1 2\n2 3\n1 3\n', [4, 3, 0]],
  [
    'a rectangular matrix',
    '%%MatrixMarket matrix coordinate pattern general\n2 3 3\n1 2\n2 3\n1 3\n',
    [5, 3, 0],
  ],
  ["Pajek's two modes", '*Vertices 5 2\n*Matrix\n0 1 1\n0 0 1\n', [5, 3, 0]],
  ['an adjacency list without its extension', 'a b c d\nb c\nc d e\nd\ne\n', [5, 6, 2]],
  ['SIF without its extension', 'a pp b\nb pp c\na pd c\n', [3, 3, 1]],
  [
    'JSON with ids past 2^53',
    '[[12345678901234567891,1],[12345678901234567892,2],[1,2]]',
    [4, 3, 0],
  ],
  [
    'JSON whose links give names',
    '{"nodes":[{"name":"a"},{"name":"b"},{"name":"c"}],"links":[{"source":"a","target":"b"}]}',
    [3, 1, 0],
  ],
  ['a header whose cell holds a line end', '"Source\n(id)",Target\na,b\nb,c\na,c\n', [3, 3, 1]],
  [
    'ids that read like a header, under one',
    '# source target\na target\nsource target\n',
    [3, 2, 0],
  ],
])('reads %s', async (_, contents, expected) => {
  expect(await summary(contents)).toEqual(expected);
});

test('Windows-1252 is recognised, however late it shows', async () => {
  const text = `${'1 2\n'.repeat(50_000)}1 caf\xe9\x80\n2 caf\xe9\x80`;
  const [match] = await collect(
    matches(await readGraph(write('graph.txt', Buffer.from(text, 'latin1')))),
  );
  expect(match).toContain('café€');
});

test('each decision has an option that overrides it', async () => {
  const table = 'note\nx,y,z\n1,a,2\n2,b,3\n1,c,3\n';
  expect(await summary(table, { skip: 1, columns: ['x', 3] })).toEqual([3, 3, 1]);
  expect(await summary('1 2 3\n2 3\n', { format: 'adjlist' })).toEqual([3, 3, 1]);
  const cyrillic = await readGraph(write('graph.txt', Buffer.from([0xe0, 0x20, 0xe1])), {
    encoding: 'windows-1251',
  });
  expect((await countPerVertex(cyrillic)).map(([id]) => id)).toEqual(['а', 'б']);
  const arcs = async (text, direction) =>
    count(await readGraph(write('graph.txt', text), { direction }), 'a->b');
  expect([
    await arcs('% sym\n1 2\n'),
    await arcs('% sym\n1 2\n', 'as-written'),
    await arcs('1 2\n', 'both'),
  ]).toEqual([2n, 1n, 2n]);
});

test('12.0 beside 12 stays apart, with a warning', async () => {
  const graph = await readGraph(write('graph.csv', '12,1\n1,2\n2,12.0\n'));
  expect(graph).toMatchObject({
    vertices: 4,
    warnings: ['the ids 12.0 and 12 both occur, and are kept apart'],
  });
});

test('relation files are read as they were saved too', async () => {
  const R = write(
    'R.csv',
    SAVINGS['as UTF-16']('Staff list;\nname;city\n ann ; Oslo\n;\nbo;Oslo\n'),
  );
  expect(await countQuery('Q(name) :- R(name, "Oslo").', { R })).toBe(2n);
});

test.each([
  [
    'gml',
    'graph [ directed 1 node [ id 1 kind "A&amp;B" ] node [ id 2 ] edge [ source 1 target 2 ] ]',
    1n,
  ],
  [
    'graphml',
    '<graphml><key id="d" for="node" attr.name="kind"><default>z</default></key><graph edgedefault="directed"><node id="1"><data key="d">A&amp;B</data></node><node id="2"/><edge source="2" target="1" directed="false"/></graph></graphml>',
    2n,
  ],
  [
    'gexf',
    '<gexf><graph defaultedgetype="directed"><attributes class="node"><attribute id="0" title="kind"/></attributes><nodes><node id="1"><attvalues><attvalue for="0" value="A&amp;B"/></attvalues></node></nodes><edges><edge source="1" target="2"/></edges></graph></gexf>',
    1n,
  ],
  [
    'json',
    '{"nodes":[{"key":"1","attributes":{"kind":"A&B"}},{"key":"2"}],"edges":[{"source":"2","target":"1","undirected":true}]}',
    2n,
  ],
])('%s brings directions and labels', async (_, text, arcs) => {
  const graph = await readGraph(write('graph', text), { labelAttribute: 'kind' });
  expect([
    await count(graph, 'a->b'),
    await count(graph, 'a:"A&B"->b'),
    await count(graph, 'a:"A&B"-b:"A&B"'),
  ]).toEqual([arcs, 1n, 0n]);
});

const LAUGHS = `<!DOCTYPE g [<!ENTITY a "ha"><!ENTITY b "&a;&a;"><!ENTITY x SYSTEM "other.xml">]><graphml><graph>`;

/** Empty lines are the most lines that a bomb can hold, and so the slowest to refuse. */
const BOMB_LINE = THOROUGH ? '\n' : `#${' '.repeat(200)}\n`;

test.each([
  [
    'names with spaces',
    'New York Boston\nBoston Chicago\nChicago San Jose\n',
    /names seem to hold spaces.*columns: /,
  ],
  [
    'lists that could be edges',
    '1 2 3\n2 3\n3 1\n',
    /{ columns: \[1, 2\] } or { format: "adjlist" }/,
  ],
  [
    'an entry outside its matrix',
    '%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n4 1\n',
    /:4: column 1 must be a number from 1 to 3/,
  ],
  [
    'a matrix that was cut off',
    '%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n',
    /2 entries are declared, but the file ends after 1/,
  ],
  ['GML that was cut off', 'graph [\nnode [ id 1 ]\n', /ends before all its lists/],
  ['XML that was cut off', '<graphml>\n<graph><node id="1"/>', /:2: the XML is malformed/],
  ['JSON that was cut off', '{"nodes":[],\n"edges":[', /:2: the JSON is malformed/],
  [
    'an entity that would expand',
    `${LAUGHS}<node id="&b;"/></graph></graphml>`,
    /undefined entity/,
  ],
  ['an entity that would be fetched', `${LAUGHS}&x;</graph></graphml>`, /undefined entity/],
  ['deep GML', `graph [ ${'a [ '.repeat(2000)}`, /nested more than 1000/],
  ['deep XML', `<graphml>${'<a>'.repeat(2000)}`, /nested more than 1000/],
  ['deep DOT', `graph ${'{'.repeat(2000)}`, /nested more than 1000/],
  [
    'DOT that joins huge groups',
    `graph { {${[...Array(4000).keys()]}} -- {${[...Array(4000).keys()]}} }`,
    /more than 10 million/,
  ],
  [
    'millions of lone vertices in DL',
    'dl n=400000000 format=edgelist1 data:',
    /400000000 vertices are declared/,
  ],
  ['a huge matrix in DL', 'dl n=400000000 data: 0 1', /ends before its matrices/],
  ['millions of nodes in LEDA', 'LEDA.GRAPH\nvoid\nvoid\n400000000\n', /ends before/],
  ['a huge graph6', '>>graph6<<~~~~~~~~~~', /no graph in graph6/],
  ['deep JSON', '['.repeat(2000), /nested more than 1000/],
  [
    'billions of vertices in DIMACS',
    'p edge 4000000000 1\ne 1 2\n',
    /:1: 4000000000 vertices are declared/,
  ],
  [
    'millions of lone vertices in Pajek',
    '*Vertices 400000000\n',
    /400000000 vertices are declared/,
  ],
  [
    'a line without end in Pajek',
    `*Vertices 1\n${'1'.repeat(65 << 20)}`,
    /:2: the line runs past 64 MiB/,
  ],
  ['a gzip bomb', gzipSync(Buffer.alloc(200 << 20, BOMB_LINE)), /expands more than 200-fold/],
  ['half an archive', 'PK\x03\x04\0\0', /zip archive is damaged/],
])('refuses %s', async (_, contents, message) => {
  await expect(summary(contents)).rejects.toThrow(message);
});

describe.skipIf(!REFERENCE)('public graphs', () => {
  test.for(referenceAnswers('graphs.tsv'))(
    '$file',
    async ({ file, vertices, edges, triangles, cliques4 }) => {
      const graph = await readGraph(referenceGraph(file));
      const found = [
        graph.vertices,
        graph.edges,
        await count(graph),
        await count(graph, 'clique:4'),
      ];
      expect([...found.map(String), ...graph.warnings]).toEqual([
        vertices,
        edges,
        triangles,
        cliques4,
      ]);
    },
  );

  test('troubled files', async () => {
    const read = (name, options) => readGraph(referenceGraph(`trouble/${name}`), options);
    await expect(read('truncated.txt.gz')).rejects.toThrow(/ends early/);
    const jean = await read('jean.col');
    expect([await count(jean), ...jean.warnings]).toEqual([
      756n,
      expect.stringMatching(/508.*350/),
    ]);
    await expect(read('supplementary_tableS4.txt')).rejects.toThrow(
      /"Entrez ID 1", 2 "Symbol 1".*option columns/,
    );
    const table = await read('supplementary_tableS4.txt', { columns: [1, 3] });
    expect([table.vertices, table.edges, await count(table)]).toEqual([7533, 22052, 7043n]);
  });
});
