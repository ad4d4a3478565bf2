// Maximal cliques beside their fastest peers, and the largest ones beside a count of triangles.

import { join } from 'node:path';
import { peer, trigon } from './contenders.js';
import { TRIGON } from './inputs.js';

export const PEERS = {
  hbbmc: "The path of HBBMC's MCE",
  manycore: "The path of mce, from IBM's parallel-clique-enumeration",
};

const REAL = ['cornell5', 'cnr-2000', 'dblp-2010', 'musae-github', 'astro-ph', 'as-caida'];

export function cases({ inputs, threads, real, graphs, hbbmc, manycore }) {
  const on = (name, title, contenders) => {
    const isReal = REAL.includes(name);
    const file = () =>
      inputs.plain(isReal ? join(real, `${name}.el.gz`) : join(graphs, `${name}.tsv.gz`));
    return {
      name: `${title} of ${name}`,
      needs: isReal ? 'real' : 'graphs',
      contenders: contenders(file),
    };
  };
  const cliques = (file, ...flags) => ({
    prepare: () => ({
      command: [...TRIGON, 'cliques', file(), ...flags, '--json', '--threads', threads],
      read(stdout) {
        const { cliques: bySize, seconds } = JSON.parse(stdout);
        const total = Object.values(bySize).reduce((sum, count) => sum + BigInt(count), 0n);
        return {
          count: flags.includes('--maximal') ? String(total) : undefined,
          counting: seconds.count,
        };
      },
      isOurs: true,
    }),
  });
  const againstPeers = (file) => ({
    Trigon: cliques(file, '--maximal'),
    HBBMC: peer('hbbmc', () => [hbbmc, file(), 3], { count: /#mc = (\d+)/ }),
    IBM: peer('manycore', () => [manycore, '-f', file(), '-n', threads, '-p'], {
      count: /Number of maximal cliques: (\d+)/,
    }),
  });
  return [
    ...REAL.slice(0, 4).map((name) => on(name, 'maximal cliques', againstPeers)),
    on('facebook', 'all and maximal cliques', (file) => ({
      'Trigon, all': cliques(file),
      'Trigon, maximal': cliques(file, '--maximal'),
    })),
    ...[...REAL, 'facebook'].map((name) =>
      on(name, 'largest cliques', (file) => ({
        'Trigon, triangles': trigon(() => ['count', file()], threads),
        'Trigon, largest': cliques(file, '--maximum'),
      })),
    ),
  ];
}
