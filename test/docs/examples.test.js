// Runs each page's examples in order, in a folder of its own. In a console block, the lines under a
// command are its output, and "..." stands for any lines. In a js block, the comment behind a
// console.log is what it prints, and the block must be TypeScript too.

import { execFileSync, spawn, spawnSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { COMMAND, fromRoot, scratchFolder, TSC } from '../support/files.js';
import { programFor } from '../support/programs.js';
import { freePort, REDIS, startRedis } from '../support/redis.js';
import { THOROUGH } from '../support/rounds.js';

const PAGES = [
  'README.md',
  ...readdirSync(fromRoot('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const PARALLEL = programFor('the example of GNU parallel', 'parallel');

const { path, write } = scratchFolder();
for (const name of ['bin', 'node_modules']) mkdirSync(path(name));
symlinkSync(fromRoot(''), path('node_modules/trigon'));
symlinkSync(fromRoot('node_modules/graphology'), path('node_modules/graphology'));
const script = (name, text) => chmodSync(write(`bin/${name}`, `#!/bin/sh\n${text}\n`), 0o755);
script('trigon', `exec '${process.execPath}' '${COMMAND}' "$@"`);
// Stands in for Slurm's `sbatch --wait --array=1-N --wrap COMMAND`.
script(
  'sbatch',
  'for id in $(seq "$(echo "$2" | cut -d- -f4)"); do SLURM_ARRAY_TASK_ID=$id sh -c "$4"; done',
);

const port = await freePort();
const background = REDIS ? [await startRedis({ port, dir: path('bin') })] : [];
afterAll(() => {
  for (const child of background) child.kill('SIGKILL');
});
const env = {
  ...process.env,
  PATH: path('bin') + delimiter + process.env.PATH,
  REDIS: `redis://127.0.0.1:${port}`,
  NO_COLOR: '1',
  FORCE_COLOR: undefined,
};

function runConsole(block, cwd) {
  for (const [, command, shown] of block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    if (command.endsWith('&')) {
      background.push(
        spawn('sh', ['-c', `exec ${command.slice(0, -1)}`], { cwd, env, stdio: 'ignore' }),
      );
      continue;
    }
    const output = execFileSync('sh', ['-c', command], {
      cwd,
      env,
      encoding: 'utf8',
      stdio: 'pipe',
    });
    const parts = shown
      .split(/^\.\.\.\n/m)
      .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    expect(output, command).toMatch(new RegExp(`^${parts.join('[^]*')}$`));
  }
}

function runScript(block, cwd) {
  const shown = [...block.matchAll(/console\.log\(.*\/\/ (.*\n)/g)].map((match) => match[1]);
  const output = execFileSync(process.execPath, ['--input-type=module'], {
    cwd,
    env,
    input: block,
    encoding: 'utf8',
  });
  expect(output).toBe(shown.join(''));
}

describe.each(PAGES)('%s', (page) => {
  const text = readFileSync(fromRoot(page), 'utf8');
  const cwd = path(page);
  cpSync(fromRoot('datasets'), join(cwd, 'datasets'), { recursive: true });

  for (const [, language, block] of text.matchAll(/^```(console|js)\n([\s\S]*?)^```/gm)) {
    const isPossible =
      (REDIS || !block.includes('$REDIS')) && (PARALLEL || !block.includes('parallel'));
    test.runIf(isPossible && (THOROUGH || page === 'README.md'))(block.split('\n')[0], () =>
      (language === 'js' ? runScript : runConsole)(block, cwd),
    );
  }

  const scripts = [...text.matchAll(/^```js\n([\s\S]*?)^```/gm)];
  test.runIf(scripts.length > 0)('has scripts that compile as strict TypeScript', () => {
    const files = scripts.map(([, block], at) => write(`${page}/example-${at}.mts`, block));
    const { status, stdout } = spawnSync(process.execPath, [...TSC, '--noEmit', ...files], { cwd });
    expect([status, String(stdout)]).toEqual([0, '']);
  });

  test('links to files that exist', () => {
    const targets = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map((match) => match[1]);
    expect(targets.filter((target) => !existsSync(fromRoot(join(dirname(page), target))))).toEqual(
      [],
    );
  });
});
