// Conditions on attributes, as in `type=ad,weight>=5`.

import { textFromInstant, unclearDate, type Value, valueFromText } from '../common/values.js';
import { excerpt, TrigonError } from '../errors.js';
import { Outcome } from '../kernel/protocol.js';

export interface AttributeCondition {
  attribute: string;
  /** The outcomes of a comparison that meet it. */
  outcomes: number;
  /** The right side as it was written, and what it means. Quotes make it text. */
  text: string;
  isQuoted: boolean;
  value: Value;
}

const OPERATORS: Record<string, number> = {
  '=': Outcome.Equal,
  '==': Outcome.Equal,
  '!=': Outcome.Less | Outcome.Greater,
  '<': Outcome.Less,
  '<=': Outcome.Less | Outcome.Equal,
  '>': Outcome.Greater,
  '>=': Outcome.Greater | Outcome.Equal,
};

export const QUOTED = `"(?:[^"]|"")*"|'(?:[^']|'')*'`;
const CONDITION = `\\s*(${QUOTED}|[^=!<>,"]+?)\\s*([=!<>]=|[=<>])\\s*(${QUOTED}|(?![=<>"'])[^,]*?)\\s*(?:,(?!$)|$)`;

/** Such as `a=1 and b=2`, which would otherwise compare `a` with all the rest. */
const SECOND_CONDITION = /(\s(and|or)\s|[&|;]).*[=<>]/i;

const isQuoted = (text: string): boolean => /^(["']).*\1$/s.test(text);

const unquoted = (text: string): string =>
  isQuoted(text) ? text.slice(1, -1).replaceAll(text[0] + text[0], text[0]) : text;

/** Whether its operator is `=` or `!=`. */
export const isEquality = ({ outcomes }: AttributeCondition): boolean =>
  outcomes === Outcome.Equal || outcomes === (Outcome.Less | Outcome.Greater);

export const asText = (condition: AttributeCondition): AttributeCondition => ({
  ...condition,
  value: { kind: 'text', text: condition.text },
});

function conditionFrom(attribute: string, outcomes: number, written: string): AttributeCondition {
  const text = unquoted(written);
  const condition = {
    attribute,
    outcomes,
    text,
    isQuoted: isQuoted(written),
    value: valueFromText(text),
  };
  const { kind } = condition.value;
  // Cells with the year last may well be unclear, and one can be found by its spelling.
  const isYearLast = kind.endsWith('date') && !/^\d{4}/.test(text);
  if (condition.isQuoted || (isYearLast && isEquality(condition))) return asText(condition);
  if (kind === 'unclear date') throw new TrigonError('BAD_ARGUMENT', unclearDate(excerpt(text)));
  return condition;
}

/** The attributes that a `where` tests, if there is one. */
export const attributesTestedBy = (where: string | undefined): string[] =>
  where === undefined ? [] : parseConditions(where).map(({ attribute }) => attribute);

export function parseConditions(text: string): AttributeCondition[] {
  const conditions: AttributeCondition[] = [];
  const next = new RegExp(CONDITION, 'y');
  do {
    const [, attribute, operator, value] = (typeof text === 'string' && next.exec(text)) || [];
    if (attribute === undefined || (!isQuoted(value) && SECOND_CONDITION.test(value))) {
      const message = `${excerpt(String(text))} must be conditions between commas, such as type=ad,weight>=5`;
      throw new TrigonError('BAD_ARGUMENT', message);
    }
    conditions.push(conditionFrom(unquoted(attribute), OPERATORS[operator], value));
  } while (next.lastIndex < text.length);
  return conditions;
}

export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** The condition that leaves out the rows with a value, with no more quotes than it needs. */
export function exclusionOf(attribute: string, value: string): string {
  const spell = (text: string): string => (/^[^=!<>,"][^=<>,"]*$/.test(text) ? text : quoted(text));
  return `${attribute.includes('!') ? quoted(attribute) : spell(attribute)}!=${spell(value)}`;
}

const plainOrQuoted = (text: string): string =>
  /^[\p{L}\p{N}_.]+$/u.test(text) ? text : quoted(text);

function spellValue({ value, text }: AttributeCondition): string {
  if (value.kind === 'boolean') return value.text;
  if (value.kind === 'text')
    return (valueFromText(text).kind === 'text' ? plainOrQuoted : quoted)(text);
  if (value.kind === 'date') {
    const instant = textFromInstant(value.nanoseconds).replace(/(T00:00:00)?\.000Z$/, '');
    return valueFromText(instant).kind === 'date' ? instant : text;
  }
  const { number } = value as Extract<Value, { kind: 'number' }>;
  if (typeof number === 'number' && !Number.isFinite(number)) return text;
  return String(Number.isInteger(number) ? BigInt(number) : number);
}

function spellCondition(condition: AttributeCondition): string {
  const operator = Object.keys(OPERATORS).find((key) => OPERATORS[key] === condition.outcomes);
  return plainOrQuoted(condition.attribute) + operator + spellValue(condition);
}

/** One spelling for all ways to write the same conditions. It parses to them again. */
export function spellConditions(conditions: readonly AttributeCondition[]): string {
  return [...new Set(conditions.map(spellCondition))].sort().join(',');
}

/** Describes the cells that these cannot compare, as in "without a number to compare". */
export function wanting(conditions: readonly AttributeCondition[]): string {
  const kinds = ['number', 'date'].filter((kind) =>
    conditions.some(({ value }) => value.kind === kind),
  );
  return `without a ${kinds.join(' or ')} to compare`;
}
