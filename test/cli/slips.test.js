import { expect, test } from 'vitest';
import { fromRoot, scratchFolder, trigon } from '../support/files.js';

const { folder, write } = scratchFolder();
const KARATE = fromRoot('datasets/karate.txt');
const RULE = 'Q(a) :- Road(a, b).';
write('Road.csv', '1,2\n');
write('zeros.txt', '1 2 1\n2 3 0\n');
write('kinds.csv', '1,X\n');

const run = (args) => trigon([...args, '--quiet'], { cwd: folder });

test.each([
  [['count', KARATE, '--seed', '2'], /--seed has no effect without --approx or --significance/],
  [['census', KARATE, '--seed', '2'], /--seed has no effect without --significance/],
  [['generate', 'grid', '--seed', '2'], /--seed has no effect on grid/],
  [['count', KARATE, '--directed'], /--directed has no effect .* arrows/],
  [['count', KARATE, '--labels', 'kinds.csv'], /--labels has no effect .* a:Gene-b:Drug/],
  [['list', KARATE, '--no-formula-guard'], /--no-formula-guard has no effect without --to csv/],
  [['list', KARATE, '--max-memory', '1G'], /--max-memory has no effect here without --algorithm/],
  [['query', RULE, '--data', '.', '--rel', 'Raod=x'], /"Raod" has no effect.* did you mean Road/],
  [['query', RULE, '--data', '.', '--count', '--limit', '1'], /--limit has no effect with --count/],
  [['bound', RULE, '--size', 'Road=1', '--size', 'S=1'], /"S" has no effect.* it reads Road/],
  [['explain', RULE, '--data', '.', '--induced'], /--induced has no effect on rules/],
  [['list', KARATE, '-o', 'x.csv'], /x.csv gets tabs, whatever its name says; pass --to csv/],
  [['query', RULE, '--data', '.', '-o', 'x.jsonl'], /gets tabs.* pass --to jsonl/],
  [['census', KARATE, '-o', 'x.CSV'], /gets tabs.* name it .tsv/],
  [['stats', KARATE, '-o', 'x.json'], /gets plain text.* pass --json/],
  [['count', KARATE, '--per', 'edge', '-o', 'x.tsv'], /gets commas.* name it .csv/],
  [['count', 'zeros.txt'], /pass --where '3!=0'/],
])('%j works, with one warning', (args, warning) => {
  const { status, stderr } = run(args);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: [^\n]+\n$/)]);
  expect(stderr).toMatch(warning);
});

test.each([
  [['count', KARATE, '--seed', '2', '--approx', '5%', '-o', 'x.csv']],
  [['list', KARATE, '--to', 'tsv', '-o', 'x.csv']],
  [['list', KARATE, '--json', '-o', 'x.jsonl']],
  [['list', KARATE, '-p', 'a->b', '--direction', 'both', '-o', 'x.txt']],
  [['explain', RULE, '--data', '.', '--no-header']],
])('%j draws no warning', (args) => {
  expect(run(args)).toMatchObject({ status: 0, stderr: '' });
});
