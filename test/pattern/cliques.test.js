import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { countCliques } from '../../src/engine/execute.js';
import {
  cliques,
  count,
  countPerEdge,
  countPerVertex,
  fromEdges,
  matches,
  readGraph,
  readHypergraph,
} from '../../src/index.js';
import { planCliqueSizes } from '../../src/plan/cliques.js';
import { perform, performSync } from '../../src/runtime/perform.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { REFERENCE, referenceAnswers, referenceGraph } from '../support/files.js';
import { collect, completeGraph, edgeLists, neighbourSets, vertexSet } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';
import { EAGER_WORKERS, METHODS } from '../support/tunings.js';
import { fromEdgesInto } from '../support/workspaces.js';

const choose = (n, k) => (k === 0 ? 1n : (choose(n - 1, k - 1) * BigInt(n)) / BigInt(k));

/** The oracle: the number of cliques by size, up to `most`. */
function naiveCliques(edges, most) {
  const neighbours = neighbourSets(edges);
  const counts = Array(most + 1).fill(0n);
  const extend = (size, candidates) => {
    for (const [at, vertex] of candidates.entries()) {
      counts[size]++;
      if (size < most)
        extend(
          size + 1,
          candidates.slice(at + 1).filter((other) => neighbours.get(vertex).has(other)),
        );
    }
  };
  extend(1, [...neighbours.keys()]);
  return counts;
}

/** Rows long enough to take several words of a bit matrix. */
const denseGraphs = fc
  .tuple(fc.integer({ min: 130, max: 170 }), fc.nat())
  .map(([vertices, salt]) =>
    completeGraph(vertices).filter(
      ([a, b]) => Math.imul(Math.imul(a + salt, 0x9e3779b1) ^ b, 0x85ebca6b) >>> 29 < 5,
    ),
  );

const choices = fc.record({
  order: fc.constantFrom('degree', 'degeneracy'),
  pivotFrom: fc.constantFrom(3, 4, 6, 1000),
});

test.each([
  ['small', edgeLists(22, 220), 9, 150],
  ['dense', denseGraphs, 4, 5],
])(
  'cliques of %s graphs agree with brute force, in either order, with and without pivots',
  (_, graphs, largest, numRuns) =>
    fc.assert(
      fc.asyncProperty(
        graphs,
        choices,
        fc.constantFrom(...Object.values(METHODS)),
        async (edges, { order, pivotFrom }, method) => {
          const space = new Workspace({ ...method, pivotFrom });
          const { database } = fromEdgesInto(space, edges).relation;
          const expected = naiveCliques(edges, largest);
          const counted = (least, most) =>
            performSync(
              space,
              countCliques(database, { ...planCliqueSizes('E', least, most, 0), order }),
            );
          const all = counted(1, largest);
          for (let size = 1; size <= largest; size++) {
            expect([all[size] ?? 0n, counted(size, size)[size] ?? 0n], `size ${size}`).toEqual([
              expected[size],
              expected[size],
            ]);
          }
        },
      ),
      rounds(numRuns),
    ),
);

test('roots that are shared out among tasks and threads count once', () =>
  fc.assert(
    fc.asyncProperty(denseGraphs, choices, async (edges, { order, pivotFrom }) => {
      const space = new Workspace({ ...EAGER_WORKERS, pivotFrom });
      const { database } = fromEdgesInto(space, edges).relation;
      const steps = () => countCliques(database, { ...planCliqueSizes('E', 1, 5, 0), order });
      function* inThirds(inner) {
        let step = inner.next();
        while (!step.done) {
          const { work } = step.value;
          if (work.kind === 'join')
            work.tasks = work.tasks
              .filter((task) => task[2] === 0)
              .flatMap(([from, to]) => [0, 1, 2].map((part) => [from, to, part, 3]));
          step = inner.next(yield step.value);
        }
        return step.value;
      }
      expect(await perform(space, inThirds(steps()), { threads: 3 })).toEqual(
        performSync(space, steps()),
      );
    }),
    rounds(5),
  ));

