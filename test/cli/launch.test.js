import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { copyCommandTo, fromRoot, scratchFolder } from '../support/files.js';

const { folder, path } = scratchFolder();
const command = copyCommandTo(path);

const kept = () => readdirSync(folder).filter((name) => !name.endsWith('.cjs'));
const run = (...args) => spawnSync(process.execPath, [command, ...args]);
const count = () => String(run('count', fromRoot('datasets/karate.txt')).stdout);

test('the first count keeps the bytecode', () => {
  expect([run('--version').status, run('count', path('missing')).status]).toEqual([0, 1]);
  expect(kept()).toEqual([]);

  expect(count()).toBe('45\n');
  expect(kept()).toEqual([expect.stringContaining(process.version)]);
  const bytecode = readFileSync(path(kept()[0]));
  expect(count()).toBe('45\n');
  expect(readFileSync(path(kept()[0])).equals(bytecode)).toBe(true);
});

test('the first statement keeps bytecode of its own', () => {
  expect(String(run('cypher', fromRoot('datasets/karate.txt'), 'RETURN 1 AS one').stdout)).toBe(
    'one\n1\n',
  );
  expect(kept()).toEqual([expect.stringMatching(/^count/), expect.stringMatching(/^cypher/)]);
});

const overwritten = (from, to) => (bytes) =>
  bytes.fill(0xcc, Math.floor(from * bytes.length), Math.floor(to * bytes.length));

test.each([
  ['empty', (bytes) => bytes.subarray(0, 0)],
  ['cut in half', (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ['damaged near its start', overwritten(0.001, 0.2)],
  ['damaged near its end', overwritten(0.9, 0.91)],
  ['whole but refused by V8', (bytes) => Buffer.alloc(bytes.length)],
])('bytecode that is %s is passed over and replaced', (_, spoil) => {
  count();
  const file = path(kept()[0]);
  const spoiled = spoil(readFileSync(file));
  writeFileSync(file, spoiled);
  expect(count()).toBe('45\n');
  const replaced = readFileSync(file);
  expect(replaced.equals(spoiled)).toBe(false);
  expect(count()).toBe('45\n');
  expect(readFileSync(file).equals(replaced)).toBe(true);
});
