import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { countInParts, obstacleTo } from '../../src/cluster/partitions.js';
import { RowFile } from '../../src/cluster/row-file.js';
import { count, fromEdges } from '../../src/index.js';
import { requestFrom } from '../../src/question/request.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { COMMAND, fromRoot, scratchFolder, startTrigon, trigon } from '../support/files.js';
import { edgeLists, naiveSize } from '../support/graphs.js';
import { meanings, naiveMatches, patterns, patternText } from '../support/patterns.js';
import { rounds, THOROUGH } from '../support/rounds.js';

const { path, write } = scratchFolder();
const scratch = path('scratch');
mkdirSync(scratch);

const textOf = (edges) => edges.map((edge) => `${edge.join(' ')}\n`).join('');

const inParts = (text, asked, options, tuning) =>
  countInParts(new Workspace(tuning), write('graph.txt', text), asked, {
    scratch,
    threads: 1,
    ...options,
  });

test('any number of parts gives the count by brute force', () =>
  fc.assert(
    fc.asyncProperty(
      patterns({ forbids: true }),
      edgeLists(10, 60),
      meanings,
      fc.integer({ min: 1, max: 7 }),
      async (pattern, edges, meaning, parts) => {
        const asked = { pattern: patternText(pattern), ...meaning };
        fc.pre(!obstacleTo(requestFrom(asked.pattern, asked)));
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

test.skipIf(!existsSync('/dev/full'))('a full disk is named as such', () => {
  const file = new RowFile('/dev/full', 'w+');
  expect(() => file.write(new Uint32Array(2), 0)).toThrow(/no space left on the disk/);
  file.close();
});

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
    expect(stderr).toMatch(/^trigon: .*rows: .*too large.*\n$/);
  });

  test('counts a pattern with arrows if the graph fits, and says why not otherwise', () => {
    const arrows = ['-p', 'a->b,b->c', ...limited];
    const small = fromRoot('datasets/rmat10.txt');
    expect(trigon(['count', small, ...arrows]).stdout).toBe(
      trigon(['count', small, ...arrows.slice(0, 2)]).stdout,
    );
    expect(trigon(['count', large, ...arrows])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/does not fit the memory limit; .* parts keep no directions/),
    });
  });
});
