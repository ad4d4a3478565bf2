// A measure is an expression that reads one element and nothing else. It is worked out for all
// vertices or rows before the join, and only once for those that have the same cells.

import { type Datum, Entity } from '../../query/expression/datum.js';
import { type Evaluator, evaluatorOf } from '../../query/expression/evaluate.js';
import {
  type Element,
  type Expression,
  isApplied,
  partsOf,
  replaced,
  spell,
} from '../../query/expression/expression.js';
import type { Jobs } from '../../runtime/job.js';
import { type Classes, classesByToken, classesOfOne, commonClasses } from './classes.js';
import type { Column } from './columns.js';
import type { EntityTable } from './property-graph.js';

export class Measure {
  /** Equal for measures that differ only in their element. */
  readonly text: string;
  /** The columns that it reads, unless it also reads the element itself. */
  readonly columns: (Column | undefined)[] | undefined;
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
    const readsOnlyColumns = read.length === parts.filter((part) => part === standIn).length;
    this.columns = readsOnlyColumns
      ? [...new Set(read)].map((name) => among.property(name))
      : undefined;
  }

  /** If it says which id a vertex has: that vertex, or -1 if there is none. */
  get pinned(): number | undefined {
    const { expression, columns } = this;
    if (!isApplied(expression, '=')) return undefined;
    const property = expression.operands.find(({ kind }) => kind === 'property');
    const id = expression.operands.find((operand) => operand.kind === 'constant');
    return property?.kind === 'property' && property.operands[0].kind === 'element' && id
      ? columns?.[0]?.find?.(id.datum)
      : undefined;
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

  /** Those of one class have one datum. */
  *classes(): Jobs<Classes> {
    let common: Classes | undefined;
    for (const [at, column] of (this.columns ?? []).entries()) {
      if (column?.tokens) column.classes ??= yield* classesByToken(column.tokens);
      const own = column?.classes;
      common = at === 0 ? own : common && own && (yield* commonClasses(common, own));
    }
    return common ?? (yield* classesOfOne(this.among.size));
  }
}
