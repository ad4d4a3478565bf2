// Columns as a user names them.

import { option } from '../common/option-names.js';
import { suggestion } from '../common/suggest.js';
import { type ErrorDetails, excerpt, TrigonError } from '../errors.js';
import { findColumn } from '../relation/attributes.js';
import type { Pair } from './column-names.js';

export function listColumns(names: readonly string[]): string {
  const shown = names.slice(0, 12).map((name, column) => `${column + 1} ${excerpt(name)}`);
  return `${shown.join(', ')}${names.length > shown.length ? ', ...' : ''}`;
}

/** A column that the user has named, by header or by number from 1. */
export function pickedColumn(
  pick: string | number,
  names: readonly string[],
  place: ErrorDetails,
): number {
  const text = String(pick).trim();
  const column = findColumn(text, names, names.length);
  if (column >= 0) return column;
  const hint = `; the columns are ${listColumns(names)}${suggestion(text, names)}`;
  throw new TrigonError('BAD_ARGUMENT', `there is no column ${excerpt(text)}${hint}`, place);
}

export function pickedColumns(
  picks: readonly (string | number)[],
  names: readonly string[],
  place: ErrorDetails,
): Pair {
  if (!Array.isArray(picks) || picks.length !== 2) {
    throw new TrigonError('BAD_ARGUMENT', 'columns must be two names or numbers, such as 1,3');
  }
  const [source, target] = picks.map((pick) => pickedColumn(pick, names, place));
  if (source === target) throw new TrigonError('BAD_ARGUMENT', 'the two columns must differ');
  return [source, target];
}

export const columnsOption = (pair: Pair): string =>
  option(
    'columns',
    pair.map((column) => column + 1),
  );
