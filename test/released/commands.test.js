// The fixture is what release 51c2fe7 printed for these lines, less its timings. Lines are only
// ever added to it.

import { exec } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'vitest';
import { COMMAND, fromRoot, scratchFolder } from '../support/files.js';
import { writeInputs } from './inputs.js';

const scratch = scratchFolder();
writeInputs(scratch);

const transcript = readFileSync(fromRoot('test/fixtures/released-commands.txt'), 'utf8');
const CASES = [...transcript.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)].map((match) =>
  match.slice(1),
);

function outputOf(line) {
  const script = `trigon() { '${process.execPath}' '${COMMAND}' "$@"; }; ${line}`;
  return new Promise((resolve) =>
    exec(script, { cwd: scratch.folder }, (error, stdout) =>
      resolve(stdout.replace(/,"seconds":\{.*?\}/g, '') + (error ? `[exit ${error.code}]\n` : '')),
    ),
  );
}

for (const [line, output] of CASES) {
  test.skipIf(process.platform === 'win32')(line, async ({ expect }) => {
    expect(await outputOf(line)).toBe(output);
  });
}
