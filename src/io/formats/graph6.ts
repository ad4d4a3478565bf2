// nauty's graph6 and digraph6: a graph on each line, as its size and its adjacency matrix, six bits
// to a character. graph6 has the upper half column by column, and digraph6 all of it row by row.

import { excerpt } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { GraphsInLines } from '../collections/lines.js';
import { certainComments, type Reading } from './reading.js';

const bitsAt = (text: string, at: number): number => text.charCodeAt(at) - 63;

function addGraph(reading: Reading, graphs: GraphsInLines, line: string): void {
  const [, directed, size, matrix] = line.match(/^(&?)(~~.{6}|~.{3}|.)(.*)$/) ?? [];
  const digits = (size ?? '').slice({ 4: 1, 8: 2 }[size?.length] ?? 0);
  const vertices = [...digits].reduce((sum, digit) => 64 * sum + bitsAt(digit, 0), 0);
  const entries = directed ? vertices ** 2 : (vertices * (vertices - 1)) / 2;
  if (/[^?-~]/.test(size + matrix) || matrix?.length !== Math.ceil(entries / 6))
    throw reading.error(`${excerpt(line)} is no graph in graph6`);
  graphs.declare(vertices);
  for (let outer = 0, entry = 0; outer < vertices; outer++) {
    for (let inner = 0; inner < (directed ? vertices : outer); inner++, entry++) {
      if ((bitsAt(matrix, Math.floor(entry / 6)) << (entry % 6)) & 32)
        reading.addEdge(directed ? outer : inner, directed ? inner : outer, !directed);
    }
  }
  reading.declaresArcs ||= directed !== '';
}

export async function readGraph6(reading: Reading): Promise<RawEdges> {
  const graphs = new GraphsInLines(reading);
  await reading.forEachLine(certainComments('#'), (text) => {
    const line = text.trim().replace(/^>>(di)?graph6<</, '');
    if (line !== '' && graphs.start()) addGraph(reading, graphs, line);
  });
  await graphs.finish();
  return reading.graph.finish();
}
