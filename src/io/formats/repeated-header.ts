// Files that were joined each bring their header. The parser takes the later ones for edges, so they
// are taken out again once it is known that their words are no vertices.

import { quantity } from '../../common/wording.js';
import { WORD_BIT } from '../../kernel/protocol.js';
import { allCells, cellsOf, freeTable, rowCount, selectRows } from '../../relation/table.js';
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
  if (second < 0 || parse.hasSpilled) return undefined;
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

export function dropCopies(reading: Reading, isCopy: IsCopy, parse: Parse): void {
  const { heap } = reading.space;
  const { kept, leftOut } = parse;
  const ends = parse.columns.length > 0 ? allCells(heap, kept) : new Uint32Array(0);
  for (const column of parse.columns)
    column.cells = column.cells.filter((_, row) => !isCopy(ends, 2 * row));
  [parse.kept, parse.leftOut] = [kept, leftOut].map((table) => {
    const rest = selectRows(heap, table, [0, 1], (cells, start) => !isCopy(cells, start));
    freeTable(heap, table);
    return rest;
  });
  reading.input.lineCounts.leftOut -= rowCount(leftOut) - rowCount(parse.leftOut);
  const copies = parse.rows - rowCount(parse.kept) - rowCount(parse.leftOut);
  reading.decide(`${quantity(copies, 'repeated header')} skipped`);
}
