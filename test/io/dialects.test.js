// What each format's own specification says, where a plain reading would say otherwise.

import { expect, test } from 'vitest';
import { count } from '../../src/index.js';
import { arcsOf, outcomeOf, read } from '../support/reading.js';

test.each([
  '/* made by x */ digraph G { a->b }',
  '/* two\nlines */ strict /**/ digraph // so\n { a->b }',
  'digraph "a \\"b\\"" + "c" {\na -> b\n}',
  'digraph <<b>x</b>> {\na -> b\n}',
])('DOT is told in %j', async (text) => {
  expect(await arcsOf(await read(text))).toEqual(['a b']);
});

test('in strict DOT, a later statement changes the same edge', async () => {
  const body = 'graph { a--b [w=9, k=x]; edge [k=y]; b--a [w=1] }';
  expect(await count(await read(`strict ${body}`), 'a-[w=1,k=x]-b')).toBe(1n);
  expect((await read(`strict ${body}`, { where: 'w>5' })).edges).toBe(0);
  expect((await read(body, { where: 'w>5' })).edges).toBe(1);
});

test("a subgraph's name holds within its parent, and attributes behind it reach no vertex", async () => {
  const twice = 'digraph { subgraph p { subgraph s { a } } subgraph q { subgraph s { b } -> c } }';
  expect(await arcsOf(await read(twice))).toEqual(['b c']);
  expect(await count(await read('graph { {a b} [k=x]; c, d [k=x] }'), 'v[k=x]')).toBe(2n);
});

const gexf = (edges, declared = '') =>
  `<gexf><graph defaultedgetype="directed"><attributes class="edge">${declared}</attributes><edges>${edges}</edges></graph></gexf>`;

test("in GEXF, a type that is no direction leaves the graph's", async () => {
  const edges =
    '<edge source="a" target="b" type="excit"/><edge source="c" target="d" type="mutual"/>';
  expect(await arcsOf(await read(gexf(edges)))).toEqual(['a b', 'c d', 'd c']);
});

test.each(['weight', '0'])(
  'a Weight that GEXF declares under the id %s hides the default',
  async (id) => {
    const edge = `<edge source="a" target="b"><attvalues><attvalue for="${id}" value="40"/></attvalues></edge>`;
    const text = gexf(edge, `<attribute id="${id}" title="Weight"/>`);
    expect((await read(text, { where: 'weight=40' })).edges).toBe(1);
    expect(await count(await read(text), 'a-[weight=40]-b')).toBe(1n);
  },
);

test.each(['', '<?xml version="1.0"?>\n'])(
  'XGMML brings directions, attributes, lists and groups',
  async (prolog) => {
    const text = `${prolog}<graph label="g" directed="1">
    <att name="k" value="of the graph"/>
    <node id="1" label="Ann"><att name="k" type="list"><att value="x"/><att value="y"/></att></node>
    <node id="2"><att name="seen" type="boolean" value="1"/><graphics x="3"/></node>
    <node id="3"><att><graph><node xlink:href="#1"/><node id="4"/></graph></att></node>
    <edge source="1" target="2"><att name="w" value="5" type="real"/></edge>
    <edge source="2" target="3" cy:directed="0"/>
  </graph>`;
    const graph = await read(text, { labelAttribute: 'k' });
    expect([await outcomeOf(text), await arcsOf(graph)]).toEqual([
      [4, 2, 0],
      ['1 2', '2 3', '3 2'],
    ]);
    expect(await count(graph, 'a:y-[w=5]->b[seen=true]')).toBe(1n);
  },
);

