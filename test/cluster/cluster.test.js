import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { copyCommandTo, fromRoot, scratchFolder, startTrigon, trigon } from '../support/files.js';
import { freePort, REDIS, startRedis } from '../support/redis.js';
import { THOROUGH } from '../support/rounds.js';

const PASSWORD = 'sesame-4711';
const KARATE = fromRoot('datasets/karate.txt');

const { folder, path, write } = scratchFolder();
const root = path('data');
mkdirSync(root);

async function kill(child) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill('SIGKILL');
  await once(child, 'exit');
}

describe.skipIf(!REDIS)('a cluster', () => {
  const graph = path('data/rmat.txt');
  trigon(['generate', 'rmat', '--scale', '16', '-o', graph]);
  const SLOW = [graph, '-p', 'clique:5'];
  const expected = trigon(['count', ...SLOW]).stdout;
  const children = [];
  let [port, address, redis] = [];

  async function startServer() {
    redis = await startRedis({ port, requirepass: PASSWORD, dir: folder });
    children.push(redis);
  }

  function start(...args) {
    const run = startTrigon([...args, '--cluster', address]);
    children.push(run.child);
    const stdout = text(run.child.stdout);
    return { ...run, ended: run.ended.then(async (end) => ({ ...end, stdout: await stdout })) };
  }

  async function startWorker() {
    const worker = start('worker', '--root', root, '--threads', '1', '--lock-seconds', '1');
    await worker.says(/listening/);
    return worker;
  }

  beforeEach(async () => {
    port = await freePort();
    address = `redis://:${PASSWORD}@127.0.0.1:${port}`;
    await startServer();
  });
  afterEach(() => Promise.all(children.splice(0).map(kill)));

  test.runIf(THOROUGH)('says when no worker listens, and counts once one does', async () => {
    const coordinator = start('count', graph, '-p', 'diamond', '--induced', '--shards', '3');
    await coordinator.says(/no worker is listening on redis:\/\/127/);
    const worker = await startWorker();
    const { stdout, stderr } = await coordinator.ended;
    expect(stdout).toBe(trigon(['count', graph, '-p', 'diamond', '--induced']).stdout);
    await kill(worker.child);
    expect(stderr + (await worker.ended).stderr).not.toContain(PASSWORD);
  });

  test.runIf(THOROUGH)('keeps its lock through a task that is longer than the lock', async () => {
    const workers = await Promise.all([startWorker(), startWorker()]);
    const { stdout } = await start('count', graph, '-p', 'clique:6', '--shards', '1').ended;
    expect(stdout).toMatch(/^\d+\n$/);
    await Promise.all(workers.map(({ child }) => kill(child)));
    const logs = await Promise.all(workers.map(async ({ ended }) => (await ended).stderr));
    expect(logs.join('').match(/running|warning/g)).toEqual(['running']);
  });

  test.runIf(THOROUGH)('stays exact when a worker is killed in the middle of a task', async () => {
    const doomed = await startWorker();
    const coordinator = start('count', ...SLOW, '--shards', '2');
    await doomed.says(/running shard/);
    await kill(doomed.child);
    const heir = await startWorker();
    expect((await coordinator.ended).stdout).toBe(expected);
    await heir.says(/shard 1\/2/);
    await heir.says(/shard 2\/2/);
  });

  test.runIf(THOROUGH)('resumes when the coordinator is killed and started again', async () => {
    const worker = await startWorker();
    const doomed = start('count', ...SLOW, '--shards', '8');
    await worker.says(/shard 3\/8/);
    await kill(doomed.child);
    const { stdout, stderr } = await start('count', ...SLOW, '--shards', '8').ended;
    expect(stdout).toBe(expected);
    expect(stderr).toMatch(/[2-8] tasks from an earlier run/);
    await kill(worker.child);
    expect((await worker.ended).stderr.match(/running/g)).toHaveLength(8);
  });

  test.runIf(THOROUGH)('stays exact when Redis restarts and has lost everything', async () => {
    const worker = await startWorker();
    const coordinator = start('count', ...SLOW, '--shards', '8');
    await worker.says(/shard 3\/8/);
    await kill(redis);
    await coordinator.says(/unreachable/);
    await startServer();
    const { stdout, stderr } = await coordinator.ended;
    expect(stdout).toBe(expected);
    expect(stderr).not.toContain(PASSWORD);
  });

  test.runIf(THOROUGH)('heeds conditions and a node table', async () => {
    const [edges, vertices] = ['synapses.csv', 'neurons.csv'].map((name) => {
      copyFileSync(fromRoot(`datasets/${name}`), path(`data/${name}`));
      return path(`data/${name}`);
    });
    const args = [edges, '--vertices', vertices, '-p', 'a[role=sensory]-[weight>2]->b->c,a->c'];
    await startWorker();
    const { stdout } = await start('count', ...args, '--shards', '3').ended;
    expect(stdout).toMatch(/^[1-9]/);
    expect(stdout).toBe(trigon(['count', ...args]).stdout);
  });

  test.runIf(THOROUGH)('runs tasks over parts', async () => {
    const large = path('data/large.txt');
    trigon(['generate', 'rmat', '--scale', '18', '-o', large]);
    const worker = await startWorker();
    const { stdout } = await start('count', large, '--max-memory', '128M').ended;
    expect(stdout).toBe(trigon(['count', large]).stdout);
    await worker.says(/over parts[\s\S]*over parts/);
    expect(readdirSync(root).filter((name) => name.startsWith('trigon'))).toEqual([]);
  });

  test.runIf(THOROUGH)(
    'reads and groups each file on a worker, even if one is killed at that',
    async () => {
      const lines = readFileSync(graph, 'utf8').split(/(?<=\n)/);
      for (let at = 0; at < 8; at++)
        write(`data/files/${at}.txt`, lines.filter((_, line) => line % 8 === at).join(''));
      const args = [path('data/files'), '-p', 'a->b,b->c,a->c', '--per', 'vertex'];
      const first = await startWorker();
      const coordinator = start('count', ...args, '--max-memory', '128M');
      await first.says(/reading piece 8[\s\S]*grouping/);
      await kill(first.child);
      await startWorker();
      expect((await coordinator.ended).stdout).toBe(trigon(['count', ...args]).stdout);
      write('data/files/8.txt', '1\t2\n3\t4\n5\n');
      expect(await start('count', ...args).ended).toMatchObject({
        status: 1,
        stdout: '',
        stderr: expect.stringMatching(/8.txt:3: expected 2 columns/),
      });
      expect(readdirSync(path('data/files'))).toHaveLength(9);
    },
  );

  test.runIf(THOROUGH)('reads nothing outside its root, not even through a link', async () => {
    await startWorker();
    copyFileSync(KARATE, path('outside.txt'));
    symlinkSync(path('outside.txt'), path('data/link.txt'));
    for (const args of [
      [path('outside.txt')],
      [path('data/link.txt')],
      [graph, '--labels', path('outside.txt')],
      [graph, '--vertices', write('outside.csv', 'id,kind\n1,x\n'), '-p', 'a[kind=x]-b'],
    ]) {
      const { status, stdout, stderr } = await start('count', ...args).ended;
      expect([status, stdout]).toEqual([1, '']);
      expect(stderr).toMatch(/a worker failed: .* is outside the folder/);
    }
  });

  test.runIf(THOROUGH)(
    'refuses a file that has changed since the coordinator read it',
    async () => {
      const file = path('data/changing.txt');
      copyFileSync(KARATE, file);
      const coordinator = start('count', file);
      await coordinator.says(/no worker/);
      copyFileSync(fromRoot('datasets/florentine.txt'), file);
      await startWorker();
      expect(await coordinator.ended).toMatchObject({
        status: 1,
        stdout: '',
        stderr: expect.stringMatching(/not the coordinator's/),
      });
    },
  );

  test('names a wrong password and a Redis that is down, without the password', async () => {
    address = address.replace(PASSWORD, `${PASSWORD}x`);
    const refused = await start('worker').ended;
    await kill(redis);
    const down = await start('count', graph).ended;
    expect([refused.status, down.status]).toEqual([1, 1]);
    expect(refused.stderr).toMatch(/^trigon: cannot reach Redis at .*WRONGPASS.*\n$/);
    expect(down.stderr).toBe(
      `trigon: cannot reach Redis at redis://127.0.0.1:${port} (ECONNREFUSED)\n`,
    );
    expect(refused.stderr).not.toContain(PASSWORD);
  });
});

test.each([
  [['worker', `redis://:${PASSWORD}@host`]],
  [['worker', `redis://:${PASSWORD.repeat(9)}@host`]],
  [['count', `redis://:${PASSWORD}@host`]],
  [['count', `REDISS://:${PASSWORD}@host`]],
  [['worker', '--cluster', `redis://:${PASSWORD}/x@host`]],
  [['worker', '--cluster', `${PASSWORD}@host`]],
])('a misplaced or malformed address is not quoted back: %#', (args) => {
  const { stderr } = trigon(args);
  expect(stderr).toMatch(/^trigon: /);
  expect(stderr).not.toContain(PASSWORD);
});

test('without the optional packages, only a cluster is refused', async () => {
  const command = copyCommandTo(path);
  const run = (...args) =>
    text(spawn(process.execPath, [command, 'count', KARATE, ...args], { env: {} }).stderr);
  expect(await run('--cluster', `redis://127.0.0.1:${await freePort()}`)).toMatch(
    /npm install bullmq ioredis/,
  );
  expect(await run('--max-memory', '1G')).toMatch(/45 copies of triangle/);
});
