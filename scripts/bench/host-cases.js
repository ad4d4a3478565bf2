// Calls that could hold up the program around them. Each case prepares its data, and gives the call.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import graphology from 'graphology';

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

const DOCUMENTS = {
  csv: (pairs) => `source,target,w\n${pairs.map(([u, v], at) => `v${u},v${v},${at}\n`).join('')}`,
  json: (pairs) => JSON.stringify({ links: pairs.map(([source, target]) => ({ source, target })) }),
  'lists.json': (pairs) => {
    const lists = {};
    for (const pair of pairs) for (const end of pair) lists[`v${end}`] ??= [];
    for (const [u, v] of pairs) lists[`v${u}`].push(`v${v}`);
    return JSON.stringify(lists);
  },
  graphml: (pairs) =>
    `<graphml><graph>\n${pairs.map(([u, v]) => `<edge source="${u}" target="${v}"/>\n`).join('')}</graph></graphml>`,
};

export function longCalls(trigon, { inputs, real }) {
  const fileOf = (name) => (name === 'karate' ? KARATE : inputs.plain(join(real, `${name}.el.gz`)));
  const on = (name, call) => async () => {
    const graph = await trigon.readGraph(fileOf(name));
    return (options) => call(graph, options);
  };
  const reading = (kind) => () => {
    const write = (path) => writeFileSync(path, DOCUMENTS[kind](pairsIn(fileOf('dblp-2010'))));
    const file = inputs.cached(`dblp-2010.${kind}`, write);
    return (options) => trigon.readGraph(file, options);
  };
  const fromGraphology = (pattern) => () => {
    const graph = new graphology.UndirectedGraph();
    for (const [u, v] of pairsIn(fileOf('dblp-2010'))) graph.mergeEdge(u, v, { w: u % 10 });
    return (run) => trigon.count(graph, pattern, run);
  };
  return {
    'read cnr-2000 from gzip': () => (run) => trigon.readGraph(join(real, 'cnr-2000.el.gz'), run),
    'read dblp-2010 from CSV with names': reading('csv'),
    'read dblp-2010 from JSON': reading('json'),
    'read dblp-2010 from JSON lists': reading('lists.json'),
    'read dblp-2010 from GraphML': reading('graphml'),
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
    'list the triangles of cnr-2000': on('cnr-2000', (graph, run) =>
      drain(trigon.matches(graph, 'triangle', run)),
    ),
    'stats of cnr-2000': on('cnr-2000', trigon.stats),
    'cliques of cornell5': on('cornell5', trigon.cliques),
    'orbits of dblp-2010': on('dblp-2010', (graph, run) => trigon.orbits(graph, 4, run)),
    '6-census of astro-ph': on('astro-ph', (graph, run) => trigon.census(graph, 6, run)),
    'significance in dblp-2010': on('dblp-2010', (graph, run) =>
      trigon.significance(graph, 'triangle', run),
    ),
    'an estimate in cornell5': on('cornell5', (graph, run) => trigon.estimate(graph, 'house', run)),
    'triangles of dblp-2010, from graphology': fromGraphology('triangle'),
    'the same with a condition on edges': fromGraphology('a-[w>5]-b,b-c,a-c'),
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
