// Expressions over the elements of a match, and the matches that expressions can ask for.

import type { Unit } from '../../types.js';
import { type Datum, LABELS, literalOf, TYPE } from './datum.js';
import type { OPERATORS } from './operators.js';

/** A variable that takes a vertex or a row. It is known by its identity, and its name is its own too. */
export interface Element {
  kind: 'element';
  name: string;
  unit: Unit;
}

/** Takes a row between two vertices; or if it stays, no row, and has them be one. */
export interface Edge {
  row: Element;
  source: Element;
  target: Element;
  way: 'out' | 'either' | 'stay';
  /** The edges of one clause take different rows. */
  clause: number;
}

export interface Match {
  /** Those that it binds. Its edges may have others as their ends. */
  vertices: Element[];
  edges: Edge[];
  conditions: Expression[];
}

/** The others have a meaning of their own for null, or for more than two operands. */
export type Operator =
  | keyof typeof OPERATORS
  | ('AND' | 'OR' | 'XOR' | 'NOT' | 'IN' | 'IS NULL' | 'coalesce' | 'list')
  /** A condition, what it gives if that is true, and what else. */
  | 'if'
  /** Names and their data, in turn. */
  | 'map'
  /** Whether DISTINCT takes two for one. */
  | 'same';

export interface Application {
  kind: 'apply';
  operator: Operator;
  operands: Expression[];
  /** Its place in the text. */
  at?: number;
}

export const AGGREGATES = ['count', 'sum', 'min', 'max', 'avg', 'collect'] as const;

export interface Aggregate {
  kind: 'aggregate';
  name: (typeof AGGREGATES)[number];
  isDistinct: boolean;
  /** None for the number of matches. */
  operands: Expression[];
  at?: number;
}

/** Whether one of some matches can be found. */
export interface Exists {
  kind: 'exists';
  name: string;
  arms: Match[];
  /** What it reads of the match around it. */
  operands: Element[];
  at?: number;
}

export type Expression =
  | Element
  | Application
  | Aggregate
  | Exists
  | { kind: 'constant'; datum: Datum }
  /** A cell of the row that an earlier step has made. */
  | { kind: 'slot'; index: number; unit?: Unit }
  | { kind: 'property'; name: string; operands: Expression[]; at?: number };

/** What the join binds, and an expression only reads. */
export type Input = Element | Exists;

export const constant = (datum: Datum): Expression => ({ kind: 'constant', datum });

export const applied = (operator: Operator, ...operands: Expression[]): Application => ({
  kind: 'apply',
  operator,
  operands,
});

export const propertyOf = (owner: Expression, name: string, at?: number): Expression => ({
  kind: 'property',
  name,
  operands: [owner],
  at,
});

export const isKnown = (expression: Expression): Expression =>
  applied('NOT', applied('IS NULL', expression));

export const operandsOf = (expression: Expression): Expression[] =>
  'operands' in expression ? expression.operands : [];

export const isApplied = <Wanted extends Operator>(
  expression: Expression,
  operator: Wanted,
): expression is Application & { operator: Wanted } =>
  expression.kind === 'apply' && expression.operator === operator;

export const unitOf = (expression: Expression): Unit | undefined =>
  'unit' in expression ? expression.unit : undefined;

/** The expression and all its parts, without those within the matches that it asks for. */
export function partsOf(expression: Expression, parts: Expression[] = []): Expression[] {
  parts.push(expression);
  for (const operand of operandsOf(expression)) partsOf(operand, parts);
  return parts;
}

const partsOfKind =
  <Kind extends Expression['kind']>(...kinds: Kind[]) =>
  (...expressions: Expression[]) =>
    [...new Set(expressions.flatMap((each) => partsOf(each)))].filter(
      (part): part is Extract<Expression, { kind: Kind }> => kinds.includes(part.kind as Kind),
    );

export const elementsIn = partsOfKind('element');
export const inputsIn = partsOfKind('element', 'exists');
export const aggregatesIn = partsOfKind('aggregate');

/** The element, if the expression reads that and nothing else. */
export function ownerOf(expression: Expression): Element | undefined {
  const [input, other] = inputsIn(expression);
  return input?.kind === 'element' && !other ? input : undefined;
}

/** Replaces the outermost parts for which `change` has something. */
export function replaced(
  expression: Expression,
  change: (part: Expression) => Expression | undefined,
): Expression {
  const changed = change(expression);
  if (changed || !('operands' in expression) || expression.kind === 'exists')
    return changed ?? expression;
  return { ...expression, operands: expression.operands.map((each) => replaced(each, change)) };
}

export const conjunctsOf = (expression: Expression): Expression[] =>
  isApplied(expression, 'AND') ? expression.operands.flatMap(conjunctsOf) : [expression];

export const elementsOf = ({ vertices, edges }: Match): Element[] => [
  ...vertices,
  ...edges.map(({ row }) => row),
];

/** The others are written as functions. */
const isSymbol = (operator: Operator): boolean => /^[^a-z]/.test(operator);

function applicationText({ operator }: Application, texts: string[]): string {
  if (operator === 'list') return `[${texts.join(', ')}]`;
  if (operator === 'NOT') return `NOT ${texts[0]}`;
  if (operator === 'IS NULL') return `${texts[0]} IS NULL`;
  if (isSymbol(operator)) return texts.join(` ${operator} `);
  return `${operator}(${texts.join(', ')})`;
}

const FUNCTIONS: Record<string, string> = { [LABELS]: 'labels', [TYPE]: 'type' };

/** Text that is equal only for equal expressions. */
export function spell(expression: Expression): string {
  const texts = operandsOf(expression).map((operand) =>
    operand.kind === 'apply' && isSymbol(operand.operator) ? `(${spell(operand)})` : spell(operand),
  );
  switch (expression.kind) {
    case 'constant':
      return literalOf(expression.datum);
    case 'slot':
      return `#${expression.index + 1}`;
    case 'apply':
      return applicationText(expression, texts);
    case 'aggregate':
      return `${expression.name}(${expression.isDistinct ? 'DISTINCT ' : ''}${texts[0] ?? '*'})`;
    case 'property': {
      const { name } = expression;
      if (Object.hasOwn(FUNCTIONS, name)) return `${FUNCTIONS[name]}(${texts[0]})`;
      return `${texts[0]}.${/^\w+$/.test(name) ? name : JSON.stringify(name)}`;
    }
    default:
      return expression.name;
  }
}
