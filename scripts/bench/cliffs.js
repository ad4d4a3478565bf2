// Questions that are quick with the right plan, and far slower with one that looks as good. Where a
// question has a plainer form, that runs beside it.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PRINTED, script, trigon } from './contenders.js';
import { LIBRARY, TRIGON } from './inputs.js';
import { SKEWED, skewedRelation } from './joins.js';
import { OCTAHEDRON } from './real.js';

const DISJOINT_EDGES = 2_200_000;

/** Gives the median time of 200 calls. `#` in the pattern stands for another id in each. */
const CALLS = `
import { count, readGraph } from '${LIBRARY}';
const [file, pattern, threads] = process.argv.slice(1);
const graph = await readGraph(file);
const times = [];
for (let call = 0; call < 200; call++) {
  const start = performance.now();
  await count(graph, pattern.replace('#', 997 * call), { threads: Number(threads), onWarning() {} });
  times.push(performance.now() - start);
}
console.log('seconds', times.sort((a, b) => a - b)[100] / 1000);`;

const linesOf = (file) => readFileSync(file, 'utf8').trimEnd().split('\n');

export function cases({ inputs, threads, real, graphs }) {
  const fileOf = (name) => () => inputs.plain(join(real, `${name}.el.gz`));
  const counting = (file, pattern, more) =>
    trigon(() => ['count', file(), '-p', pattern], threads, more);
  const printing = (command, file, ...flags) => ({
    prepare: () => ({
      command: [...TRIGON, command, file(), ...flags, '--threads', threads],
      isOurs: true,
      discardOutput: true,
    }),
  });
  const firstMatch = (name, ...flags) => ({
    name: `the first ${flags.join(' ')} of ${name}`,
    needs: 'real',
    contenders: { Trigon: printing('list', fileOf(name), '-p', ...flags, '--limit', 1) },
  });

  const hubs = () => inputs.generated('hubs.el', ['hubs', '--hubs', 2, '--spokes', 70_000]);
  const weighted = () => {
    const lines = linesOf(fileOf('astro-ph')());
    return inputs.rows('astro-ph-weighted.tsv', lines.length + 1, (at) => [
      at === 0 ? ['source', 'target', 'w'] : [...lines[at - 1].split(' '), at % 10],
    ]);
  };
  const facebook = () => inputs.plain(join(graphs, 'facebook.tsv.gz'));
  const besideEdges = () => {
    const lines = linesOf(facebook());
    return inputs.rows('facebook-beside-edges.el', lines.length + DISJOINT_EDGES, (at) => [
      at < lines.length ? lines[at].split(/\s/) : [2 * at, 2 * at + 1],
    ]);
  };
  const calls = (pattern) =>
    script(CALLS, () => [fileOf('dblp-2010')(), pattern, threads], { counting: PRINTED.counting });
  const rules = (text) =>
    trigon(() => {
      const file = (seed) => skewedRelation(inputs, { arity: 2, ...SKEWED }, seed);
      const relations = [...'RST'].map((name, at) => `--rel=${name}=${file(at + 1)}`);
      return ['query', text, '--count', ...relations];
    }, threads);

  const path = 'a-b,b-c,c-d,d-e';
  return [
    {
      name: 'paws per vertex of two hubs',
      contenders: { Trigon: printing('count', hubs, '-p', 'paw', '--per', 'vertex') },
    },
    { name: 'bowties of two hubs', contenders: { Trigon: counting(hubs, 'bowtie') } },
    { name: 'bulls of two hubs', contenders: { Trigon: counting(hubs, 'a-b,b-c,a-c,a-d,b-e') } },
    firstMatch('musae-github', 'cycle:7'),
    firstMatch('musae-github', 'cycle:8', '--induced'),
    firstMatch('cnr-2000', 'biclique:2,3', '--induced'),
    {
      name: 'linked 4-cycles of as-caida',
      needs: 'real',
      contenders: { Trigon: counting(fileOf('as-caida'), 'b-a,a-c,c-d,e-b,e-d,f-a,f-b,d-f') },
    },
    {
      name: 'paths of astro-ph with a forbidden edge',
      needs: 'real',
      contenders: {
        'Trigon, any edge': counting(weighted, `${path},!a-c`, { read: undefined }),
        'Trigon, a heavy edge': counting(weighted, `${path},!a-[w>5]-c`),
      },
    },
    {
      name: 'octahedra of facebook beside disjoint edges',
      needs: 'graphs',
      contenders: {
        'Trigon, without them': counting(facebook, OCTAHEDRON),
        Trigon: counting(besideEdges, OCTAHEDRON),
      },
    },
    {
      name: 'a pinned triangle of dblp-2010',
      needs: 'real',
      contenders: {
        'Trigon, all': calls('triangle'),
        'Trigon, pinned': calls('a[id=#]-b,b-c,a-c'),
      },
    },
    {
      name: 'a view of wedges',
      contenders: {
        'Trigon, inlined': rules('Q(a) :- R(a,b), S(b,c), T(a,c).'),
        Trigon: rules('V(a,c) :- R(a,b), S(b,c). Q(a) :- V(a,c), T(a,c).'),
      },
    },
  ].map((each) => ({ ...each, name: `cliff: ${each.name}` }));
}
