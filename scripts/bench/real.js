// Real graphs of several kinds, each job beside the fastest peer that is known for it.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { IDLE_NODE, peer, script, trigon } from './contenders.js';
import { LIBRARY, TRIGON } from './inputs.js';
import { allCliques } from './patterns.js';
import { byGktc } from './triangles.js';

export const PEERS = {
  sdegree: "The folder with SDegree's Pre/Preprocess and SDegreeNodeParallel/",
  ebbkc: "The path of EBBkC's BBkC",
  graphmini: "The folder with GraphMini's prep and run",
  escape: "The path of ESCAPE's count_five",
  scope: "The folder with SCOPE's preprocess.out and 5voc.out",
};

const WHEEL = 'a-b,b-c,c-d,d-a,e-a,e-b,e-c,e-d';
const WHEEL_MATRIX = '0111110101110101010111010';

export const OCTAHEDRON = 'a-b,a-c,a-d,a-e,f-b,f-c,f-d,f-e,b-c,c-d,d-e,e-b';

const PATTERNS = {
  octahedra: [OCTAHEDRON, 'astro-ph', 'musae-github'],
  '3,3-bicliques': ['biclique:3,3', 'astro-ph', 'facebook'],
  'tailed 4-cliques': ['a-b,a-c,a-d,b-c,b-d,c-d,d-e', 'astro-ph', 'dblp-2010'],
  prisms: ['a-b,b-c,a-c,d-e,e-f,d-f,a-d,b-e,c-f', 'astro-ph'],
  suns: ['a-b,b-c,a-c,d-a,d-b,e-b,e-c,f-a,f-c', 'astro-ph'],
};

/** Counts the triangles of one graph again and again for a second, and gives the median. */
const REPEATED = `
import { count, readGraph } from '${LIBRARY}';
const [graph, threads] = [await readGraph(process.argv[1]), Number(process.argv[2])];
let [times, total] = [[]];
for (const begin = performance.now(); performance.now() - begin < 1000; ) {
  const start = performance.now();
  total = await count(graph, 'triangle', { threads });
  times.push(performance.now() - start);
}
console.log('seconds', times.sort((a, b) => a - b)[times.length >> 1] / 1000, 'total', String(total));`;

/** Runs several programs in turn, as one command. */
const inTurn = (...commands) => [
  'sh',
  '-c',
  commands
    .map((words) => words.map((word) => `'${String(word).replaceAll("'", "'\\''")}'`).join(' '))
    .join(' && '),
];

const sumOf = (numbers) => numbers.reduce((sum, number) => sum + BigInt(number), 0n);

