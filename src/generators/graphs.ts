import { choose } from '../common/arithmetic.js';
import { Random, scramble } from '../common/random.js';
import {
  checkSizes,
  concatenated,
  defineGenerator,
  impossible,
  MAX_ID,
  MAX_ROWS,
  type RowStream,
  streamOf,
  writePair,
} from './generator.js';
import { zipfSampler } from './zipf.js';

/** Sweeps keep the mean degree at twice this. */
const EDGES_PER_VERTEX = 8;

const sparse = (edges: number) => ({
  edges,
  vertices: Math.ceil(edges / EDGES_PER_VERTEX) + 2 * EDGES_PER_VERTEX,
});

/** Disjoint cliques on the first ids. */
function cliques(count: number, size: number): RowStream {
  return streamOf(2, count * size * size, () => (index, cells, at) => {
    const row = Math.floor(index / size);
    const column = index % size;
    return column > row % size && writePair(cells, at, row, row - (row % size) + column);
  });
}

/**
 * Distinct pairs without memory: an edge is a vertex and a distance around the circle of vertices,
 * and a seeded Feistel network visits those in a random order.
 */
function distinctEdges(vertices: number, edges: number, seed: number): RowStream {
  if (BigInt(edges) > choose(vertices, 2)) {
    throw impossible(
      `${vertices} vertices have room for ${choose(vertices, 2)} edges, not ${edges}`,
    );
  }
  const distances = Math.floor(vertices / 2);
  return streamOf(2, edges, () => {
    const random = new Random(seed);
    const keys = Array.from({ length: 8 }, () => random.bits());
    let next = 0;
    return (_, cells, at) => {
      for (;;) {
        let vertex = next % vertices;
        let distance = Math.floor(next++ / vertices);
        for (let round = 0; round < keys.length; round += 2) {
          distance = (distance + (scramble(vertex ^ keys[round]) >>> 1)) % distances;
          vertex = (vertex + (scramble(distance ^ keys[round + 1]) >>> 1)) % vertices;
        }
        // Opposite vertices reach each other, so only one of them may.
        if (2 * (distance + 1) === vertices && vertex >= distances) continue;
        return writePair(cells, at, vertex, (vertex + distance + 1) % vertices);
      }
    };
  });
}

export const erdosRenyi = defineGenerator({
  summary: 'Erdős-Rényi G(n, m): exactly that many distinct edges',
  defaults: { vertices: 1000, edges: 8000, seed: 1 },
  sized: sparse,
  create({ vertices, edges, seed }) {
    checkSizes({ vertices }, 1);
    checkSizes({ edges }, 0, MAX_ROWS);
    return { edges: distinctEdges(vertices, edges, seed) };
  },
});

export const chungLu = defineGenerator({
  summary: 'Chung-Lu: expected degrees follow a power law with this exponent',
  defaults: { vertices: 1000, edges: 8000, exponent: 2.5, seed: 1 },
  sized: sparse,
  skew: 'exponent',
  create({ vertices, edges, exponent, seed }) {
    checkSizes({ vertices }, 1);
    checkSizes({ edges }, 0, MAX_ROWS);
    if (!(exponent >= 1.1)) throw impossible('exponent must be 1.1 or more');
    const stream = streamOf(2, edges, () => {
      const vertex = zipfSampler(vertices, 1 / (exponent - 1), new Random(seed));
      return (_, cells, at) => writePair(cells, at, vertex(), vertex());
    });
    return { edges: stream };
  },
});

