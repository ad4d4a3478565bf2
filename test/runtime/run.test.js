import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { count, matches, TrigonError } from '../../src/index.js';
import { inParallel } from '../../src/runtime/job.js';
import { perform } from '../../src/runtime/perform.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { fromRoot } from '../support/files.js';
import { completeGraph } from '../support/graphs.js';
import { EAGER_WORKERS, METHODS, watchWorkers } from '../support/tunings.js';
import { fromEdgesInto, readGraphInto } from '../support/workspaces.js';

const VERTICES = 1200;
const TRIANGLES = (1200n * 1199n * 1198n) / 6n;

function slowGraph() {
  const space = new Workspace({ ...METHODS['SIMD merge'], ...EAGER_WORKERS });
  return { space, graph: fromEdgesInto(space, completeGraph(VERTICES)) };
}

test.each([1, 3])(
  'an abort stops a count on %i threads, and the graph stays usable',
  async (threads) => {
    const { graph } = slowGraph();
    const controller = new AbortController();
    const seen = [];
    const onProgress = (progress) => {
      seen.push(progress);
      controller.abort('enough');
    };
    await expect(
      count(graph, 'triangle', { threads, signal: controller.signal, onProgress }),
    ).rejects.toMatchObject({ name: 'TrigonError', code: 'ABORTED', cause: 'enough' });
    expect(seen).toHaveLength(1);
    expect(await count(graph, 'triangle', { threads })).toBe(TRIANGLES);
  },
);

test('a count lets timers run', async () => {
  const options = { threads: 1, signal: AbortSignal.timeout(1) };
  await expect(count(slowGraph().graph, 'triangle', options)).rejects.toMatchObject({
    code: 'ABORTED',
  });
});

test('an abort ends a read from a silent stream', async () => {
  async function* silent() {
    yield '1 2\n2 3\n';
    await new Promise(() => {});
  }
  const reading = readGraphInto(undefined, silent(), { signal: AbortSignal.timeout(30) });
  await expect(reading).rejects.toMatchObject({ code: 'ABORTED' });
});

test('progress rises to its total', async () => {
  const seen = [];
  await count(slowGraph().graph, 'triangle', { onProgress: (progress) => seen.push(progress) });
  expect(seen.length).toBeGreaterThan(10);
  expect(seen).toEqual(seen.toSorted((left, right) => left.done - right.done));
  expect(seen.at(-1)).toEqual({ phase: 'count', done: 1, total: 1 });
});

test('a worker that dies mid-job gives an error, and the next job gets new workers', async () => {
  const { space, graph } = slowGraph();
  const deliveries = watchWorkers(space);
  const listing = matches(graph, 'triangle', { threads: 2 });
  await listing.next();
  while (deliveries.length === 0) await sleep(10);
  await space.workers.threads[0].terminate();
  const drain = async () => {
    for await (const _ of listing);
  };
  await expect(drain()).rejects.toMatchObject({ code: 'WORKER_FAILED' });
  expect(await count(graph, 'triangle', { threads: 2 })).toBe(TRIANGLES);
});

test('a paused listing holds its workers back, but leaves them free to count', async () => {
  const { space, graph } = slowGraph();
  const deliveries = watchWorkers(space);
  const listing = matches(graph, 'triangle', { threads: 2 });
  await listing.next();
  const batches = () =>
    deliveries.flatMap(({ reports }) => reports).filter(({ rows }) => rows).length;
  while (batches() === 0) await sleep(10);
  expect(await count(graph, 'triangle', { threads: 2 })).toBe(TRIANGLES);
  expect(batches()).toBeLessThanOrEqual(8);
  await listing.return();
});

test('a script ends by itself, even with a listing left open', () => {
  const script = `
    import { count, fromEdges, matches } from '${pathToFileURL(fromRoot('dist/index.js'))}';
    const graph = fromEdges((${completeGraph})(${VERTICES}));
    for (let round = 0; round < 9; round++) await count(graph, 'triangle', { threads: 3 });
    await matches(graph, 'triangle', { threads: 3 }).next();
    console.log(await count(graph, 'triangle', { threads: 3 }));`;
  const options = { encoding: 'utf8', timeout: 60_000 };
  const run = spawnSync(process.execPath, ['--input-type=module', '-e', script], options);
  expect(run).toMatchObject({ status: 0, stdout: `${TRIANGLES}n\n`, stderr: '' });
});

test('a job is finished by the threads for which there is memory', async () => {
  const space = new Workspace(EAGER_WORKERS);
  const offsets = space.heap.allocateCells([0, 5, 7]);
  const withRoomFor = (lanes) => {
    const prepareLane = () => {
      if (lanes-- <= 0) throw new TrigonError('LIMIT', 'no room');
      return 0;
    };
    const calls = [0, 1].map((row) => [row, row + 1, offsets]);
    return perform(space, inParallel('longestRow', calls, { prepareLane }), { threads: 2 });
  };
  expect(await withRoomFor(1)).toEqual([5, 2]);
  await expect(withRoomFor(0)).rejects.toThrow('no room');
});
