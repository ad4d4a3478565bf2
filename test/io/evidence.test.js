// Files that could be read in more than one way.

import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { count, countPerVertex } from '../../src/index.js';
import { arcsOf, outcomeOf, read } from '../support/reading.js';

const TRIANGLE = [3, 3, 1];
const lines = (count, lineAt) =>
  Array.from({ length: count }, (_, at) => `${lineAt(at)}\n`).join('');
const PROSE = lines(3000, (at) => `This is line ${at} of a long story about the data`);

test.each([
  [
    'padded cells that resemble SIF',
    'pre,post,n\nAA , BB  ,1\nBB , CC  ,2\nAA , CC  ,3\n',
    TRIANGLE,
  ],
  ['a time before the ends', '1500000000 7 8\n1500000020 8 9\n1500000020 7 9\n', TRIANGLE],
  ['a date before the ends', '2020-01-01,a,b\n2020-01-02,b,c\n2020-01-02,a,c\n', TRIANGLE],
  ['a column of row ids', 'id,x,y\n1,7,8\n2,8,9\n3,7,9\n', TRIANGLE],
  [
    'times called from and to',
    'from,to,caller,callee\n1.5,22.5,1,2\n3.5,14.5,2,3\n5.5,16.5,1,3\n',
    TRIANGLE,
  ],
  ["R's default names", 'V1,V2,V3\n1,2,7\n2,3,7\n1,3,9\n', TRIANGLE],
  ["R's row names", '"p" "q"\n"1" 5 6\n"2" 6 7\n"3" 5 7\n', TRIANGLE],
  ['a header without its weight', 'source target\n1 2 0.5\n2 3 0.25\n3 1 0.5\n', TRIANGLE],
  ["pandas's numbered columns", ',0,1\n0,7,8\n1,8,9\n2,7,9\n', TRIANGLE],
  [
    'a sentence above the table',
    '# edges from source to target\n1 2 7 7 7\n2 3 7 7 7\n1 3 7 7 7\n',
    TRIANGLE,
  ],
  ['ids with a fraction', '1001.01 1001.02 5\n1001.02 1001.03 6\n1001.01 1001.03 5\n', TRIANGLE],
  ['hashtags in a CSV', '#a,#b\n#b,c\n#a,c\n# a remark, no more\n', TRIANGLE],
  ['hashtags between blanks', '#a #b\n#b #c\n#a #c\n', TRIANGLE],
  ['colours beside a comment', 'a b #ff0000\n#remark\nb c #ff0000\na c #00ff00\n', TRIANGLE],
  ["Neo4j's id spaces", ':START_ID(A),:END_ID(B)\n1,2\n2,3\n1,3\n', [4, 3, 0]],
  ['double colons', '1::2::5\n2::3::4\n1::3::3\n', TRIANGLE],
  [
    "a printed list of Python's",
    "[(np.int64(1), 'b'), ('b', (0, 0), {'w': 1}), (1, (0, 0))]",
    TRIANGLE,
  ],
  ['lists after a colon', '1: 2, 3\n2: 3\n3:\n', TRIANGLE],
  ['a bare matrix', '0,1,1\n1,0,1\n1,1,0\n', TRIANGLE],
  ['a weighted bare matrix', '0 2.5 3\n2.5 0 1\n3 1 0\n', TRIANGLE],
  ["a matrix under R's names", '"X1a","b.c","d"\n"1a",0,1,1\n"b c",0,0,1\n"d",0,0,0\n', TRIANGLE],
  ['a matrix in another order', ',c,b,a\na,1,1,\nb,1,,\nc,,,\n', TRIANGLE],
  ['a matrix whose lines end in a comma', ',a,b,c,\na,0,1,1,\nb,1,0,1,\nc,1,1,0,\n', TRIANGLE],
  ['JSON Lines around a blank line', '[1,2]\n  \n[2,3]\n[1,3]\n', TRIANGLE],
  [
    'an incidence matrix whose sides share a number',
    ',1,2,3,4\n4,1,1,0,0\n9,0,1,1,1\n8,1,0,0,0\n',
    [7, 6, 0],
  ],
  ['a short list of zeros and ones', '0 1 1\n1 0 1\n', [2, 1, 0]],
  ['prose above numbers', `${PROSE}1 2\n2 3\n1 3\n`, TRIANGLE],
  ['prose above GML', `${PROSE}graph [ edge [ source 1 target 2 ] ]`, [2, 1, 0]],
  [
    'many comments above DIMACS',
    `${lines(20_000, (at) => `c ${at} x`)}p edge 3 1\ne 1 2\n`,
    [3, 1, 0],
  ],
  ['many comments above Pajek', `${lines(20_000, (at) => `%${at} x`)}*Vertices 3\n`, [3, 0, 0]],
  ['comments above DOT', '/* a\n * b */\n// c\ngraph { a -- b }', [2, 1, 0]],
  ['vertices called like keywords', 'a b\ngraph a\nt 1\np edge\n', [7, 4, 0]],
  [
    "DOT's groups, ports and strings",
    'strict Graph { subgraph s { a -- b } -- "c"+"d":n; 007, 8 -- <<b>x</b>> }',
    [6, 5, 1],
  ],
  [
    "GML's integers",
    'graph [ node [ id 01 ] node [ id +2 ] edge [ source 1 target 2 ] ]',
    [2, 1, 0],
  ],
  [
    "Python's NaN",
    '{"nodes":[{"id":1,"x":NaN},{"id":2}],"links":[{"source":1,"target":2,"w":-Infinity}]}',
    [2, 1, 0],
  ],
  [
    'an attribute called key',
    '{"nodes":[{"id":1,"key":0},{"id":2,"key":0}],"links":[]}',
    [2, 0, 0],
  ],
  [
    "Neo4j's JSON Lines",
    '{"type":"node","id":"9"}\n{"type":"relationship","id":"0","start":{"id":"1"},"end":{"id":"2"}}\n',
    [3, 1, 0],
  ],
  [
    'two modes in DL',
    'dl nr=2, nc=2 format=edgelist2\nlabels embedded\ndata:\na b\nb b\n',
    [3, 2, 0],
  ],
])('reads %s without a warning', async (_, text, expected) => {
  expect(await outcomeOf(text)).toEqual(expected);
});

