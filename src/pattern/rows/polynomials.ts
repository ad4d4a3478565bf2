// An expression as a sum of products of measures, each of which can weigh its own element.

import { isNumber } from '../../query/expression/datum.js';
import { type Expression, ownerOf } from '../../query/expression/expression.js';
import { type Dyadic, dyadicFrom } from '../../query/expression/sums.js';

const MOST_PRODUCTS = 64;

export interface Product {
  coefficient: Dyadic;
  /** Each reads one element. */
  factors: Expression[];
  isFloat: boolean;
}

const times = (left: Product, right: Product): Product => ({
  coefficient: {
    whole: left.coefficient.whole * right.coefficient.whole,
    exponent: left.coefficient.exponent + right.coefficient.exponent,
  },
  factors: [...left.factors, ...right.factors],
  isFloat: left.isFloat || right.isFloat,
});

const numberAsProduct = (number: bigint | number): Product => ({
  coefficient: dyadicFrom(number),
  factors: [],
  isFloat: typeof number === 'number',
});

const negated = (products: Product[]): Product[] =>
  products.map((each) => times(each, numberAsProduct(-1n)));

/** Nothing if it is no such sum, or a long one. */
export function productsIn(expression: Expression): Product[] | undefined {
  if (ownerOf(expression)) return [{ ...numberAsProduct(1n), factors: [expression] }];
  if (expression.kind === 'constant') {
    const { datum } = expression;
    return isNumber(datum) && Number.isFinite(Number(datum)) ? [numberAsProduct(datum)] : undefined;
  }
  if (expression.kind !== 'apply' || !['+', '-', '*', 'negate'].includes(expression.operator))
    return undefined;
  const [left, right] = expression.operands.map(productsIn);
  if (left && expression.operands.length === 1) return negated(left);
  if (!left || !right) return undefined;
  const products =
    expression.operator === '*'
      ? left.flatMap((first) => right.map((second) => times(first, second)))
      : [...left, ...(expression.operator === '+' ? right : negated(right))];
  return products.length > MOST_PRODUCTS ? undefined : products;
}
