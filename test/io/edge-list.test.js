import { execFileSync, spawn } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { count, matches, readGraph } from '../../src/index.js';
import { limitRows } from '../../src/io/size-check.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { scratchFolder } from '../support/files.js';
import { collect, edgeLists, naiveSize, naiveTriangles, vertexSet } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';
import { EAGER_WORKERS, MINIATURE } from '../support/tunings.js';
import { readGraphInto } from '../support/workspaces.js';

const { path, write } = scratchFolder();

async function* inChunks(contents, size = 7) {
  const bytes = Buffer.from(contents);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function summary(contents, options) {
  const graph = await readGraph(write('graph.txt', contents), options);
  return [graph.vertices, graph.edges, Number(await count(graph))];
}

const NAMINGS = [
  (id) => `${id}`,
  (id) => `${id * 12_345_679}`,
  (id) => `${10n ** 19n + BigInt(id)}`,
  (id) => `${'0'.repeat(id % 3)}${Math.floor(id / 3)}`,
  (id) => (id % 2 ? `é${id}漢` : `${id}`),
  (id) => `a-rather-long-shared-prefix-${id}`,
  (id) => `${-id}`,
];

const styles = fc.record({
  separator: fc.constantFrom(' ', '\t', ',', '  ', ', ', ';'),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  extra: fc.constantFrom([], ['0.5'], ['1', '1400000000']),
  comment: fc.constantFrom(undefined, '# a, b "c', '%', '', '  '),
  hasFinalLineEnd: fc.boolean(),
  isGzipped: fc.boolean(),
  naming: fc.constantFrom(...NAMINGS),
});

function render(edges, { separator, lineEnd, extra, comment, hasFinalLineEnd, isGzipped }) {
  const lines = edges.flatMap((edge, index) => [
    ...(comment !== undefined && index % 5 === 0 ? [comment] : []),
    [...edge, ...extra].join(separator),
  ]);
  const text = lines.join(lineEnd) + (hasFinalLineEnd ? lineEnd : '');
  return isGzipped ? gzipSync(text) : text;
}

async function expectGraph(graph, edges) {
  expect(graph).toMatchObject(naiveSize(edges));
  expect((await collect(matches(graph))).map(vertexSet).sort()).toEqual(naiveTriangles(edges));
}

test.each([1, 3])('any style of edge list reads back as written, on %i threads', (threads) => {
  const space = new Workspace({ ...MINIATURE, ...EAGER_WORKERS, denseNumberSlack: 20 });
  return fc.assert(
    fc.asyncProperty(edgeLists(30, 150), styles, async (numbered, style) => {
      const edges = numbered.map((edge) => edge.map(style.naming));
      const source = inChunks(render(edges, style), 61);
      await expectGraph(await readGraphInto(space, source, { threads, header: false }), edges);
    }),
    rounds(120),
  );
});

test('quoted ids may hold anything, wherever pieces and windows are cut', () => {
  const id = fc.string({ unit: fc.constantFrom(...'ab7 ,"#\n\r\t'), minLength: 1, maxLength: 6 });
  const quote = (text) => `"${text.replaceAll('"', '""')}"`;
  return fc.assert(
    fc.asyncProperty(
      fc.array(id, { minLength: 12, maxLength: 12 }),
      edgeLists(12, 60),
      async (ids, pairs) => {
        const edges = pairs.map((pair) => pair.map((vertex) => ids[vertex]));
        const text = edges.map((edge) => `${[...edge, edge[0]].map(quote)}\n`).join('');
        const options = { header: false, delimiter: ',', columns: [1, 2] };
        await expectGraph(
          await readGraphInto(new Workspace(MINIATURE), inChunks(text), options),
          edges,
        );
      },
    ),
  );
});

test('a fault is reported at its own line, wherever that lies', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 2, max: 200 }),
      fc.constantFrom('\n', '\r\n'),
      async (line, end) => {
        const lines = Array.from({ length: 200 }, (_, at) =>
          at % 7 === 3 ? '#' : `${at} ${at + 1}`,
        );
        lines[line - 1] = 'lonely';
        const reading = readGraphInto(new Workspace(MINIATURE), inChunks(lines.join(end)), {});
        await expect(reading).rejects.toMatchObject({ code: 'BAD_DATA', file: 'stream', line });
      },
    ),
  ));