const cyrillic = Buffer.from([0xc0, 0xed, 0xed, 0xe0, 32, 0x31, 10]);

test.each([
  ['zeros in a weight', 'ego,alter,tie\n1,2,1\n2,3,0\n', /where: "tie!=0"/, { where: 'tie!=0' }],
  ['zeros in a third column', '1 2 1\n2 3 0\n', /where: "3!=0"/, { where: '3!=0' }],
  [
    'zeros among many rows',
    lines(200_000, (at) => `${at} ${at + 1} ${at < 9e4 ? 1.5 : 0}`).repeat(4),
    /where: /,
    { where: '3>0' },
  ],
  ['two kinds of thing', 'userId,movieId\n1,2\n2,3\n', /bipartite: true/, { bipartite: true }],
  [
    'ratings',
    lines(90, (at) => `${1 + (at % 40)}\t${1 + ((at * 13) % 71)}\t${1 + (at % 5)}\t${88e7 + at}`),
    /bipartite: true/,
    { bipartite: true },
  ],
  [
    'loops',
    `source,target,x\n${lines(9, (at) => `${at},${at},${(at + 4) % 9}`)}`,
    /self-loops.*columns: \[[12], 3\]/,
    { columns: [1, 3] },
  ],
  ['a missing value', 'source,target\na,b\nb,NA\n', /"NA".*missing value/, { where: 'target!=NA' }],
  ['ids in two cases', 'Ann,bo\nbo,ANN\n', /"Ann" and "ANN" differ only in case/],
  ['accents in two cases', 'É,bo\nbo,é\n', /differ only in case/],
  ['padded ids', 'a,b\nb,"a "\n', /differ only in padding/],
  ['a no-break space', '1,2\n2,1\u00a0\n', /differ only in padding/],
  ['leading zeros', '7 1\n1 007\n', /"007" and "7" differ only in padding/],
  ['two Unicode forms', '\u00e9,b\nb,e\u0301\n', /Unicode form/],
  [
    'an unlisted node',
    'graph [ node [ id 1 ] edge [ source 1 target 2 ] ]',
    /1 vertex that .* lacks, such as "2"/,
  ],
  ['another code page', cyrillic, /option encoding/, { encoding: 'windows-1251' }],
  ['a lone first row', 'buyer,seller\nann,bo\nbo,cy\n', /header: true/, { header: true }],
  [
    'a header that comes back',
    'source,target\na,b\nb,target\n',
    /header: false/,
    { header: false },
  ],
  [
    'a row that is commented out',
    '1 2\n#2 3\n1 3\n',
    /1 comment \(line 2\).*comment: "none"/,
    { comment: '#' },
  ],
  [
    'a comment that is read as a row',
    'a,b\n#b,c\na,c\nb,d\n',
    /"#b" is read as data/,
    { comment: '#' },
  ],
  ['two graphs', 'graph a { 1 } graph b { 2 }', /only graph 1 of 2 .*graph: "2"/, { graph: 'b' }],
  [
    'two networks',
    '*Network a\n*Vertices 1\n*Network b\n*Vertices 2\n',
    /only network 1 of 2/,
    { graph: 2 },
  ],
  [
    'a bare incidence matrix',
    '1 0 0 1\n0 1 1 1\n1 1 0 0\n',
    /not square.*bipartite: true/,
    { bipartite: true },
  ],
])('warns of %s', async (_, text, warning, remedy) => {
  expect((await read(text)).warnings).toEqual([expect.stringMatching(warning)]);
  if (remedy) expect((await read(text, remedy)).warnings).toEqual([]);
});

