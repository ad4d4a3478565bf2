import { excerpt } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { wordsOf } from '../lines.js';
import { certainComments, type Reading } from './reading.js';

/** The challenges' `p`, `e` and `a` lines, and PACE's edges without a letter. */
export async function readDimacs(reading: Reading): Promise<RawEdges> {
  const { graph } = reading;
  let problem: { vertices: number; edges: number; line: number } | undefined;
  await reading.forEachLine(certainComments('#%'), (text) => {
    const cells = wordsOf(text);
    const [kind] = cells;
    if (kind?.[0] === 'c') reading.input.lineCounts.comments++;
    if (kind === undefined || kind[0] === 'c') return;
    if (kind === 'p' && !problem) {
      if (cells[1] === 'cnf') throw reading.error('this is a formula in DIMACS CNF, not a graph');
      const [vertices, edges] = cells.slice(/^\d/.test(cells[1] ?? '') ? 1 : 2);
      problem = {
        vertices: reading.size(vertices, 'vertices'),
        edges: reading.size(edges, 'edges'),
        line: reading.line as number,
      };
    } else if (!problem) {
      throw reading.error(`expected the line "p edge VERTICES EDGES", found ${excerpt(text)}`);
    } else if (/^([ea]|\d+)$/.test(kind)) {
      const [source, target, weight] = cells.slice(/^\d/.test(kind) ? 0 : 1);
      reading.declaresArcs ||= kind === 'a';
      reading.addEdge(
        reading.vertex(source, problem.vertices),
        reading.vertex(target, problem.vertices),
        kind !== 'a',
        { weight },
      );
    } else if (!/^[nvdx]$/.test(kind)) {
      throw reading.badLine(`expected an edge, found ${excerpt(text)}`);
    }
  });
  if (!problem) throw reading.error('the line "p edge VERTICES EDGES" is missing');
  reading.line = problem.line;
  // Some files count each edge from both ends, on one side or the other.
  if (
    ![1, 2, 0.5].includes(problem.edges / reading.edgeCount) &&
    problem.edges + reading.edgeCount > 0
  ) {
    reading.warn(
      `line ${problem.line} declares ${problem.edges} edges, but the file holds ${reading.edgeCount}`,
    );
  }
  reading.declareNumbers(problem.vertices);
  return graph.finish();
}
