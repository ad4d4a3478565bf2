// A measure is an expression that reads one element and nothing else. It is worked out for all
// vertices or rows before the join, and once for each distinct cell if it reads one property.

import { WORD_BIT } from '../../kernel/protocol.js';
import { type Datum, Entity } from '../../query/expression/datum.js';
import { type Evaluator, evaluatorOf } from '../../query/expression/evaluate.js';
import {
  type Element,
  type Expression,
  partsOf,
  replaced,
  spell,
} from '../../query/expression/expression.js';
import type { Jobs } from '../../runtime/job.js';
import { inSlices } from '../../runtime/slices.js';
import { TokenMap } from '../token-map.js';
import type { Column } from './columns.js';
import type { EntityTable } from './property-graph.js';

/** Larger numbers, such as times, seldom repeat. */
const REPEATING_NUMBERS = 1 << 20;

export class Measure {
  /** Equal for measures that differ only in their element. */
  readonly text: string;
  /** The one column that it reads, if it reads nothing else. */
  readonly column: Column | undefined;
  private readonly expression: Expression;
  private readonly evaluate: Evaluator;

  constructor(
    expression: Expression,
    element: Element,
    readonly among: EntityTable,
  ) {
    const standIn: Element = { ...element, name: element.unit === 'vertex' ? 'v' : 'r' };
    this.expression = replaced(expression, (part) => (part === element ? standIn : undefined));
    this.text = spell(this.expression);
    this.evaluate = evaluatorOf(this.expression, [standIn]);
    const parts = partsOf(this.expression);
    const read = parts.flatMap((part) =>
      part.kind === 'property' && part.operands[0] === standIn ? part.name : [],
    );
    const readsOneColumn =
      new Set(read).size === 1 && read.length === parts.filter((part) => part === standIn).length;
    this.column = readsOneColumn ? among.property(read[0]) : undefined;
  }

  /** Whether it is no more than the element, or one of its properties. */
  get form(): 'element' | 'property' | undefined {
    const { expression } = this;
    if (expression.kind === 'element') return 'element';
    return expression.kind === 'property' && expression.operands[0].kind === 'element'
      ? 'property'
      : undefined;
  }

  /** The index past the last stands for null. */
  at(index: number): Datum {
    return this.evaluate([index < this.among.size ? new Entity(this.among, index) : null]);
  }

  /** Visits each index in order. It has `copy` do so where an earlier one is sure to have the same datum. */
  forEach(
    visit: (index: number) => void,
    copy: (index: number, earlier: number) => void,
  ): Jobs<void> {
    const tokens = this.column?.tokens;
    const firsts = new TokenMap();
    return inSlices(this.among.size, (from, to) => {
      for (let index = from; index < to; index++) {
        const token = tokens ? tokens[index] : REPEATING_NUMBERS;
        const mayRepeat = token < REPEATING_NUMBERS || token >= WORD_BIT;
        const first = mayRepeat ? firsts.get(token) : 0;
        if (first > 0) copy(index, first - 1);
        else visit(index);
        if (mayRepeat && first === 0) firsts.set(token, index + 1);
      }
    });
  }
}
