// Leaves rows out of a collection that has been read. Its vertices all stay.

import {
  findAttribute,
  noAttributes,
  rearranged,
  unknownAttribute,
} from '../../relation/attributes.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { linesWhere } from '../../relation/selection.js';
import { allCells } from '../../relation/table.js';
import type { Jobs } from '../../runtime/job.js';
import { fillWith, indexesWhere } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';
import type { EdgeFilter } from '../formats/edge-filter.js';
import type { Reading } from '../formats/reading.js';

export function* keepRows(
  space: Workspace,
  raw: RawEdges,
  rows: number,
  keeps: (row: number) => boolean,
): Jobs<void> {
  const flags = yield* fillWith(new Uint8Array(rows), (row) => Number(keeps(row)));
  Object.assign(raw, linesWhere(space, raw, flags));
  raw.attributes &&= yield* rearranged(
    raw.attributes,
    yield* indexesWhere(rows, (row) => flags[row] > 0),
  );
}

/** `endNames` are what the input calls the source and the target. */
export function* keepRowsWhere(
  { space, input, numbering }: Reading,
  filter: EdgeFilter,
  raw: RawEdges,
  endNames: (string | undefined)[] = [],
): Jobs<void> {
  const { attributes = noAttributes(), words } = raw;
  const ends = allCells(space.heap, raw.edges);
  const names = ['source', 'target'].map((usual, end) => endNames[end] ?? usual);
  const cellsAt = filter.conditions.map(({ attribute }): ((row: number) => string) => {
    const column = attributes.columns.get(findAttribute(attributes, attribute) ?? '');
    if (column) return (row) => column.words.idOf(column.cells[row]);
    const end = names.findIndex((name) => name.toLowerCase() === attribute.toLowerCase());
    if (end < 0)
      throw unknownAttribute('edge', attribute, [...names, ...attributes.names], input.name);
    return (row) => words.idOf(numbering?.ids[ends[2 * row + end]] ?? ends[2 * row + end]);
  });
  filter.noteColumns([...names, ...attributes.names]);
  yield* keepRows(space, raw, ends.length / 2, (row) =>
    filter.keepsCells((_, at) => cellsAt[at](row)),
  );
}
