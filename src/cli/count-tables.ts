// The small tables that hold totals, for the formats with typed columns.

import {
  type Cell,
  type ResultColumn,
  type ResultTable,
  tableFromRows,
} from '../io/write/table.js';

/** A row for each name. */
export function namedRows(
  heading: string,
  rows: [name: string, figures: [ResultColumn, Cell][]][],
): ResultTable {
  return tableFromRows(
    [{ name: heading, type: 'string', isKey: true }, ...rows[0][1].map(([column]) => column)],
    rows.map(([name, figures]) => [name, ...figures.map(([, cell]) => cell)]),
  );
}

export const countTable = (count: bigint): ResultTable =>
  tableFromRows([{ name: 'count', type: 'long' }], [[count]]);
