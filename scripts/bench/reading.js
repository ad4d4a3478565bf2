// Generating and reading: the writer beside GAPBS's generator, word ids, snapshots, spellings of a
// table, and each format at two sizes.

import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { seededRandom, TRIGON } from './inputs.js';

export const PEERS = { 'gapbs-converter': "The path of GAPBS's converter" };

const SMALL = 20_000;
const STEPS = [1, 2, 3];

/** A ring in which each vertex is joined to the next three. Vertices count from 1. */
function ring(size) {
  const vertices = Array.from({ length: size }, (_, index) => index + 1);
  const reach = (vertex, steps) => steps.map((step) => 1 + ((vertex - 1 + step + size) % size));
  const edges = vertices.flatMap((vertex) => reach(vertex, STEPS).map((other) => [vertex, other]));
  return {
    size,
    pairs: edges,
    edges: (line) => edges.map(([a, b]) => line(a, b)).join('\n'),
    vertices: (line) => vertices.map((vertex) => line(vertex, reach(vertex, STEPS))).join('\n'),
    around: (vertex) => reach(vertex, [-3, -2, -1, ...STEPS]),
  };
}

const FORMATS = {
  txt: ({ edges }) => edges((a, b) => `${a} ${b}`),
  csv: ({ edges }) => `Source,Target\n${edges((a, b) => `"v ${a}","v ${b}"`)}`,
  adjlist: ({ vertices }) => vertices((vertex, next) => `${vertex} ${next.join(' ')}`),
  mtx: ({ size, edges }) =>
    `%%MatrixMarket matrix coordinate pattern general\n${size} ${size} ${3 * size}\n${edges((a, b) => `${a} ${b}`)}`,
  dimacs: ({ size, edges }) => `p edge ${size} ${3 * size}\n${edges((a, b) => `e ${a} ${b}`)}`,
  metis: ({ size, vertices, around }) =>
    `${size} ${3 * size}\n${vertices((vertex) => around(vertex).join(' '))}`,
  net: ({ size, edges }) => `*Vertices ${size}\n*Edges\n${edges((a, b) => `${a} ${b}`)}`,
  sif: ({ edges }) => edges((a, b) => `v${a} pp v${b}`),
  gml: ({ vertices, edges }) =>
    `graph [\n${vertices((id) => `node [ id ${id} ]`)}\n${edges((a, b) => `edge [ source ${a} target ${b} ]`)}\n]`,
  graphml: ({ vertices, edges }) =>
    `<graphml><graph edgedefault="undirected">${vertices((id) => `<node id="${id}"/>`)}${edges((a, b) => `<edge source="${a}" target="${b}"/>`)}</graph></graphml>`,
  gexf: ({ vertices, edges }) =>
    `<gexf><graph><nodes>${vertices((id) => `<node id="${id}"/>`)}</nodes><edges>${edges((a, b) => `<edge source="${a}" target="${b}"/>`)}</edges></graph></gexf>`,
  json: ({ size, pairs }) =>
    JSON.stringify({
      nodes: Array.from({ length: size }, (_, index) => ({ id: index + 1 })),
      links: pairs.map(([source, target]) => ({ source, target })),
    }),
  parquet: ({ pairs }) => {
    const columnData = ['source', 'target'].map((name, end) => ({
      name,
      data: pairs.map((pair) => pair[end]),
    }));
    return Buffer.from(parquetWriteBuffer({ columnData }));
  },
};

/** Other ways to write the same lines. Each gets pairs of numbers with a blank between. */
const SPELLINGS = {
  plain: (text) => text,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'CSV with weights': (text) =>
    `source,target,weight\n${text.replace(/(\d+) (\d+)/g, (_, u, v) => `${u},${v},${1 + (v % 9)}`)}`,
};

