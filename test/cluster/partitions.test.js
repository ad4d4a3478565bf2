import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { requestOf } from '../../src/cluster/asked.js';
import { BlockWriter, blocksIn } from '../../src/cluster/parts/block-file.js';
import { hasEdgelessVertex } from '../../src/cluster/parts/goal.js';
import { countInParts } from '../../src/cluster/parts/rounds.js';
import { withScratchFolder } from '../../src/cluster/parts/scratch.js';
import { vertexRowsIn } from '../../src/cluster/parts/vertex-rows.js';
import { count, countPerVertex, fromEdges, readGraph } from '../../src/index.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { COMMAND, fromRoot, scratchFolder, startTrigon, trigon } from '../support/files.js';
import { edgeLists, naiveSize } from '../support/graphs.js';
import { npy } from '../support/numpy.js';
import { meanings, naiveMatches, patterns, patternText } from '../support/patterns.js';
import { rounds, THOROUGH } from '../support/rounds.js';

const { path, write } = scratchFolder();
const scratch = path('scratch');
mkdirSync(scratch);

const textOf = (edges) => edges.map((edge) => `${edge.join(' ')}\n`).join('');

/** With `per`, it also gives the rows as `countPerVertex` would. */
function partsOf(source, asked, { parts, rangeBytes, per, ...read }, tuning) {
  return withScratchFolder(scratch, async (folder) => {
    const options = { folder, threads: 1, parts, rangeBytes };
    const found = await countInParts(
      new Workspace(tuning),
      { source, read },
      { asked, per },
      options,
    );
    const rows = [...vertexRowsIn(folder, found.runs.names)]
      .flat()
      .map(([id, own, side]) => [
        `${id}`,
        BigInt(own),
        ...(found.runs.sharesIds ? [['left', 'right'][side]] : []),
      ]);
    return { ...found, ...found.cut, rows };
  });
}

const inParts = (text, ...rest) => partsOf(write('graph.txt', text), ...rest);

test('any number of parts gives the count by brute force', () =>
  fc.assert(
    fc.asyncProperty(
      patterns({ forbids: true }),
      edgeLists(10, 60),
      meanings,
      fc.integer({ min: 1, max: 7 }),
      async (pattern, edges, meaning, parts) => {
        const asked = { pattern: patternText(pattern), ...meaning };
        fc.pre(!hasEdgelessVertex(requestOf(asked)));
        const { count } = await inParts(textOf(edges), asked, { parts, header: false });
        expect(count).toBe(BigInt(naiveMatches(pattern, edges, [], meaning).keys.length));
      },
    ),
    rounds(50),
  ));

test('cliques and the size of the graph come out the same, whatever the ids', () => {
  const idOf = (vertex) => [vertex, `v${vertex}`, vertex * 33_333_333][vertex % 3];
  return fc.assert(
    fc.asyncProperty(
      edgeLists(40, 500),
      fc.constantFrom('clique:2', 'triangle', 'clique:4', 'clique:5'),
      meanings,
      fc.integer({ min: 1, max: 8 }),
      async (pairs, pattern, meaning, parts) => {
        const edges = pairs.map((pair) => pair.map(idOf));
        const found = await inParts(
          textOf(edges),
          { pattern, ...meaning },
          { parts, header: false },
        );
        expect(found.count).toBe(await count(fromEdges(edges), pattern, meaning));
        expect(found.size).toMatchObject(naiveSize(edges));
      },
    ),
    rounds(30),
  );
});

let folders = 0;

/** Writes the rows as some files, each under the header if there is one. */
function filesOf(rows, cuts, header, pack = (text) => text) {
  const folder = `files${folders++}`;
  const bounds = [0, ...cuts.toSorted((left, right) => left - right), Infinity];
  for (const [at, end] of bounds.slice(1).entries()) {
    const own = rows.slice(bounds[at], end);
    write(`${folder}/${at}.txt`, pack(textOf(header ? [header, ...own] : own)));
  }
  return path(folder);
}