export function cases({ inputs, threads, real, graphs, ...peers }) {
  const output = join(inputs.folder, 'table.out');
  const fileOf = (name) =>
    name === 'facebook'
      ? inputs.plain(join(graphs, 'facebook.tsv.gz'))
      : inputs.plain(join(real, `${name}.el.gz`));
  const on = (name, title, contenders) => ({
    name: `${title} of ${name}, real`,
    needs: name === 'facebook' ? 'graphs' : 'real',
    contenders: contenders(() => fileOf(name)),
  });
  const counting = (file, pattern) => trigon(() => ['count', file(), '-p', pattern], threads);
  const printing = (args, countOf) => ({
    prepare: () => ({
      command: [...TRIGON, ...args(), '--threads', threads, '-o', output],
      read: () => ({ count: String(countOf(readFileSync(output, 'utf8').trimEnd().split('\n'))) }),
      isOurs: true,
    }),
  });
  const lastColumn = (lines) =>
    sumOf(lines.slice(1).map((line) => line.slice(line.lastIndexOf(',') + 1)));
  const workFolder = (name) => inputs.cached(name, (path) => mkdirSync(path));

  const triangles = (file) => ({
    Trigon: counting(file, 'triangle'),
    gktc: byGktc(file, { inputs, threads, ...peers }),
    'node -e 0': IDLE_NODE,
  });

  const bySDegree = (size, file) => {
    const command = () => {
      // It writes beside its input.
      const folder = inputs.cached(`${basename(file())}.sdegree`, (path) => {
        mkdirSync(path);
        symlinkSync(inputs.simple(file()), join(path, 'graph.txt'));
      });
      const lister = join(peers.sdegree, 'SDegreeNodeParallel/SDegreeNodeParallel');
      return inTurn(
        [join(peers.sdegree, 'Pre/Preprocess'), size, join(folder, 'graph.txt')],
        [lister, threads, size, join(folder, 'graph_sdegree.txt')],
      );
    };
    const count = (stdout) =>
      String(sumOf([...stdout.matchAll(/\d-cliques?: (\d+)/g)].map((match) => match[1])));
    return peer('sdegree', command, { count });
  };

  const byEbbkc = (size, file) =>
    peer('ebbkc', () => [peers.ebbkc, 'ep', inputs.degreesAndRows(file()), size, 3, threads], {
      count: /-cliques: (\d+)/,
    });

  // Its whole time includes compiling a program for the pattern.
  const wheels = (file) => {
    const prepare = () => {
      const folder = inputs.cached(`${basename(file())}.graphmini`, (path) => {
        mkdirSync(path);
        writeFileSync(
          join(path, 'snap.txt'),
          readFileSync(inputs.withSizeLine(file()), 'utf8')
            .replace(/.*\n/, '')
            .replaceAll(' ', '\t'),
        );
        execFileSync(join(peers.graphmini, 'prep'), [`--path_to_graph=${path}`]);
      });
      const flags = `--graph_name=g --query_name=q --query_adjmat=${WHEEL_MATRIX} --query_type=edge_iep --pruning_type=costmodel --parallel_type=nested_rt --scheduler=graphmini --graph_reordering=true --num_threads=${threads}`;
      const read = (stdout) => {
        const [, time, unit] = stdout.match(/Execution Time: ([\d.]+)(m?s)/);
        return {
          count: stdout.match(/Result: (\d+)/)[1],
          counting: time / (unit === 'ms' ? 1000 : 1),
        };
      };
      return {
        command: [join(peers.graphmini, 'run'), `--path_to_graph=${folder}/`, ...flags.split(' ')],
        read,
      };
    };
    return { Trigon: counting(file, WHEEL), GraphMini: { needs: 'graphmini', prepare } };
  };

  // The peers give counts that are not induced, so only the 5-cliques can be compared.
  const census = (file) => ({
    Trigon: printing(
      () => ['census', file(), '--size', 5],
      (lines) => lines.at(-1).split('\t')[1],
    ),
    ESCAPE: peer(
      'escape',
      () => inTurn(['cd', workFolder('escape')], [peers.escape, inputs.withSizeLine(file())]),
      {
        count: () =>
          readFileSync(join(workFolder('escape'), 'out.txt'), 'utf8').match(/(\d+)(\.0*)?\s*$/)[1],
      },
    ),
  });

  const orbits = (file) => {
    const command = () => {
      const [folder, graph, triangles] = ['', 'graph.txt', 'triangles.bin'].map((name) =>
        join(workFolder('scope'), name),
      );
      return inTurn(
        [join(peers.scope, 'preprocess.out'), inputs.withSizeLine(file()), graph, triangles],
        [join(peers.scope, '5voc.out'), '-d', graph, '-t', triangles, '-r', folder],
      );
    };
    const count = () =>
      String(sumOf(readFileSync(join(workFolder('scope'), '72.txt'), 'utf8').match(/\d+/g)));
    return {
      Trigon: printing(() => ['census', file(), '--size', 5, '--orbits'], lastColumn),
      SCOPE: peer('scope', command, { count }),
    };
  };

  const ofSize = (size) => (file) => ({
    prepare: () => ({
      command: [...TRIGON, 'census', file(), '--size', size, '--threads', threads],
      isOurs: true,
    }),
  });

  return [
    ...['cnr-2000', 'cornell5', 'dblp-2010', 'musae-github'].map((name) =>
      on(name, 'triangles', triangles),
    ),
    ...['as-caida', 'astro-ph', 'musae-github', 'cornell5', 'dblp-2010', 'cnr-2000'].map((name) =>
      on(name, 'repeated count', (file) => ({
        Trigon: script(REPEATED, () => [file(), threads]),
        gktc: byGktc(file, { inputs, threads, ...peers }),
      })),
    ),
    on('cornell5', '5-cliques', (file) => ({
      Trigon: counting(file, 'clique:5'),
      SDegree: bySDegree(5, file),
    })),
    on('cornell5', '7-cliques', (file) => ({
      Trigon: counting(file, 'clique:7'),
      EBBkC: byEbbkc(7, file),
    })),
    on('cnr-2000', 'all cliques', (file) => allCliques(file, { threads, ...peers })),
    ...['astro-ph', 'musae-github'].map((name) => on(name, '4-wheels', wheels)),
    ...Object.entries(PATTERNS).flatMap(([title, [pattern, ...names]]) =>
      names.map((name) => on(name, title, (file) => ({ Trigon: counting(file, pattern) }))),
    ),
    ...['astro-ph', 'dblp-2010', 'musae-github', 'facebook', 'as-caida'].map((name) =>
      on(name, '5-census', census),
    ),
    ...['astro-ph', 'musae-github', 'facebook', 'as-caida'].map((name) =>
      on(name, '73 orbits', orbits),
    ),
    on('astro-ph', '6-census', (file) => ({
      Trigon: ofSize(6)(file),
      'Trigon, size 5': ofSize(5)(file),
    })),
    on('facebook', '9-cliques per vertex', (file) => ({
      Trigon: printing(
        () => ['count', file(), '-p', 'clique:9', '--per', 'vertex'],
        (lines) => lastColumn(lines) / 9n,
      ),
      'Trigon, total': counting(file, 'clique:9'),
    })),
  ];
}
