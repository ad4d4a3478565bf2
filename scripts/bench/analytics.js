import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { peer, trigon } from './contenders.js';
import { TRIGON } from './inputs.js';

export const PEERS = { orca: "The path of ORCA's orca", igraph: 'A Python that has igraph' };

const LOCAL_TRANSITIVITY = `
import igraph, sys, time
graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=False).simplify()
start = time.time()
ratios = graph.transitivity_local_undirected(mode="zero")
print("seconds", time.time() - start)
print("corners", sum(round(r * d * (d - 1) / 2) for r, d in zip(ratios, graph.degree())))`;

/** The sum of a table's numbers, which stands for its count. */
const sumOf = (table) => String(table.match(/\d+/g).reduce((sum, cell) => sum + BigInt(cell), 0n));

export function cases({ inputs, threads, graphs, orca, igraph }) {
  const output = join(inputs.folder, 'table.out');
  const table = (args, countOf = (sum) => sum) => ({
    prepare: () => ({
      command: [...TRIGON, ...args(), '--threads', threads, '-o', output],
      read: () => ({
        count: countOf(sumOf(readFileSync(output, 'utf8').replace(/^vertex.*|^[^,\n]*/gm, ''))),
      }),
      isOurs: true,
    }),
  });
  const orbits = (size, file) => ({
    Trigon: table(() => ['census', file(), '--size', size, '--orbits']),
    ORCA: peer('orca', () => [orca, 'node', size, inputs.withSizeLine(file()), output], {
      count: () => sumOf(readFileSync(output, 'utf8')),
    }),
  });
  const third = (corners) => String(BigInt(corners) / 3n);
  const cliques = () => ['count', inputs.rmat(18), '-p', 'clique:7'];
  const estimate = () => ({
    command: [...TRIGON, ...cliques(), '--approx', '1%', '--threads', threads],
    isOurs: true,
  });
  const exact = () => ({ command: [...TRIGON, ...cliques(), '--threads', threads] });

  return [
    {
      name: 'orbits on 5 vertices of facebook',
      needs: 'graphs',
      contenders: orbits(5, () => inputs.plain(join(graphs, 'facebook.tsv.gz'))),
    },
    { name: 'orbits on 4 vertices of R-MAT 16', contenders: orbits(4, () => inputs.rmat(16)) },
    {
      name: 'triangles per vertex of R-MAT 20',
      contenders: {
        Trigon: table(() => ['count', inputs.rmat(20), '--per', 'vertex'], third),
        'Trigon, plain count': trigon(() => ['count', inputs.rmat(20)], threads),
        igraph: peer('igraph', () => [igraph, '-c', LOCAL_TRANSITIVITY, inputs.rmat(20)], {
          count: (stdout) => third(stdout.match(/corners (\d+)/)[1]),
          counting: /seconds (\S+)/,
        }),
      },
    },
    {
      name: 'an estimate of the 7-cliques of R-MAT 18',
      contenders: { 'Trigon, to 1%': { prepare: estimate }, 'Trigon, exact': { prepare: exact } },
    },
  ];
}
