// Files that were joined each bring their header. The parser takes the later ones for edges, so they
// are taken out again once it is known that their words are no vertices.

import { WORD_BIT } from '../../kernel/protocol.js';
import { allCells, cellsOf, freeTable, rowCount, selectRows } from '../../relation/table.js';
import type { Jobs } from '../../runtime/job.js';
import { fillWith, indexesWhere } from '../../runtime/slices.js';
import type { Parse } from '../delimited.js';
import type { Reading } from './reading.js';

const BYTE_ORDER_MARK = '\ufeff';

type IsCopy = (cells: Uint32Array, start: number) => boolean;

/** Tells the rows that repeat the header's two names, if there are some and no other row has either name. */
export function copiesOf(
  { graph, space }: Reading,
  [source, target]: string[],
  parse: Parse,
): IsCopy | undefined {
  const tokenOf = (name: string): number => {
    const index = graph.words.indexOf(name);
    return index < 0 ? -1 : WORD_BIT + index;
  };
  const [first, marked, second] = [source, BYTE_ORDER_MARK + source, target].map(tokenOf);
  if (second < 0) return undefined;
  const isName = (token: number): boolean =>
    token === first || token === marked || token === second;
  const isCopy: IsCopy = (cells, start) =>
    cells[start + 1] === second && (cells[start] === first || cells[start] === marked);
  for (const table of [parse.kept, parse.leftOut]) {
    for (const segment of table.segments) {
      const cells = cellsOf(space.heap, table, segment);
      for (let at = 0; at < cells.length; at += 2)
        if ((isName(cells[at]) || isName(cells[at + 1])) && !isCopy(cells, at)) return undefined;
    }
  }
  return isCopy;
}

export function* dropCopies(reading: Reading, isCopy: IsCopy, parse: Parse): Jobs<void> {
  const { heap } = reading.space;
  const { kept, leftOut } = parse;
  const ends = parse.columns.length > 0 ? allCells(heap, kept) : new Uint32Array(0);
  const rows = yield* indexesWhere(ends.length / 2, (row) => !isCopy(ends, 2 * row));
  for (const column of parse.columns) {
    const { cells } = column;
    column.cells = yield* fillWith(cells.subarray(0, rows.length), (at) => cells[rows[at]]);
  }
  const isRow = (cells: Uint32Array, start: number): boolean => !isCopy(cells, start);
  parse.kept = yield* selectRows(heap, kept, [0, 1], isRow);
  freeTable(heap, kept);
  parse.leftOut = yield* selectRows(heap, leftOut, [0, 1], isRow);
  freeTable(heap, leftOut);
  const { lineCounts } = reading.input;
  const leftOutCopies = rowCount(leftOut) - rowCount(parse.leftOut);
  lineCounts.leftOut -= leftOutCopies;
  lineCounts.repeatedHeaders += leftOutCopies + rowCount(kept) - rowCount(parse.kept);
}
