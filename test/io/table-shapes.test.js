// Whatever shape a table has, it gives its own graph, a warning or a refusal.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/common/random.js';
import { readGraph, TrigonError } from '../../src/index.js';
import { arcsOf, streamOf } from '../support/reading.js';
import { rounds } from '../support/rounds.js';

const NAMES = 'ann bo cy di ed flo gus hal ida jo kim lu max ned oz pam quin ray sue ty'.split(' ');

const NAMINGS = {
  'from 0': (id) => `${id}`,
  'from 100': (id) => `${100 + id}`,
  sparse: (id) => `${1000 + 7919 * id}`,
  genes: (id) => `YB${id}W`,
  people: (id) => NAMES[id % 20] + (id < 20 ? '' : NAMES[Math.floor(id / 20)]),
  hashtags: (id) => `#tag${id}`,
  'some hashtags': (id) => `${id % 3 ? '' : '#'}w${id}`,
  'one hashtag': (id) => `${id === 2 ? '#' : ''}w${id}`,
  percents: (id) => `${id % 2 ? '' : '%'}p${id}`,
};

/** The names that a further column may have, and its cell in a row. */
const EXTRAS = [
  [['weight', 'w', 'x7'], (_, below) => `${1 + below(5)}`],
  [['score', 'p'], (_, below) => `0.${1 + below(998)}`],
  [['time', 'when'], (row, below) => `${1_600_000_000 + 20 * row + below(20)}`],
  [['date', 'on'], (_, below) => `2021-0${1 + below(9)}-1${below(10)}`],
  [['', 'id', 'edge_id', 'k'], (row) => `${row + 1}`],
  [['edge', 'ref'], (row) => `e${row}`],
  [['type', 'how'], (_, below) => ['likes', 'knows', 'pays'][below(3)]],
  [['year', 'since'], (_, below) => `${1990 + below(30)}`],
  [['layer'], () => '1'],
];

const END_NAMES = [
  ['source', 'target'],
  ['From Node', 'To Node'],
  ['u', 'v'],
  ['gene_a', 'gene_b'],
  ['caller', 'callee'],
  ['Quelle', 'Ziel'],
];

const shapes = fc.record({
  seed: fc.nat(),
  vertices: fc.integer({ min: 8, max: 300 }),
  naming: fc.constantFrom(...Object.keys(NAMINGS)),
  extras: fc.uniqueArray(fc.tuple(fc.nat(EXTRAS.length - 1), fc.nat(), fc.nat()), {
    maxLength: 3,
    selector: ([kind]) => kind,
  }),
  ends: fc.constantFrom(...END_NAMES),
  header: fc.constantFrom('none', 'plain', 'quoted', 'comment'),
  separator: fc.constantFrom(',', '\t', ';', ' ', '|'),
  isPadded: fc.boolean(),
  isSorted: fc.boolean(),
  top: fc.constantFrom('', '', '# made by hand\n', '% a, b and c\n\n'),
});

function tableOf({
  seed,
  vertices,
  naming,
  extras,
  ends,
  header,
  separator,
  isPadded,
  isSorted,
  top,
}) {
  const random = new Random(seed);
  const below = (count) => (random.bits() >>> 0) % count;
  const pairs = Array.from({ length: 2 * vertices }, () => [
    below(vertices),
    below(vertices),
  ]).filter(([a, b]) => a !== b);
  if (isSorted) pairs.sort(([a, b], [c, d]) => a - c || b - d);
  const edges = pairs.map((pair) => pair.map(NAMINGS[naming]));
  const [names, rows] = [[...ends], edges.map((edge) => [...edge])];
  for (const [kind, place, name] of extras) {
    const [choices, cellIn] = EXTRAS[kind];
    const at = place % (names.length + 1);
    names.splice(
      at,
      0,
      choices[name % choices.length] || (at === 0 && separator === ',' ? '' : 'row'),
    );
    for (const [index, row] of rows.entries()) row.splice(at, 0, cellIn(index, below));
  }
  const line = (cells) =>
    `${cells.map((cell) => (isPadded ? `${cell} `.padEnd(8) : cell)).join(separator)}\n`;
  const plain = names.map((name) => (separator === ' ' ? name.replace(' ', '') : name));
  const first = {
    none: '',
    plain: line(plain),
    quoted: line(names.map((name) => `"${name}"`)),
    comment: `#${line(plain)}`,
  };
  return { edges, text: top + first[header] + rows.map(line).join('') };
}

test('a table in any shape gives its graph, a warning or a refusal', async () => {
  const outcomes = { right: 0, warned: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(shapes, async (shape) => {
      const { edges, text } = tableOf(shape);
      const graph = await readGraph(streamOf(text)).catch((error) => error);
      if (graph instanceof Error) {
        expect(graph).toBeInstanceOf(TrigonError);
        expect(graph.message).toMatch(/the option \w+|\{ \w+: /);
      } else if (graph.warnings.length === 0) {
        expect(await arcsOf(graph), text.slice(0, 300)).toEqual(
          [...new Set(edges.map((edge) => edge.join(' ')))].sort(),
        );
      }
      outcomes[
        graph instanceof Error ? 'refused' : graph.warnings.length > 0 ? 'warned' : 'right'
      ]++;
    }),
    rounds(800),
  );
  // Refusing everything would meet the property too.
  expect(outcomes.right, JSON.stringify(outcomes)).toBeGreaterThan(
    2 * (outcomes.warned + outcomes.refused),
  );
});
