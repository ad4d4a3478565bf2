// Counts for each vertex or edge.

import type { Column } from '../analytics/column.js';
import { countCliquesLocally, countLocally } from '../analytics/local.js';
import type { MeaningOptions } from '../options.js';
import type { Unit } from '../relation/attributes.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { edgeFinder, edgesInOrder, forEachArc, verticesInOrder } from '../relation/input-order.js';
import { tellingSides } from '../relation/sides.js';
import { tupleCount } from '../relation/trie.js';
import type { Steps } from '../runtime/job.js';
import type { Side } from '../types.js';
import { searchOf } from './about-pattern.js';
import type { PatternRequest } from './request.js';

/** The vertices or edges in input order: their values, and where their counts are. */
export interface Units {
  width: 1 | 2;
  values: Uint32Array;
  places: Uint32Array;
  /** A vertex's side, where its id alone would not tell it from another. */
  sideOf?: (vertex: number) => Side;
}

export function unitsOf(graph: EdgeRelation, unit: Unit): Units {
  if (unit === 'vertex') {
    const values = verticesInOrder(graph);
    return { width: 1, values, places: values, sideOf: tellingSides(graph) };
  }
  const [{ pairs }, positionOf] = [edgesInOrder(graph, false), edgeFinder(graph)];
  const places = new Uint32Array(pairs.length / 2).map((_, edge) =>
    positionOf(pairs[2 * edge], pairs[2 * edge + 1]),
  );
  return { width: 2, values: pairs, places };
}

/** Counts by the edges of a subgraph, as counts by those of the whole graph. */
function spreadOver(whole: EdgeRelation, part: EdgeRelation, counts: Column): Column {
  const size = tupleCount(whole.relation.oriented);
  const spread: Column = Array.isArray(counts) ? new Array(size).fill(0) : new Float64Array(size);
  const [inWhole, inPart] = [whole, part].map(edgeFinder);
  forEachArc(part.database.space, part.lines(), (source, target) => {
    (spread as unknown[])[inWhole(source, target)] = counts[inPart(source, target)];
  });
  return spread;
}

export function* localCounts(
  whole: EdgeRelation,
  request: PatternRequest,
  unit: Unit,
  options: MeaningOptions,
): Steps<Column> {
  const { meaning, size } = request;
  if ('cliqueSize' in request.pattern)
    return yield* countCliquesLocally(whole.database, size, meaning, unit);
  const { graph, pattern } = yield* searchOf(whole, request, options);
  const counts = yield* countLocally(graph.database, pattern, meaning, unit, request.forced);
  return unit === 'edge' && graph !== whole ? spreadOver(whole, graph, counts) : counts;
}

/** A row for each unit in input order: its ids, its count, and its side where that is needed. */
export function rowsPerUnit(
  graph: EdgeRelation,
  unit: Unit,
  counts: Column,
): (string | bigint)[][] {
  const { dictionary } = graph.database;
  const { width, values, places, sideOf } = unitsOf(graph, unit);
  return Array.from(places, (place, row) => [
    ...Array.from(values.subarray(row * width, (row + 1) * width), (value) =>
      dictionary.idOf(value),
    ),
    BigInt(counts[place]),
    ...(sideOf ? [sideOf(place)] : []),
  ]);
}

/** The same for vertices, with a count from each column. */
export function rowsPerVertex(graph: EdgeRelation, columns: Column[]): [string, bigint[], Side?][] {
  const { values, sideOf } = unitsOf(graph, 'vertex');
  return Array.from(values, (vertex) => {
    const id = graph.database.dictionary.idOf(vertex);
    const counts = columns.map((column) => BigInt(column[vertex]));
    return sideOf ? [id, counts, sideOf(vertex)] : [id, counts];
  });
}
