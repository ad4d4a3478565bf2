// Counts for each vertex or edge.

import type { Column } from '../analytics/column.js';
import { countCliquesLocally, countLocally } from '../analytics/local.js';
import type { MeaningOptions } from '../options.js';
import type { Unit } from '../relation/attributes.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { edgeFinder, edgesInOrder, forEachArc, verticesInOrder } from '../relation/input-order.js';
import { tupleCount } from '../relation/trie.js';
import type { Steps } from '../runtime/job.js';
import { searchOf } from './about-pattern.js';
import type { PatternRequest } from './request.js';

/** The vertices or edges in input order: their values, and where their counts are. */
export interface Units {
  width: 1 | 2;
  values: Uint32Array;
  places: Uint32Array;
}

export function unitsOf(graph: EdgeRelation, unit: Unit): Units {
  if (unit === 'vertex') {
    const values = verticesInOrder(graph);
    return { width: 1, values, places: values };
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

/** A row for each unit in input order: its ids, and then its count. */
export function rowsPerUnit(
  graph: EdgeRelation,
  unit: Unit,
  counts: Column,
): (string | bigint)[][] {
  const { dictionary } = graph.database;
  const { width, values, places } = unitsOf(graph, unit);
  return Array.from(places, (place, row) => [
    ...Array.from(values.subarray(row * width, (row + 1) * width), (value) =>
      dictionary.idOf(value),
    ),
    BigInt(counts[place]),
  ]);
}

/** A row for each vertex in input order: its id, and its count in each column. */
export function rowsPerVertex(relation: EdgeRelation, columns: Column[]): [string, bigint[]][] {
  return Array.from(verticesInOrder(relation), (vertex) => [
    relation.database.dictionary.idOf(vertex),
    columns.map((column) => BigInt(column[vertex])),
  ]);
}
