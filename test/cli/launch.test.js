import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { copyCommandTo, fromRoot, scratchFolder } from '../support/files.js';

const { folder, path } = scratchFolder();
const command = copyCommandTo(path);

const kept = () => readdirSync(folder).filter((name) => !name.endsWith('.cjs'));
const run = (...args) => spawnSync(process.execPath, [command, ...args]);
const count = () => String(run('count', fromRoot('datasets/karate.txt')).stdout);

test('the first count keeps the bytecode, and one that V8 refuses does no harm', () => {
  expect([run('--version').status, run('count', path('missing')).status]).toEqual([0, 1]);
  expect(kept()).toEqual([]);

  expect(count()).toBe('45\n');
  expect(kept()).toEqual([expect.stringContaining(process.version)]);
  const bytecode = readFileSync(path(kept()[0]));
  expect(count()).toBe('45\n');
  expect(readFileSync(path(kept()[0])).equals(bytecode)).toBe(true);

  truncateSync(path(kept()[0]), bytecode.length >> 1);
  expect(count()).toBe('45\n');
});
