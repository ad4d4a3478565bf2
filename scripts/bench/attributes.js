// A connectome whose edges have types and weights: conditions, directed motifs and the report.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { peer, trigon } from './contenders.js';
import { TRIGON } from './inputs.js';

export const PEERS = { connectome: 'A CSV of synapses with the columns pre, post, type, weight' };

const MOTIFS = `
import csv, igraph, sys, time
rows = list(csv.reader(open(sys.argv[1])))[1:]
graph = igraph.Graph.TupleList((row[:2] for row in rows), directed=True).simplify()
start = time.time()
counts = graph.motifs_randesu(size=4)
print("seconds", time.time() - start)
print("total", sum(int(count) for count in counts if count == count))`;

/** Each condition, with a test of a row's cells that does the same. */
const FILTERS = {
  'type=ad': ([, , type]) => type === 'ad',
  'weight>=5': ([, , , weight]) => weight >= 5,
};

const CONDITIONED = [
  ['feed-forward loops', 'a->b,b->c,a->c', 'type=ad'],
  ['bi-fans', 'a->c,a->d,b->c,b->d', 'type=ad'],
  ['triangles', 'a-b,b-c,a-c', 'weight>=5'],
  ['houses', 'a-b,b-c,c-d,d-a,e-a,e-b', 'weight>=5'],
];

const SHORT_RUNS = 11;

export function cases({ inputs, threads, connectome, igraph }) {
  const file = () => inputs.plain(connectome);
  const output = join(inputs.folder, 'table.out');
  const filtered = (condition) =>
    inputs.cached(`connectome-${condition.replace(/\W/g, '')}.csv`, (path) => {
      const [header, ...rows] = readFileSync(file(), 'utf8').trimEnd().split('\n');
      const kept = rows.filter((row) => FILTERS[condition](row.split(',')));
      writeFileSync(path, `${[header, ...kept].join('\n')}\n`);
    });
  const counting = (source, pattern) =>
    trigon(() => ['count', source(), '-p', pattern], threads, { runs: SHORT_RUNS });
  const writing = (args, read) => ({
    prepare: () => ({
      command: [...TRIGON, ...args(), '--threads', threads, '-o', output],
      read,
      isOurs: true,
    }),
  });

  const conditioned = CONDITIONED.map(([name, pattern, condition]) => ({
    name: `${name} with ${condition} in the connectome`,
    contenders: {
      'Trigon, filtered beforehand': counting(() => filtered(condition), pattern),
      'Trigon, conditions': counting(file, pattern.replace(/-(>?)/g, `-[${condition}]-$1`)),
    },
  }));

  const total = () => {
    const counts = readFileSync(output, 'utf8').match(/(?<=^\S+\t)\d+/gm);
    return { count: String(counts.reduce((sum, count) => sum + BigInt(count), 0n)) };
  };
  const directedCensus = {
    name: 'directed census on 4 vertices of the connectome',
    contenders: {
      Trigon: writing(() => ['census', file(), '--directed', '--size', 4], total),
      igraph: peer('igraph', () => [igraph, '-c', MOTIFS, file()], {
        count: /total (\d+)/,
        counting: /seconds (\S+)/,
      }),
    },
  };

  // Plotting includes loading the library, and stands in the column for counting.
  const plotting = (_, summary) => {
    const [, time, unit] = summary.match(/plot ([\d.]+) (m?s)/);
    return { counting: time / (unit === 'ms' ? 1000 : 1) };
  };
  const report = {
    name: 'report on the connectome',
    contenders: {
      'Trigon, report': writing(() => ['report', file()], plotting),
      'Trigon, census': writing(() => ['census', file(), '--size', 5]),
    },
    remark: ({ whole, counting: plot }, [, census]) =>
      `${((whole - plot) / census.whole).toFixed(2)} times the census, beside the plotting`,
  };

  return [...conditioned, directedCensus, report].map((each) => ({ ...each, needs: 'connectome' }));
}
