// The weights that the data gives: how many rows lie under each tuple, or the sum of their amounts.

import type { Amounts } from '../../relation/rows/amounts.js';
import type { RowIndex, RowSet } from '../../relation/rows/row-index.js';
import { sum } from '../../runtime/job.js';
import type { Weight } from '../plan.js';

/** A sum has no more rows than fit these. */
const BITS_OF_ROWS = 32;

const productText = (factors: readonly Amounts[]): string =>
  factors
    .map(({ measure }) => `|${measure.text}|`)
    .sort()
    .join(' * ');

const bitsOf = (factors: readonly Amounts[]): number => sum(factors.map(({ bits }) => bits));

/** `variables` are the ends of the rows, or the one end of loops. */
export function weightOfRows(
  index: RowIndex,
  rows: RowSet,
  factors: readonly Amounts[],
  variables: number[],
): Weight {
  const relation = index.relationOfRows(rows);
  const name = `${factors.length > 0 ? `the sum of ${productText(factors)} over ` : ''}the rows of ${relation}`;
  index.database.weights.set(name, index.weightsOfRows(rows, factors));
  const unit = rows.sight === 'loop' ? 'vertex' : 'edge';
  const given = { relation, bits: BITS_OF_ROWS + bitsOf(factors) };
  return { table: { name, unit, isSymmetric: rows.sight !== 'out', terms: [], given }, variables };
}

export function weightOfVertex(
  index: RowIndex,
  factors: readonly Amounts[],
  variable: number,
): Weight {
  const name = productText(factors);
  index.database.weights.set(name, index.weightsOfVertices(factors));
  const given = { bits: bitsOf(factors) };
  return {
    table: { name, unit: 'vertex', isSymmetric: true, terms: [], given },
    variables: [variable],
  };
}
