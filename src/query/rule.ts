// Rules as they were written.

import { type ErrorCode, TrigonError } from '../errors.js';
import type { Expression } from './expression/expression.js';

/** An offset into the rules' text. */
type At = number;

export type Argument = { variable: string; at: At } | { constant: string; at: At };

export interface Literal {
  relation: string;
  args: Argument[];
  at: At;
}

export interface Comparison {
  left: Argument;
  operator: '<' | '<=' | '!=' | '=';
  right: Argument;
}

/** An expression as it was written. It has an element for each of its variables. */
export interface Calculation {
  text: string;
  expression: Expression;
  variables: Argument[];
}

export interface Rule {
  head: Literal;
  atoms: Literal[];
  negated: Literal[];
  comparisons: Comparison[];
  /** The comparisons that have arithmetic. */
  tests?: Calculation[];
  /** Each stands in the head as a variable that is named by its text. */
  aggregates?: Calculation[];
}

export const calculationsIn = ({ tests = [], aggregates = [] }: Rule): Calculation[] => [
  ...tests,
  ...aggregates,
];

export const calculates = (rule: Rule): boolean => calculationsIn(rule).length > 0;

/** The head's arguments that are no aggregates. */
export const keysOf = ({ head, aggregates = [] }: Rule): Argument[] =>
  head.args.filter(
    (argument) =>
      !aggregates.some(({ text }) => 'variable' in argument && argument.variable === text),
  );

export interface RuleText {
  text: string;
  /** What errors call it: a file's name, or "rules". */
  name: string;
}

/** Earlier rules define relations, and the last one is the answer. */
export interface Program {
  source: RuleText;
  rules: Rule[];
}

/** Each `_` becomes a variable with this prefix, which no written name has. */
export const ANONYMOUS = '_#';

export function isAnonymous(argument: Argument): boolean {
  return 'variable' in argument && argument.variable.startsWith(ANONYMOUS);
}

export function variablesOf(args: readonly Argument[]): string[] {
  return [
    ...new Set(args.flatMap((argument) => ('variable' in argument ? argument.variable : []))),
  ];
}

export function argumentsOf({ head, atoms, negated, comparisons }: Rule): Argument[] {
  const literals = [head, ...atoms, ...negated].flatMap((literal) => literal.args);
  return [...literals, ...comparisons.flatMap(({ left, right }) => [left, right])];
}

export function describeArgument(argument: Argument): string {
  if ('variable' in argument) return isAnonymous(argument) ? '_' : argument.variable;
  return /^-?\d+(\.\d+)?$/.test(argument.constant)
    ? argument.constant
    : JSON.stringify(argument.constant);
}

export function sameArgument(left: Argument, right: Argument): boolean {
  if ('variable' in left) return 'variable' in right && left.variable === right.variable;
  return 'constant' in right && left.constant === right.constant;
}

export function describeLiteral({ relation, args }: Literal): string {
  return `${relation}(${args.map(describeArgument).join(', ')})`;
}

export function describeRule({ head, atoms, negated, comparisons, tests = [] }: Rule): string {
  const body = [
    ...atoms.map(describeLiteral),
    ...negated.map((literal) => `!${describeLiteral(literal)}`),
    ...comparisons.map(
      (c) => `${describeArgument(c.left)} ${c.operator} ${describeArgument(c.right)}`,
    ),
    ...tests.map(({ text }) => text),
  ];
  return `${describeLiteral(head)} :- ${body.join(', ')}.`;
}

/** An error that names its line and column, and points at the place. */
export function ruleError(
  { text, name }: RuleText,
  at: At,
  message: string,
  code: ErrorCode = 'BAD_QUERY',
): TrigonError {
  const before = text.slice(0, at).split('\n');
  const start = before[before.length - 1];
  const shownStart = start.slice(-60).replace(/\s/g, ' ');
  const rest = text.slice(at, at + 40).split(/[\r\n]/)[0];
  const picture = `\n  ${shownStart}${rest}\n  ${' '.repeat(shownStart.length)}^`;
  const place = { file: name, line: before.length };
  return new TrigonError(code, `column ${start.length + 1}: ${message}${picture}`, place);
}
