import { expect, test } from 'vitest';
import { fromRoot, scratchFolder, trigon } from '../support/files.js';

const { write } = scratchFolder();
const KARATE = fromRoot('datasets/karate.txt');
const ROWS = write('rows.csv', 'from,to,w\n"a,1",=b,5\n=b,c,5\nc,"a,1",1\nc,d,5\ne,e,5\n');

const output = (...args) => trigon(['cliques', ...args]).stdout;

test.each([
  [['--maximal'], '1\t1\n2\t1\n3\t1\n'],
  [['--maximum'], '3\t1\n'],
  [['--maximal', '--where', 'w>1', '--min', '2'], '2\t3\n'],
  [['--maximum', '--containing', 'd'], '2\t1\n'],
  [['--maximal', '--min', '4'], ''],
  [['--min', '2', '--containing', 'c'], '2\t3\n3\t1\n'],
  [['--maximal', '--per', 'vertex'], `vertex,count\n"a,1",1\n'=b,1\nc,2\nd,1\ne,1\n`],
  [
    ['--maximal', '--list', '--max', '2', '--json'],
    expect.stringMatching(/^(\["e"\]\n|\["d","c"\]\n){2}$/),
  ],
  [['--maximum', '--list', '--to', 'csv'], expect.stringMatching(/^(("a,1"|'=b|c)[,\n]){3}$/)],
  [['--maximal', '--list', '--limit', '1'], expect.stringMatching(/^.+\n$/)],
])('cliques %j', (flags, text) => {
  expect(output(ROWS, ...flags)).toEqual(text);
});

test('shards add up, unless they asked for different cliques', () => {
  const shardOf = (index, ...flags) =>
    output(KARATE, '--maximal', '--shard', `${index}/2`, ...flags);
  const merged = (text) => trigon(['merge', write('shards.jsonl', text)]);
  expect(merged(shardOf(1) + shardOf(2)).stdout).toBe('36\n');
  expect(merged(shardOf(1) + shardOf(2, '--min', '3')).stderr).toMatch(/counts another pattern/);
});

test.each([
  [['--list'], /--list needs --maximal or --maximum/],
  [['--maximal', '--list', '--per', 'vertex'], /--list does not go with --per/],
  [['--maximal', '--min', '0'], /--min must be/],
])('cliques %j is refused', (flags, message) => {
  expect(trigon(['cliques', ROWS, ...flags])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
