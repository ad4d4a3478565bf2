import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { fromRoot, scratchFolder, trigon } from '../support/files.js';

const { path, write } = scratchFolder();

/** It needs a process of its own, whose young space has not yet grown. */
const PROGRAM = `
import { once } from 'node:events';
import { getHeapSpaceStatistics } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { collectIfDue, limitGarbage } from './src/cluster/parts/garbage.ts';

const youngBytes = () => getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_size;
limitGarbage(128 << 20);
await once(new Worker('', { eval: true, execArgv: [] }), 'exit');
collectIfDue();
const before = youngBytes();
const survivors = Array.from({ length: 1e6 }, (_, at) => ({ at }));
console.log(survivors.length > 0 && youngBytes() / before);`;

test("under a limit, V8's young space stays small after a thread has started", () => {
  const stdin = { contents: PROGRAM, resolveDir: fromRoot('.') };
  const settings = { stdin, bundle: true, write: false, format: 'esm', platform: 'node' };
  const [{ text: input }] = buildSync(settings).outputFiles;
  const growth = execFileSync(process.execPath, ['--input-type=module'], { input });
  expect(Number(growth)).toBeLessThanOrEqual(2);
});

const PROBE = `
let most = 0;
setInterval(() => { most = Math.max(most, process.memoryUsage().arrayBuffers); }, 1).unref();
process.on('exit', () => require('node:fs').writeFileSync(__dirname + '/most', String(most)));`;

test('what unpacking leaves behind does not pile up beside a limit', () => {
  const lines = Array.from({ length: 20_000 }, (_, at) => `${at} ${at + 1} ${'x'.repeat(150)}\n`);
  const packed = gzipSync(lines.join(''));
  for (let file = 0; file < 30; file++) write(`files/${file}.gz`, packed);
  const env = { ...process.env, NODE_OPTIONS: `--require "${write('probe.cjs', PROBE)}"` };
  const flags = ['-p', 'a-b', '--max-memory', '128M', '--threads', '1'];
  expect(trigon(['count', path('files'), ...flags], { env }).stdout).toBe('20000\n');
  expect(Number(readFileSync(path('most'))) / 2 ** 20).toBeLessThan(36);
});
