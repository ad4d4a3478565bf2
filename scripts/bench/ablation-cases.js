// The questions on which each special case of the engine has its chance to earn a tenth.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FAMILIES } from './hostile-families.js';
import { seededRandom } from './inputs.js';

/** The edges between the letters that stand at most so far apart. */
const pairsAmong = (letters, most = letters.length) =>
  [...letters]
    .flatMap((u, at) => [...letters.slice(at + 1, at + 1 + most)].map((v) => `${u}-${v}`))
    .join();

const ruleFor = (pattern) =>
  `Q(${[...new Set(pattern.match(/\w/g))]}) :- ${pattern.replace(/(\w)-(\w)/g, 'E($1,$2)')}.`;

const SHAPES = {
  wheels: 'a-b,b-c,c-d,d-a,e-a,e-b,e-c,e-d',
  octahedra: 'a-b,a-c,a-d,a-e,f-b,f-c,f-d,f-e,b-c,c-d,d-e,e-b',
  prisms: 'a-b,b-c,a-c,d-e,e-f,d-f,a-d,b-e,c-f',
  'tailed 4-cliques': 'a-b,a-c,a-d,b-c,b-d,c-d,d-e',
  '5-cliques with a roof': 'a-b,a-c,a-d,a-e,b-c,b-d,b-e,c-d,c-e,d-e,a-f,b-f',
  '6-cliques with a tail': `${pairsAmong('abcdef')},a-g`,
  'feed-forward loops': 'a->b,b->c,a->c',
  'linked 4-cycles': 'b-a,a-c,c-d,e-b,e-d,f-a,f-b,d-f',
};

const ON_TWO_THREADS = ['split-hubs', 'clique-tasks', 'hub-ranges'];

async function drain(rows) {
  for await (const _ of rows);
}

