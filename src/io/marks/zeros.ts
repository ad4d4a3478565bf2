// A weight of 0 may stand for no edge.

import { Outcome } from '../../kernel/protocol.js';
import { namesAttribute, namesWeight } from '../column-names.js';
import { ColumnValues } from '../column-values.js';
import type { FieldTest } from '../layout.js';
import { SampleGraph } from '../sample-graph.js';
import type { TableShape } from '../table-shape.js';

/** A column that is named like a weight; or else the one after the ends, if it could be one. */
export function weightColumn({ names, ends, width, rows }: TableShape): number | undefined {
  const others = Array.from({ length: width }, (_, column) => column).filter(
    (column) => !ends.includes(column),
  );
  const named = others.find((column) => namesWeight(names?.[column] ?? ''));
  const next = others.find((column) => column > Math.max(...ends));
  if (named !== undefined || next === undefined || (names && namesAttribute(names[next] ?? '')))
    return named;
  const { kind, least, most, cells } = new ColumnValues(rows(), next);
  const isRising =
    most > 1 && cells.every((cell, at) => at === 0 || Number(cell) >= Number(cells[at - 1]));
  if (names) return least >= 0 && most <= 1 && kind === 'integers' ? next : undefined;
  return (kind === 'integers' || kind === 'decimals') && !isRising ? next : undefined;
}

export const zeroIn = (field: number): FieldTest => ({
  field,
  attribute: '',
  outcomes: Outcome.Equal,
  text: '0',
  isQuoted: false,
  value: { kind: 'number', number: 0n },
});

/**
 * Whether leaving out the rows with 0 could be meant, which leaves this share of them. A column that
 * is not named as a weight may as well be a flag, or number the rows between two vertices.
 */
export function mayMeanNoEdge(
  { names, ends, width, rows }: TableShape,
  column: number,
  share: number,
): boolean {
  if (namesWeight(names?.[column] ?? '')) return true;
  const [zeros, others] = [true, false].map((isZero) =>
    rows().filter((row) => (Number(row[column]) === 0) === isZero),
  );
  const [all, ofZeros] = [rows(), zeros].map((some) => new SampleGraph(some, ends));
  if (names && others.length > 0 && ofZeros.edges === all.edges && ofZeros.rows < 2 * ofZeros.edges)
    return false;
  // A table of all pairs is mostly zeros. The sample has some of its sources, with all their targets.
  const sources = new ColumnValues(rows().slice(0, 100), ends[0]).distinct.size;
  const listsAllPairs =
    2 * Math.min(100, all.rows) >= (sources - 1) * (all.vertices - 1) || sources === 1;
  return listsAllPairs || (share >= 1 / 3 && (!names || width === 3));
}
