// Values of a column that a condition misses narrowly, for warnings.

import { closest } from '../common/suggest.js';
import { Outcome } from '../kernel/protocol.js';
import type { AttributeColumn } from './attributes.js';
import { type AttributeCondition, isEquality } from './conditions.js';
import { isNumeric } from './id-order.js';

const MOST_WORDS = 2000;
const LONGEST = 100;

/** With a decimal comma, say, or with its thousands set apart. */
const LOCAL_NUMBER = /^[-+\u2212]?\d[\d.,' ]*$/;

const firstWords = ({ words }: AttributeColumn): string[] =>
  Array.from({ length: Math.min(words.size, MOST_WORDS) }, (_, index) => words.text(index)).filter(
    ({ length }) => length <= LONGEST,
  );

const folded = (text: string): string => text.normalize('NFKC').trim().toLowerCase();

/** For an equality that nothing meets: what may have been meant. */
export function similarValue(
  column: AttributeColumn,
  { outcomes, value }: AttributeCondition,
): string | undefined {
  return outcomes === Outcome.Equal ? closest(value, firstWords(column)) : undefined;
}

/** A cell that a person would read as a number, and a comparison does not. */
export const unreadNumber = (column: AttributeColumn): string | undefined =>
  firstWords(column).find((word) => !isNumeric(word) && LOCAL_NUMBER.test(folded(word)));

/** A cell that differs from the condition's text only in case, padding or Unicode form. */
export function otherSpelling(
  column: AttributeColumn,
  condition: AttributeCondition,
): string | undefined {
  const { value, isNumber } = condition;
  if (isNumber || !isEquality(condition)) return undefined;
  const key = folded(value);
  return firstWords(column).find((word) => word !== value && folded(word) === key);
}