test('K_200 has C(200, k) cliques of each size', async () => {
  const graph = fromEdges(completeGraph(200));
  expect(await count(graph, 'clique:100')).toBe(choose(200, 100));
  expect(await count(graph, 'clique:1000000000000')).toBe(0n);
  expect([...(await cliques(graph))]).toEqual(
    Array.from({ length: 200 }, (_, k) => [k + 1, choose(200, k + 1)]),
  );
  expect([...(await cliques(graph, { max: 2 })).keys()]).toEqual([1, 2]);
  const [first, second] = await collect(matches(graph, 'clique:100', { limit: 2 }));
  expect([new Set(first).size, vertexSet(first) === vertexSet(second)]).toEqual([100, false]);
});

test('lw:N over a graph counts its N-cliques, and over a hypergraph its complete simplices', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 3, max: 5 }),
      edgeLists(9, 60),
      fc.infiniteStream(fc.nat(9)),
      async (n, edges, dice) => {
        expect(await count(fromEdges(edges), `lw:${n}`)).toBe(naiveCliques(edges, n)[n]);
        const subsets = (size, below) =>
          size === 0
            ? [[]]
            : Array.from({ length: below }, (_, top) =>
                subsets(size - 1, top).map((rest) => [...rest, `${top}`]),
              ).flat();
        const faces = subsets(n - 1, 7).filter(() => dice.next().value < 8);
        const present = new Set(faces.map(vertexSet));
        const simplices = subsets(n, 7).filter((all) =>
          all.every((_, at) => present.has(vertexSet(all.toSpliced(at, 1)))),
        );
        const hypergraph = await readHypergraph([
          ...faces,
          ...faces.map((face) => face.toReversed()),
          Array(n - 1).fill('0'),
        ]);
        expect(hypergraph).toMatchObject({ edges: faces.length, repeats: faces.length, loops: 1 });
        expect(await count(hypergraph, `lw:${n}`)).toBe(BigInt(simplices.length));
        expect((await collect(matches(hypergraph, `lw:${n}`))).map(vertexSet).sort()).toEqual(
          simplices.map(vertexSet).sort(),
        );
      },
    ),
    rounds(40),
  ));

describe.skipIf(!REFERENCE)('public graphs', () => {
  test.for(referenceAnswers('cliques.tsv'))(
    '$file has $cliques cliques of size $k',
    async ({ file, k, cliques: expected }) => {
      const graph = await readGraph(referenceGraph(file));
      expect(`${await count(graph, `clique:${k}`)}`).toBe(expected);
      expect(`${(await cliques(graph, { max: Number(k) })).get(Number(k))}`).toBe(expected);
    },
  );
});

test('local counts of cliques by pivots agree with a listing of them', () =>
  fc.assert(
    fc.asyncProperty(
      edgeLists(16, 200),
      fc.integer({ min: 4, max: 8 }),
      fc.constantFrom(3, 4, 6),
      async (edges, size, pivotFrom) => {
        const graph = fromEdgesInto(new Workspace({ pivotFrom }), edges);
        const listed = await collect(matches(graph, `clique:${size}`));
        expect(BigInt(listed.length)).toBe(naiveCliques(edges, size)[size]);
        const rows = [
          ...(await countPerVertex(graph, `clique:${size}`)),
          ...(await countPerEdge(graph, `clique:${size}`)),
        ];
        for (const row of rows) {
          const holds = (clique) => row.slice(0, -1).every((id) => clique.includes(id));
          expect(row.at(-1)).toBe(BigInt(listed.filter(holds).length));
        }
      },
    ),
    rounds(60),
  ));

test('cliques too many to visit are counted for each vertex and edge, and inside a pattern', async () => {
  const graph = fromEdges(completeGraph(90));
  expect((await countPerVertex(graph, 'clique:45'))[3][1]).toBe(choose(89, 44));
  expect((await countPerEdge(graph, 'clique:45'))[3][2]).toBe(choose(88, 43));
  const twelve = completeGraph(12).map(([a, b]) => `v${a}-v${b}`);
  expect(await count(graph, `${twelve},v0-tail`)).toBe(choose(90, 12) * 12n * 78n);
  expect(await count(graph, `${twelve.slice(1)}`)).toBe(choose(90, 12) * choose(12, 2));
});