export function cases({ inputs, threads, real, gapbsConverter }) {
  /** The counting column shows the time to load and index. */
  const opening = (file, { count = threads, compared = true, flags = [] } = {}) => ({
    prepare: () => ({
      command: [...TRIGON, 'count', file(), '--json', '--threads', count, ...flags],
      read: (stdout) => {
        const { count, seconds } = JSON.parse(stdout);
        return { count: compared ? count : undefined, counting: seconds.load + seconds.index };
      },
      isOurs: true,
    }),
  });
  /** The counting column shows the time to load, for as many bytes as `measure` has. */
  const loading = (file, measure = file) => ({
    prepare: () => ({
      command: [...TRIGON, 'count', file(), '--json', '--threads', threads],
      read: (stdout) => {
        const { count, seconds } = JSON.parse(stdout);
        const scale = statSync(measure()).size / statSync(file()).size;
        return { count, counting: scale * seconds.load };
      },
      isOurs: true,
    }),
  });
  const spelled = (name) => {
    const plain = () => inputs.plain(join(real, `${name}.el.gz`));
    const contenders = Object.entries(SPELLINGS).map(([label, spell]) => {
      const write = (path) =>
        writeFileSync(path, spell(readFileSync(plain(), 'latin1').replaceAll('\t', ' ')));
      return [label, loading(() => inputs.cached(`${name}, ${label}.txt`, write), plain)];
    });
    return {
      name: `loading ${name} in each spelling`,
      needs: 'real',
      contenders: Object.fromEntries(contenders),
    };
  };
  const words = (name, lines, idsOf) => {
    const file = () =>
      inputs.rows(`${name}.words`, lines, (line) => [
        idsOf(line).map((id) => `user_${id.toString(36)}@example.org`),
      ]);
    return {
      name: `reading ${name} word ids`,
      contenders: { 'Trigon, one thread': opening(file, { count: 1 }) },
      remark: ({ counting }) =>
        `${(statSync(file()).size / 1e6 / counting).toFixed(0)} MB a second`,
    };
  };
  const scattered = (line, factor) => (Math.imul(line, factor) >>> 0) % 1e6;
  const weighted = () => {
    const random = seededRandom(2);
    const below = (count) => Math.floor(random() * count);
    return inputs.rows('weighted.el', 2 ** 24, () => [
      [below(2 ** 22), below(2 ** 22), 1 + below(9)],
    ]);
  };
  const scaling = ([extension, render]) => {
    const sized = (size) => {
      const write = (path) => writeFileSync(path, render(ring(size)));
      const file = () => inputs.cached(`ring${size}.${extension}`, write);
      return [`${3 * size} edges`, opening(file, { compared: false })];
    };
    return {
      name: `reading .${extension} at ten times the size`,
      contenders: Object.fromEntries([SMALL, 10 * SMALL].map(sized)),
    };
  };

  const generate = [...TRIGON, 'generate', 'rmat', '--scale', 20, '--quiet'];
  const byGapbs = () => ({
    command: ['env', 'OMP_NUM_THREADS=1', gapbsConverter, '-g', 20, '-b', '/dev/null'],
    read: (stdout) => ({ counting: Number(stdout.match(/Generate Time:\s+(\S+)/)[1]) }),
  });
  return [
    {
      name: 'generating R-MAT 20',
      contenders: {
        Trigon: { prepare: () => ({ command: generate, isOurs: true, discardOutput: true }) },
        'GAPBS, one thread': { needs: 'gapbs-converter', prepare: byGapbs },
      },
      remark: ({ whole }) => `${(2 ** 24 / whole / 1e6).toFixed(1)} M edges a second`,
    },
    { name: 'loading R-MAT 20', contenders: { Trigon: loading(() => inputs.rmat(20)) } },
    ...['dblp-2010', 'cnr-2000'].map(spelled),
    {
      name: 'reading a snapshot of R-MAT 20',
      contenders: {
        snapshot: opening(() => inputs.snapshot(inputs.rmat(20))),
        text: opening(() => inputs.rmat(20)),
      },
    },
    {
      name: 'reading 16 M weighted lines, with and without --where',
      contenders: {
        plain: opening(weighted, { compared: false }),
        '--where': opening(weighted, { compared: false, flags: ['--where', 'weight>=5'] }),
      },
    },
    words('1 M', 5e6, (line) => [scattered(line, 0x9e3779b1), scattered(line, 0x85ebca6b)]),
    words('20 M', 1e7, (line) => [2 * line, 2 * line + 1]),
    ...Object.entries(FORMATS).map(scaling),
  ];
}
