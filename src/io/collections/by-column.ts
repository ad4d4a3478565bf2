// A table of edges with a column that says which graph each is in.

import {
  type AttributeColumn,
  EMPTY_CELL,
  findAttribute,
  unknownAttribute,
} from '../../relation/attributes.js';
import { groupedByGraph } from '../../relation/collection.js';
import { attributesTestedBy, parseConditions } from '../../relation/conditions.js';
import { linesFromPairs, undirectedRows } from '../../relation/edge-relation.js';
import { rowCount, takeCells } from '../../relation/table.js';
import { TokenMap } from '../../relation/token-map.js';
import type { Jobs } from '../../runtime/job.js';
import { fillWith, forEachIndex } from '../../runtime/slices.js';
import { EdgeFilter } from '../formats/edge-filter.js';
import type { Reading } from '../formats/reading.js';
import type { ReaderOutput } from '../formats/run-reader.js';
import type { ReadOptions } from '../options.js';
import { keepRowsWhere } from './rows.js';
import { spreadDescriptions, spreadPairs } from './spread.js';

/** A row that `where` leaves out still has its vertices in its graph, so all rows are read at first. */
export function optionsByColumn(options: ReadOptions): ReadOptions {
  const { where, graphColumn, edgeAttributes = [] } = options;
  const tested = attributesTestedBy(where);
  const wanted =
    edgeAttributes === 'all' ? 'all' : [...edgeAttributes, `${graphColumn}`, ...tested];
  return { ...options, where: undefined, edgeAttributes: wanted };
}

/** The graphs' ids in the order in which they first occur, and the place of each row's. */
function* graphsIn({ words, cells }: AttributeColumn): Jobs<[string[], Uint32Array]> {
  const places = new TokenMap();
  const graphIds: string[] = [];
  const graphAt = yield* fillWith(new Uint32Array(cells.length), (row) => {
    if (!places.get(cells[row])) places.set(cells[row], graphIds.push(words.idOf(cells[row])));
    return places.get(cells[row]) - 1;
  });
  return [graphIds, graphAt];
}

/** Rewrites the ends as numbers. Returns each vertex's graph, id and side. */
function* numberEnds(ends: Uint32Array, graphs: number, graphAt: Uint32Array, hasSides: boolean) {
  const { items: rows } = yield* groupedByGraph(graphs, graphAt.length, (row) => graphAt[row]);
  const [graphOf, ids, sides] = [0, 0, 0].map(() => new Uint32Array(ends.length));
  // Each has the latest number of an id, plus 1.
  const latest = [new TokenMap(), new TokenMap()];
  let count = 0;
  yield* forEachIndex(ends.length, (at) => {
    const row = rows[at >> 1];
    const cell = 2 * row + (at & 1);
    const side = hasSides ? at & 1 : 0;
    let number = latest[side].get(ends[cell]) - 1;
    if (number < 0 || graphOf[number] !== graphAt[row]) {
      number = count++;
      graphOf[number] = graphAt[row];
      ids[number] = ends[cell];
      sides[number] = side;
      latest[side].set(ends[cell], count);
    }
    ends[cell] = number;
  });
  return [graphOf, ids, sides].map((each) => each.slice(0, count));
}

export function* numberByColumn(
  reading: Reading,
  output: ReaderOutput,
  { graphColumn, where }: ReadOptions,
): Jobs<void> {
  const { space, input, table, hasSides, lastOfLeft } = reading;
  const { raw } = output;
  const { attributes } = raw;
  const name = attributes && findAttribute(attributes, `${graphColumn}`);
  const empty = { words: raw.words, cells: new Uint32Array() };
  const column = rowCount(raw.edges) === 0 ? empty : attributes?.columns.get(name ?? '');
  if (!column)
    throw unknownAttribute('edge', `${graphColumn}`, attributes?.names ?? [], input.name);
  if (column.cells.includes(EMPTY_CELL))
    reading.warn(`some rows have an empty ${name}, and are taken for one more graph`);
  const [graphIds, graphAt] = yield* graphsIn(column);
  const undirected = undirectedRows(raw);
  const ends = takeCells(space.heap, raw.edges);
  const [graphOf, ids, sides] = yield* numberEnds(ends, graphIds.length, graphAt, hasSides);
  Object.assign(raw, yield* linesFromPairs(space, ends, undirected));
  reading.numbering = { graphIds, graphOf, ids };
  if (hasSides || lastOfLeft !== undefined)
    raw.isRight = (number) => sides[number] === 1 || ids[number] > (lastOfLeft ?? Infinity);
  Object.assign(reading, { hasSides: false, lastOfLeft: undefined, listsVertices: false });

  raw.labels &&= yield* spreadPairs(space, raw.labels, ids);
  output.names = yield* spreadPairs(space, output.names, ids);
  for (const each of raw.described ?? [])
    Object.assign(each, yield* spreadDescriptions(space, each, ids));
  if (where === undefined) return;
  const filter = new EdgeFilter(parseConditions(where), input.lineCounts);
  yield* keepRowsWhere(
    reading,
    filter,
    raw,
    table?.ends.map((end) => table.names?.[end]),
  );
  filter.finish(input);
}
