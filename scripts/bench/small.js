// Many small graphs, through the library.

import { PRINTED, peer, script } from './contenders.js';
import { LIBRARY, seededRandom } from './inputs.js';

const SIZE = { graphs: 10_000, vertices: 30, lines: 120 };

const OURS = `
import { readFileSync } from 'node:fs';
import { census, fromEdges } from '${LIBRARY}';
const lines = readFileSync(process.argv[1], 'utf8').trimEnd().split('\\n');
let [total, seconds] = [0n, 0];
for (const line of lines) {
  const edges = JSON.parse(line);
  const start = performance.now();
  for (const { count } of await census(fromEdges(edges), 4)) total += count;
  seconds += (performance.now() - start) / 1000;
}
console.log('seconds', seconds, 'total', String(total));`;

const IGRAPH = `
import igraph, json, sys, time
total = seconds = 0
for line in open(sys.argv[1]):
    edges = json.loads(line)
    start = time.perf_counter()
    counts = igraph.Graph(edges).simplify().motifs_randesu(size=4)
    total += sum(int(count) for count in counts if count == count)
    seconds += time.perf_counter() - start
print("seconds", seconds, "total", total)`;

export function cases({ inputs, igraph }) {
  const file = () => {
    const random = seededRandom(3);
    const vertex = () => Math.floor(random() * SIZE.vertices);
    const graph = () => Array.from({ length: SIZE.lines }, () => [vertex(), vertex()]);
    return inputs.rows('small.jsonl', SIZE.graphs, () => [[JSON.stringify(graph())]]);
  };
  return [
    {
      name: '4-vertex census of 10,000 small graphs',
      contenders: {
        Trigon: script(OURS, () => [file()]),
        igraph: peer('igraph', () => [igraph, '-c', IGRAPH, file()], PRINTED),
      },
    },
  ];
}
