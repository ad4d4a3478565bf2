// Named graphs, by way of graphology-generators. They are built in memory, so their size is limited.

import type { AbstractGraph } from 'graphology-types';
import { choose } from '../common/arithmetic.js';
import type { KnownCount } from '../results.js';
import {
  checkSizes,
  defineGenerator,
  type Generator,
  type Instance,
  impossible,
} from './generator.js';

const MAX_EDGES = 2_000_000;

type Library = typeof import('./graphology-library.js');

async function viaGraphology(
  edges: number,
  build: (library: Library) => AbstractGraph,
  triangles?: bigint,
): Promise<Instance> {
  if (edges > MAX_EDGES)
    throw impossible(`this kind is built in memory, and may have at most ${MAX_EDGES} edges`);
  const graph = build(await import('./graphology-library.js'));
  const names = graph.nodes();
  const numberOf = new Map(names.map((name, number) => [name, number]));
  const ends = graph.mapEdges((_edge, _attributes, source, target) => [source, target]).flat();
  const cells = Uint32Array.from(ends, (name) => numberOf.get(name) as number);
  const known: KnownCount[] = triangles === undefined ? [] : [{ of: 'triangle', count: triangles }];
  return { edges: { arity: 2, batches: () => [cells], names }, known };
}

function fixed(summary: string, build: Parameters<typeof viaGraphology>[1]): Generator {
  return { summary, defaults: {}, create: () => viaGraphology(0, build) };
}

export const CLASSIC_GRAPHS: Record<string, Generator> = {
  complete: defineGenerator({
    summary: 'The complete graph',
    defaults: { vertices: 20 },
    sized: (rows) => ({ vertices: Math.ceil(Math.sqrt(2 * rows)) }),
    create({ vertices }) {
      checkSizes({ vertices }, 2);
      return viaGraphology(
        vertices ** 2 / 2,
        ({ classic, Graph }) => classic.complete(Graph, vertices),
        choose(vertices, 3),
      );
    },
  }),
  path: defineGenerator({
    summary: 'A path',
    defaults: { vertices: 20 },
    create({ vertices }) {
      checkSizes({ vertices }, 2);
      return viaGraphology(vertices, ({ classic, Graph }) => classic.path(Graph, vertices), 0n);
    },
  }),
  ladder: defineGenerator({
    summary: 'A ladder with this many rungs',
    defaults: { rows: 10 },
    create({ rows }) {
      checkSizes({ rows }, 2);
      return viaGraphology(3 * rows, ({ classic, Graph }) => classic.ladder(Graph, rows), 0n);
    },
  }),
  caveman: defineGenerator({
    summary: 'Cliques that are rewired into a ring',
    defaults: { cliques: 6, cliqueSize: 8 },
    create({ cliques, cliqueSize }) {
      checkSizes({ cliques, 'clique-size': cliqueSize }, 3);
      return viaGraphology((cliques * cliqueSize ** 2) / 2, ({ community, Graph }) =>
        community.connectedCaveman(Graph, cliques, cliqueSize),
      );
    },
  }),
  karate: fixed("Zachary's karate club", ({ social, Graph }) => social.karateClub(Graph)),
  florentine: fixed("Padgett's Florentine families", ({ social, Graph }) =>
    social.florentineFamilies(Graph),
  ),
  kite: fixed("Krackhardt's kite", ({ small, Graph }) => small.krackhardtKite(Graph)),
};
