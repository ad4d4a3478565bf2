// Two programs export tables in which a row is not simply an edge between two of its cells.

import { excerpt } from '../../errors.js';
import type { Attributes } from '../../relation/attribute-builder.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { namedPairs, namesId, namesOnlyEnds } from '../column-names.js';
import type { TableText } from '../table-text.js';
import type { Reading } from './reading.js';

type RowReader = (cells: string[], attributes: Attributes) => void;

const NAMED_EDGE = /^(.+?) \(([^()]*)\) (.+)$/s;

/** Neo4j's APOC has a row for each vertex, with its id and no ends, and then one for each edge. */
function mixedRows(reading: Reading, names: string[], [first]: string[][]): RowReader | undefined {
  const ends = namedPairs(names)[0]?.pair;
  const id = names.findIndex((name, column) => namesId(name) && first[column]);
  if (!ends || id < 0 || ends.some((column) => first[column])) return undefined;
  reading.decide('rows without ends as vertices');
  return (cells, attributes) => {
    const [source, target] = ends.map((column) => cells[column]);
    const own = { ...attributes, [names[ends[0]]]: undefined, [names[ends[1]]]: undefined };
    if (source && target)
      return reading.addEdge(source, target, false, own, reading.filter && attributes);
    if (source || target || !cells[id])
      throw reading.badLine(`expected two ends or an id in ${excerpt(cells.join(','))}`);
    reading.graph.addVertex(cells[id]);
    reading.describeVertex(cells[id], own);
  };
}

/** Cytoscape's table of edges has both ends in an edge's name: `source (interaction) target`. */
function namedEdges(reading: Reading, names: string[], rows: string[][]): RowReader | undefined {
  const column = names.findIndex(
    (name, at) => /^(shared )?name$/i.test(name) && rows.every((row) => NAMED_EDGE.test(row[at])),
  );
  if (column < 0 || namedPairs(names).some(namesOnlyEnds)) return undefined;
  reading.decide(`both ends in ${excerpt(names[column])}`);
  return (cells, attributes) => {
    // A vertex's name may have brackets too.
    const parts = cells[column]?.split(` (${attributes.interaction}) `);
    const [, source, , target] =
      parts?.length === 2 ? ['', parts[0], '', parts[1]] : (NAMED_EDGE.exec(cells[column]) ?? []);
    if (!source || !target)
      throw reading.badLine(`expected a name such as "a (pp) b" in ${excerpt(cells.join(','))}`);
    reading.addEdge(source, target, false, attributes);
  };
}

/** Gives nothing for any other table. */
export async function readExportedTable(
  reading: Reading,
  text: TableText,
): Promise<RawEdges | undefined> {
  const [names, ...rows] = text.rows;
  const readRow = mixedRows(reading, names, rows) ?? namedEdges(reading, names, rows);
  if (!readRow) return undefined;
  reading.decide(`header ${excerpt(names.join(' '))}`);
  text.dropLines(1);
  await text.forEachRow((cells, line) => {
    const attributes = Object.fromEntries(names.map((name, at) => [name, cells[at] ?? '']));
    reading.line = line;
    reading.attempt((row) => readRow(row, attributes), cells);
  });
  return reading.graph.finish();
}
