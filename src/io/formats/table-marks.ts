// The marks of a table that means something else than the graph that was read from it.

import { option } from '../../common/option-names.js';
import { excerpt } from '../../errors.js';
import { Outcome } from '../../kernel/protocol.js';
import { namesAttribute, namesTwoKinds, namesWeight, type Pair } from '../column-names.js';
import { ColumnValues } from '../column-values.js';
import type { FieldTest } from '../layout.js';
import type { Reading } from './reading.js';

export interface TableShape {
  names: readonly string[] | undefined;
  ends: Pair;
  width: number;
  /** A sample of the rows, which is taken when first asked for. */
  rows(): string[][];
}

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

/** Users, items, stars and a time, as in MovieLens: the ids of one side run much higher. */
function looksLikeRatings(
  { width, rows }: TableShape,
  source: ColumnValues,
  target: ColumnValues,
): boolean {
  if (width !== 4) return false;
  const [stars, time] = [2, 3].map((column) => new ColumnValues(rows(), column));
  const isUneven = Math.max(source.most, target.most) > 1.4 * Math.min(source.most, target.most);
  return isUneven && time.isTime && stars.least > 0 && stars.most <= 10 && stars.distinct.size >= 3;
}

/** Two kinds of thing do harm only if their ids can be the same. */
export function warnOfTwoKinds(reading: Reading, shape: TableShape): void {
  const own = shape.names && shape.ends.map((column) => shape.names?.[column] ?? '');
  if (reading.hasSides || (own ? !namesTwoKinds(own) : shape.width !== 4)) return;
  const [source, target] = shape.ends.map((column) => new ColumnValues(shape.rows(), column));
  const canMeet =
    source.kind === 'integers' &&
    target.kind === 'integers' &&
    source.least <= target.most &&
    target.least <= source.most;
  if (!(canMeet || source.shared(target) > 0) || !(own || looksLikeRatings(shape, source, target)))
    return;
  const columns = own ? `the columns ${own.map(excerpt).join(' and ')}` : 'the first two columns';
  reading.warn(
    `${columns} seem to hold different kinds of thing, but equal ids are one vertex; pass ${option('bipartite', true)} to keep them apart`,
  );
}

/** Numbered names are the first part of a graph's file, or a table of its vertices. */
export function warnOfVertexList(reading: Reading, firstRows: string[][], ends: Pair): void {
  if (reading.hasSides || firstRows.length < 20 || /^\d+$/.test(firstRows[0][ends[1]] ?? ''))
    return;
  const [source, target] = ends.map((column) => new ColumnValues(firstRows, column));
  if (source.isRowNumber && target.isUnique && target.kind === 'words')
    reading.warn(
      `the rows look like numbered vertices and not like edges; pass ${option('columns')} or ${option('format')} if the edges lie elsewhere`,
    );
}
