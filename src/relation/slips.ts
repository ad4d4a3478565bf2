// Conditions that work, but hardly do what was meant.

import { closest } from '../common/suggest.js';
import { compareCell, isNumeric, valueFromText } from '../common/values.js';
import { excerpt } from '../errors.js';
import { Outcome } from '../kernel/protocol.js';
import { type AttributeCondition, isEquality, spellConditions } from './conditions.js';

/** So many of a column's distinct cells are looked at. */
export const CELLS_FOR_SLIPS = 2000;
const LONGEST_CELL = 100;

/** With a decimal comma, say, or with its thousands set apart. */
const LOCAL_NUMBER = /^[-+\u2212]?\d[\d.,' ]*$/;

/** What a condition has met with in its column. */
export interface Findings {
  /** What has the attribute: an edge, a vertex or a row. */
  noun: string;
  /** Some of the distinct cells. */
  cells: readonly string[];
  /** Whether any cell at all equals the value. */
  hasValue: boolean;
  /** The attributes that there are. */
  names: readonly string[];
}

const folded = (text: string): string => text.normalize('NFKC').trim().toLowerCase();

const namesAttribute = ({ text, isQuoted }: AttributeCondition, { names }: Findings): boolean =>
  !isQuoted && text !== '' && names.some((name) => folded(name) === folded(text));

/** What may have been meant by a word that nothing has. */
export function hintFor(condition: AttributeCondition, findings: Findings): string {
  const { text } = condition;
  if (namesAttribute(condition, findings))
    return `; ${excerpt(text)} is taken as text, and not as the attribute`;
  if (/\w[|*]|\*\w/.test(text)) return '; a value is one text, without alternatives or wildcards';
  if (isNumeric(text)) return '';
  const similar = closest(
    text,
    findings.cells.filter(({ length }) => length <= LONGEST_CELL),
  );
  return similar === undefined ? '' : `; did you mean ${excerpt(similar)}?`;
}

function slipOfEquality(condition: AttributeCondition, findings: Findings): string | undefined {
  const { attribute, outcomes, text, value } = condition;
  const { noun, cells, hasValue } = findings;
  if (hasValue) {
    const isOther = (cell: string): boolean =>
      folded(cell) === folded(text) && compareCell(cell, value) !== Outcome.Equal;
    const other = cells.find(isOther);
    return other && `${excerpt(other)} in ${attribute} is not ${excerpt(text)}`;
  }
  // An equality that nothing meets shows in its result.
  if (outcomes === Outcome.Equal || text === '') return undefined;
  const equality = spellConditions([{ ...condition, outcomes: Outcome.Equal }]);
  return `no ${noun} has ${equality}, so != leaves none out${hintFor(condition, findings)}`;
}

/** The start of a date, such as `2020-01`, sorts rightly as text. */
function slipOfOrder(condition: AttributeCondition, findings: Findings): string | undefined {
  const { attribute, text, isQuoted } = condition;
  if (isQuoted || findings.hasValue) return undefined;
  const filled = findings.cells.filter(Boolean);
  const areAll = (test: (cell: string) => boolean): boolean =>
    filled.length > 0 && filled.every(test);
  const isDate = (cell: string): boolean => valueFromText(cell).kind.endsWith('date');
  const isDoubtful =
    namesAttribute(condition, findings) ||
    areAll(isNumeric) ||
    (areAll(isDate) &&
      !filled.every((cell) => /^\d{4}(.)\d\d\b.*\n\d{4}\1\d\d/.test(`${cell}\n${text}`)));
  if (!isDoubtful) return undefined;
  return `${attribute} is compared with ${excerpt(text)} as text, letter by letter`;
}

/** A cell that a person would read as a number or a date, and a comparison does not. */
function slipOfCell(
  { attribute, value }: AttributeCondition,
  { cells }: Findings,
): string | undefined {
  const shape = value.kind === 'date' ? /\d/ : LOCAL_NUMBER;
  const unread = cells.find(
    (cell) => compareCell(cell, value) === Outcome.Incomparable && shape.test(folded(cell)),
  );
  return unread && `${excerpt(unread)} in ${attribute} is not read as a ${value.kind}`;
}

export function slipOf(condition: AttributeCondition, findings: Findings): string | undefined {
  if (!('text' in condition.value)) return slipOfCell(condition, findings);
  return (isEquality(condition) ? slipOfEquality : slipOfOrder)(condition, findings);
}
