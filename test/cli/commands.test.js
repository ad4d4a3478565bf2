import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { progressLine } from '../../src/cli/progress-bar.js';
import { COMMAND, fromRoot, scratchFolder, startTrigon, trigon } from '../support/files.js';
import { completeGraph } from '../support/graphs.js';

const KARATE = fromRoot('datasets/karate.txt');
const { folder, path, write } = scratchFolder();
const DENSE = write('dense.txt', completeGraph(900).join('\n'));
const drafts = () => readdirSync(folder).filter((name) => name.endsWith('.tmp'));

test('count prints the bare count, and a summary on standard error', () => {
  const { status, stdout, stderr } = trigon(['count', KARATE]);
  expect([status, stdout]).toEqual([0, '45\n']);
  expect(stderr).toMatch(/34 vertices, 78 edges .*0 self-loops dropped/);
});

test('count --json --quiet prints one object and nothing else', () => {
  const { stdout, stderr } = trigon(['count', '--json', '--quiet', KARATE]);
  const time = expect.any(Number);
  const seconds = { load: time, index: time, count: time };
  expect(JSON.parse(stdout)).toMatchObject({ count: '45', vertices: 34, edges: 78, seconds });
  expect(stderr).toBe('');
});

test('- is standard input, gzipped or not', () => {
  const text = readFileSync(KARATE);
  for (const input of [text, gzipSync(text)])
    expect(trigon(['count', '-'], { input }).stdout).toBe('45\n');
});

test('the datasets have the counts that their README states', () => {
  const readme = readFileSync(fromRoot('datasets/README.md'), 'utf8');
  const rows = [...readme.matchAll(/^\| `(\S+)` \| \d+ \| \d+ \| (\d+) /gm)];
  expect(rows.length).toBeGreaterThan(1);
  for (const [, name, triangles] of rows) {
    expect(trigon(['count', fromRoot(`datasets/${name}`)]).stdout).toBe(`${triangles}\n`);
  }
});

test.each([
  [[], 45, /^\d+\t\d+\t\d+$/],
  [['--limit', '3', '--to', 'csv'], 3, /^\d+,\d+,\d+$/],
  [['--json'], 45, /^\["\d+","\d+","\d+"\]$/],
])('list %j prints %i lines', (flags, expected, shape) => {
  const lines = trigon(['list', KARATE, ...flags])
    .stdout.trimEnd()
    .split('\n');
  expect(new Set(lines).size).toBe(expected);
  for (const line of lines) expect(line).toMatch(shape);
});

test('list ends quietly when its reader leaves', async () => {
  const { child, ended } = startTrigon(['list', DENSE]);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await ended).toEqual({ status: 0, stderr: '' });
});

test.skipIf(process.platform === 'win32')(
  'Ctrl-C gives 130 and leaves no output behind',
  async () => {
    const { child, ended } = startTrigon(['list', DENSE, '-o', path('cut.tsv')]);
    while (drafts().length === 0) await sleep(5);
    child.kill('SIGINT');
    expect(await ended).toEqual({ status: 130, stderr: '' });
    expect([...drafts(), ...readdirSync(folder).filter((name) => name === 'cut.tsv')]).toEqual([]);
  },
);

test('bad data gives one line, status 1, and leaves an existing output alone', () => {
  const [bad, output] = [write('bad.txt', '1 2\n3\n'), write('kept.txt', 'old')];
  const { status, stdout, stderr } = trigon(['count', bad, '-o', output]);
  expect([status, stdout, readFileSync(output, 'utf8'), drafts()]).toEqual([1, '', 'old', []]);
  expect(stderr).toMatch(/^trigon: .*bad.txt:2: [^\n]+\n$/);
});

test.each([
  [['cuont', KARATE], /unknown command "cuont"/],
  [['count'], /<file> is missing/],
  [['count', KARATE, 'more'], /unexpected argument/],
  [['count', KARATE, '--thread', '2'], /unknown flag "--thread"; did you mean --threads/],
  [['count', KARATE, '--threads', 'many'], /--threads must be a number/],
  [['count', KARATE, '--threads'], /--threads needs a value/],
  [['count', KARATE, '-o', '--json'], /--output needs a value/],
  [['count', KARATE, '--json=3'], /--json takes no value/],
  [['count', KARATE, '--no-threads'], /unknown flag/],
  [['count', KARATE, '--threads', '1', '--threads', '2'], /given twice/],
  [['count', DENSE, '-o', DENSE], /would replace an input/],
  [['list', KARATE, '--to', 'xml'], /--to cannot be "xml"; it takes tsv, csv, jsonl/],
  [['list', KARATE, '--limit', '-1'], /--limit must be/],
  [['generate', 'rmat', '--scale', '40'], /scale must be/],
])('%j is a usage error', (args, message) => {
  const { status, stdout, stderr } = trigon(args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^trigon: [^\n]+\n$/);
});

test('help names the commands and their flags', () => {
  expect(trigon(['--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/count <file\.\.>/),
  });
  expect(trigon(['list', '-h'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/--limit/),
  });
});

test('the command alone prints the help', () => {
  expect(trigon([])).toEqual(trigon(['--help']));
});

test("a command's help groups its flags", () => {
  expect(trigon(['count', '--help']).stdout).toMatch(
    /\nOptions:\n.*--per.*\nPattern:\n.*--induced.*\nInput:\n.*--columns.*\nOutput:\n.*--json/s,
  );
});

test.skipIf(process.platform === 'win32').each([
  ['cen', 'census'],
  ['count edges.txt --ind', '--induced'],
  ['list edges.txt --to j', 'jsonl'],
])('bash completes "trigon %s"', (typed, completed) => {
  const script = `trigon() { '${process.execPath}' '${COMMAND}' "$@"; }
    eval "$(trigon completion)"
    COMP_WORDS=(trigon ${typed}); COMP_CWORD=${typed.split(' ').length}
    _trigon_yargs_completions; echo "\${COMPREPLY[@]}"`;
  const env = { ...process.env, SHELL: 'bash', ZSH_NAME: '' };
  expect(execFileSync('bash', ['-c', script], { env, encoding: 'utf8' })).toBe(`${completed}\n`);
});

test('generate writes the same lines to a file as to standard output', () => {
  const args = ['generate', 'rmat', '--scale', '6', '--edge-factor', '4', '--seed', '9'];
  trigon([...args, '-o', path('rmat.el')]);
  const { stdout } = trigon(args);
  expect(stdout).toMatch(/^# trigon generate rmat --scale 6 .*--seed 9\n(\d+\t\d+\n){256}$/);
  expect(readFileSync(path('rmat.el'), 'utf8')).toBe(stdout);
});

test('the progress line shows a share where the total is known, and bytes where not', () => {
  expect(progressLine({ phase: 'count', done: 1, total: 2 }, 3)).toMatch(
    /counting \[#{15}\.{15}\] +50%/,
  );
  expect(progressLine({ phase: 'load', done: 5e6 }, 3)).toMatch(/reading +5 MB/);
});
