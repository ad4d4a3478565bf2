// Batch systems, containers and sandboxes. A limit that a test cannot set is stood in for.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { cpuQuota } from '../../src/runtime/limits.js';
import { COMMAND, fromRoot, scratchFolder, trigon } from '../support/files.js';
import { completeGraph } from '../support/graphs.js';

const { path, write } = scratchFolder();
const KARATE = fromRoot('datasets/karate.txt');
const LIBRARY = pathToFileURL(fromRoot('dist/index.js'));

/** Long enough for workers to be started. */
const LONG = ['count', write('dense.txt', completeGraph(900).join('\n')), '-p', 'clique:4', '-q'];
const LONG_COUNT = `${(900 * 899 * 898 * 897) / 24}\n`;

const run = (program, args) => spawnSync(program, args, { encoding: 'utf8' });

describe.runIf(process.platform === 'linux')('under ulimit -v', () => {
  const within = (kibibytes, line, ...args) => [
    'bash',
    ['-c', `ulimit -v ${kibibytes}; ${line}`, 'bash', process.execPath, ...args],
  ];

  test.each([3_000_000, 8_000_000, 12_000_000])('%i, many threads count', (limit) => {
    const ended = run(...within(limit, '"$@"', COMMAND, ...LONG, '--threads', '48'));
    expect(ended).toMatchObject({ status: 0, stdout: LONG_COUNT, stderr: '' });
  });

  test.each([
    [`"$@" count - < '${KARATE}'`, 0, /^45\n$/],
    [`"$@" count /dev/fd/7 7< '${KARATE}'`, 0, /^45\n$/],
    [`"$@" count '${KARATE}' --significance 3`, 0, /^45\t/m],
    [`"$@" bench '${KARATE}' --algorithms leapfrog --json`, 0, /"count":"45"/],
    ['"$@" count', 2, /^$/],
  ])('the command keeps its input and its status: %#', (line, status, output) => {
    const ended = run(...within(8_000_000, line, COMMAND));
    expect(ended).toMatchObject({ status, stdout: expect.stringMatching(output) });
  });

  test('a signal ends the command', async () => {
    const child = spawn(...within(8_000_000, 'exec "$@"', COMMAND, 'list', LONG[1]));
    await once(child.stdout, 'data');
    child.kill('SIGTERM');
    expect(await once(child, 'close')).toEqual([143, null]);
  });

  test('the library names the flag that cures it', () => {
    const program = write(
      'triangle.mjs',
      `import { count, readGraph } from '${LIBRARY}';
      await readGraph(process.argv[2]).then(count).then(console.log, (error) => console.log(error.message));`,
    );
    const { stdout } = run(...within(8_000_000, '"$@"', program, KARATE));
    const [flag] = /--[\w-]+/.exec(stdout);
    expect(run(...within(8_000_000, '"$@"', flag, program, KARATE)).stdout).toBe('45n\n');
  });
});

test.each([
  ['no control groups', {}, Infinity],
  [
    'no quota',
    { '/proc/self/cgroup': '0::/\n', '/sys/fs/cgroup/cpu.max': 'max 100000\n' },
    Infinity,
  ],
  [
    'a container',
    { '/proc/self/cgroup': '0::/\n', '/sys/fs/cgroup/cpu.max': '150000 100000\n' },
    1.5,
  ],
  [
    'a quota further up',
    {
      '/proc/self/cgroup': '0::/jobs/7/step\n',
      '/sys/fs/cgroup/jobs/7/cpu.max': '200000 100000\n',
      '/sys/fs/cgroup/jobs/7/step/cpu.max': '800000 100000\n',
    },
    2,
  ],
  [
    'the older hierarchy',
    {
      '/proc/self/cgroup': '5:cpuset:/other\n4:cpu,cpuacct:/docker/1f\n0::/\n',
      '/sys/fs/cgroup/cpu/cpu.cfs_quota_us': '300000\n',
      '/sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
      '/sys/fs/cgroup/cpu/docker/cpu.cfs_quota_us': '-1\n',
      '/sys/fs/cgroup/cpu/docker/cpu.cfs_period_us': '100000\n',
    },
    3,
  ],
])('the quota of cores with %s', (_, files, cores) => {
  expect(cpuQuota((file) => files[file] ?? '')).toBe(cores);
});

test("a graph that does not fit a container's memory is counted in parts", () => {
  const container = write('container.cjs', 'process.constrainedMemory = () => 128 * 2 ** 20;');
  trigon(['generate', 'rmat', '--scale', '18', '-o', path('rmat.txt')]);
  const [free, contained] = [[], ['--require', container]].map((flags) =>
    JSON.parse(
      run(process.execPath, [...flags, COMMAND, 'count', path('rmat.txt'), '--json']).stdout,
    ),
  );
  expect(free.parts).toBeUndefined();
  expect(contained.parts).toBeGreaterThan(1);
  expect(contained.count).toBe(free.count);
});

describe('where Node permits no worker', () => {
  const flag = ['--permission', '--experimental-permission'].find((name) =>
    process.allowedNodeEnvironmentFlags.has(name),
  );
  const confined = (...args) =>
    run(process.execPath, [flag, '--allow-fs-read=*', COMMAND, ...args]);

  test('one thread counts', () => {
    expect(confined(...LONG, '--threads', '4')).toMatchObject({ status: 0, stdout: LONG_COUNT });
  });

  test.each(['count', 'list'])("%s runs the survey's algorithms too", (command) => {
    const args = [command, KARATE, '--algorithm', 'leapfrog'];
    expect(confined(...args)).toMatchObject({ status: 0, stdout: trigon(args).stdout });
  });
});
