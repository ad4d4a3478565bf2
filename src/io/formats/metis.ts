import { excerpt } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { wordsOf } from '../lines.js';
import { certainComments, type Reading } from './reading.js';
import { metisNeighbours } from './row-shapes.js';

/** After the header `n m [fmt [ncon]]`, line i lists the neighbours of vertex i. A blank one has none. */
export async function readMetis(reading: Reading): Promise<RawEdges> {
  const { graph } = reading;
  let header: string[] | undefined;
  let vertices = 0;
  let edges = 0;
  let vertex = 0;
  await reading.forEachLine(certainComments('%'), (text) => {
    const cells = wordsOf(text);
    if (cells.length === 0 && (!header || vertex === vertices)) return;
    if (!header) {
      header = cells;
      vertices = reading.size(cells[0], 'vertices');
      edges = reading.size(cells[1], 'edges');
      if (!/^([01]{1,3}( \d{1,6})?)?$/.test(cells.slice(2).join(' '))) {
        throw reading.error(`expected the header "n m [fmt [ncon]]", found ${excerpt(text)}`);
      }
      return;
    }
    if (++vertex > vertices)
      throw reading.badLine(`there are more lines than the ${vertices} vertices declared`);
    const neighbours = metisNeighbours(cells, header[2], header[3]).map((cell) =>
      reading.vertex(cell, vertices),
    );
    const weights = header[2]?.endsWith('1')
      ? cells.slice(cells.length - 2 * neighbours.length)
      : undefined;
    for (let at = 0; at < neighbours.length; at++)
      reading.addEdge(vertex, neighbours[at], false, weights && { weight: weights[2 * at + 1] });
  });
  if (!header) throw reading.error('the header "n m" is missing');
  // Editors drop the blank lines at the end, which is harmless if no edge is missing.
  if (reading.edgeCount !== 2 * edges) {
    if (vertex < vertices)
      throw reading.error(`the file ends after ${vertex} of its ${vertices} vertices`);
    reading.warn(`${edges} edges are declared, but the lists hold ${reading.edgeCount / 2}`);
  }
  reading.declareNumbers(vertices);
  return graph.finish();
}
