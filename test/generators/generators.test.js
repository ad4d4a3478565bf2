import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { exp, log } from '../../src/common/arithmetic.js';
import { Random } from '../../src/common/random.js';
import { GENERATORS } from '../../src/generators/catalogue.js';
import { bound, count, countQuery, fromEdges, generate } from '../../src/index.js';
import { scratchFolder, trigon } from '../support/files.js';
import { rounds } from '../support/rounds.js';

const { path } = scratchFolder();
const upTo = (min, max) => fc.integer({ min, max });
const deviations = (seen, expected) => Math.abs(seen - expected) / Math.sqrt(expected);

function tally(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

async function degreesOf(kind, parameters) {
  const { edges } = await generate(kind, parameters);
  return [...tally([...edges].flat()).values()].sort((a, b) => b - a);
}

describe('closed forms', () => {
  const planted = { vertices: upTo(18, 30), cliques: upTo(1, 3), cliqueSize: upTo(2, 6) };
  test.each([
    ['hubs', { hubs: upTo(1, 6), spokes: upTo(0, 20) }],
    ['grid', { rows: upTo(1, 8), columns: upTo(1, 8) }],
    ['planted-cliques', { ...planted, edges: fc.constantFrom(0, 40) }],
    ['complete', { vertices: upTo(2, 12) }],
    ['ladder', { rows: upTo(2, 9) }],
    ['path', { vertices: upTo(2, 9) }],
    ['skew-triangle', { m: upTo(1, 40) }],
    ['loomis-whitney', { n: upTo(3, 6), m: upTo(1, 12) }],
    ['chase', { n: upTo(1, 20).map((half) => 2 * half) }],
    ['agm', { size: upTo(1, 300) }],
    ['agm', { size: upTo(1, 99), rules: fc.constant('Q(a,b,c) :- E(a,b), E(b,c), F(c,c).') }],
  ])('of %s hold', (kind, parameters) =>
    fc.assert(
      fc.asyncProperty(fc.record(parameters), async (values) => {
        const { edges, relations, rules, known } = await generate(kind, values);
        expect(known.length).toBeGreaterThan(0);
        for (const { of, count: stated, atLeast } of known) {
          const found = await (rules ? countQuery(rules, relations) : count(fromEdges(edges), of));
          if (atLeast) expect(found).toBeGreaterThanOrEqual(stated);
          else expect(found).toBe(stated);
        }
      }),
      rounds(12),
    ),
  );

  test.each([
    ['Q(a,b,c) :- R(a,b), S(b,c), T(a,c).', '400'],
    ['Q(a,b,c) :- R(a,b), S(b,c), T(a,c).', 'R=12,S=20,T=15'],
    ['Q(a,b,c,d) :- R(a,b), S(b,c), T(c,d), U(a,d).', '64'],
    ['Q(a,b,c,d) :- R(a,b,c), S(b,c,d), T(a,c,d), U(a,b,d).', '216'],
  ])('the instance for %s of size %s meets the bound', async (text, size) => {
    const { relations, rules } = await generate('agm', { rules: text, size });
    const answers = Number(await countQuery(rules, relations));
    expect(answers).toBeGreaterThanOrEqual(60);
    expect((await bound(rules, { relations })).bound).toBeCloseTo(answers, 3);
  });
});

describe('distributions', () => {
  test('Erdős-Rényi has exactly the edges asked for, up to the complete graph', () =>
    fc.assert(
      fc.asyncProperty(upTo(2, 25), upTo(0, 10), fc.nat(), async (vertices, tenths, seed) => {
        const edges = Math.floor((vertices * (vertices - 1) * tenths) / 20);
        const graph = fromEdges((await generate('erdos-renyi', { vertices, edges, seed })).edges);
        expect(graph).toMatchObject({ edges, loops: 0, repeats: 0 });
      }),
      rounds(30),
    ));

  test('Erdős-Rényi degrees are Poisson', async () => {
    const seen = tally(await degreesOf('erdos-renyi', { vertices: 50_000, edges: 100_000 }));
    let expected = 50_000 * Math.exp(-4);
    for (let degree = 1; degree <= 10; degree++) {
      expected *= 4 / degree;
      expect(deviations(seen.get(degree), expected)).toBeLessThan(4);
    }
  });

  test.each([2.2, 2.8])('Chung-Lu degrees have a tail of exponent %d', async (exponent) => {
    const degrees = await degreesOf('chung-lu', { vertices: 30_000, edges: 300_000, exponent });
    const hill = degrees.slice(0, 500).reduce((sum, one) => sum + Math.log(one / degrees[500]), 0);
    expect(Math.abs(1 + 500 / hill - exponent)).toBeLessThan(0.12);
  });

  test('Barabási-Albert degrees follow their law', async () => {
    const [vertices, m] = [60_000, 3];
    const seen = tally(await degreesOf('barabasi-albert', { vertices, m }));
    for (let d = m; d < 15; d++) {
      const expected = (vertices * 2 * m * (m + 1)) / (d * (d + 1) * (d + 2));
      expect(deviations(seen.get(d), expected)).toBeLessThan(4);
    }
  });

  test.each([3, 5, 12])('R-MAT %i has the hub and loops that its odds predict', async (scale) => {
    const size = 2 ** 18;
    const edges = [...(await generate('rmat', { scale, edgeFactor: size >> scale })).edges];
    const hub = Math.max(...tally(edges.flat()).values());
    const loops = edges.filter(([from, to]) => from === to).length;
    expect(deviations(hub, 2 * size * 0.76 ** scale)).toBeLessThan(4);
    expect(deviations(loops, size * 0.62 ** scale)).toBeLessThan(4);
  });

  test.each([0, 1, 1.5])('each Zipf column has exponent %d, head and tail', async (exponent) => {
    const [rows, domain] = [100_000, 2000];
    const { R } = (await generate('zipf', { arity: 3, rows, domain, exponent })).relations;
    const weightOf = (from, to) => {
      let sum = 0;
      for (let value = from; value < to; value++) sum += (value + 1) ** -exponent;
      return sum;
    };
    const edges = [0, 1, 2, 10, 400, 1000, domain];
    const tuples = [...R];
    for (const column of [0, 1, 2]) {
      for (const [index, to] of edges.slice(1).entries()) {
        const seen = tuples.filter((row) => row[column] >= edges[index] && row[column] < to);
        const expected = (rows * weightOf(edges[index], to)) / weightOf(0, domain);
        expect(deviations(seen.length, expected)).toBeLessThan(4);
      }
    }
  });
});

test.each([1, 2, 9, 16])('the shuffle of %i bits is a permutation', (width) => {
  const shuffle = new Random(3).permutation(width);
  const all = Array.from({ length: 2 ** width }, (_, value) => value);
  expect(all.map(shuffle).sort((a, b) => a - b)).toEqual(all);
});

test('the portable log and exp agree with Math', () =>
  fc.assert(
    fc.property(fc.double({ min: -40, max: 40, noNaN: true }), (power) => {
      expect(exp(power) / Math.exp(power)).toBeCloseTo(1, 12);
      expect(log(Math.exp(power))).toBeCloseTo(power, 12);
    }),
  ));

test('a seed gives the same rows on every machine, and another seed others', async () => {
  const digestOf = async (kind, seed) => {
    const { edges, relations } = await generate(kind, { seed });
    const rows = [edges, ...Object.values(relations)].map((each) => [...each]);
    return createHash('sha256').update(JSON.stringify(rows)).digest('hex').slice(0, 16);
  };
  const digests = {};
  for (const [kind, { defaults }] of Object.entries(GENERATORS)) {
    if (!('seed' in defaults)) continue;
    digests[kind] = await digestOf(kind, 7);
    expect(await digestOf(kind, 8)).not.toBe(digests[kind]);
  }
  expect(digests).toMatchInlineSnapshot(`
    {
      "barabasi-albert": "48b35b14f5fcab65",
      "chung-lu": "0708e08eeacb7f41",
      "erdos-renyi": "f5c0de3a30154ac8",
      "planted-cliques": "3405dc1647c89766",
      "rmat": "79622e747b12860e",
      "zipf": "a3db8eab61e4e234",
    }
  `);
});

test.each([
  ['erdos-renyi', { vertices: 5, edges: 11 }, /room for 10 edges/],
  ['barabasi-albert', { vertices: 5, m: 5 }, /m must be/],
  ['chung-lu', { exponent: 1 }, /exponent/],
  ['rmat', { a: 0.9 }, /sum to at most 1/],
  ['planted-cliques', { vertices: 40 }, /do not fit/],
  ['grid', { rows: 'many' }, /rows must be/],
  ['grid', { scale: 3 }, /no parameter scale; it takes rows, columns/],
  ['chase', { n: 3 }, /even/],
  ['ladder', { rows: 1 }, /rows must be/],
  ['agm', { rules: 'Q(a) :- R(a, 1).' }, /without constants/],
  ['rmatt', {}, /unknown kind/],
])('%s with %j is refused', (kind, parameters, message) =>
  expect(generate(kind, parameters)).rejects.toThrow(message),
);

describe('the command', () => {
  test('records how to make the same bytes again, unless told not to', () => {
    const { stdout } = trigon(['generate', 'chung-lu', '--edges', '50', '--seed', '9']);
    const [comment, ...lines] = stdout.split('\n');
    const args = comment.replace('# trigon ', '').split(' ');
    expect(trigon(args).stdout).toBe(stdout);
    expect(trigon([...args, '--no-comment']).stdout).toBe(lines.join('\n'));
  });

  test('writes relations and their query into a folder', () => {
    const folder = path('tables');
    expect(trigon(['generate', 'skew-triangle', '--m', '5']).status).toBe(2);
    trigon(['generate', 'skew-triangle', '--m', '5', '-o', folder]);
    expect(readdirSync(folder)).toEqual(['R.tsv', 'S.tsv', 'T.tsv', 'query.dl']);
    expect(readFileSync(join(folder, 'R.tsv'), 'utf8')).toContain('# 16 answers');
    const answer = trigon(['query', join(folder, 'query.dl'), '--data', folder, '--count']);
    expect(answer.stdout).toBe('16\n');
  });
});
