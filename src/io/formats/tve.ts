// The labelled graphs of subgraph mining and matching: `t` starts a graph, `v id label` is a vertex
// and `e id id [label]` an edge. One dialect follows `t` with the numbers of both, and gives degrees.

import { excerpt } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { GraphsInLines } from '../collections/lines.js';
import { wordsOf } from '../lines.js';
import { certainComments, type Reading } from './reading.js';

/** In `t # 7` and `t 7`. Two numbers may be sizes. */
const idIn = ([first, second]: string[]): string | undefined =>
  first === '#' ? second : second === undefined ? first : undefined;

export async function readTve(reading: Reading): Promise<RawEdges> {
  const { graph, options } = reading;
  const graphs = new GraphsInLines(reading);
  let vertices = 0;
  let isChosen = false;
  let declared = [] as number[];
  await reading.forEachLine(certainComments('#%'), (text) => {
    const cells = wordsOf(text);
    const kind = cells.shift();
    // gSpan ends a file with the graph -1.
    if (kind === undefined || (kind === 't' && cells.at(-1) === '-1')) return;
    if (kind === 't' || graphs.count === 0)
      isChosen = graphs.start(kind === 't' ? idIn(cells) : undefined);
    if (!isChosen) return;
    if (kind === 't') {
      declared = cells.map(Number);
    } else if (kind === 'v' && cells.length > 0) {
      const key = reading.keyOf(cells[0]);
      vertices++;
      graph.addVertex(key);
      graph.descriptions.add(key, { label: cells[1] });
      if (options.labels === undefined && (options.labelAttribute ?? 'label') === 'label')
        graph.addLabel(key, cells[1]);
    } else if (/^[eud]$/.test(kind) && cells.length > 1) {
      reading.declaresArcs ||= kind === 'd';
      const attributes = cells.length > 2 ? { label: cells[2] } : undefined;
      reading.addEdge(cells[0], cells[1], kind !== 'd', attributes);
    } else {
      throw reading.badLine(`expected a line that starts with t, v or e, found ${excerpt(text)}`);
    }
  });
  await graphs.finish();
  // In the other dialect, the first number is that of the graph.
  const [first, second] = declared;
  if (
    !reading.numbering &&
    first >= vertices &&
    vertices > 1 &&
    second >= 0 &&
    second !== vertices &&
    (first !== vertices || second !== reading.edgeCount)
  )
    reading.warn(
      `${first} vertices and ${second} edges are declared, but the file holds ${vertices} and ${reading.edgeCount}`,
    );
  reading.listsVertices = true;
  return graph.finish();
}
