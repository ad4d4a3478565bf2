import { spawn, spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, vi } from 'vitest';

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A folder that goes when the test file ends. `write` returns the new file's path. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'trigon-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, contents) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), contents);
    return path(name);
  };
  return { folder, path, write };
}

export const COMMAND = fromRoot('dist/trigon.cjs');

/** Node's arguments for the compiler, as a strict user would run it. */
export const TSC = [
  fromRoot('node_modules/typescript/bin/tsc'),
  '--strict',
  '--module',
  'nodenext',
];

/** Copies the command away from its libraries and its bytecode, and returns the copy's path. */
export function copyCommandTo(path) {
  for (const name of ['trigon.cjs', 'command.cjs'])
    copyFileSync(fromRoot(`dist/${name}`), path(name));
  return path('trigon.cjs');
}

export function trigon(args, options = {}) {
  const settings = { encoding: 'utf8', maxBuffer: 1 << 28, ...options };
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], settings);
  return { status, stdout, stderr };
}

/**
 * Starts the command. `ended` resolves to its status and what it wrote to standard error, and
 * `says` once that matches.
 */
export function startTrigon(args, options) {
  const child = spawn(process.execPath, [COMMAND, ...args], options);
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  const ended = new Promise((resolve) =>
    child.on('close', (status) => resolve({ status, stderr })),
  );
  const says = (pattern) =>
    vi.waitFor(() => expect(stderr).toMatch(pattern), { timeout: 60_000, interval: 10 });
  return { child, ended, says };
}

/** A folder of public graphs and their answers. Tests that need it are skipped without it. */
export const REFERENCE = process.env.TRIGON_REFERENCE;

export function referenceTable(path) {
  if (!REFERENCE) return [];
  const text = readFileSync(join(REFERENCE, path), 'utf8');
  const [header, ...rows] = text
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  return rows.map((row) => Object.fromEntries(header.map((column, at) => [column, row[at]])));
}

export const referenceAnswers = (name) => referenceTable(`answers/${name}`);

export const referenceGraph = (name) => join(REFERENCE, 'graphs', name);
