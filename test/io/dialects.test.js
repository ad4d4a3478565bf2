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
