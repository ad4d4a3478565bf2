import fc from 'fast-check';
import { afterAll, describe, expect, test, vi } from 'vitest';
import * as program from '../../src/engine/encode/code.js';
import { count, countPerEdge, countPerVertex, countQuery } from '../../src/index.js';
import { Op } from '../../src/kernel/protocol.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { STRATEGIES } from '../support/patterns.js';
import { rounds } from '../support/rounds.js';
import { skewedGraphs, visitEmbeddings } from '../support/skewed.js';
import { EAGER_WORKERS, MINIATURE } from '../support/tunings.js';
import { fromEdgesInto } from '../support/workspaces.js';

const clique = (names) =>
  [...names].flatMap((v, at) => [...names.slice(0, at)].map((u) => `${u}-${v}`));

const SHAPES = {
  wheel: 'a-b,b-c,c-d,d-a,e-a,e-b,e-c,e-d',
  octahedron: 'a-b,a-c,a-d,a-e,f-b,f-c,f-d,f-e,b-c,c-d,d-e,e-b',
  'K(3, 3)': 'a-d,a-e,a-f,b-d,b-e,b-f,c-d,c-e,c-f',
  prism: 'a-b,b-c,a-c,d-e,e-f,d-f,a-d,b-e,c-f',
  sun: 'a-b,b-c,a-c,d-a,d-b,e-b,e-c,f-a,f-c',
  gem: 'a-b,b-c,c-d,e-a,e-b,e-c,e-d',
  house: 'a-b,b-c,c-d,d-a,a-e,b-e',
  '5-cycle': 'a-b,b-c,c-d,d-e,e-a',
  '4-clique with a tail': `${clique('abcd')},d-e`,
  '5-clique with a roof': `${clique('abcde')},a-f,b-f`,
  '6-clique less an edge': `${clique('abcdef').slice(1)}`,
  '6-clique': `${clique('abcdef')}`,
};

const CASES = [
  ...Object.entries(SHAPES).map((shape) => [...shape, false]),
  ...['wheel', 'gem', 'octahedron'].map((name) => [`induced ${name}`, SHAPES[name], true]),
];

const assembled = new Set();
const { link } = program;
vi.spyOn(program, 'link').mockImplementation((arena, code) => {
  const note = (item) =>
    typeof item[0] === 'number' ? assembled.add(item[0]) : item.forEach?.(note);
  code.forEach(note);
  return link(arena, code);
});

/** The embeddings in total, at each vertex and at each edge; or nothing if they are too many. */
function naiveCounts(text, edges, induced) {
  const counts = new Map();
  const bump = (key) => counts.set(key, (counts.get(key) ?? 0) + 1);
  const isDone = visitEmbeddings(text, edges, { induced }, (image, pairs) => {
    bump('total');
    image.forEach(bump);
    for (const [u, v] of pairs) bump(`${[image[u], image[v]].sort()}`);
  });
  return isDone ? (key) => BigInt(counts.get(key) ?? 0) : undefined;
}

const settings = fc.record({
  largestForBits: fc.constantFrom(1024, 70, 12, 4),
  pivotFrom: fc.constantFrom(3, 4),
  threads: fc.constantFrom(1, 1, 2),
});

describe('on skewed graphs of some hundred vertices', () => {
  test.each(CASES)('every way to count the %s agrees with brute force', (_, text, induced) =>
    fc.assert(
      fc.asyncProperty(skewedGraphs, settings, async (edges, { threads, ...tuning }) => {
        const expected = naiveCounts(text, edges, induced);
        fc.pre(expected !== undefined);
        const graph = fromEdgesInto(
          new Workspace({ ...MINIATURE, ...EAGER_WORKERS, ...tuning }),
          edges,
        );
        for (const forced of STRATEGIES) {
          const [options, way] = [
            { embeddings: true, induced, threads, forced },
            JSON.stringify(forced),
          ];
          expect(await count(graph, text, options), way).toBe(expected('total'));
          const rows = [
            ...(await countPerVertex(graph, text, options)),
            ...(await countPerEdge(graph, text, options)),
          ];
          const isWrong = (row) => row.at(-1) !== expected(`${row.slice(0, -1).sort()}`);
          expect(rows.filter(isWrong), way).toEqual([]);
        }
      }),
      rounds(5),
    ),
  );

  test('a rule for the wheel has as many answers as the pattern has homomorphisms', () =>
    fc.assert(
      fc.asyncProperty(skewedGraphs, async (edges) => {
        const E = edges.filter(([a, b]) => a !== b).flatMap((edge) => [edge, edge.toReversed()]);
        const body = SHAPES.wheel.replace(/(\w)-(\w)/g, 'E($1, $2)');
        expect(await countQuery(`Q(a, b, c, d, e) :- ${body}.`, { E })).toBe(
          await count(fromEdgesInto(new Workspace(), edges), SHAPES.wheel, { homomorphisms: true }),
        );
      }),
      rounds(5),
    ));

  test('unlinked variables inside a universe take distinct values', async () => {
    const [edges] = fc.sample(skewedGraphs, 1);
    const fan = 'a-b,a-c,a-d,a-e,b-c,c-d,d-e,a-f,e-f';
    const forced = { strategy: 'enumeration', favour: 'universe' };
    const graph = fromEdgesInto(new Workspace(), edges);
    expect(await count(graph, fan, { embeddings: true, forced })).toBe(
      naiveCounts(fan, edges, false)('total'),
    );
  });

  afterAll(() => {
    vi.restoreAllMocks();
    const ofUniverses = /Bit|Fringe|Matrix|Mirror|Renumber|Restrict|Cliques|Falling|Touched/;
    const ofVectors = /Rows|LookUp|Raise|Times|TakeCell|Scatter|Credit|RangeAbove/;
    const missed = Object.keys(Op).filter(
      (name) => (ofUniverses.test(name) || ofVectors.test(name)) && !assembled.has(Op[name]),
    );
    // These serve maximal cliques and the rows of events, which have tests of their own.
    expect(missed).toEqual(['SearchCliques', 'FindRows']);
  });
});
