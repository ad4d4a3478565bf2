// Calls that could hold up the program around them. Each case prepares its data, and gives the call.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import graphology from 'graphology';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { TRIGON } from './inputs.js';

const KARATE = fileURLToPath(new URL('../../datasets/karate.txt', import.meta.url));
const WHEEL = 'a-b,b-c,c-d,d-a,e-a,e-b,e-c,e-d';

const pairsIn = (file) =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' '));

async function drain(rows) {
  for await (const _ of rows);
}

const linksOf = (pairs) =>
  JSON.stringify({ links: pairs.map(([source, target]) => ({ source, target })) });
const verticesOf = (pairs) => [...new Set(pairs.flat())];
const columnsOf = (pairs) => [0, 1].map((end) => pairs.map((pair) => Number(pair[end])));

/** About one cell in eleven is an edge. */
function matrixOf(size) {
  const vertices = [...Array(size).keys()];
  const rowOf = (u) => vertices.map((v) => Number(u !== v && (u + v) % 11 === 0));
  return `${vertices.map(rowOf).join('\n')}\n`;
}

/** By the ending of the file's name. */
const DOCUMENTS = {
  csv: (pairs) => `source,target,w\n${pairs.map(([u, v], at) => `v${u},v${v},${at}\n`).join('')}`,
  'vertices.csv': (pairs) =>
    `id,kind,name\n${verticesOf(pairs)
      .map((id) => `v${id},k${id % 4},name ${id}\n`)
      .join('')}`,
  'graphs.csv': (pairs) =>
    `graph,source,target\n${pairs.map(([u, v], at) => `${at >> 5},${u},${v}\n`).join('')}`,
  json: linksOf,
  'cut.json': (pairs) => linksOf(pairs).slice(0, -20),
  'lists.json': (pairs) => {
    const lists = Object.fromEntries(verticesOf(pairs).map((id) => [`v${id}`, []]));
    for (const [u, v] of pairs) lists[`v${u}`].push(`v${v}`);
    return JSON.stringify(lists);
  },
  'columns.json': (pairs) => {
    const [source, target] = columnsOf(pairs).map((column) => ({ ...column }));
    return JSON.stringify({ source, target });
  },
  graphml: (pairs) =>
    `<graphml><graph>\n${pairs.map(([u, v]) => `<edge source="${u}" target="${v}"/>\n`).join('')}</graph></graphml>`,
  'line.txt': (pairs) => `[${pairs.map(([u, v]) => `(${u}, ${v})`).join(', ')}]`,
  'el.bz2': (pairs) =>
    execFileSync('bzip2', {
      input: pairs.map((pair) => `${pair.join(' ')}\n`).join(''),
      maxBuffer: Infinity,
    }),
  parquet: (pairs) => {
    const columnData = columnsOf(pairs).map((data, end) => ({
      name: ['source', 'target'][end],
      data,
    }));
    return Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: pairs.length }));
  },
};

