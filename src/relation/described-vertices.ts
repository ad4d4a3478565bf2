// The attributes of vertices come in rows under ids, and are kept in the order of the vertices.

import { excerpt, TrigonError } from '../errors.js';
import type { Heap } from '../runtime/heap.js';
import type { Jobs } from '../runtime/job.js';
import { endSliceIfDue, fillWith, forEachIndex } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import type { DescribedVertex, Id } from '../types.js';
import { AttributeBuilder, type Attributes } from './attribute-builder.js';
import { type AttributeTable, rearranged, type Wanted } from './attributes.js';
import { allCells, type Table } from './table.js';
import { TableBuilder } from './table-builder.js';
import { TokenMap } from './token-map.js';
import type { WordTable } from './words.js';

export interface DescribedVertices {
  /** The token of each row's vertex. */
  ids: Table;
  attributes: AttributeTable;
}

export class DescriptionBuilder {
  private readonly ids: TableBuilder;
  private readonly attributes: AttributeBuilder;

  constructor(space: Workspace, words: WordTable, wanted: Wanted) {
    this.ids = new TableBuilder(space, words, 1);
    this.attributes = new AttributeBuilder(space, wanted);
  }

  add(id: Id, attributes: Attributes): void {
    if (this.attributes.isIdle) return;
    this.ids.add(id);
    this.attributes.add({ ...attributes, id: undefined });
  }

  *finish(): Jobs<DescribedVertices> {
    return { ids: this.ids.finish(), attributes: yield* this.attributes.finish() };
  }
}

export function* describeVertices(
  space: Workspace,
  words: WordTable,
  vertices: Iterable<DescribedVertex>,
  wanted: Wanted,
): Jobs<DescribedVertices> {
  const refuse = (): TrigonError =>
    new TrigonError('BAD_ARGUMENT', 'vertices must be objects with an id, or [id, object] pairs');
  if (typeof vertices?.[Symbol.iterator] !== 'function') throw refuse();
  // With its id wanted, a vertex is declared even if no attribute is.
  const builder = new DescriptionBuilder(
    space,
    words,
    wanted === 'all' ? wanted : ['id', ...wanted],
  );
  for (const vertex of vertices) {
    const [id, attributes] = Array.isArray(vertex) ? vertex : [(vertex as Attributes)?.id, vertex];
    if (id === undefined || typeof attributes !== 'object') throw refuse();
    builder.add(id, attributes);
    yield* endSliceIfDue();
  }
  const described = yield* builder.finish();
  yield* refuseRepeats(space.heap, words, described.ids);
  return described;
}

export function* refuseRepeats(
  heap: Heap,
  words: WordTable,
  ids: Table,
  file?: string,
): Jobs<void> {
  const tokens = allCells(heap, ids);
  const rows = yield* rowsOfTokens(heap, ids, tokens);
  const repeated = tokens.find((_, row) => rows[row] !== row);
  if (repeated === undefined) return;
  const rule = file ? '; ids are taken from the column called id, or else from the first' : '';
  const message = `the vertex ${excerpt(words.idOf(repeated))} has more than one row${rule}`;
  throw new TrigonError('BAD_DATA', message, { file });
}

/** The row of each of some tokens, or -1. Of several rows, the last counts. */
export function* rowsOfTokens(heap: Heap, ids: Table, tokens: Uint32Array): Jobs<Int32Array> {
  const rows = new TokenMap();
  const own = allCells(heap, ids);
  yield* forEachIndex(own.length, (row) => rows.set(own[row], row + 1));
  return yield* fillWith(new Int32Array(tokens.length), (at) => rows.get(tokens[at]) - 1);
}

export function* inVertexOrder(
  heap: Heap,
  { ids, attributes }: DescribedVertices,
  tokens: Uint32Array,
): Jobs<AttributeTable> {
  return yield* rearranged(attributes, yield* rowsOfTokens(heap, ids, tokens));
}
