import { fileURLToPath } from 'node:url';
import { IDLE_NODE, peer, trigon } from './contenders.js';
import { TRIGON } from './inputs.js';

export const PEERS = {
  gktc: 'The path of gktc',
  gapbs: "The path of GAPBS's tc",
  'graphminer-tc': "The path of GraphMiner's tc_omp_simd",
};

const KARATE = fileURLToPath(new URL('../../datasets/karate.txt', import.meta.url));

/** It reads METIS text, which has no loops or repeats. */
export const byGktc = (file, { inputs, threads, gktc }) =>
  peer('gktc', () => [gktc, `-nthreads=${threads}`, inputs.metis(file())], {
    count: /#triangles: +(\d+)/,
    // Its own seconds are rounded to thousandths.
    counting(stdout) {
      const [, probes, rate] = stdout.match(/#probes: +(\d+); rate: +([\d.]+)/);
      return probes / rate / 1e6;
    },
  });

export function cases({ inputs, threads, gktc, gapbs, graphminerTc }) {
  const ours = (file, count = threads) => trigon(() => ['count', file()], count);
  const besidePeers = (file) => ({
    Trigon: ours(file),
    gktc: byGktc(file, { inputs, threads, gktc }),
    GAPBS: peer('gapbs', () => [gapbs, '-sf', file(), '-n', 1, '-a'], {
      count: /(\d+) triangles/,
      counting: /Trial Time:\s+(\S+)/,
    }),
  });
  const memoryRule = (lines) => () =>
    `the memory rule allows ${Math.floor(20e-6 * lines + 100)} MB`;
  const rmat = (scale) => () => inputs.rmat(scale);
  const listing = () => ({
    command: [...TRIGON, 'list', inputs.rmat(18), '--threads', threads],
    read: (_, summary) => ({ count: summary.match(/([\d,]+) copies of/)[1].replaceAll(',', '') }),
    isOurs: true,
    discardOutput: true,
  });

  return [
    {
      name: 'triangles of R-MAT 20',
      contenders: {
        ...besidePeers(rmat(20)),
        GraphMiner: peer(
          'graphminer-tc',
          () => [graphminerTc, inputs.graphMinerCsr(inputs.rmat(20))],
          {
            count: /total_num_triangles = (\d+)/,
            counting: /runtime \[omp_base\] = (\S+)/,
          },
        ),
        'Trigon, one thread': ours(rmat(20), 1),
      },
      remark: memoryRule(2 ** 24),
    },
    ...[20, 22].map((scale) => ({
      name: `triangles of cleaned R-MAT ${scale}`,
      large: scale > 20,
      contenders: besidePeers(() => inputs.simple(inputs.rmat(scale))),
    })),
    {
      name: 'triangles of a uniform graph',
      contenders: besidePeers(() => inputs.uniform(2 ** 20, 2 ** 24)),
      remark: memoryRule(2 ** 24),
    },
    {
      name: 'triangles of a grid',
      contenders: besidePeers(() => inputs.grid(2829)),
      remark: memoryRule(2 * 2829 * 2828),
    },
    {
      name: 'triangles of R-MAT 23',
      large: true,
      contenders: { Trigon: ours(rmat(23)) },
      remark: memoryRule(2 ** 27),
    },
    {
      name: 'triangles of the karate club',
      contenders: {
        'node -e 0': IDLE_NODE,
        Trigon: trigon(() => ['count', KARATE], threads, { runs: 31 }),
      },
    },
    {
      name: 'triangles of R-MAT 18, listed',
      contenders: { 'Trigon list': { prepare: listing }, 'Trigon count': ours(rmat(18)) },
      remark: ({ counts, whole }) => `${(counts[0] / whole / 1e6).toFixed(1)} M lines a second`,
    },
  ];
}
