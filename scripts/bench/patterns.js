import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { peer, trigon } from './contenders.js';

export const PEERS = {
  kclist: "The path of kClist's kClistNodeParallel",
  pivotscale: "The path of PivotScale's pivotscale-sweep",
  peregrine: "The folder with Peregrine's count and convert_data",
  'graphminer-sgl': "The path of GraphMiner's sgl_omp_base",
};

/** The connected graphs on four and five vertices, by their graphlet numbers, as pairs of digits. */
const GRAPHLETS = `12 14 23, 14 24 34, 12 14 23 34, 14 23 24 34, 12 13 14 23 34, 12 13 14 23 24 34,
  12 15 23 34, 15 24 34 45, 15 25 35 45, 12 13 15 23 34, 15 23 24 34 45, 15 25 34 35 45,
  12 15 23 34 45, 12 24 25 34 35, 12 23 24 25 34 35, 12 15 25 34 35 45, 12 24 25 34 35 45,
  13 14 15 23 24 25, 12 14 15 23 34 45, 14 15 24 25 34 35 45, 15 23 24 25 34 35 45,
  12 15 23 24 25 34 45, 13 14 15 23 24 25 35, 12 14 15 24 25 34 35 45, 12 14 15 23 25 34 35 45,
  12 13 14 15 23 24 25 34 35, 12 13 14 15 23 24 25 34 35 45`
  .split(',')
  .map((pairs, index) => ({ name: `G${index + 3}`, pairs: pairs.trim().split(' ') }));

const PRISM = '12 23 13 45 56 46 14 25 36'.split(' ');
const pairsOf = (name) => GRAPHLETS.find((graphlet) => graphlet.name === name).pairs;
const spelled = (pairs) => pairs.map(([u, v]) => `${u}-${v}`).join(',');

function peregrinePattern(pairs, induced) {
  const size = Math.max(...pairs.join(''));
  const all = Array.from({ length: size }, (_, v) =>
    Array.from({ length: v }, (_, u) => `${u + 1}${v + 1}`),
  ).flat();
  const absent = induced ? all.filter((pair) => !pairs.includes(pair)) : [];
  return [...pairs.map(([u, v]) => `${u} ${v}\n`), ...absent.map(([u, v]) => `${u} ${v} 1\n`)].join(
    '',
  );
}

export function allCliques(file, { threads, pivotscale }) {
  const count = (stdout) =>
    `${[...stdout.matchAll(/^ +\d+ +(\d+)$/gm)].slice(2).reduce((sum, [, part]) => sum + BigInt(part), 0n)}`;
  return {
    Trigon: trigon(() => ['cliques', file()], threads),
    PivotScale: peer('pivotscale', () => [pivotscale, '-sf', file(), '-m'], {
      count,
      counting: /Counting Time: +(\S+)/,
    }),
  };
}

export function cases({ inputs, threads, graphs, kclist, pivotscale, peregrine, graphminerSgl }) {
  const rmat = (scale) => ({ title: `R-MAT ${scale}`, file: () => inputs.rmat(scale) });
  const known = (title, name, options) => ({
    title,
    needs: 'graphs',
    file: () => inputs.plain(join(graphs, name), options),
  });
  const facebook = known('facebook', 'facebook.tsv.gz');
  const wiki = known('wiki-Vote', 'wiki-vote_input', { hasCountLine: true });

  const byPeregrine = ({ file }, pairs, induced) => {
    const command = () => {
      const data = inputs.cached(`${basename(file())}.peregrine`, (path) => {
        mkdirSync(path);
        execFileSync(join(peregrine, 'convert_data'), [inputs.simple(file()), path]);
      });
      const name = `${pairs.join('_')}${induced ? '.induced' : ''}.pattern`;
      const pattern = inputs.cached(name, (path) =>
        writeFileSync(path, peregrinePattern(pairs, induced)),
      );
      return [join(peregrine, 'count'), data, pattern, threads];
    };
    return peer('peregrine', command, { count: /: (\d+)\s*$/, counting: /finished after (\S+)s/ });
  };

  const cliquesOfSize = (size, { title, needs, file }) => ({
    name: `${size}-cliques of ${title}`,
    needs,
    contenders: {
      Trigon: trigon(() => ['count', inputs.simple(file()), '-p', `clique:${size}`], threads),
      kClist: peer('kclist', () => [kclist, threads, size, inputs.simple(file())], {
        count: /-cliques: (\d+)/,
      }),
    },
  });

  const sparsePattern = (noun, pattern, graphlet, theirName, graph) => ({
    name: `${noun} of ${graph.title}`,
    needs: graph.needs,
    contenders: {
      Trigon: trigon(() => ['count', graph.file(), '-p', pattern], threads),
      Peregrine: byPeregrine(graph, pairsOf(graphlet), false),
      GraphMiner: peer(
        'graphminer-sgl',
        () => [graphminerSgl, inputs.graphMinerCsr(graph.file()), theirName],
        {
          count: /total_num = (\d+)/,
          counting: /runtime = (\S+)/,
        },
      ),
    },
  });

  const graphlet = ({ name, pairs }, induced) => ({
    name: `graphlet ${name} of wiki-Vote, ${induced ? 'induced' : 'copies'}`,
    needs: 'graphs',
    large: true,
    contenders: {
      Trigon: trigon(
        () => ['count', wiki.file(), '-p', spelled(pairs), `--induced=${induced}`],
        threads,
      ),
      Peregrine: byPeregrine(wiki, pairs, induced),
    },
  });

  return [
    cliquesOfSize(6, facebook),
    cliquesOfSize(5, rmat(16)),
    cliquesOfSize(4, rmat(18)),
    ...[rmat(13), rmat(14)].map(({ title, file }) => ({
      name: `all cliques of ${title}`,
      contenders: allCliques(file, { threads, pivotscale }),
    })),
    ...[wiki, facebook].flatMap((graph) => [
      sparsePattern('houses', 'house', 'G21', 'house', graph),
      sparsePattern('5-cycles', 'cycle:5', 'G15', 'pentagon', graph),
    ]),
    sparsePattern('4-cycles', 'cycle:4', 'G5', 'rectangle', rmat(16)),
    ...[...GRAPHLETS, { name: 'prism', pairs: PRISM }].flatMap((shape) => [
      graphlet(shape, false),
      graphlet(shape, true),
    ]),
  ];
}
