// Counts for each vertex or edge.

import type { Column } from '../analytics/column.js';
import { countCliquesLocally, countLocally } from '../analytics/local.js';
import { runsAsCommand } from '../common/option-names.js';
import { excerpt, TrigonError } from '../errors.js';
import type { MeaningOptions } from '../options.js';
import type { Locality } from '../pattern/local.js';
import { parseRole } from '../pattern/roles.js';
import type { Unit } from '../relation/attributes.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { edgeFinder, edgesInOrder, forEachArc, verticesInOrder } from '../relation/input-order.js';
import { tellingSides } from '../relation/sides.js';
import { tupleCount } from '../relation/trie.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { arrayOf, forEachIndex } from '../runtime/slices.js';
import type { Side } from '../types.js';
import { searchOf } from './examined.js';
import type { PatternRequest } from './request.js';

/** The vertices or edges in input order: their values, and where their counts are. */
export interface Units {
  width: 1 | 2;
  values: Uint32Array;
  places: Uint32Array;
  /** A vertex's side, where its id alone would not tell it from another. */
  sideOf?: (vertex: number) => Side;
}

export function* unitsOf(graph: EdgeRelation, unit: Unit): Jobs<Units> {
  if (unit === 'vertex') {
    const values = yield* verticesInOrder(graph);
    return { width: 1, values, places: values, sideOf: yield* tellingSides(graph) };
  }
  const { pairs } = yield* edgesInOrder(graph, false);
  const positionOf = edgeFinder(graph);
  const places = new Uint32Array(pairs.length / 2);
  yield* forEachIndex(places.length, (edge) => {
    places[edge] = positionOf(pairs[2 * edge], pairs[2 * edge + 1]);
  });
  return { width: 2, values: pairs, places };
}

/** Counts by the edges of a subgraph, as counts by those of the whole graph. */
function* spreadOver(whole: EdgeRelation, part: EdgeRelation, counts: Column): Jobs<Column> {
  const size = tupleCount(whole.relation.oriented);
  const spread: Column = Array.isArray(counts) ? new Array(size).fill(0) : new Float64Array(size);
  const [inWhole, inPart] = [whole, part].map(edgeFinder);
  yield* forEachArc(part.database.space, yield* part.lines(), (source, target) => {
    (spread as unknown[])[inWhole(source, target)] = counts[inPart(source, target)];
  });
  return spread;
}

/** `typed` names a role of the request's pattern, which must be of the unit. */
export function localityFor(
  { text, pattern }: PatternRequest,
  unit: Unit,
  typed?: string,
): Locality {
  if (typed === undefined) return { unit };
  const advice = runsAsCommand() ? '; --per also takes vertex and edge' : '';
  const refuse = (cause: string): TrigonError =>
    new TrigonError(
      'BAD_ARGUMENT',
      `${excerpt(String(typed))} is no role of ${excerpt(text)}: ${cause}${advice}`,
    );
  const role = parseRole(pattern, String(typed), refuse);
  if (role.length === (unit === 'edge' ? 2 : 1)) return { unit, role };
  throw refuse(`a count for each ${unit} takes one such as ${unit === 'edge' ? 'a-b' : 'a'}`);
}

export function* localCounts(
  whole: EdgeRelation,
  request: PatternRequest,
  locality: Locality,
  options: MeaningOptions,
): Jobs<Column> {
  const { meaning, size } = request;
  if ('cliqueSize' in request.pattern)
    return yield* countCliquesLocally(whole.database, size, meaning, locality);
  const { graph, pattern, within, release } = yield* searchOf(whole, request, options);
  try {
    const counts = yield* countLocally(graph.database, pattern, meaning, locality, request.forced);
    return locality.unit === 'edge' && within.length > 0
      ? yield* spreadOver(whole, graph, counts)
      : counts;
  } finally {
    release();
  }
}

/** As `localCounts`, for events too. */
export async function countPer(
  graph: EdgeRelation,
  request: PatternRequest,
  locality: Locality,
  options: MeaningOptions,
): Promise<Column> {
  const count = request.timing
    ? (await import('./events/matches.js')).countEventsLocally
    : localCounts;
  return perform(graph.database.space, count(graph, request, locality, options), options);
}

/** Most counts are small, and rows share those to save memory. */
const SMALL_COUNTS = Array.from({ length: 256 }, (_, count) => BigInt(count));

const asBigInt = (count: number | bigint): bigint =>
  count < SMALL_COUNTS.length ? SMALL_COUNTS[Number(count)] : BigInt(count);

/** The side is there where it is needed. */
type VertexRow<Counts> = [id: string, counts: Counts, side?: Side];

/** A row for each vertex in input order. */
function* vertexRows<Counts>(
  graph: EdgeRelation,
  countsOf: (vertex: number) => Counts,
): Jobs<VertexRow<Counts>[]> {
  const { values, sideOf } = yield* unitsOf(graph, 'vertex');
  return yield* arrayOf(values.length, (row) => {
    const vertex = values[row];
    const id = graph.database.dictionary.idOf(vertex);
    return sideOf ? [id, countsOf(vertex), sideOf(vertex)] : [id, countsOf(vertex)];
  });
}

export const rowsPerVertex = (graph: EdgeRelation, counts: Column): Jobs<VertexRow<bigint>[]> =>
  vertexRows(graph, (vertex) => asBigInt(counts[vertex]));

export const vectorsPerVertex = (
  graph: EdgeRelation,
  columns: Column[],
): Jobs<VertexRow<bigint[]>[]> =>
  vertexRows(graph, (vertex) => columns.map((column) => asBigInt(column[vertex])));

/** A row for each edge in input order. The rows of a vertex share its id. */
export function* rowsPerEdge(
  graph: EdgeRelation,
  counts: Column,
): Jobs<[string, string, bigint][]> {
  const { dictionary } = graph.database;
  const ids = yield* arrayOf(dictionary.size, (vertex) => dictionary.idOf(vertex));
  const { values, places } = yield* unitsOf(graph, 'edge');
  return yield* arrayOf(places.length, (row) => [
    ids[values[2 * row]],
    ids[values[2 * row + 1]],
    asBigInt(counts[places[row]]),
  ]);
}
