import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { fromRoot } from '../support/files.js';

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