test.each([
  '{"a":["b","c"],"b":["c"],"c":[]}',
  '{"a":{"b":{"w":2},"c":{}},"b":{"c":{}}}',
  '{"a":{"b":2,"c":1},"b":{"c":1},"c":null}',
  '{"a":[["b",2],["c",1]],"b":[{"id":"c"}]}',
  '{"graph":{"a":["b","c"],"b":["c"]}}',
  '{"directed":true,"graph":[],"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}],"adjacency":[[{"id":"b"},{"id":"c"}],[{"id":"c"}],[]]}',
  '{"0":{"src":"a","dst":"b"},"1":{"src":"a","dst":"c"},"2":{"src":"b","dst":"c"}}',
  '{"columns":["to","from"],"index":[0,1,2],"data":[["b","a"],["c","a"],["c","b"]]}',
  '{"source":["a","a","b"],"target":["b","c","c"]}',
  '{"from":{"0":"a","1":"a","2":"b"},"to":{"0":"b","1":"c","2":"c"}}',
  '{"directed":true,"_subgraph_cnt":1,"objects":[{"name":"s"},{"name":"a"},{"name":"b"},{"name":"c"}],"edges":[{"tail":1,"head":2},{"tail":1,"head":3},{"tail":2,"head":3}]}',
])('JSON has a feed-forward loop in %s', async (text) => {
  expect([await outcomeOf(text), await arcsOf(await read(text))]).toEqual([
    [3, 3, 1],
    ['a b', 'a c', 'b c'],
  ]);
});

test('lists of neighbours may have numbers, and a vertex called edges', async () => {
  expect(await outcomeOf('{"1":[2,3],"2":[1,3],"3":[1,2]}')).toEqual([3, 3, 1]);
  expect(await outcomeOf('[[1,2],[0,2],[0,1,3],[2]]')).toEqual([4, 4, 1]);
  expect(await outcomeOf('{"edges":["nodes","x"],"nodes":["x"],"x":[]}')).toEqual([3, 3, 1]);
});

test('lists whose items are no keys draw a warning, with advice that works', async () => {
  const text = '{"buyer":[1,2,1],"seller":[2,3,3]}';
  expect((await read(text)).warnings).toEqual([
    expect.stringMatching(/bipartite: true.*columns: \[1, 2\]/),
  ]);
  expect(await outcomeOf(text, { columns: [1, 2] })).toEqual([3, 3, 1]);
  expect(await outcomeOf(text, { bipartite: true })).toEqual([5, 4, 0]);
});

test.each([
  ['coordinate integer skew-symmetric\n3 3 2\n2 1 -2\n3 1 1', 'weight>0', ['1 2', '3 1']],
  ['array real skew-symmetric\n3 3\n-2\n1\n0', 'weight>0', ['1 2', '3 1']],
  ['coordinate complex hermitian\n2 2 1\n2 1 5 -1', 'weight>0,imaginary>0', ['1 2']],
])('Matrix Market mirrors %j with the other sign', async (rest, where, arcs) => {
  const text = `%%MatrixMarket matrix ${rest}\n`;
  expect(await arcsOf(await read(text, { where }))).toEqual(arcs);
  expect(await count(await read(text), `a-[${where}]->b`)).toBe(BigInt(arcs.length));
});

test.each([
  [
    'weights of plants and their visitors',
    ',bee,fly,ant\nrose,9,0,3\niris,0,2,0\nlily,7,25,0\n',
    [6, 5, 0],
  ],
  [
    'the same under a name for the rows',
    'plant,bee,fly,ant\nrose,9,,3\niris,,2,\nlily,7,25,\n',
    [6, 5, 0],
  ],
  [
    "the same from R's write.table",
    '"bee" "fly"\n"rose" 9 0\n"iris" 0 2\n"lily" 7 25\n',
    [5, 4, 0],
  ],
  [
    'distances under a count line',
    '4 3\n0\t1.5\t2\tINF\t\n1.5\t0\t3\tINF\t\n2\t3\t0\tINF\t\nINF\tINF\tINF\t0\t\n',
    [4, 3, 1],
  ],
  ['zeros and ones under their size', '3\n0,1,1\n1,0,1\n1,1,0\n', [3, 3, 1]],
  [
    'one name that is misspelled',
    ',a1,b1,c1\naa,0,1,1\nb1,1,0,1\nc1,1,1,0\n',
    [4, 5, 2, /no column is called "aa" and no row "a1"/],
  ],
  ['999 for no edge', '0 4 999\n4 0 7\n999 7 0\n', [3, 3, 1, /where: "weight!=999"/]],
  [
    'measurements',
    ',p,q,r,s,z\nann,1,2,3,4,5\nbo,6,7,8,9,2\n',
    [7, 10, 0, /every row is joined to every column/],
  ],
])('a matrix with %s', async (_, text, expected) => {
  expect(await outcomeOf(text)).toEqual(
    expected.map((each) => (each instanceof RegExp ? expect.stringMatching(each) : each)),
  );
});