/** A case runs without each special case, unless it names the `only` ones that it is for. */
export function casesFor(trigon, { inputs, real, graphs, labelled, temporal }) {
  const once = (load) => {
    const loaded = new Map();
    return (name) => loaded.get(name) ?? loaded.set(name, load(name)).get(name);
  };
  const fileOf = (name) => {
    if (name === 'R-MAT 20') return inputs.rmat(20);
    if (name === 'the power grid') return join(graphs, 'power-US-Grid.mtx');
    if (name === 'CollegeMsg') return join(temporal, 'CollegeMsg.txt.gz');
    if (name === 'yeast' || name === 'HPRD') return join(labelled, `${name}.graph`);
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
  const counting = (graph, title, { induced, homomorphisms, ...more } = {}) =>
    on(
      graph,
      `${induced ? 'induced ' : ''}${homomorphisms ? 'homomorphic ' : ''}${title}`,
      (data, options) =>
        trigon.count(data, SHAPES[title] ?? title, { ...options, induced, homomorphisms }),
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
  const rule = (graph, title, text, only) => ({
    name: `${title} of ${graph}, as a rule`,
    load: () => ({ K: fileOf(graph) }),
    run: (relations, options) =>
      trigon.countQuery(`E(a,b) :- K(a,b). E(a,b) :- K(b,a). ${text}`, relations, options),
    only,
  });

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
  const pieces = once((name) =>
    piecesOf(fileOf(name), ...{ yeast: [14, 6], HPRD: [24, 60] }[name]),
  );

  const random = seededRandom(3);
  const vertex = () => Math.floor(random() * 30);
  const smallGraphs = Array.from({ length: 300 }, () =>
    Array.from({ length: 120 }, () => [vertex(), vertex()]),
  );

  return [
    ...['dblp-2010', 'cnr-2000', 'cornell5'].map((graph) => counting(graph, 'triangle')),
    counting('R-MAT 20', 'triangle', { only: ['bands', 'prefetch', 'marks'] }),
    counting('dblp-2010', 'feed-forward loops', { only: ['few-members'] }),
    counting('cornell5', 'clique:4'),
    counting('cnr-2000', 'clique:4', { only: ['one-word-rows'] }),
    counting('cornell5', 'clique:8', { only: ['degeneracy'] }),
    counting('astro-ph', '6-cliques with a tail', { only: ['pivots'] }),
    counting('astro-ph', 'H3', { only: ['known-cores', 'row-sums'] }),
    counting('astro-ph', 'H19', { only: ['row-sums', 'send-rows'] }),
    counting('astro-ph', 'H110', { only: ['one-word-levels', 'listed-levels'] }),
    counting('as-caida', 'G14', { only: ['outer-first'] }),
    counting('dblp-2010', 'cycle:4', { only: ['prefetch', 'send-rows'] }),
    counting('facebook', 'cycle:6', { only: ['dense-scatter'], homomorphisms: true }),
    counting('the power grid', 'cycle:16', { only: ['memo'], homomorphisms: true }),
    on(
      'musae-github',
      'an estimate of 8-cliques',
      (data, options) => trigon.estimate(data, 'clique:8', { ...options, error: 0.02 }),
      { only: ['walk-universes'] },
    ),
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
      only: ['reach', 'hub-ranges'],
    }),
    counting('3 hubs, linked', 'G25', { only: ['hub-terms'] }),
    counting('2 hubs, linked', 'G16', { only: ['overlaps'] }),
    ...['astro-ph', 'as-caida'].map((graph) => census(graph, 5)),
    census('dblp-2010', 5, { only: ['shared-roots', 'known-cores', 'other-cores'] }),
    census('musae-github', 4),
    on('as-caida', 'orbits', (data, options) => trigon.orbits(data, 5, options), {
      only: ['known-cores', 'other-cores', 'shared-roots'],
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
    ...Object.entries({
      yeast: ['narrowing', 'keep-sets', 'outer-first'],
      HPRD: ['plain-nests'],
    }).map(([graph, only]) =>
      on(
        graph,
        'labelled patterns',
        async (data, options) => {
          for (const pattern of pieces(graph)) await trigon.count(data, pattern, options);
        },
        { only },
      ),
    ),
    ...[
      ['by-ends', 'a->b,b->c,c->d,d->e,e->f,f->a', { ordered: true, window: '1d' }],
      ['vertices-first', 'clique:4', { events: true }],
      ['free-leaves', 'a->b,a->c,a->d', { ordered: true, window: '30d' }],
    ].map(([name, pattern, timing]) =>
      on(
        'CollegeMsg',
        `${pattern} in events`,
        (data, options) => trigon.count(data, pattern, { ...options, ...timing }),
        { only: [name] },
      ),
    ),
    ...[
      ['factoring', 'as-caida', '(a)--(b)--(c)--(a)--(d) RETURN d, count(*)'],
      ['id-orders', 'cornell5', '(a)--(b)--(c)--(a) WHERE a.id < b.id < c.id RETURN count(*)'],
      [
        'rows-first',
        'CollegeMsg',
        '(a)-[x]->()-[y]->()-[z]->(d) WHERE x.time < y.time < z.time < x.time + 60 RETURN count(*)',
      ],
      [
        'cutoff',
        'astro-ph',
        '(a)--(b)--(c)--(a) RETURN a.id * b.id * c.id AS n ORDER BY n DESC LIMIT 5',
      ],
    ].map(([name, graph, text]) =>
      on(
        graph,
        `MATCH ${text}`,
        (data, options) => drain(trigon.cypher(data, `MATCH ${text}`, options)),
        { only: [name] },
      ),
    ),
    rule('as-caida', '4-cycles', 'Q(a,b,c,d) :- E(a,b), E(b,c), E(c,d), E(d,a).', [
      'anchors',
      'sampled-rules',
      'scatter',
    ]),
    rule('astro-ph', 'wheels', ruleFor(SHAPES.wheels), ['sampled-rules']),
    rule('dblp-2010', 'paths', ruleFor(pairsAmong('abcdefg', 1)), ['table']),
    rule('as-caida', 'strips of 9 triangles', ruleFor(pairsAmong('abcdefghijk', 2)), ['hash']),
    rule('cornell5', 'triangles', 'Q(a,b,c) :- E(a,b), E(b,c), E(a,c), a < b, b < c.', [
      'symmetric-cliques',
    ]),
    rule('as-caida', 'closed wedges', 'V(a,c) :- E(a,b), E(b,c). Q(a) :- V(a,c), E(a,c).', [
      'inline-views',
    ]),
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
      counting('facebook', 'wheel:5'),
      counting('1 hub, random edges', 'wheel:6'),
      on('astro-ph', 'all cliques', trigon.cliques),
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
