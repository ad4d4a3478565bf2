import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cypher, fromEdges, TrigonError } from '../../src/index.js';
import { rowsOf, statements } from '../support/cypher.js';
import { rounds } from '../support/rounds.js';

const graph = fromEdges([
  [0, 1, { type: 'R', w: 1, f: 0.5, t: 1 }],
  [1, 1, { type: 'S', w: 2, f: 1.5, t: 2 }],
]);

const run = (text, options) => rowsOf(cypher(graph, text, { onWarning() {}, ...options }));

const PIECES = [
  ...`MATCH OPTIONAL WHERE WITH RETURN DISTINCT ORDER BY DESC SKIP LIMIT AS EXISTS NOT AND IN IS NULL CASE WHEN
  THEN END count sum collect duration labels type n0 n1 r1 c0 ( ) [ ] { } - -> <- * .. . , : | $ ; ' " \` \\ / // /*
  ^ % < = 0 1 1.5 1e999 0x 99999999999999999999 'a' é \ud800 \0 __proto__ constructor`.split(/\s+/),
  '',
];

const edits = fc.array(fc.tuple(fc.noBias(fc.nat(999)), fc.nat(2), fc.constantFrom(...PIECES)), {
  minLength: 1,
  maxLength: 3,
});

function edited(text, changes) {
  const tokens = text.match(/\w+|\s+|./g);
  for (const [place, dropped, piece] of changes)
    tokens.splice(place % tokens.length, dropped, ` ${piece} `);
  return tokens.join('');
}

test('a damaged statement gives rows, or an error that points into it', () =>
  fc.assert(
    fc.asyncProperty(statements({ links: 2, extensions: 1 }), edits, async ({ text }, changes) => {
      const error = await run(edited(text, changes)).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (error === undefined || error.code === 'LIMIT') return;
      expect(error).toBeInstanceOf(TrigonError);
      expect(error.message).toMatch(/^statement:\d+: column \d+: .*\n.*\n *\^$/s);
    }),
    rounds(6000),
  ));

test('spaces, comments and the case of keywords change nothing', () =>
  fc.assert(
    fc.asyncProperty(
      statements({ links: 2 }),
      fc.constantFrom('\t', '\r\n', ' /* ) */ ', ' // (\n'),
      async ({ text }, space) => {
        const respelled = text
          .replace(/\b[A-Z]{2,}\b/g, (word) => word.toLowerCase())
          .replaceAll(' ', space);
        expect((await run(respelled)).sort()).toEqual((await run(text)).sort());
      },
    ),
    rounds(300),
  ));

test.each([
  ['CREATE (a) RETURN a', 'writing (CREATE)'],
  ['MATCH (a) SET a.x = 1', 'writing (SET)'],
  ['CALL db.labels()', 'a procedure or subquery (CALL)'],
  ['UNWIND [1] AS x RETURN x', 'UNWIND'],
  ['RETURN 1 AS x UNION RETURN 2 AS x', 'UNION'],
  ['MATCH (a) WITH a MATCH (a)-->(b) RETURN b', 'a MATCH after a WITH'],
  ['MATCH p = (a)-->(b) RETURN p', 'a named path'],
  ['MATCH (a)-[*]->(b) RETURN b', 'an unbounded path'],
  ['MATCH (a)-[*2..]->(b) RETURN b', 'an unbounded path'],
  ['MATCH shortestPath((a)-[*1..3]->(b)) RETURN b', 'a shortest path'],
  ['MATCH (a) RETURN toUpper(a.id)', 'the function toUpper'],
  ["MATCH (a) WHERE a.id =~ 'x' RETURN a", 'a regular expression'],
])('%s is refused by name', async (text, name) => {
  await expect(run(text)).rejects.toThrow(`${name} is outside Trigon's subset of Cypher`);
});

test('an error shows its place', async () => {
  await expect(run('MATCH (a)-->(b)\nRETURN a, c')).rejects.toThrow(
    /^statement:2: column 11: .*\bc\b.*\n {2}RETURN a, c\n {12}\^$/,
  );
  await expect(run('MATCH ()-[r]->() RETURN 1 / (r.w - 1)')).rejects.toThrow(/column 27: .*zero/);
});

const doubling = Array.from({ length: 40 }, () => 'WITH x + x AS x').join(' ');

test.each([
  ['characters', `RETURN '${'x'.repeat(100_000)}'`],
  ['levels of nesting', `RETURN ${'('.repeat(5000)}1${')'.repeat(5000)}`],
  ['levels of nesting', `RETURN ${'NOT '.repeat(5000)}true`],
  ['levels of nesting', `MATCH (a) WHERE ${'EXISTS { MATCH (a) WHERE '.repeat(500)}`],
  ['operators', `MATCH (a) RETURN a.id${' + a.id'.repeat(5000)}`],
  ['parts', `MATCH (a) WITH a.id AS x ${doubling} RETURN x`],
  ['clauses', `${'MATCH (a) '.repeat(100)}RETURN a`],
  ['nodes', `MATCH ()${'-->()'.repeat(100)} RETURN 1`],
  ['relationships', 'MATCH ()-[*1..1000000000]->() RETURN 1'],
  ['lengths', `MATCH ()${'-[*1..4]->()'.repeat(8)} RETURN 1`],
])('there is a limit on %s', async (what, text) => {
  await expect(run(text)).rejects.toMatchObject({
    code: 'LIMIT',
    message: expect.stringContaining(what),
  });
});

test('a parameter is a value, whatever it spells', async () => {
  const text = "' }) RETURN 1 //";
  expect(await run('RETURN $text, $ids', { parameters: { text, ids: [1, 2] } })).toEqual([
    [text, [1, 2]],
  ]);
  expect(await run('MATCH (a {id: $id}) RETURN a', { parameters: { id: 1 } })).toEqual([['1']]);
  await expect(run('RETURN $constructor')).rejects.toThrow(/column 8: .*constructor/);
});