export function longCalls(trigon, { inputs, real }) {
  const fileOf = (name) => (name === 'karate' ? KARATE : inputs.plain(join(real, `${name}.el.gz`)));
  const on = (name, call) => async () => {
    const graph = await trigon.readGraph(fileOf(name));
    return (options) => call(graph, options);
  };
  const onHub = (call) => async () => {
    const lineAt = (_, time) => `${time % 9 ? 0 : 1} ${2 + ((time * 7919) % 1000)} ${time}\n`;
    const file = inputs.cached('2 million events.txt', (path) =>
      writeFileSync(path, `0 1 0\n${Array.from({ length: 2e6 }, lineAt).join('')}`),
    );
    const graph = await trigon.readGraph(file);
    return (options) => call(graph, options);
  };
  const documentOf = (kind) =>
    inputs.cached(`dblp-2010.${kind}`, (path) =>
      writeFileSync(path, DOCUMENTS[kind](pairsIn(fileOf('dblp-2010')))),
    );
  const reading = (kind, optionsOf) => () => {
    const file = documentOf(kind);
    const options = optionsOf?.();
    return (run) => trigon.readGraph(file, { ...options, ...run });
  };
  const fromGraphology = (pattern) => () => {
    const graph = new graphology.UndirectedGraph();
    for (const [u, v] of pairsIn(fileOf('dblp-2010'))) graph.mergeEdge(u, v, { w: u % 10 });
    return (run) => trigon.count(graph, pattern, run);
  };
  return {
    'read cnr-2000 from gzip': () => (run) => trigon.readGraph(join(real, 'cnr-2000.el.gz'), run),
    'read dblp-2010 from CSV with names': reading('csv'),
    'read it with a table of vertices': reading('csv', () => ({
      vertices: documentOf('vertices.csv'),
      labelAttribute: 'kind',
    })),
    'read it as two sides': reading('csv', () => ({ bipartite: true })),
    'read dblp-2010 from bzip2': reading('el.bz2'),
    'read dblp-2010 from Parquet': reading('parquet'),
    'read dblp-2010 from one line of tuples': reading('line.txt'),
    'read dblp-2010 from JSON columns': reading('columns.json'),
    'read dblp-2010 from JSON that is cut short': () => {
      const read = reading('cut.json')();
      return (run) =>
        read(run).catch((error) => {
          if (error.code !== 'BAD_DATA') throw error;
        });
    },
    'read dblp-2010 from JSON': reading('json'),
    'read dblp-2010 from JSON lists': reading('lists.json'),
    'read dblp-2010 from GraphML': reading('graphml'),
    ...Object.fromEntries(
      ['npy', 'parquet'].map((to) => [
        `read a folder with dblp-2010 and astro-ph as .${to}`,
        () => {
          const folder = inputs.cached(`two graphs.${to}`, (path) => {
            mkdirSync(path);
            for (const name of ['dblp-2010', 'astro-ph'])
              execFileSync(
                TRIGON[0],
                [TRIGON[1], 'convert', fileOf(name), '-qo', join(path, `${name}.${to}`)],
                { stdio: 'ignore' },
              );
          });
          return (run) => trigon.readGraph(folder, run);
        },
      ]),
    ),
    'read a collection of 25,000 graphs, and count in each': () => {
      const file = documentOf('graphs.csv');
      return async (run) => {
        const graphs = await trigon.readGraphs(file, { graphColumn: 'graph', ...run });
        for (const method of ['stats', 'cliques']) await graphs[method](run);
        await graphs.count('cycle:4', run);
        await graphs.census(4, run);
      };
    },
    'read a matrix of 2,000 columns': () => {
      const file = inputs.cached('matrix-2000.csv', (path) => writeFileSync(path, matrixOf(2000)));
      return (run) => trigon.readGraph(file, run);
    },
    'path:64 in the karate club': on('karate', (graph, run) => trigon.count(graph, 'path:64', run)),
    'list cycle:64 in astro-ph': on('astro-ph', (graph, run) =>
      drain(trigon.matches(graph, 'cycle:64', run)),
    ),
    'wheels of cnr-2000': on('cnr-2000', (graph, run) => trigon.count(graph, WHEEL, run)),
    'directed triangles of cnr-2000': on('cnr-2000', (graph, run) =>
      trigon.count(graph, 'a->b,b->c,a->c', run),
    ),
    'triangles of cnr-2000, per edge': on('cnr-2000', (graph, run) =>
      trigon.countPerEdge(graph, 'triangle', run),
    ),
    'triangles of cnr-2000, per vertex': on('cnr-2000', (graph, run) =>
      trigon.countPerVertex(graph, 'triangle', run),
    ),
    'triads of cnr-2000, per vertex': on('cnr-2000', trigon.triadsPerVertex),
    'list the triangles of cnr-2000': on('cnr-2000', (graph, run) =>
      drain(trigon.matches(graph, 'triangle', run)),
    ),
    'stats of cnr-2000': on('cnr-2000', trigon.stats),
    'cliques of cornell5': on('cornell5', trigon.cliques),
    'maximal cliques of cnr-2000, per vertex': on('cnr-2000', (graph, run) =>
      trigon.cliques(graph, { maximal: true, per: 'vertex', ...run }),
    ),
    'list the maximal cliques of cnr-2000': on('cnr-2000', (graph, run) =>
      drain(trigon.cliques(graph, { maximal: true, list: true, ...run })),
    ),
    'the 5-truss of cnr-2000': on('cnr-2000', (graph, run) =>
      trigon.extract(graph, { truss: 5, ...run }),
    ),
    'orbits of dblp-2010': on('dblp-2010', (graph, run) => trigon.orbits(graph, 4, run)),
    '6-census of astro-ph': on('astro-ph', (graph, run) => trigon.census(graph, 6, run)),
    'significance in dblp-2010': on('dblp-2010', (graph, run) =>
      trigon.significance(graph, 'triangle', run),
    ),
    'an estimate in cornell5': on('cornell5', (graph, run) => trigon.estimate(graph, 'house', run)),
    'triangles of dblp-2010, from graphology': fromGraphology('triangle'),
    'the same with a condition on edges': fromGraphology('a-[w>5]-b,b-c,a-c'),
    'the temporal census of a hub': onHub((graph, run) =>
      trigon.census(graph, 3, { window: 1e6, ...run }),
    ),
    '3-stars of its events': onHub((graph, run) =>
      trigon.count(graph, 'a->b,a->c,a->d', { ordered: true, ...run }),
    ),
    'Cypher: groups by vertex in cnr-2000': on('cnr-2000', (graph, run) =>
      drain(
        trigon.cypher(graph, 'MATCH (a)--(b)--(c)--(a) RETURN a, count(*) AS n ORDER BY n', run),
      ),
    ),
    'Cypher: groups by pair in dblp-2010': on('dblp-2010', (graph, run) =>
      drain(
        trigon.cypher(graph, 'MATCH (a)-->(b)-->(c) RETURN a.id % 500, c.id % 500, max(b.id)', run),
      ),
    ),
    'Cypher: chains of events at a hub': onHub((graph, run) =>
      drain(
        trigon.cypher(
          graph,
          'MATCH (a)-[x]->(), (a)-[y]->(b) WHERE x.time < y.time < x.time + 9 RETURN b, sum(y.time)',
          run,
        ),
      ),
    ),
    'a rule that orders the names of dblp-2010': () => {
      const E = documentOf('csv');
      return (run) => trigon.countQuery('Q(a,b) :- E(a,b,w), a < b.', { E }, run);
    },
    'triangles of dblp-2010, from an array': () => {
      const E = pairsIn(fileOf('dblp-2010'));
      return (run) => trigon.countQuery('Q(a,b,c) :- E(a,b), E(b,c), E(a,c).', { E }, run);
    },
  };
}