export const barabasiAlbert = defineGenerator({
  summary: 'Barabási-Albert: each new vertex attaches to m others, in proportion to degree',
  defaults: { vertices: 1000, m: EDGES_PER_VERTEX, seed: 1 },
  sized: (rows) => ({ vertices: sparse(rows).vertices }),
  create({ vertices, m, seed }) {
    checkSizes({ vertices }, 2);
    checkSizes({ m }, 1, vertices - 1);
    // A random end of an earlier edge is a vertex picked by degree. That end is recomputed from a
    // hash of its edge's number and not stored, as Sanders and Schulz proposed.
    const stream = streamOf(2, (vertices - 1) * m, () => {
      const random = new Random(seed);
      const low = random.bits();
      const high = random.bits();
      const sourceOf = (edge: number): number => 1 + Math.floor(edge / m);
      const fractionFor = (edge: number): number => {
        const bits = scramble(scramble(edge ^ low) + Math.floor(edge / 2 ** 32));
        return ((bits >>> 11) * 2 ** 32 + (scramble(bits ^ high) >>> 0)) / 2 ** 53;
      };
      const targetOf = (edge: number): number => {
        if (edge < m) return 0;
        const end = Math.floor(fractionFor(edge) * 2 * (edge - (edge % m)));
        return end % 2 === 0 ? sourceOf(end / 2) : targetOf((end - 1) / 2);
      };
      return (edge, cells, at) => writePair(cells, at, sourceOf(edge), targetOf(edge));
    });
    return { edges: stream };
  },
});

export const hubs = defineGenerator({
  summary: 'A clique of hubs, and spokes that are joined to every hub',
  defaults: { hubs: 2, spokes: 1000 },
  sized: (rows) => ({ spokes: Math.ceil(rows / 2) }),
  create({ hubs, spokes }) {
    checkSizes({ hubs }, 1);
    checkSizes({ spokes }, 0, MAX_ID - hubs);
    const rim = streamOf(
      2,
      hubs * spokes,
      () => (index, cells, at) =>
        writePair(cells, at, index % hubs, hubs + Math.floor(index / hubs)),
    );
    const count = choose(hubs, 3) + BigInt(spokes) * choose(hubs, 2);
    return { edges: concatenated(cliques(1, hubs), rim), known: [{ of: 'triangle', count }] };
  },
});

export const plantedCliques = defineGenerator({
  summary: 'Disjoint cliques on the first ids, amid Erdős-Rényi noise',
  defaults: { vertices: 1000, edges: 8000, cliques: 4, cliqueSize: 12, seed: 1 },
  sized: (rows) => ({ edges: rows, vertices: sparse(rows).vertices + 48 }),
  create({ vertices, edges, cliques: count, cliqueSize, seed }) {
    checkSizes({ vertices, cliques: count }, 1);
    checkSizes({ 'clique-size': cliqueSize }, 2);
    checkSizes({ edges }, 0, MAX_ROWS);
    if (count * cliqueSize > vertices) {
      throw impossible(`${count} cliques of ${cliqueSize} do not fit ${vertices} vertices`);
    }
    const known = [
      { of: 'triangle', count: BigInt(count) * choose(cliqueSize, 3), atLeast: edges > 0 },
      { of: `clique:${cliqueSize}`, count: BigInt(count), atLeast: edges > 0 },
    ];
    return {
      edges: concatenated(cliques(count, cliqueSize), distinctEdges(vertices, edges, seed)),
      known,
    };
  },
});

export const grid = defineGenerator({
  summary: 'A square lattice',
  defaults: { rows: 100, columns: 100 },
  sized: (edges) => ({
    rows: Math.ceil(Math.sqrt(edges / 2)),
    columns: Math.ceil(Math.sqrt(edges / 2)),
  }),
  create({ rows, columns }) {
    checkSizes({ rows, columns, 'rows × columns': rows * columns }, 1);
    const edges = streamOf(2, 2 * rows * columns, () => (index, cells, at) => {
      const vertex = Math.floor(index / 2);
      if (index % 2 === 0)
        return (vertex + 1) % columns > 0 && writePair(cells, at, vertex, vertex + 1);
      return vertex + columns < rows * columns && writePair(cells, at, vertex, vertex + columns);
    });
    const squares = BigInt(rows - 1) * BigInt(columns - 1);
    return {
      edges,
      known: [
        { of: 'triangle', count: 0n },
        { of: 'cycle:4', count: squares },
      ],
    };
  },
});
