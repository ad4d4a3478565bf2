// Writes datasets/, with a README whose figures the product computes.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import Graph from 'graphology';
import { florentineFamilies, karateClub } from 'graphology-generators/social/index.js';
import { count, readGraph } from '../dist/index.js';
import { madeUpCircuit } from './datasets/circuit.js';
import { madeUpPayments } from './datasets/payments.js';

const edgeList = (graph) =>
  graph.mapEdges((_edge, _attributes, source, target) => `${source}\t${target}\n`).join('');

const RMAT = ['generate', 'rmat', '--scale', '10', '--edge-factor', '8', '--seed', '1'];

const circuit = madeUpCircuit();

const DATASETS = {
  'karate.txt': {
    origin: "Zachary's karate club (W. Zachary, 1977), from graphology-generators",
    text: edgeList(karateClub(Graph)),
  },
  'florentine.txt': {
    origin: 'Marriages among Florentine families (J. Padgett), from graphology-generators',
    text: edgeList(florentineFamilies(Graph)),
  },
  'rmat10.txt': {
    origin: `A skewed graph with loops and repeats, from \`trigon ${RMAT.join(' ')}\``,
    text: execFileSync(process.execPath, ['dist/trigon.cjs', ...RMAT, '--no-comment', '--quiet']),
  },
  'synapses.csv': {
    origin: 'A made-up circuit with types and weights, whose node table is `neurons.csv`',
    text: circuit.synapses,
  },
  'payments.csv': {
    origin: 'Made-up payments with amounts and times, among which 12 sums go round a ring',
    text: madeUpPayments(),
  },
};

writeFileSync('datasets/neurons.csv', circuit.neurons);

const rows = [];
for (const [name, { origin, text }] of Object.entries(DATASETS)) {
  writeFileSync(`datasets/${name}`, name.endsWith('.csv') ? text : `# ${origin}\n${text}`);
  const graph = await readGraph(`datasets/${name}`);
  rows.push(
    `| \`${name}\` | ${graph.vertices} | ${graph.edges} | ${await count(graph)} | ${origin} |`,
  );
}

writeFileSync(
  'datasets/README.md',
  `# Datasets

Small graphs to try Trigon on. \`npm run datasets\` writes them and this page.

| file | vertices | edges | triangles | origin |
|---|---|---|---|---|
${rows.join('\n')}

## Public graphs

\`catalogue.json\` lists the usual benchmarks of the Stanford Network Analysis Project (SNAP), with
address, credit and counts. Edges are counted undirected, without loops and repeats. A count that
could not be confirmed from a copy of the graph or from published figures is left out.

\`npm run download -- NAME\` fetches one into \`~/.cache/trigon\` (or \`--cache FOLDER\`), checks
its counts, and prints its path. A download that is cut off or wrong leaves no file.
`,
);
