// The arithmetic of one rule, read into the expressions that statements have too.

import { valueFromText } from '../common/values.js';
import { datumFromCell } from './expression/conversions.js';
import {
  type Aggregate,
  constant,
  type Element,
  type Expression,
  type Operator,
  propertyOf,
} from './expression/expression.js';
import { type Argument, type Calculation, ruleError } from './rule.js';
import type { Scanner } from './scanner.js';

/** The property under which a variable has its value as a number, a date or text. */
export const CELL = 'cell';

const MOST_OPERATORS = 200;
const FUNCTION = /(?:mod|abs)(?=\s*\()/y;
const AGGREGATE = /(?:count|sum|min|max|avg)(?=\s*\()/y;

/** One side of a comparison. It has its argument if it is no more than that. */
export interface Side {
  expression: Expression;
  argument?: Argument;
}

export class Arithmetic {
  private readonly elements = new Map<string, Element>();
  private variables: Argument[] = [];
  private operators = 0;

  constructor(private readonly scanner: Scanner) {}

  get isAtFunction(): boolean {
    return this.scanner.isAt(() => this.scanner.accept(FUNCTION));
  }

  side(expected: string): Side {
    return this.chain(/[+-]/y, () => this.chain(/[*/]/y, () => this.factor(expected)));
  }

  /** What has been read since `start`. */
  calculation(start: number, expression: Expression): Calculation {
    const { source, at } = this.scanner;
    return {
      text: source.text.slice(start, at).trim(),
      expression,
      variables: this.variables.splice(0),
    };
  }

  /** If one comes next. */
  aggregate(): Calculation | undefined {
    const { scanner } = this;
    const at = scanner.skipSpace();
    const name = scanner.accept(AGGREGATE) as Aggregate['name'] | undefined;
    if (!name) return undefined;
    scanner.expect(/\(/y, '"("');
    const side = name === 'count' ? undefined : this.side('a variable');
    scanner.expect(/\)/y, '")"');
    // The least of some names or dates is one of them.
    const own = side?.argument && name[0] === 'm' ? this.cellOf(side.argument) : side?.expression;
    return this.calculation(at, {
      kind: 'aggregate',
      name,
      isDistinct: false,
      operands: own ? [own] : [],
      at,
    });
  }

  private apply(at: number, operator: Operator, sides: () => Side[]): Side {
    if (++this.operators > MOST_OPERATORS)
      throw ruleError(
        this.scanner.source,
        at,
        `a rule may have at most ${MOST_OPERATORS} operators and brackets`,
      );
    return {
      expression: {
        kind: 'apply',
        operator,
        operands: sides().map(({ expression }) => expression),
        at,
      },
    };
  }

  private chain(operators: RegExp, operand: () => Side): Side {
    let left = operand();
    for (;;) {
      const at = this.scanner.skipSpace();
      const operator = this.scanner.accept(operators) as Operator | undefined;
      if (!operator) return left;
      const before = left;
      left = this.apply(at, operator, () => [before, operand()]);
    }
  }

  private factor(expected: string): Side {
    const { scanner } = this;
    const at = scanner.skipSpace();
    const inner = (end: RegExp, what: string): Side => {
      const side = this.side('a variable or a constant');
      scanner.expect(end, what);
      return side;
    };
    if (scanner.accept(/-(?!\d)/y)) return this.apply(at, 'negate', () => [this.factor(expected)]);
    const name = scanner.accept(FUNCTION);
    if (scanner.accept(/\(/y)) {
      if (name === 'mod')
        return this.apply(at, '%', () => [inner(/,/y, '","'), inner(/\)/y, '")"')]);
      return this.apply(at, name ? 'abs' : 'coalesce', () => [inner(/\)/y, '")"')]);
    }
    const argument = scanner.argument(expected);
    this.variables.push(argument);
    return {
      argument,
      expression: { kind: 'apply', operator: 'amount', operands: [this.cellOf(argument)], at },
    };
  }

  private cellOf(argument: Argument): Expression {
    if ('constant' in argument) return constant(cellAsDatum(argument.constant));
    const { variable: name } = argument;
    if (!this.elements.has(name))
      this.elements.set(name, { kind: 'element', name, unit: 'vertex' });
    return propertyOf(this.elements.get(name) as Element, CELL);
  }
}

/** Each cell is judged by itself. One that is an unclear date stays text, and is an error only in arithmetic. */
export const cellAsDatum = (cell: string) =>
  valueFromText(cell).kind === 'unclear date' ? cell : datumFromCell(cell);
