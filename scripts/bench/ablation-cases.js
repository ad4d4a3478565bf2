// The questions on which each special case of the engine has its chance to earn a tenth.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FAMILIES } from './hostile-families.js';
import { seededRandom } from './inputs.js';

const SHAPES = {
  wheels: 'a-b,b-c,c-d,d-a,e-a,e-b,e-c,e-d',
  octahedra: 'a-b,a-c,a-d,a-e,f-b,f-c,f-d,f-e,b-c,c-d,d-e,e-b',
  prisms: 'a-b,b-c,a-c,d-e,e-f,d-f,a-d,b-e,c-f',
  'tailed 4-cliques': 'a-b,a-c,a-d,b-c,b-d,c-d,d-e',
  '5-cliques with a roof': 'a-b,a-c,a-d,a-e,b-c,b-d,b-e,c-d,c-e,d-e,a-f,b-f',
  'linked 4-cycles': 'b-a,a-c,c-d,e-b,e-d,f-a,f-b,d-f',
};

const ON_TWO_THREADS = ['split-hubs', 'clique-tasks', 'beside-split', 'hub-ranges'];

async function drain(rows) {
  for await (const _ of rows);
}

/** A case runs without each special case, unless it names the `only` ones that it is for. */
export function casesFor(trigon, { inputs, real, graphs, labelled }) {
  const once = (load) => {
    const loaded = new Map();
    return (name) => loaded.get(name) ?? loaded.set(name, load(name)).get(name);
  };
  const fileOf = (name) => {
    if (name === 'R-MAT 20') return inputs.rmat(20);
    if (name === 'yeast') return join(labelled, 'yeast.graph');
    return inputs.plain(
      name === 'facebook' ? join(graphs, 'facebook.tsv.gz') : join(real, `${name}.el.gz`),
    );
  };
  const graphOf = once((name) =>
    FAMILIES[name] ? trigon.fromEdges(FAMILIES[name](30_000)) : trigon.readGraph(fileOf(name)),
  );
  const on = (graph, title, run, more = {}) => ({
    name: `${title} of ${graph}`,
    load: () => graphOf(graph),
    run,
    ...more,
  });
  const counting = (graph, title, { induced, ...more } = {}) =>
    on(
      graph,
      induced ? `induced ${title}` : title,
      (data, options) => trigon.count(data, SHAPES[title] ?? title, { ...options, induced }),
      more,
    );
  const census = (graph, size, more) =>
    on(graph, `${size}-census`, (data, options) => trigon.census(data, size, options), more);
  const perVertex = (graph, title, more) =>
    on(
      graph,
      `${title} per vertex`,
      (data, options) => trigon.countPerVertex(data, SHAPES[title] ?? title, options),
      more,
    );
  const rule = (graph, title, text, only, answer = trigon.countQuery) => ({
    name: `${title} of ${graph}, as a rule`,
    load: () => ({ K: fileOf(graph) }),
    run: (relations, options) =>
      answer(`E(a,b) :- K(a,b). E(a,b) :- K(b,a). ${text}`, relations, options),
    only,
  });
  const listing = (...given) => drain(trigon.query(...given));

  /** A connected piece of the graph, with its labels. */
  function piecesOf(file, size, count) {
    const lines = readFileSync(file, 'utf8')
      .split('\n')
      .map((line) => line.split(' '));
    const labels = new Map(
      lines.filter(([kind]) => kind === 'v').map(([, v, label]) => [v, label]),
    );
    const edges = lines.filter(([kind]) => kind === 'e').map((line) => line.slice(1, 3));
    const random = seededRandom(5);
    const pick = (items) => items[Math.floor(random() * items.length)];
    return Array.from({ length: count }, () => {
      const chosen = new Set(pick(edges));
      while (chosen.size < size)
        for (const end of pick(edges.filter(([u, v]) => chosen.has(u) !== chosen.has(v))))
          chosen.add(end);
      const inside = edges.filter((edge) => edge.every((end) => chosen.has(end)));
      return inside.map((edge) => edge.map((end) => `v${end}:${labels.get(end)}`).join('-')).join();
    });
  }
  const pieces = once((size) => piecesOf(fileOf('yeast'), size, 6));

  const random = seededRandom(3);
  const vertex = () => Math.floor(random() * 30);
  const smallGraphs = Array.from({ length: 300 }, () =>
    Array.from({ length: 120 }, () => [vertex(), vertex()]),
  );

  return [
    ...['dblp-2010', 'cnr-2000', 'cornell5'].map((graph) => counting(graph, 'triangle')),
    counting('R-MAT 20', 'triangle', { only: ['bands', 'prefetch', 'marks'] }),
    counting('cornell5', 'clique:4'),
    counting('cornell5', 'clique:7', { only: ['degeneracy', 'prefetch', 'one-word-rows'] }),
    counting('facebook', 'clique:7', { only: ['degeneracy'] }),
    counting('cnr-2000', 'clique:6', { only: ['degeneracy'] }),
    ...['astro-ph', 'musae-github', 'dblp-2010'].map((graph) => counting(graph, 'wheels')),
    ...['astro-ph', 'musae-github'].map((graph) => counting(graph, 'octahedra')),
    counting('facebook', 'octahedra', { only: ['bit-levels', 'listed-levels', 'four-word-sums'] }),
    counting('astro-ph', 'biclique:3,3'),
    counting('astro-ph', 'prisms'),
    counting('astro-ph', 'tailed 4-cliques'),
    counting('astro-ph', '5-cliques with a roof'),
    counting('musae-github', 'diamond'),
    counting('musae-github', 'cycle:4'),
    counting('facebook', 'cycle:5'),
    counting('astro-ph', 'house', { induced: true }),
    counting('facebook', 'wheels', { induced: true }),
    counting('as-caida', 'cycle:6'),
    counting('as-caida', 'linked 4-cycles', {
      only: ['memo', 'hash', 'table', 'reach', 'hub-ranges', 'lightest-first'],
    }),
    counting('3 hubs, linked', 'G25', { only: ['hub-terms', 'memo', 'hash'] }),
    ...['astro-ph', 'as-caida'].map((graph) => census(graph, 5)),
    census('dblp-2010', 5, { only: ['shared-roots', 'known-cores', 'other-cores'] }),
    census('musae-github', 4),
    on('as-caida', 'orbits', (data, options) => trigon.orbits(data, 5, options), {
      only: ['known-cores', 'other-cores', 'shared-roots', 'memo', 'hash', 'table'],
    }),
    perVertex('cornell5', 'triangle'),
    perVertex('astro-ph', 'wheels'),
    on('astro-ph', 'all diamonds', (data, options) =>
      drain(trigon.matches(data, 'diamond', { ...options, limit: 2e5 })),
    ),
    on(
      'musae-github',
      'the first 7-cycle',
      (data, options) => drain(trigon.matches(data, 'cycle:7', { ...options, limit: 1 })),
      { only: ['races'] },
    ),
    on(
      'dblp-2010',
      '100 pinned triangles',
      async (data, options) => {
        for (let id = 0; id < 100; id++) await trigon.count(data, `a[id=${id}]-b,b-c,a-c`, options);
      },
      { only: ['pins'] },
    ),
    on(
      'yeast',
      'labelled patterns',
      async (data, options) => {
        for (const pattern of pieces(14)) await trigon.count(data, pattern, options);
      },
      { only: ['narrowing', 'memo', 'hash', 'one-sum', 'overlaps', 'keep-sets', 'outer-first'] },
    ),
    rule('as-caida', '4-cycles', 'Q(a,b,c,d) :- E(a,b), E(b,c), E(c,d), E(d,a).', [
      'anchors',
      'sampled-rules',
      'scatter',
    ]),
    rule(
      'astro-ph',
      'wheels',
      `Q(a,b,c,d,e) :- ${SHAPES.wheels.replace(/(\w)-(\w)/g, 'E($1,$2)')}.`,
      ['sampled-rules'],
    ),
    rule('musae-github', 'paths', 'Q(a,b,c,d,e) :- E(a,b), E(b,c), E(c,d), E(d,e).', [
      'table',
      'memo',
      'row-sums',
    ]),
    rule('cornell5', 'triangles', 'Q(a,b,c) :- E(a,b), E(b,c), E(a,c), a < b, b < c.', [
      'symmetric-cliques',
    ]),
    rule('as-caida', 'closed wedges', 'V(a,c) :- E(a,b), E(b,c). Q(a) :- V(a,c), E(a,c).', [
      'inline-views',
    ]),
    rule(
      'musae-github',
      'paths between two vertices',
      'Q(b,c,d) :- E(7,b), E(b,c), E(c,d), E(d,9).',
      ['semijoins'],
      listing,
    ),
    {
      name: '4-census of 300 small graphs',
      load: () => smallGraphs,
      run: async (lists, options) => {
        for (const edges of lists) await trigon.census(trigon.fromEdges(edges), 4, options);
      },
      only: ['kept-plans', 'one-task', 'shared-roots'],
    },
    ...[
      counting('as-caida', 'wheels'),
      counting('as-caida', 'cycle:6'),
      counting('musae-github', 'octahedra'),
      counting('facebook', 'clique:7'),
      counting('cnr-2000', 'wheels'),
      census('as-caida', 5),
    ].map((each) => ({
      ...each,
      name: `${each.name}, two threads`,
      threads: 2,
      only: ON_TWO_THREADS,
    })),
  ];
}
