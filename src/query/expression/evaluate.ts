// Turns an expression into a function of a row.

import { type Datum, Entity, isNumber, keyOf, LABELS, TYPE } from './datum.js';
import type { Application, Expression } from './expression.js';
import { pointingAt, wrongKind } from './misuse.js';
import { equals, OPERATORS, type Truth, truthOf } from './operators.js';

export type Row = Datum[];
export type Evaluator = (row: Row) => Datum;

/** What each gives for one argument. It is called for every row, and makes no closure. */
export function resultsOf<Given, Result>(
  functions: readonly ((given: Given) => Result)[],
  given: Given,
): Result[] {
  const results = new Array<Result>(functions.length);
  for (let at = 0; at < functions.length; at++) results[at] = functions[at](given);
  return results;
}

function read(owner: Datum, name: string): Datum {
  if (owner === null) return null;
  if (owner instanceof Map && name !== LABELS && name !== TYPE) return owner.get(name) ?? null;
  const unit = name === LABELS ? 'vertex' : name === TYPE ? 'edge' : undefined;
  if (owner instanceof Entity && (unit ?? owner.among.unit) === owner.among.unit)
    return owner.among.property(name)?.at(owner.index) ?? null;
  if (!unit) throw wrongKind('only nodes, relationships and maps have properties', owner);
  throw wrongKind(unit === 'edge' ? 'type needs a relationship' : 'labels need a node', owner);
}

function isAmong(datum: Datum, list: Datum): Truth {
  if (list === null) return null;
  if (!Array.isArray(list)) throw wrongKind('IN needs a list', list);
  let truth: Truth = false;
  for (const item of list) {
    const isEqual = equals(datum, item);
    if (isEqual) return true;
    if (isEqual === null) truth = null;
  }
  return truth;
}

const isPlain = (datum: Datum): boolean =>
  typeof datum === 'string' || (isNumber(datum) && !Number.isNaN(datum));

/** A long list of ids is looked up and not searched. */
function amongConstants(datumOf: Evaluator, list: Datum[]): Evaluator {
  const keys = new Set(list.map(keyOf));
  return (row) => {
    const datum = datumOf(row);
    return isPlain(datum) ? keys.has(keyOf(datum)) : isAmong(datum, list);
  };
}

/** `deciding` is the truth that settles it. Later operands are then not looked at. */
const connected =
  (deciding: boolean, operands: Evaluator[]): Evaluator =>
  (row) => {
    let result: Truth = !deciding;
    for (let at = 0; at < operands.length; at++) {
      const truth = truthOf(operands[at](row));
      if (truth === deciding) return deciding;
      if (truth === null) result = null;
    }
    return result;
  };

const exclusiveOr = (left: Truth, right: Truth): Truth =>
  left === null || right === null ? null : left !== right;

function application({ operator, operands: given }: Application, operands: Evaluator[]): Evaluator {
  const [first, second, third] = operands;
  const all = (row: Row): Datum[] => resultsOf(operands, row);
  switch (operator) {
    case 'AND':
    case 'OR':
      return connected(operator === 'OR', operands);
    case 'XOR':
      return (row) => all(row).map(truthOf).reduce(exclusiveOr);
    case 'NOT':
      return (row) => exclusiveOr(truthOf(first(row)), true);
    case 'IS NULL':
      return (row) => first(row) === null;
    case 'IN': {
      const list = given[1].kind === 'constant' && given[1].datum;
      if (Array.isArray(list) && list.every(isPlain)) return amongConstants(first, list);
      return (row) => isAmong(first(row), second(row));
    }
    case 'if':
      return (row) => (truthOf(first(row)) ? second(row) : third(row));
    case 'coalesce':
      return (row) => operands.reduce<Datum>((found, operand) => found ?? operand(row), null);
    case 'list':
      return all;
    case 'map':
      return (row) =>
        new Map(all(row).flatMap((name, at, data) => (at % 2 ? [] : [[`${name}`, data[at + 1]]])));
    case 'same':
      return (row) => keyOf(first(row)) === keyOf(second(row));
    default: {
      const operate: (left: Datum, right: Datum) => Datum = OPERATORS[operator];
      return (row) => {
        const left = first(row);
        const right = second ? second(row) : left;
        return left === null || right === null ? null : operate(left, right);
      };
    }
  }
}

function placed(at: number | undefined, evaluate: Evaluator): Evaluator {
  if (at === undefined) return evaluate;
  return (row) => {
    try {
      return evaluate(row);
    } catch (error) {
      throw pointingAt(at, error);
    }
  };
}

/** `inputs` are what the row's cells are, unless the expression names those by slots. */
export function evaluatorOf(expression: Expression, inputs: readonly Expression[] = []): Evaluator {
  if (expression.kind === 'constant') return () => expression.datum;
  if (expression.kind !== 'apply' && expression.kind !== 'property') {
    const index = expression.kind === 'slot' ? expression.index : inputs.indexOf(expression);
    return (row) => row[index];
  }
  const operands = expression.operands.map((operand) => evaluatorOf(operand, inputs));
  if (expression.kind === 'apply') return placed(expression.at, application(expression, operands));
  const [owner] = operands;
  return placed(expression.at, (row: Row) => read(owner(row), expression.name));
}
