// Conditions on attributes, as in `type=ad,weight>=5`. The kernel has the same comparisons for tables.

import { excerpt, TrigonError } from '../errors.js';
import { Outcome } from '../kernel/protocol.js';
import type { Arena } from '../runtime/arena.js';
import { compareNumbers, compareTexts, isNumeric, scientific } from './id-order.js';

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

const HUGE_POWER = 10n ** 9n;

export const QUOTED = `"(?:[^"]|"")*"|'(?:[^']|'')*'`;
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

export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function spellCondition({ attribute, outcomes, value, isNumber }: AttributeCondition): string {
  const operator = Object.keys(OPERATORS).find((key) => OPERATORS[key] === outcomes);
  const plain = (text: string): string => (/^[\p{L}\p{N}_.]+$/u.test(text) ? text : quoted(text));
  const isRoundTrip =
    isNumber &&
    Number.isFinite(Number(value)) &&
    compareNumbers(value, String(Number(value))) === 0;
  const number = isRoundTrip ? String(Number(value)) : value;
  const text = isNumeric(value) ? quoted(value) : plain(value);
  return plain(attribute) + operator + (isNumber ? number : text);
}

/** One spelling for all ways to write the same conditions. It parses to them again. */
export function spellConditions(conditions: readonly AttributeCondition[]): string {
  return [...new Set(conditions.map(spellCondition))].sort().join(',');
}

/** The cells of the kernel's `Test`. */
export function testCells(
  arena: Arena,
  { outcomes, isNumber, value }: AttributeCondition,
  field = 0,
  isWatched = false,
): number[] {
  const [sign, power, text] = isNumber ? scientific(value) : [0, 0n, value];
  const bytes = new TextEncoder().encode(text);
  const address = arena.allocate(bytes.length);
  arena.heap.bytes(address, bytes.length).set(bytes);
  const bounded = power > HUGE_POWER ? HUGE_POWER : power < -HUGE_POWER ? -HUGE_POWER : power;
  return [
    field,
    outcomes,
    Number(isWatched),
    Number(isNumber),
    sign,
    Number(bounded),
    address,
    bytes.length,
  ];
}

/** Whether its operator is `=` or `!=`. */
export const isEquality = ({ outcomes }: AttributeCondition): boolean =>
  outcomes === Outcome.Equal || outcomes === (Outcome.Less | Outcome.Greater);
