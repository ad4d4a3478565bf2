// Large labelled patterns: many queries on one graph, each program's own query times added up.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { script } from './contenders.js';
import { LIBRARY } from './inputs.js';

export const PEERS = {
  rapidmatch: 'The path of RapidMatch.out',
  labelled: 'A folder with HPRD.graph and yeast.graph',
  queries: 'A folder of their queries in t/v/e form, named HPRD-* and yeast-*',
};

const OURS = `
import { count, readGraph } from '${LIBRARY}';
const [file, threads, ...patterns] = process.argv.slice(1);
const graph = await readGraph(file);
const start = performance.now();
let total = 0n;
for (const pattern of patterns) total += await count(graph, pattern, { embeddings: true, threads: Number(threads) });
console.log('seconds', (performance.now() - start) / 1000, 'total', String(total));`;

const EACH_QUERY = `program=$1 graph=$2; shift 2
for query; do "$program" -d "$graph" -q "$query" -order nd -preprocess true -num MAX -time_limit 3600 | tail -3; done`;

function readTve(file) {
  const lines = readFileSync(file, 'utf8')
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const [vertices, edges] = ['v', 'e'].map((kind) =>
    lines.filter(([first]) => first === kind).map((words) => words.slice(1, 3)),
  );
  return { vertices, edges };
}

function patternOf(file) {
  const { vertices, edges } = readTve(file);
  return [
    ...vertices.map(([v, label]) => `v${v}:${label}`),
    ...edges.map(([u, v]) => `v${u}-v${v}`),
  ].join();
}

/** The dialect that RapidMatch reads, with sizes and degrees. */
function withDegrees({ vertices, edges }) {
  const degrees = vertices.map(() => 0);
  for (const end of edges.flat()) degrees[end]++;
  return [
    `t ${vertices.length} ${edges.length}`,
    ...vertices.map(([v, label]) => `v ${v} ${label} ${degrees[v]}`),
    ...edges.map(([u, v]) => `e ${u} ${v}`),
  ].join('\n');
}

export function cases({ inputs, threads, rapidmatch, labelled, queries }) {
  return ['HPRD', 'yeast'].map((name) => {
    const graph = () => join(labelled, `${name}.graph`);
    const files = () =>
      readdirSync(queries)
        .filter((file) => file.startsWith(`${name}-`))
        .map((file) => join(queries, file));
    const prepare = () => {
      const data = inputs.cached(`${name}.tve`, (path) =>
        writeFileSync(path, withDegrees(readTve(graph()))),
      );
      const read = (stdout) => {
        const all = (pattern) => [...stdout.matchAll(pattern)].map((match) => match[1]);
        return {
          count: String(all(/#Embeddings: (\d+)/g).reduce((sum, each) => sum + BigInt(each), 0n)),
          counting: all(/Query time \(seconds\): (\S+)/g).reduce(
            (sum, each) => sum + Number(each),
            0,
          ),
        };
      };
      return { command: ['sh', '-c', EACH_QUERY, 'sh', rapidmatch, data, ...files()], read };
    };
    return {
      name: `labelled queries of ${name}`,
      needs: ['labelled', 'queries'],
      contenders: {
        Trigon: script(OURS, () => [graph(), threads, ...files().map(patternOf)]),
        RapidMatch: { needs: 'rapidmatch', prepare },
      },
    };
  });
}