test.each([
  ['an empty file', '', [0, 0, 0]],
  ['only comments', '# nothing\n% here', [0, 0, 0]],
  ['only a header', 'source,target\n', [0, 0, 0]],
  ['a vertex seen only in a loop', '1 2\n9 9\n', [3, 1, 0]],
  ['007 beside 7', '7 1\n1 2\n2 007\n', [4, 3, 0]],
  ['a word on the last line', '1 2\n2 3\n1 3\n3 x', [4, 4, 1]],
  ['words on the first line only', 'x 1\n1 2\n2 3\n1 3\n', [4, 4, 1]],
  ['words that come back later', `x y\n${'1 2\n'.repeat(200)}x 1\ny 1\n`, [4, 4, 1]],
  ['a header above numbers', 'u v\n1 2\n2 3\n1 3\n', [3, 3, 1]],
  ['a header above words', 'Source,Target\na,b\nb,c\na,c\n', [3, 3, 1]],
  ['a header known by its weights', 'x,y,w\na,b,1\nb,c,2\na,c,3\n', [3, 3, 1]],
  ['words without a header', 'a b\nb c\na c\n', [3, 3, 1]],
  ['a count line', '3 3\n1 2\n2 3\n1 3\n', [3, 3, 1]],
  ['a count line above words', '3 3\na,b\nb,c\na,c\n', [3, 3, 1]],
  ['a count line with isolated vertices', '5 3\n0 1\n1 2\n0 2\n', [5, 3, 1]],
  ['a count of vertices alone', '4\n1 2\n2 3\n1 3\n', [4, 3, 1]],
  ['a first edge that only resembles a count line', '1 2\n2 3\n1 3\n', [3, 3, 1]],
  ['a first edge with a huge id', '900000000 2\n1 2\n2 3\n', [4, 3, 0]],
  ['mixed separators', '1 2\n2\t3\n1,3\n', [3, 3, 1]],
  ['names with spaces in a TSV', 'a a\tb b\nb b\tc\na a\tc\n', [3, 3, 1]],
  ['attribute dictionaries', "a b {'x': 1, 'y': 2}\nb c {}\na c {}\n", [3, 3, 1]],
  ['a UTF-8 byte-order mark', '\ufeff1 2\n2 3\n1 3\n', [3, 3, 1]],
  ['UTF-16', Buffer.from('\ufeff1 2\n2 3\n1 3\n', 'utf16le'), [3, 3, 1]],
  ['two gzip members', Buffer.concat([gzipSync('1 2\n2 3\n'), gzipSync('1 3\n')]), [3, 3, 1]],
])('reads %s', async (_, contents, expected) => {
  expect(await summary(contents)).toEqual(expected);
});

test('a first line that could be an edge or a count line needs a decision', async () => {
  const text = '3 2\n1 2\n1 3\n';
  await expect(summary(text)).rejects.toThrow(/graph.txt:1: .*header: false/);
  expect(await summary(text, { header: false })).toEqual([3, 3, 1]);
  expect(await summary(text, { header: true })).toEqual([3, 2, 0]);
});

test('a count line that disagrees with the edges gives a warning', async () => {
  const { warnings } = await readGraph(write('graph.txt', '2\n1 2\n2 3\n'));
  expect(warnings).toEqual(['line 1 declares 2 vertices, but the edges name 3']);
});

const LONG = gzipSync(Array.from({ length: 5000 }, (_, id) => `${id} ${id * 7}\n`).join(''));

test.each([
  [
    'a lone id',
    '1 2\n3\n4 5\n',
    /graph.txt:2: expected 2 columns .* found 1 in "3"; { skipBadLines: true }/,
  ],
  ['an empty cell', '1,2\n3,4\n5,\n', /graph.txt:3: column 2 is empty/],
  ['an open quote', 'a,b\nc,d\ne,"f\n', /graph.txt:3: a quote is never closed/],
  ['a late NUL byte', `${'1 2\n'.repeat(2000)}3 \0\n`, /graph.txt:2001: .*NUL/],
  ['binary data', Buffer.alloc(100), /binary data/],
  ['a truncated gzip', LONG.subarray(0, LONG.length >> 1), /gzip stream ends early/],
  ['a gzip without its trailer', LONG.subarray(0, -4), /gzip stream ends early/],
  ['a damaged gzip', Buffer.concat([LONG.subarray(0, -8), Buffer.alloc(8, 1)]), /damaged/],
  ['a line without end', 'x'.repeat(17 << 20), /graph.txt:1: the line.* runs past 8 MiB/],
  ['billions of declared vertices', '4000000000\n1 2\n', /4000000000 vertices are declared/],
])('refuses %s', async (_, contents, message) => {
  await expect(summary(contents)).rejects.toThrow(message);
});

test('a missing file is an IO error that names it', async () => {
  const file = path('missing.txt');
  await expect(readGraph(file)).rejects.toMatchObject({ code: 'IO', file, line: undefined });
});

test.skipIf(process.platform === 'win32')(
  'a named pipe is read once its writer comes',
  async () => {
    execFileSync('mkfifo', [path('pipe')]);
    const reading = readGraph(path('pipe'));
    spawn('sh', ['-c', 'sleep 0.1; printf "1 2\\n2 3\\n1 3\\n" > "$0"', path('pipe')]);
    expect(await count(await reading)).toBe(1n);
  },
);

test('a file far past the limit on rows is refused from a sample', async () => {
  const readAt = async (into) => Buffer.from(into.buffer).fill('123456 7890\n').length;
  const input = (size) => ({ name: 'big.txt', file: { size, readAt } });
  await expect(limitRows(input(12e9), 300e6)).rejects.toThrow(/big.txt: about \d+ million lines/);
  expect((await limitRows(input(3e9), 300e6)).rows).toBe(300e6);
});