test.each([
  ['GDF', 'nodedef>name\na\nedgedef>node1,node2\na,a\n'],
  ['TGF', '1 x\n2 y\n#\n1 2\n'],
  ['LAD', '3\n2 1 2\n1 0\n1 0\n'],
  ['LGL', '# a\nb 0.5\n# b\nc 1.0\n'],
  ['CX', '[{"metaData":[]},{"nodes":[{"@id":1}]},{"edges":[]}]'],
  ['sparse6', ':Fa@x^\n'],
  ['multiline adjacency list', 'a 1\nb {}\nb 0\n'],
  ['transpose', '0 1 2 3 4\n1 2 0 4 3\n'],
  ['{ format: "adjlist" }', 'id,friend1,friend2\n1,2,3\n2,3,\n3,,\n'],
  ['{ columns: [2, 3] }', '140 1157 1232\n160 1157 1191\n180 1191 1232\n500 1232 1157\n'],
])('refuses, and names %s', (name, text) => expect(read(text)).rejects.toThrow(name));

test('a header above an empty column is no title', () =>
  expect(read('pre,post,type,n\n,B,x,3\n,C,x,1.5\n,C,y,7\n')).rejects.toThrow(/column 1 is empty/));

test('the advice of a refusal leads to the right graph', async () => {
  expect(await outcomeOf('id,friend1,friend2\n1,2,3\n2,3,\n3,,\n', { format: 'adjlist' })).toEqual(
    TRIANGLE,
  );
  await expect(read('t 2 1\nv 0 a\nv 1 a\ne 0 1\n', { columns: [2, 3] })).rejects.toThrow(
    /option columns has no meaning for t\/v\/e/,
  );
});

test.each([
  ['a table', '1,2\n2\n,3\n2,3\n1,3\n4,"5\n', 3, 2],
  ['SIF', 'a\tpp\tb\nb\tpp\tc\n\tpp\tc\na\tpp\tc\n', 1, 3, 'sif'],
  ['Pajek', '*Vertices 3\n*Edges\n1 2\n1 9\n2 3\n1 3\n', 1, 4],
  ['JSON Lines', '[1,2]\n[2,3]\n[1,\n[1]\n[1,3]\n', 2, 3],
  [
    'GraphML',
    '<graphml><graph>\n<edge source="1"/><edge source="1" target="2"/><edge source="2" target="3"/><edge source="1" target="3"/></graph></graphml>',
    1,
    2,
  ],
])('bad lines of %s are refused, or skipped and counted', async (_, text, bad, line, format) => {
  await expect(read(text, { format })).rejects.toThrow(
    new RegExp(`:${line}: .*skipBadLines: true`),
  );
  const warning = expect.stringMatching(new RegExp(`skipped ${bad} malformed .*line ${line}\\)`));
  expect(await outcomeOf(text, { format, skipBadLines: true })).toEqual([...TRIANGLE, warning]);
});

test('a reading option works wherever it has a meaning, and says so elsewhere', async () => {
  expect(
    await outcomeOf('x\n1;2;3\n!\n2;3\n', {
      format: 'adjlist',
      skip: 1,
      delimiter: ';',
      comment: '!',
    }),
  ).toEqual(TRIANGLE);
  expect(await outcomeOf('a→b\nb→c\na→c\n', { delimiter: '→' })).toEqual(TRIANGLE);
  expect(await arcsOf(await read('a:b::c\nc::d:\n', { delimiter: '::' }))).toEqual([
    'a:b c',
    'c d:',
  ]);
  expect(await outcomeOf('# b\nb c\n# c\n', { comment: 'none' })).toEqual(TRIANGLE);
  await expect(read('junk\n*Vertices 2\n*Edges\n1 5\n', { skip: 1 })).rejects.toMatchObject({
    line: 4,
  });
  expect((await read('graph [ node [ id 1 ] ]', { header: true })).warnings).toEqual([
    'the option header has no meaning for GML, and is ignored',
  ]);
  await expect(read('graph [ ]', { bipartite: true })).rejects.toThrow(/no meaning for GML/);
  await expect(read('1 2\n', { graph: 2 })).rejects.toThrow(/there is no graph "2"/);
});

