import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/common/random.js';
import { count, explain } from '../../src/index.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { completeGraph } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';
import { METHODS } from '../support/tunings.js';
import { fromEdgesInto } from '../support/workspaces.js';

/** A dense core, whose rows are long, and a fringe of vertices with a few edges each. */
function coreAndFringe({ core, percent, fringe, seed }) {
  const random = new Random(seed);
  const under = (limit) => (random.bits() >>> 0) % limit;
  const edges = completeGraph(core).filter(() => under(100) < percent);
  for (let vertex = core; vertex < core + fringe; vertex++)
    for (let left = under(6); left > 0; left--) edges.push([vertex, under(vertex)]);
  return edges;
}

function trianglesByMatrix(edges, vertices) {
  const matrix = Array.from({ length: vertices }, () => new Uint8Array(vertices));
  for (const [u, v] of edges) matrix[Math.max(u, v)][Math.min(u, v)] = 1;
  let triangles = 0;
  for (let a = 0; a < vertices; a++)
    for (let b = 0; b < a; b++)
      for (let c = 0; matrix[a][b] && c < b; c++) triangles += matrix[a][c] & matrix[b][c];
  return BigInt(triangles);
}

const shapes = fc.record({
  core: fc.integer({ min: 3, max: 300 }),
  percent: fc.constantFrom(5, 50, 95),
  fringe: fc.nat(200),
  seed: fc.nat(),
});

const cuts = fc.constantFrom({}, { bandBytes: 4000, bandWorth: 0 }, { valuesPerTask: 1 });

test('three levels in one instruction count all triangles, whatever the lengths of rows and the tasks', () =>
  fc.assert(
    fc.asyncProperty(
      shapes,
      fc.constantFrom(...Object.values(METHODS)),
      cuts,
      async (shape, method, cut) => {
        const edges = coreAndFringe(shape);
        const graph = fromEdgesInto(new Workspace({ ...method, ...cut }), edges);
        expect(await explain(graph)).toContain('for all a in');
        expect(await count(graph)).toBe(trianglesByMatrix(edges, shape.core + shape.fringe));
        graph.dispose();
      },
    ),
    rounds(150),
  ));
