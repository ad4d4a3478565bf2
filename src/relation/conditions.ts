// Conditions on attributes, as in `type=ad,weight>=5`. The kernel has the same comparisons for tables.

import { excerpt, TrigonError } from '../errors.js';
import { Outcome } from '../kernel/protocol.js';
import { compareNumbers, compareTexts, isNumeric } from './id-order.js';

export interface AttributeCondition {
  attribute: string;
  /** The outcomes of a comparison that meet it. */
  outcomes: number;
  value: string;
  /** Whether the value is a number without quotes, and so compares as one. */
  isNumber: boolean;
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

const QUOTED = `"(?:[^"]|"")*"|'(?:[^']|'')*'`;
const CONDITION = `\\s*(${QUOTED}|[^=!<>,"]+?)\\s*([=!<>]=|[=<>])\\s*(${QUOTED}|(?![=<>"'])[^,]*?)\\s*(?:,(?!$)|$)`;

/** Such as `a=1 and b=2`, which would otherwise compare `a` with all the rest. */
const SECOND_CONDITION = /(\s(and|or)\s|[&|;]).*[=<>]/i;

const isQuoted = (text: string): boolean => /^(["']).*\1$/s.test(text);

const unquoted = (text: string): string =>
  isQuoted(text) ? text.slice(1, -1).replaceAll(text[0] + text[0], text[0]) : text;

export function parseConditions(text: string): AttributeCondition[] {
  const conditions: AttributeCondition[] = [];
  const next = new RegExp(CONDITION, 'y');
  do {
    const [, attribute, operator, value] = (typeof text === 'string' && next.exec(text)) || [];
    if (attribute === undefined || (!isQuoted(value) && SECOND_CONDITION.test(value))) {
      const message = `${excerpt(String(text))} must be conditions between commas, such as type=ad,weight>=5`;
      throw new TrigonError('BAD_ARGUMENT', message);
    }
    conditions.push({
      attribute: unquoted(attribute),
      outcomes: OPERATORS[operator],
      value: unquoted(value),
      isNumber: isNumeric(value),
    });
  } while (next.lastIndex < text.length);
  return conditions;
}

export function compareCell(cell: string, { value, isNumber }: AttributeCondition): Outcome {
  if (isNumber && !isNumeric(cell)) return Outcome.NotNumber;
  const order = isNumber ? compareNumbers(cell, value) : compareTexts(cell, value);
  return order < 0 ? Outcome.Less : order > 0 ? Outcome.Greater : Outcome.Equal;
}