const ASKED = [
  { pattern: 'a->b,b->c,a->c' },
  { pattern: 'a->b,b->c,!c->a', embeddings: true },
  { pattern: 'cycle:4', induced: true },
  { pattern: 'wedge', homomorphisms: true },
  { pattern: 'a:X-b:Y,b-c,c-a' },
  { pattern: 'a-[weight>1]->b,b-c,!a-[weight=0.5]-c' },
  { pattern: 'a[age>=30]-b[id!=3],b->c[age<50]' },
  { pattern: 'clique:4' },
];

test('any cut into files, ranges and parts gives the result of the whole', () => {
  const idOf = (vertex) => [vertex, `gene${vertex}`, vertex * 33_333_333][vertex % 3];
  const ids = Array.from({ length: 17 }, (_, vertex) => idOf(vertex));
  const sideFiles = {
    labels: write(
      'labels.txt',
      textOf([...ids.map((id, at) => [id, 'XY'[at % 2]]), [ids[0], 'Y']]),
    ),
    vertices: write(
      'vertices.txt',
      textOf([['id', 'age'], ...ids.slice(4).map((id, at) => [id, 7 * at])]),
    ),
  };
  const options = { where: 'weight!=2', bipartite: true, direction: 'both' };
  return fc.assert(
    fc.asyncProperty(
      edgeLists(14, 150).filter((pairs) => pairs.length > 3),
      fc.array(fc.nat(150), { maxLength: 4 }),
      fc.constantFrom(...ASKED),
      fc.subarray(Object.entries(options), { maxLength: 2 }),
      fc.record({
        parts: fc.integer({ min: 1, max: 5 }),
        rangeBytes: fc.constantFrom(undefined, 200),
        per: fc.constantFrom(undefined, {}, { role: 'b' }),
      }),
      fc.constantFrom(undefined, gzipSync),
      async (pairs, cuts, asked, given, cut, pack) => {
        const rows = pairs.map((pair, at) => [...pair.map(idOf), at % 5 || 0.5]);
        const source = filesOf(rows, cuts, ['src', 'dst', 'weight'], pack);
        const read = { ...sideFiles, ...Object.fromEntries(given), onWarning() {} };
        const found = await partsOf(source, asked, { ...cut, ...read });
        const whole = await readGraph(source, read);
        const meaning = { ...asked, ...cut.per, onWarning() {} };
        expect(whole).toMatchObject(found.size);
        if (cut.per)
          expect(found.rows).toEqual(await countPerVertex(whole, asked.pattern, meaning));
        else expect(found.count).toBe(await count(whole, asked.pattern, meaning));
      },
    ),
    rounds(80),
  );
});

test.each([
  [
    'display names',
    '*Vertices 4\n1 "x"\n2 "y"\n3 "x"\n4 "z"\n*Arcs\n1 2\n*Edges\n2 3\n',
    'a[id=x]->b',
    { names: true },
  ],
  ['its own labels', 't # 0\nv 0 A\nv 1 B\nv 2 A\ne 0 1\ne 1 2\n', 'a:A-b[label=B]', {}],
  [
    'a label attribute',
    'graph [ node [ id 5 k "A" ] node [ id 2 k "B" ] edge [ source 2 target 5 ] ]',
    'a:A-b',
    { labelAttribute: 'k' },
  ],
  ['numbered sides', '% bip unweighted\n1 1\n1 2\n2 1\n', 'a[side=left]-b-c', {}],
  ['types of rows', 'Source,Target,Type\n1,2,Undirected\n3,2,Directed\n', 'a->b,b->c', {}],
  ['missing ids', 'a,b\n1,2\n3,NA\n', 'a-b', { where: 'b!=NA' }],
])('parts keep %s', async (_, text, pattern, read) => {
  const { rows } = await inParts(text, { pattern }, { ...read, parts: 3, per: {}, rangeBytes: 8 });
  expect(rows).toEqual(await countPerVertex(await readGraph(path('graph.txt'), read), pattern));
  expect(rows.some(([, own]) => own > 0n)).toBe(true);
});

test('counts past 2⁵³ stay exact for each vertex', async () => {
  const star = Array.from({ length: 3000 }, (_, leaf) => [0, leaf + 1]);
  const { rows } = await inParts(textOf(star), { pattern: 'star:7' }, { parts: 9, per: {} });
  expect(rows).toEqual(await countPerVertex(fromEdges(star), 'star:7'));
});

