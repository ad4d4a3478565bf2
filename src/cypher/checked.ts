// Each part of an expression is checked as it is made, and worked out at once if it is constant.

import { evaluatorOf } from '../query/expression/evaluate.js';
import { constant, type Expression, operandsOf } from '../query/expression/expression.js';
import { Misuse } from '../query/expression/misuse.js';
import { MOST_DEPTH, MOST_PARTS } from './limits.js';
import type { Tokens } from './tokens.js';

interface Extent {
  parts: number;
  depth: number;
}

const extents = new WeakMap<Expression, Extent>();

function extentOf(expression: Expression): Extent {
  const known = extents.get(expression);
  if (known) return known;
  const inner =
    expression.kind === 'exists'
      ? expression.arms.flatMap(({ edges, conditions }) => [
          ...edges.map(({ row }) => row),
          ...conditions,
        ])
      : operandsOf(expression);
  const extent = { parts: 1, depth: 1 };
  for (const { parts, depth } of inner.map(extentOf)) {
    extent.parts += parts;
    extent.depth = Math.max(extent.depth, 1 + depth);
  }
  extents.set(expression, extent);
  return extent;
}

export function checked(tokens: Tokens, expression: Expression & { at?: number }): Expression {
  const extent = extentOf(expression);
  const { kind, at } = expression;
  if (extent.parts > MOST_PARTS) throw tokens.pastLimit(MOST_PARTS, 'parts in an expression', at);
  if (extent.depth > MOST_DEPTH) throw tokens.pastLimit(MOST_DEPTH, 'operators in a row', at);
  const isConstant = operandsOf(expression).every((operand) => operand.kind === 'constant');
  if (!isConstant || (kind !== 'apply' && kind !== 'property')) return expression;
  try {
    const folded = constant(evaluatorOf(expression)([]));
    extents.set(folded, extent);
    return folded;
  } catch (error) {
    throw error instanceof Misuse ? tokens.error(error.message, at) : error;
  }
}
