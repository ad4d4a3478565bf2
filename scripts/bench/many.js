// Many files beside one, and a collection beside the disjoint union of its graphs.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { TRIGON } from './inputs.js';

export const PEERS = { collections: 'A folder with NCI1.zip and graph8c.g6' };

const FILES = 16;

/** The text in so many pieces of whole lines. */
function piecesOf(file) {
  const text = readFileSync(file);
  const endOf = (at) =>
    at === FILES
      ? text.length
      : at && 1 + text.indexOf('\n', Math.floor((at * text.length) / FILES));
  return Array.from({ length: FILES }, (_, at) => text.subarray(endOf(at), endOf(at + 1)));
}

export function writePieces(folder, file, pack = (bytes) => bytes) {
  mkdirSync(folder);
  for (const [at, piece] of piecesOf(file).entries())
    writeFileSync(join(folder, `part-${at}`), pack(piece));
}

/** An edge list with the graphs' vertices numbered through. */
function unionOf(file) {
  const [node, ...command] = [...TRIGON, 'stats', file, '--graph', 'all', '--per', 'edge', '-q'];
  const rows = execFileSync(node, command, { encoding: 'utf8', maxBuffer: 1 << 30 })
    .trim()
    .split('\n')
    .slice(1);
  const numbers = new Map();
  const numberOf = (key) => numbers.get(key) ?? numbers.set(key, numbers.size).get(key);
  return rows
    .map((row) => row.split(','))
    .map(
      ([graph, ...ends]) => `${[0, 1].map((end) => numberOf(`${graph} ${ends[end]}`)).join(' ')}\n`,
    )
    .join('');
}

export function cases({ inputs, threads, collections }) {
  /** The counting column shows the time to load. */
  const loading = (file) => ({
    prepare: () => ({
      command: [...TRIGON, 'count', file(), '--json', '--threads', threads],
      read: (stdout) => ({
        count: JSON.parse(stdout).count,
        counting: JSON.parse(stdout).seconds.load,
      }),
      isOurs: true,
    }),
  });
  const orbits = (size, args) => ({
    prepare: () => ({
      command: [
        ...TRIGON,
        'census',
        ...args(),
        '--orbits',
        '--size',
        size,
        '--threads',
        threads,
        '-qo',
        join(inputs.folder, 'orbits.npy'),
      ],
      isOurs: true,
    }),
  });
  const ofCollection = (name, size) => ({
    name: `orbits of ${size} vertices in the collection ${name}`,
    needs: 'collections',
    contenders: {
      'their union': orbits(size, () => [
        inputs.cached(`${name}.union`, (path) =>
          writeFileSync(path, unionOf(join(collections, name))),
        ),
      ]),
      '--graph all': orbits(size, () => [join(collections, name), '--graph', 'all']),
    },
  });
  return [
    {
      name: `loading R-MAT 20 from ${FILES} gzip files`,
      contenders: {
        [`${FILES} files`]: loading(() =>
          inputs.cached('rmat20.gzips', (path) => writePieces(path, inputs.rmat(20), gzipSync)),
        ),
        'one file': loading(() =>
          inputs.cached('rmat20.el.gz', (path) =>
            writeFileSync(path, gzipSync(readFileSync(inputs.rmat(20)))),
          ),
        ),
      },
    },
    ...['NCI1.zip', 'graph8c.g6'].flatMap((name) =>
      [5, 4, 3].map((size) => ofCollection(name, size)),
    ),
  ];
}