describe('in ranges', () => {
  const ring = Array.from({ length: 300 }, (_, at) => [at + 1, ((at + 1) % 300) + 1]);
  const inRanges = (text, read) =>
    inParts(text, { pattern: 'wedge' }, { rangeBytes: 500, ...read });

  test('a table is read in several pieces, under its first', async () => {
    const { count, origin } = await inRanges(
      `My ring\nweight;to;from\n${ring.map((pair) => `1;${pair.join(';')}\n`).join('')}`,
    );
    expect([count, origin.decisions]).toEqual([300n, expect.arrayContaining(['6 pieces'])]);
  });

  test('a fault is named by its own line, and a line break in quotes is none', async () => {
    await expect(inRanges(`${textOf(ring)}7\n`)).rejects.toThrow(
      /graph.txt:301: expected 2 columns/,
    );
    const notes = ring.map((pair) => `${pair},"one\n1,150\nthree"\n`).join('');
    expect((await inRanges(`from,to,note\n${notes}`)).count).toBe(300n);
  });

  test('a count line is no edge', async () => {
    const found = await inRanges(`301 300\n${textOf(ring)}`);
    expect(found).toMatchObject({ count: 300n, size: { vertices: 301, edges: 300 } });
  });

  test('files that disagree are refused', async () => {
    const files = [write('a.csv', `src,dst\n${ring.join('\n')}`), write('b.csv', 'dst,src\n1,2\n')];
    await expect(partsOf(files, { pattern: 'wedge' }, { rangeBytes: 500 })).rejects.toThrow(
      /b.csv:1: this has the columns/,
    );
    const arrays = [
      write('a.npy', npy(ring.flat(), [300, 2])),
      write('b.npy', npy(ring.flat(), [200, 3])),
    ];
    await expect(partsOf(arrays, { pattern: 'wedge' }, {})).rejects.toThrow(
      /b.npy: this has 3 columns/,
    );
  });
});

test('declared vertices count as vertices and not as loops', async () => {
  const text = 'p edge 9 4\ne 1 2\ne 2 3\ne 1 3\ne 4 4\n';
  expect(await inParts(text, { pattern: 'triangle' }, { parts: 3 })).toMatchObject({
    count: 1n,
    size: { vertices: 9, edges: 3, loops: 1, repeats: 0 },
  });
});

describe('in a small heap', () => {
  const SMALL = { heapBytes: 20 << 20, windowBytes: 1 << 18 };
  const SPOKES = 1_200_000;
  const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('');

  test.runIf(THOROUGH)('hubs overflow no task', async () => {
    const text = `0 1\n${lines(SPOKES, (spoke) => `0 ${spoke + 2}\n${spoke + 2} 1\n`)}`;
    const found = await inParts(text, { pattern: 'triangle' }, {}, SMALL);
    expect(found).toMatchObject({
      count: BigInt(SPOKES),
      size: { vertices: SPOKES + 2, edges: 2 * SPOKES + 1 },
    });
    expect(found.parts).toBeGreaterThan(3);
  });

  test.runIf(THOROUGH)('a task that takes more than its rows suggest is cut again', async () => {
    const text = lines(
      300_000,
      (at) => `${7 * at} ${7 * at + 1}\n${7 * at + 1} ${7 * at + 2}\n${7 * at} ${7 * at + 2}\n`,
    );
    const found = await inParts(text, { pattern: 'triangle' }, {}, SMALL);
    expect(found.count).toBe(300_000n);
    expect(found.parts).toBeGreaterThan(1);
  });

  test('word ids need not fit one dictionary, and come back in their order', async () => {
    const length = 150_000;
    const idOf = (at) => `account-${at}`.padEnd(100, '.');
    const rows = lines(length, (at) => `${idOf(at)},${idOf(at + 1)},${at % 2 ? 'odd' : 'even'}\n`);
    const text = `payer,payee,kind\n${rows.replace(`\n${idOf(99_999)}`, '\npayer,payee,kind$&')}`;
    const found = await inParts(text, { pattern: 'a-[kind=odd]->b' }, { per: {} }, SMALL);
    const expected = (at) => [idOf(at), BigInt(at > 0)];
    expect(found.rows).toHaveLength(length + 1);
    expect(found.rows.findIndex((row, at) => `${row}` !== `${expected(at)}`)).toBe(-1);
  });

  test('a first row that is judged last keeps its place', async () => {
    const text = `5 3\n${lines(700_000, (at) => `${at % 9} ${at % 7}\n`)}`;
    const { rows } = await inParts(text, { pattern: 'a-b' }, { per: {}, parts: 2 }, SMALL);
    expect(rows.map(([id]) => id).join('')).toBe('530124678');
  });

  test('a first line that may be a count line is not guessed at', async () => {
    const text = `${SPOKES + 1} ${SPOKES}\n${lines(SPOKES, (at) => `${at} ${at + 1}\n`)}`;
    await expect(inParts(text, { pattern: 'triangle' }, {}, SMALL)).rejects.toThrow(
      /graph\.txt:1: .*header: false/,
    );
    expect(readdirSync(scratch)).toEqual([]);
  });

  test('a graph that no cut makes small enough is refused', async () => {
    await expect(
      inParts('1 2\n'.repeat(2 * SPOKES), { pattern: 'triangle' }, {}, SMALL),
    ).rejects.toThrow(/raise --max-memory/);
  });
});

