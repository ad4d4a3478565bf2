// Servers and addresses that are not as the queue would like them.

import { once } from 'node:events';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fromRoot, scratchFolder, startTrigon, trigon } from '../support/files.js';
import { freePort, REDIS, startRedis } from '../support/redis.js';

const KARATE = fromRoot('datasets/karate.txt');
const { folder } = scratchFolder();

function start(...args) {
  const run = startTrigon(args);
  onTestFinished(() => run.child.kill('SIGKILL'));
  const stdout = text(run.child.stdout);
  return { ...run, ended: run.ended.then(async (end) => ({ ...end, stdout: await stdout })) };
}

async function startWorker(address) {
  const worker = start('worker', '--cluster', address, '--root', fromRoot('datasets'));
  await worker.says(/listening/);
  return worker;
}

const startCount = (address) => start('count', KARATE, '--shards', '2', '--cluster', address);

/** `addressFor` makes a user with the given rules. */
async function startServer(settings) {
  const port = await freePort();
  const server = await startRedis({ port, dir: folder, ...settings });
  const admin = new Redis(port, '127.0.0.1');
  onTestFinished(() => {
    admin.disconnect();
    server.kill('SIGKILL');
  });
  const addressFor = async (...rules) => {
    await admin.acl('SETUSER', 'lab', 'on', '>secret', '~*', '&*', ...rules);
    return `redis://lab:secret@127.0.0.1:${port}`;
  };
  return { admin, addressFor, address: `redis://127.0.0.1:${port}` };
}

async function expectRefusal(address, message) {
  for (const run of [start('worker', '--cluster', address), startCount(address)]) {
    const { status, stdout, stderr } = await run.ended;
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/^trigon: [^\n]+\n$/);
    expect(stderr).toMatch(message);
  }
}

describe.skipIf(!REDIS)('a Redis', () => {
  test('serves a user who may not run INFO, without a complaint', async () => {
    const address = await (await startServer()).addressFor('+@all', '-@dangerous');
    const worker = await startWorker(address);
    const count = await startCount(address).ended;
    worker.child.kill('SIGTERM');
    const { status, stderr } = await worker.ended;
    expect([count.stdout, status]).toEqual(['45\n', 143]);
    expect(count.stderr + stderr).not.toMatch(/warning|NOPERM/);
  });

  test('is refused once if its user may not run scripts', async () => {
    const address = await (await startServer()).addressFor('+@all', '-@scripting');
    await expectRefusal(address, /refused a request: NOPERM/);
  });

  test.each([['-@scripting'], ['-@blocking'], ['-@write']])(
    'that takes away %s is asked rarely, and serves again once it gives it back',
    async (rule) => {
      const { admin, addressFor } = await startServer();
      const address = await addressFor('+@all');
      const worker = await startWorker(address);
      await addressFor(rule);
      await worker.says(/warning: .*refused a request/);
      await sleep(1000);
      const refused = Number(/total_error_replies:(\d+)/.exec(await admin.info('stats'))[1]);
      expect(refused).toBeLessThan(30);
      await addressFor('+@all');
      expect((await startCount(address).ended).stdout).toBe('45\n');
      worker.child.kill('SIGTERM');
      const { status, stderr } = await worker.ended;
      expect(status).toBe(143);
      expect(stderr.match(/warning/g).length).toBeLessThan(4);
    },
  );

  test.each([true, false])('in cluster mode is refused once, with slots: %s', async (hasSlots) => {
    const bus = await freePort();
    const { admin, address } = await startServer({
      'cluster-enabled': 'yes',
      'cluster-port': bus,
      'cluster-config-file': `nodes-${bus}.conf`,
    });
    if (hasSlots) await admin.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16383);
    await expectRefusal(address, /is in cluster mode/);
  });

  test.each(['/99', '?db=99'])('has no database %s', async (database) => {
    await expectRefusal((await startServer()).address + database, /has no database 99/);
  });

  test('has no worker for one database while it has one for another', async () => {
    const { address } = await startServer();
    await startWorker(`${address}/1`);
    const count = startCount(`${address}/2`);
    await count.says(/no worker is listening on \S+\/2;/);
    await startWorker(`${address}/2`);
    expect((await count.ended).stdout).toBe('45\n');
  });
});

test.each(['rediss', 'REDISS', ' Rediss'])('%s:// starts with a TLS handshake', async (scheme) => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  start('worker', '--cluster', `${scheme}://:secret@127.0.0.1:${server.address().port}`);
  const [socket] = await once(server, 'connection');
  const [first] = await once(socket, 'data');
  socket.destroy();
  expect([first[0], first.includes('secret')]).toEqual([0x16, false]);
});

test.each([
  ['redis://:50%off@127.0.0.1:1', /bare %; write it as %25/],
  ['redis://:50off@127.0.0.1:1?keyPrefix=x', /cannot set keyPrefix/],
  ['redis://:50off@127.0.0.1:1?maxRetriesPerRequest=3', /cannot set maxRetriesPerRequest/],
  ['redis://:50off@127.0.0.1:1?db=two', /must be a number/],
])('%s is a usage error that keeps the password to itself', (address, message) => {
  const { status, stderr } = trigon(['worker', '--cluster', address]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toContain('off');
});
