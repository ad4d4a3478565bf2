// Some edge lists open with their size: `n`, `n m` or `n n m`. The second looks just like an edge,
// so it is judged only once the rest of the file is known.

import { option } from '../../common/option-names.js';
import { type ErrorDetails, TrigonError } from '../../errors.js';
import { WORD_BIT } from '../../kernel/protocol.js';
import { allCells, cellsOf, rowCount, type Table } from '../../relation/table.js';
import type { Tally } from '../../relation/tally.js';
import type { Heap } from '../../runtime/heap.js';

export interface DeclaredSize {
  vertices: number;
  edges?: number;
}

export function declaredSize(fields: readonly string[]): DeclaredSize | undefined {
  if (!fields.every((field) => /^(0|[1-9]\d*)$/.test(field))) return undefined;
  const [vertices, second, third] = fields.map(Number);
  if (fields.length <= 2) return { vertices, edges: second };
  return fields.length === 3 && vertices === second ? { vertices, edges: third } : undefined;
}

/** A file may hold each of the declared edges once or in both directions. */
export function agreesWithRows({ edges }: DeclaredSize, rows: number): boolean {
  return edges === undefined || (rows > 0 && (rows === edges || rows === 2 * edges));
}

/** The id of the first of the declared vertices, if the ids are numbers that fit such a range. */
export function firstId({ vertices }: DeclaredSize, tally: Tally): 0 | 1 | undefined {
  const first = tally.hasNumber(0) ? 0 : 1;
  return !tally.hasWords && tally.largestNumber < first + vertices ? first : undefined;
}

export function ambiguity({ vertices, edges }: DeclaredSize, place: ErrorDetails): TrigonError {
  const message = `"${vertices} ${edges}" could be an edge or the numbers of vertices and edges; pass ${option('header', false)} if it is an edge, ${option('header', true)} if not`;
  return new TrigonError('BAD_DATA', message, place);
}

/** Judges a first line of `n m` or `n n m` whose m agrees with the number of rows. */
export function isCountLine(
  size: DeclaredSize,
  rows: number,
  tally: Tally,
  place: ErrorDetails,
): boolean {
  const { vertices, edges = 0 } = size;
  const isExact = vertices === tally.distinct;
  // The looser the agreement, the likelier that it is chance.
  const hasRoom = firstId(size, tally) !== undefined && vertices <= 2 * tally.distinct;
  if (!isExact && !(hasRoom && rows === edges)) return false;
  if (vertices !== edges && tally.hasNumber(vertices) && tally.hasNumber(edges)) {
    throw ambiguity(size, place);
  }
  return true;
}

/** Some files go on with a line for each vertex, which has its degree or its label, and would pass for an edge. */
export function refuseVertexBlock(
  heap: Heap,
  { vertices, edges }: DeclaredSize,
  table: Table,
  place: ErrorDetails,
): void {
  const later = rowCount(table) - vertices;
  if (vertices < 3 || later < 1 || (edges ?? later) !== later) return;
  const start = cellsOf(heap, table, table.segments[0]);
  if (start[0] > 1 || start[2] !== start[0] + 1) return;
  const block = allCells(heap, table).subarray(0, 2 * vertices);
  if (!block.every((cell, at) => at % 2 || cell === start[0] + at / 2)) return;
  const seconds = block.filter((_, at) => at % 2);
  const areDegrees = seconds.reduce((sum, degree) => sum + degree, 0) === 2 * later;
  if (edges === undefined && !areDegrees && !seconds.every((token) => token >= WORD_BIT)) return;
  const message = `the next ${vertices} lines each seem to describe a vertex; pass ${option('skip', (place.line ?? 1) + vertices)} if so, or ${option('skip', place.line ?? 1)} if they are edges`;
  throw new TrigonError('BAD_DATA', message, place);
}
