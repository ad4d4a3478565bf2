import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { count, readGraph, TrigonError } from '../../src/index.js';
import { readRelation } from '../../src/io/read-graph.js';
import { snapshotChunks } from '../../src/io/snapshot.js';
import * as connection from '../../src/io/thread/connection.js';
import { Workspace } from '../../src/runtime/workspace.js';
import {
  copyCommandTo,
  fromRoot,
  REFERENCE,
  referenceTable,
  scratchFolder,
  startTrigon,
  trigon,
} from '../support/files.js';
import { RENDERERS } from '../support/formats.js';
import { dense, matFileOf } from '../support/matlab.js';
import { streamOf } from '../support/reading.js';

const { path, write } = scratchFolder();
const connecting = vi.spyOn(connection, 'connectToReaderThread');
afterEach(() => connecting.mockClear());

const node = (...args) => String(execFileSync(process.execPath, args, { stdio: 'pipe' }));

async function expectThread() {
  expect(await connecting.mock.results[0].value).toBeDefined();
}

/** All that a reading gives: the graph with its attributes and its notes, or the error. */
async function outcome(source, options, readerThreadBytes) {
  const space = new Workspace({ readerThreadBytes, largeInputBytes: readerThreadBytes });
  try {
    const [graph, { seconds, ...origin }] = await readRelation(space, source, {
      ...options,
      edgeAttributes: 'all',
    });
    return { origin, snapshot: Buffer.concat([...snapshotChunks(graph)]).toString('base64') };
  } catch (error) {
    expect(error).toBeInstanceOf(TrigonError);
    return { ...error, message: error.message };
  } finally {
    space.dispose();
  }
}

async function expectSame(sourceOf, options) {
  const inPlace = await outcome(sourceOf(), options, Infinity);
  expect(await outcome(sourceOf(), options, 0)).toEqual(inPlace);
  return inPlace;
}

const GML = `graph [ node [ id 1 label "Ä" kind "x" ] node [ id 2 label "B" kind "y" ]
  edge [ source 1 target 2 weight 0 ] edge [ source 2 target 3 weight 2.50 ] ]\n`;

const parquetOf = (columns) =>
  Buffer.from(
    parquetWriteBuffer({
      columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
    }),
  );

describe('the reader thread gives what reading in place gives', () => {
  const edges = [1, 2, 3].map((vertex) => [vertex, 1 + (vertex % 3)]);
  test.each(Object.keys(RENDERERS))('%s', async (name) => {
    const file = write('graph', RENDERERS[name](4, edges));
    expect(
      await expectSame(() => file, { format: /^(sif|adjlist)$/.exec(name)?.[0] }),
    ).toHaveProperty('snapshot');
  });

  test.each([
    ['names and labels', GML, { names: true, labelAttribute: 'kind' }],
    ['a filter', GML, { where: 'weight>0' }],
    ['an unknown attribute', GML, { where: 'height>0' }],
    ['several graphs', GML + GML, {}],
    ['a graph that is not there', GML + GML, { graph: 3 }],
    ['another encoding', Buffer.from(GML, 'latin1'), {}],
    ['two sides', '(1, 2)\n(2, 1)\n', { bipartite: true }],
    ['a bad line', '*Vertices 3\n*Edges\n1 2\n1 9\n', {}],
    ['a bad line that is skipped', '%\n*Vertices 3\n*Arcs\n1 2\n1 9\n', { skipBadLines: true }],
    [
      'a table without ids that recur',
      parquetOf({ a: ['NA', 'b'], b: ['c', 'NA'], c: [1, 2] }),
      {},
    ],
    ['a damaged table', parquetOf({ a: [1], b: [2] }).subarray(0, -9), {}],
    ['a matrix', matFileOf({ A: dense(edges) }), {}],
  ])('%s', async (_, contents, options) => {
    await expectSame(() => streamOf(contents), options);
    await expectThread();
  });

  test.runIf(REFERENCE).each(referenceTable('misread/cases.tsv').map(({ file }) => file))(
    '%s',
    (file) => expectSame(() => `${REFERENCE}/misread/${file}`, {}),
  );
});

