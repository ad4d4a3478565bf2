// Compiles expressions for the kernel. Each largest part that reads one element becomes a column.

import { Operation, Outcome } from '../../kernel/protocol.js';
import {
  type Application,
  applied,
  constant,
  type Expression,
  type Operator,
  ownerOf,
} from '../../query/expression/expression.js';
import type { Packer } from '../../relation/rows/packer.js';
import type { Jobs } from '../../runtime/job.js';
import type { Compiled, Formula } from './lines.js';

/** An IN with a longer list is left to TypeScript, which looks it up. */
const LONGEST_LIST = 64;

const OPERATIONS: Partial<Record<Operator, number>> = {
  '=': Outcome.Equal,
  '<>': Outcome.Less | Outcome.Greater,
  '<': Outcome.Less,
  '<=': Outcome.Less | Outcome.Equal,
  '>': Outcome.Greater,
  '>=': Outcome.Greater | Outcome.Equal,
  '+': Operation.Add,
  '-': Operation.Subtract,
  '*': Operation.Multiply,
  '/': Operation.Divide,
  '%': Operation.Remainder,
  negate: Operation.Negate,
  abs: Operation.Absolute,
  'STARTS WITH': Operation.StartsWith,
  'ENDS WITH': Operation.EndsWith,
  CONTAINS: Operation.Contains,
  AND: Operation.And,
  OR: Operation.Or,
  XOR: Operation.Xor,
  'IS NULL': Operation.IsNull,
  coalesce: Operation.Coalesce,
};

function itemsOf(list: Expression): Expression[] | undefined {
  if (list.kind === 'apply') return list.operator === 'list' ? list.operands : undefined;
  return list.kind === 'constant' && Array.isArray(list.datum)
    ? list.datum.map(constant)
    : undefined;
}

/** The same in operators that the kernel has, if it is not so already. */
function spelledOut({ operator, operands: [first, second] }: Application): Expression | undefined {
  if (operator === 'NOT') return applied('XOR', first, constant(true));
  const items = operator === 'IN' && itemsOf(second);
  if (!items || items.length > LONGEST_LIST) return undefined;
  return applied('OR', constant(false), ...items.map((item) => applied('=', first, item)));
}

function* formulaOf(expression: Expression, packer: Packer): Jobs<Formula> {
  if (expression.kind === 'constant') return expression;
  if (expression.kind === 'exists') return { kind: 'found', exists: expression };
  const element = ownerOf(expression);
  if (element) {
    const measure = packer.measureOf(expression);
    yield* packer.obtain(measure);
    return { kind: 'column', measure, element };
  }
  if (expression.kind !== 'apply') return { kind: 'unknown' };
  const plainer = spelledOut(expression);
  if (plainer) return yield* formulaOf(plainer, packer);
  const operation = OPERATIONS[expression.operator];
  if (!operation && expression.operator !== 'if') return { kind: 'unknown' };
  const operands: Formula[] = [];
  for (const operand of expression.operands) operands.push(yield* formulaOf(operand, packer));
  return operation ? { kind: 'operation', operation, operands } : { kind: 'choice', operands };
}

/** Also works out the columns that it reads. */
export function* compile(expression: Expression, packer: Packer): Jobs<Compiled> {
  return { expression, formula: yield* formulaOf(expression, packer) };
}
