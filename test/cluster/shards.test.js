import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { count, fromEdges } from '../../src/index.js';
import { COMMAND, fromRoot, scratchFolder, trigon } from '../support/files.js';
import { completeGraph, edgeLists } from '../support/graphs.js';
import {
  meanings,
  naiveMatches,
  patterns,
  patternText,
  STRATEGIES,
  vertexLabels,
} from '../support/patterns.js';
import { programFor } from '../support/programs.js';
import { rounds } from '../support/rounds.js';
import { countByShards } from '../support/shards.js';

const { path, write } = scratchFolder();
const RMAT = fromRoot('datasets/rmat10.txt');
const KARATE = fromRoot('datasets/karate.txt');
const PARALLEL = programFor('the test of GNU parallel', 'parallel');

test.each([
  ['undirected', { forbids: true }],
  ['directed and labelled', { kinds: ['-', '->', '<-'], forbids: true, labels: ['X', 'Y'] }],
])('shards of %s patterns add up to the count by brute force', (_, shape) =>
  fc.assert(
    fc.asyncProperty(
      patterns(shape),
      edgeLists(9, 50),
      vertexLabels,
      meanings,
      fc.constantFrom(...STRATEGIES),
      fc.integer({ min: 1, max: 5 }),
      async (pattern, edges, labels, meaning, forced, shards) => {
        const found = await countByShards(
          () => fromEdges(edges, { labels }),
          patternText(pattern),
          { ...meaning, forced },
          shards,
        );
        expect(found).toBe(BigInt(naiveMatches(pattern, edges, labels, meaning).keys.length));
      },
    ),
    rounds(50),
  ),
);

test('shards of cliques add up', () =>
  fc.assert(
    fc.asyncProperty(
      edgeLists(25, 400),
      fc.constantFrom('clique:1', 'clique:2', 'clique:4', 'clique:7'),
      fc.integer({ min: 1, max: 9 }),
      async (edges, text, shards) => {
        const found = await countByShards(() => fromEdges(edges), text, {}, shards);
        expect(found).toBe(await count(fromEdges(edges), text));
      },
    ),
    rounds(40),
  ));

test.each([
  ['clique:50', completeGraph(100)],
  ['star:7', Array.from({ length: 5000 }, (_, leaf) => ['hub', leaf])],
])('shards of %s are exact past 2^64', async (text, edges) => {
  const whole = await count(fromEdges(edges), text);
  expect(whole).toBeGreaterThan(2n ** 64n);
  expect(await countByShards(() => fromEdges(edges), text, {}, 3)).toBe(whole);
});

describe('merge', () => {
  const shard = (name, ...args) => {
    expect(trigon(['count', ...args, '-o', path(name)]).status).toBe(0);
    return path(name);
  };
  const [first, second, third] = [1, 2, 3].map((index) =>
    shard(`${index}.json`, RMAT, '-p', 'house', '--shard', `${index}/3`, '--threads', `${index}`),
  );
  const altered = (name, changes) =>
    write(name, JSON.stringify({ ...JSON.parse(readFileSync(third)), ...changes }));

  test('adds up shards of any thread count, in any order, from files or a pipe', () => {
    const { stdout } = trigon(['count', RMAT, '-p', 'house']);
    expect(trigon(['merge', third, first, second]).stdout).toBe(stdout);
    const input = [second, third, first].map((file) => readFileSync(file)).join('');
    expect(trigon(['merge', '-'], { input }).stdout).toBe(stdout);
  });

  test('takes a shard of a snapshot beside those of its text', () => {
    trigon(['convert', RMAT, '-o', path('rmat.trigon')]);
    const other = shard('snapshot.json', path('rmat.trigon'), '-p', 'house', '--shard', '3/3');
    expect(trigon(['merge', first, second, other]).stdout).toBe(
      trigon(['merge', first, second, third]).stdout,
    );
  });

  test.each([
    [() => [], /1 shard of 3 missing: 3/],
    [() => [third, second], /2\.json:1: shard 2\/3 is repeated from .*2\.json/],
    [
      () => [shard('graph.json', KARATE, '-p', 'house', '--shard', '3/3')],
      /graph\.json:1: shard 3\/3, unlike .* is of another graph/,
    ],
    [() => [shard('pattern.json', RMAT, '--shard', '3/3')], /pattern\.json:1: .* another pattern/],
    [
      () => [shard('four.json', RMAT, '-p', 'house', '--shard', '3/4')],
      /four\.json:1: .* number of shards/,
    ],
    [() => [altered('plan.json', { plan: '0' })], /plan\.json:1: .* another plan/],
    [() => [altered('new.json', { version: 2 })], /new\.json:1: .* version 2, which is newer/],
    [() => [altered('bad.json', { share: 5 })], /bad\.json:1: the shard is damaged/],
    [() => [write('cut.json', '{"format":')], /cut\.json:1: expected a shard's JSON/],
    [() => [write('empty.json', '')], /empty\.json: the file is empty/],
  ])('refuses, by name: %#', (others, message) => {
    const { status, stdout, stderr } = trigon([
      'merge',
      ...others().slice(0, 1),
      first,
      second,
      ...others().slice(1),
    ]);
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(message);
  });

  test('opens shards of version 1', () => {
    expect(trigon(['merge', fromRoot('test/fixtures/version-1.shards.jsonl')]).stdout).toBe(
      '154\n',
    );
  });
});

test.each(['0/3', '4/3', '1/0', 'half'])('--shard %s is a usage error', (text) => {
  expect(trigon(['count', KARATE, '--shard', text])).toMatchObject({ status: 2, stdout: '' });
});

test.skipIf(!PARALLEL)('GNU parallel runs the shards', () => {
  const command = [process.execPath, COMMAND, 'count', RMAT, '--quiet', '--shard', '{}/4'];
  const { stdout } = spawnSync(PARALLEL, ['--quote', ...command, ':::', '1', '2', '3', '4']);
  expect(trigon(['merge', '-'], { input: stdout }).stdout).toBe('23808\n');
});