test.each([
  [
    'an entity of HTML',
    'graph [ node [ id 1 k "&eacute;" ] node [ id 2 k "&#233;" ] edge [ source 1 target 2 ] ]',
  ],
  [
    'a list, and a default of the edges',
    '<gexf><graph><attributes class="node"><attribute id="0" title="k" type="liststring"><default>é</default></attribute></attributes><attributes class="edge"><attribute id="0" title="w"><default>y</default></attribute></attributes><nodes><node id="1"/><node id="2"><attvalues><attvalue for="0" value="[x, é]"/></attvalues></node></nodes><edges><edge source="1" target="2"/></edges></graph></gexf>',
  ],
  [
    'two keys of one name, in a declared encoding',
    Buffer.from(
      '<?xml version="1.0" encoding="macintosh"?><graphml><key id="a" attr.name="k"/><key id="b" attr.name="k"/><graph><node id="1"><data key="a">\x8e</data></node><node id="2"><data key="b">\x8e</data></node><edge source="1" target="2"/></graph></graphml>',
      'latin1',
    ),
  ],
])('labels come from %s', async (_, text) => {
  expect(await count(await read(text, { labelAttribute: 'k' }), 'a:"é"-b:"é"')).toBe(1n);
});

test.each([
  '*Vertices 2\n1 "Ann"\n2 "Bo"\n*Edges\n1 2\n',
  '{"nodes":[{"name":"Ann"},{"name":"Bo"}],"links":[{"source":0,"target":1}]}',
  'graph { a [label=Ann]; Bo; a -- Bo }',
  'DL n=2\nlabels:\nAnn,Bo\ndata:\n0 1 1 0\n',
])('names are printed on request: %s', async (text) => {
  expect((await countPerVertex(await read(text, { names: true }))).map(([id]) => id)).toEqual([
    'Ann',
    'Bo',
  ]);
});

test("Parquet's decimal and binary ids stay exact", async () => {
  const schema = [
    { name: 'root', num_children: 2 },
    { name: 'src', type: 'INT64', converted_type: 'DECIMAL', precision: 18, scale: 0 },
    { name: 'dst', type: 'BYTE_ARRAY' },
  ];
  const columnData = [
    { name: 'src', data: [900000000000000001n, 900000000000000002n, 5n] },
    { name: 'dst', data: [Uint8Array.of(0xfe), Uint8Array.of(0xff), Uint8Array.of(97)] },
  ];
  expect(await arcsOf(await read(parquetWriteBuffer({ schema, columnData })))).toEqual([
    '5 a',
    '900000000000000001 \\xfe',
    '900000000000000002 \\xff',
  ]);
});

test('a large row group of Parquet is read in stretches', async () => {
  const rows = 600_000;
  const columnData = [
    { name: 'src', data: Int32Array.from({ length: rows }, (_, at) => at), type: 'INT32' },
    { name: 'dst', data: Float64Array.from({ length: rows }, (_, at) => at + 1), type: 'DOUBLE' },
  ];
  expect(await outcomeOf(parquetWriteBuffer({ columnData, rowGroupSize: rows }))).toEqual([
    rows + 1,
    rows,
    0,
  ]);
});

const MATRIX = ',a,b,c,d\na,0,1,1,0\nb,1,0,1,0\nc,1,1,0,0\nd,0,0,0,0\n';

test.each([
  ['a cell that is no number', MATRIX.replace('d,0', 'd,#REF!'), /:5: expected 4 numbers/],
  ['a row of units', MATRIX.replace('\n', '\n,kg,kg,kg,kg\n'), /:2: expected 4 numbers/],
  ['a short row', MATRIX.replace('a,0,1,1,0', 'a,0,1,1'), /:2: expected 4 numbers/],
  ['a long header', MATRIX.replace('d\n', 'd,e\n'), /the header has 6 cells/],
])('a matrix with %s is refused, and not taken for a list', async (_, contents, message) => {
  await expect(read(contents)).rejects.toThrow(message);
});

test("a matrix's row of sums draws a warning", async () => {
  const graph = await read(`${MATRIX}Total,2,2,2,0\n`);
  expect(graph.warnings.join()).toContain('"Total" is read as a vertex');
});
