// The two ends may be different kinds of thing, such as users and films, whose ids meet by chance.

import { option } from '../../common/option-names.js';
import { excerpt } from '../../errors.js';
import { kindsNamed, namedPairs, wordsIn } from '../column-names.js';
import { ColumnValues } from '../column-values.js';
import type { TableShape } from '../table-shape.js';

/** In fewer rows, the ids of one end may run higher by chance. */
const ROWS_FOR_RANGES = 50;

/** How much higher they must run, in a table of ratings and in any other. */
const UNEVEN = { ratings: 1.4, other: 3 };

/** Stars and a time, as in MovieLens, or a column that is named so. */
function hasRatings({ names, width, rows }: TableShape): boolean {
  if (names?.some((name) => wordsIn(name).some((word) => /^(rating|star)s?$/.test(word))))
    return true;
  if (width !== 4) return false;
  const [stars, time] = [2, 3].map((column) => new ColumnValues(rows(), column));
  const areHalves = stars.cells.every((cell) => Number.isInteger(2 * Number(cell)));
  return (
    time.isTime && areHalves && stars.least > 0 && stars.most <= 10 && stars.distinct.size >= 3
  );
}

function canMeet(source: ColumnValues, target: ColumnValues): boolean {
  const areNumbers = source.kind === 'integers' && target.kind === 'integers';
  return (
    source.shared(target) > 0 ||
    (areNumbers && source.least <= target.most && target.least <= source.most)
  );
}

/** `largest` gives the largest number at each end, among all rows. */
function seemTwoKinds(table: TableShape, largest: () => number[]): boolean {
  const { names, ends, width, rows } = table;
  if (!names && width !== 4) return false;
  const own = ends.map((column) => names?.[column] ?? '');
  const [first, second] = kindsNamed(own);
  const areTwoNamed = first >= 0 && second >= 0 && first !== second;
  const isOneKind = namedPairs(own).length > 0 || (first >= 0 && first === second);
  const isRated = hasRatings(table);
  if (!areTwoNamed && !isRated && (isOneKind || !names)) return false;

  const [source, target] = ends.map((column) => new ColumnValues(rows(), column));
  if (!canMeet(source, target)) return false;
  const ratesAnother = isRated && !isOneKind;
  if (areTwoNamed || (ratesAnother && first !== second)) return true;
  if (source.isRowNumber || (names && rows().length < ROWS_FOR_RANGES)) return false;
  const ratio = ratesAnother ? UNEVEN.ratings : UNEVEN.other;
  const areUneven = (numbers: number[]): boolean =>
    Math.max(...numbers) > ratio * Math.min(...numbers);
  // In a sorted file the sample misses the larger ids of one end, so all rows have to bear it out.
  return (
    source.kind === 'integers' && areUneven([source.most, target.most]) && areUneven(largest())
  );
}

export function warningOfTwoKinds(table: TableShape, largest: () => number[]): string | undefined {
  if (!seemTwoKinds(table, largest)) return undefined;
  const { names, ends } = table;
  const columns = names
    ? `the columns ${ends.map((column) => excerpt(names[column] ?? '')).join(' and ')}`
    : 'the first two columns';
  return `${columns} seem to hold different kinds of thing, but equal ids are one vertex; pass ${option('bipartite', true)} to keep them apart`;
}