describe('a long input', () => {
  const SPOKES = 50_000;
  const pairs = Array.from({ length: SPOKES }, (_, spoke) => ({
    source: 0,
    target: spoke + 1,
    w: spoke % 2,
  }));
  const json = JSON.stringify({ links: pairs });
  const file = write('star.json', json);

  test('is read on the thread, beside others, and so are its attributes', async () => {
    const graphs = await Promise.all([file, streamOf(json), file].map((each) => readGraph(each)));
    expect(graphs.map(({ edges }) => edges)).toEqual([SPOKES, SPOKES, SPOKES]);
    expect(await count(graphs[0], 'a-[w=1]-b')).toBe(BigInt(SPOKES / 2));
    expect(connecting).toHaveBeenCalledTimes(4);
    await expectThread();
  });

  test('of short lines is read in place, unless a hub follows them', async () => {
    const lines = pairs.map(({ target }) => `${target} pp 0\n`).join('');
    await readGraph(write('short.sif', lines));
    expect(connecting).not.toHaveBeenCalled();
    await readGraph(write('hub.sif', `${lines}0 pp ${[...pairs.keys()].join(' ')}\n`));
    await expectThread();
  });

  test('lets a script end by itself', () => {
    const script = `const { readGraph } = await import('${pathToFileURL(fromRoot('dist/index.js'))}');
      console.log((await readGraph(process.argv[1])).edges);`;
    expect(node('--input-type=module', '-e', script, file)).toBe(`${SPOKES}\n`);
  });

  /** It ends in the middle of the document. */
  async function* streamThen(act) {
    yield json.slice(0, 500_000);
    await act();
  }

  test('hears an abort while its stream is silent, and leaves other readings alone', async () => {
    const controller = new AbortController();
    const silent = streamThen(() => new Promise(() => controller.abort('enough')));
    const other = readGraph(file);
    await expect(
      readGraph(silent, { signal: controller.signal, edgeAttributes: [] }),
    ).rejects.toMatchObject({ code: 'ABORTED', cause: 'enough' });
    expect((await other).edges).toBe(SPOKES);
  });

  test("passes on its stream's own error", async () => {
    const cause = new Error('the line is down');
    const failing = streamThen(() => Promise.reject(cause));
    await expect(readGraph(failing, { edgeAttributes: [] })).rejects.toMatchObject({
      code: 'IO',
      cause,
    });
    await expectThread();
  });

  /** Over 4 MiB, which is long for the command too. Its last edge lacks an end. */
  const longer = write(
    'longer.json',
    JSON.stringify({ links: [...pairs, ...pairs, ...pairs, { source: 1 }] }),
  );

  test('draws advice in flags from the command', () =>
    expect(trigon(['count', longer]).stderr).toMatch(/edge 150001 is missing; --skip-bad-lines/));

  test.skipIf(process.platform === 'win32').each([
    ['is left to the system', [], null],
    ['removes the draft of an output', ['-o', path('never.txt')], 130],
  ])('Ctrl-C while the command parses it %s', async (_, flags, status) => {
    // The reader is the first to call JSON.parse with a long text.
    const hook = write(
      'interrupt.cjs',
      `const { parse } = JSON;
      const interrupt = () => process.kill(process.pid, 'SIGINT');
      JSON.parse = (text, ...rest) => (text.length > 1e5 && interrupt(), parse(text, ...rest));`,
    );
    const medium = write('medium.json', JSON.stringify({ links: pairs }));
    const env = { ...process.env, NODE_OPTIONS: `--require ${hook}` };
    const { ended } = startTrigon(['count', medium, ...flags], { env });
    expect(await ended).toEqual({ status, stderr: '' });
    expect(readdirSync(path('')).filter((name) => name.includes('never'))).toEqual([]);
  });

  test("is read in place by a copy that lacks the thread's file", () => {
    const copy = copyCommandTo(path);
    expect(node(copy, 'count', longer, '-p', 'a-b', '--skip-bad-lines', '-q')).toBe(`${SPOKES}\n`);
  });
});
