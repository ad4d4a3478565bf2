// LEDA's native format: a header, the number of nodes, a line for each, and the same for the edges.

import { excerpt } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { wordsOf } from '../lines.js';
import { certainComments, type Reading } from './reading.js';

/** `LEDA.GRAPH`, and the types of the nodes and of the edges. */
const HEADER_LINES = 3;

const infoIn = (text: string): string | undefined => text.match(/\|\{(.*)\}\|/)?.[1] || undefined;

export async function readLeda(reading: Reading): Promise<RawEdges> {
  let headerLines = 0;
  let vertices = -1;
  let vertex = 0;
  let edges = -1;
  let edge = 0;
  // Older files do not say, and are directed.
  let isUndirected = false;
  await reading.forEachLine(certainComments('#'), (text) => {
    const cells = wordsOf(text);
    if (cells.length === 0 || headerLines++ < HEADER_LINES) return;
    if (vertices < 0 && /^-[12]$/.test(cells[0])) {
      isUndirected = cells[0] === '-2';
    } else if (vertices < 0) {
      vertices = reading.size(cells[0], 'nodes');
    } else if (vertex < vertices) {
      if (!text.includes('|{'))
        throw reading.error(`expected node ${vertex + 1} as |{...}|, found ${excerpt(text)}`);
      reading.describeVertex(++vertex, { label: infoIn(text) });
    } else if (edges < 0) {
      edges = reading.size(cells[0], 'edges');
    } else {
      edge++;
      const [source, target] = [0, 1].map((at) => reading.vertex(cells[at], vertices));
      reading.addEdge(source, target, isUndirected, { label: infoIn(text) });
    }
  });
  if (edges < 0 || edge < edges) throw reading.error('the file ends before its edges do');
  if (edge > edges) reading.warn(`${edges} edges are declared, but there are ${edge}`);
  reading.declaresArcs = !isUndirected;
  reading.declareNumbers(vertices);
  return reading.graph.finish();
}