test('a block that has changed on disk is an error', () =>
  withScratchFolder(scratch, async (folder) => {
    const words = { lengths: new Uint32Array(), text: new Uint8Array() };
    const block = { kind: 'arcs', columns: [Uint32Array.of(1, 2), Uint32Array.of(3, 4)], words };
    const name = await BlockWriter.fill(folder, async (writer) => writer.add('slot', block));
    const stored = readFileSync(join(folder, name));
    const read = () => [...blocksIn(folder, [name], ['slot'])];
    expect(read()).toEqual([block]);
    for (const at of stored.keys()) {
      writeFileSync(join(folder, name), stored.with(at, stored[at] ^ 1));
      expect(read).toThrow(/not as they were written/);
    }
  }));

describe('the command', () => {
  const large = path('rmat18.txt');
  trigon(['generate', 'rmat', '--scale', '18', '-o', large]);
  const limited = ['--max-memory', '128M', '--temp-dir', scratch];

  test('counts the same in parts, and leaves no file', () => {
    const [whole, cut] = [[], limited].map((args) =>
      JSON.parse(trigon(['count', large, '--json', ...args]).stdout),
    );
    expect(cut).toMatchObject({ ...whole, seconds: expect.anything() });
    expect(cut.parts).toBeGreaterThan(2);
    expect(readdirSync(scratch)).toEqual([]);
  });

  test('leaves no file after Ctrl-C', async () => {
    const { child, ended } = startTrigon(['count', '-', ...limited]);
    await vi.waitFor(() => expect(readdirSync(scratch)).toHaveLength(1), { timeout: 30_000 });
    child.kill('SIGINT');
    expect((await ended).status).toBe(130);
    expect(readdirSync(scratch)).toEqual([]);
  });

  test('leaves no file and no count when the disk takes no more', () => {
    const args = [
      '-c',
      'trap "" XFSZ; ulimit -f 2000; exec "$@"',
      'sh',
      process.execPath,
      COMMAND,
      'count',
      large,
      ...limited,
    ];
    const { status, stdout, stderr } = spawnSync('sh', args, { encoding: 'utf8' });
    expect([status, stdout, readdirSync(scratch)]).toEqual([1, '', []]);
    expect(stderr).toMatch(/^trigon: .*draft: .*too large.*\n$/);
  });

  test.each([[['-p', '030T']], [['--per', 'vertex']]])('takes %j in parts', (args) => {
    const cut = trigon(['count', large, ...args, ...limited]);
    expect(cut.stdout).toBe(trigon(['count', large, ...args]).stdout);
    expect(cut.stderr).toMatch(/\d+ parts/);
  });

  test('counts what parts cannot if the graph fits, and says why not otherwise', () => {
    const events = ['--events', ...limited];
    const small = fromRoot('datasets/rmat10.txt');
    expect(trigon(['count', small, ...events]).stdout).toBe(
      trigon(['count', small, '--events']).stdout,
    );
    expect(trigon(['count', large, ...events])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/does not fit the memory limit; .* parts keep no events/),
    });
  });
});
