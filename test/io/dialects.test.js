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