export function repeatedCalls(trigon, { inputs, real }) {
  const on = (call) => () => {
    const pairs = pairsIn(inputs.plain(join(real, 'astro-ph.el.gz')));
    const graph = trigon.fromEdges(pairs.map((pair, at) => [...pair, { w: (at * 7919) % 10_007 }]));
    return (index) => call(graph, index);
  };
  return {
    'an abandoned iterator': on((graph) => trigon.matches(graph)[Symbol.asyncIterator]().next()),
    'a new edge condition': on((graph, index) => trigon.count(graph, `a-[w>${index}]-b,b-c,a-c`)),
    'a statement with a new parameter': on((graph, least) =>
      drain(
        trigon.cypher(graph, 'MATCH ()-[r]->() WHERE r.w > $least RETURN count(*)', {
          parameters: { least },
        }),
      ),
    ),
    'the cliques with one vertex': on((graph, index) =>
      trigon.cliques(graph, { maximal: true, containing: index % 1000 }),
    ),
    'an aborted plan': async () => {
      const graph = await trigon.readGraph(KARATE);
      return () =>
        trigon.count(graph, 'path:64', { signal: AbortSignal.timeout(1) }).catch((error) => {
          if (error.code !== 'ABORTED') throw error;
        });
    },
    'counts for each edge': async () => {
      const graph = await trigon.readGraph(KARATE);
      return () => trigon.countPerEdge(graph);
    },
    'a graphology graph': () => {
      const graph = new graphology.UndirectedGraph();
      for (let vertex = 2; vertex < 2000; vertex++) graph.mergeEdge(vertex, vertex >> 1);
      return () => trigon.count(graph);
    },
  };
}
