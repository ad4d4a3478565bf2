// A question whose answer is a table of data: some matches, and the stages that they pass through.
// Cypher compiles to this, and so do rules with arithmetic or aggregates.

import {
  type Aggregate,
  type Expression,
  type Match,
  operandsOf,
} from './expression/expression.js';
import type { RuleText } from './rule.js';

/** Adds to each match so far the matches of all arms. If it is optional, one without any stays, with nulls. */
export interface Extension {
  arms: Match[];
  isOptional: boolean;
}

/** Its rows have the aggregates, and then the keys. */
export interface Grouping {
  keys: Expression[];
  aggregates: Aggregate[];
}

export interface SortKey {
  /** The place of an item. */
  item: number;
  isDescending: boolean;
}

/** Its parts apply in this order. Those of the first stage read elements, and the others slots. */
export interface Stage {
  conditions: Expression[];
  grouping?: Grouping;
  /** Over the grouping's rows, if there is one. */
  items: Expression[];
  order: SortKey[];
  skip: number;
  limit: number;
}

export interface Statement {
  source: RuleText;
  /** One for each way to choose the lengths that vary. The matches of all are taken. */
  arms: Match[];
  extensions: Extension[];
  stages: Stage[];
  /** Those of the last stage's first items. The other items serve only to sort. */
  names: string[];
}

/** What a stage works out for each row that it is given, beside its conditions. */
export const readBy = ({ grouping, items }: Stage): Expression[] =>
  grouping ? [...grouping.keys, ...grouping.aggregates.flatMap(operandsOf)] : items;

/** Visits every part of every expression, with the part that it is an operand of. */
export function forEachPart(
  { arms, extensions, stages }: Statement,
  visit: (part: Expression, whole?: Expression) => void,
): void {
  const inMatches = (matches: Match[]): void => {
    for (const { conditions } of matches) for (const each of conditions) inPart(each);
  };
  const inPart = (part: Expression, whole?: Expression): void => {
    visit(part, whole);
    if (part.kind === 'exists') inMatches(part.arms);
    else for (const operand of operandsOf(part)) inPart(operand, part);
  };
  inMatches([...arms, ...extensions.flatMap((extension) => extension.arms)]);
  for (const { conditions, grouping, items } of stages)
    for (const each of [conditions, grouping?.keys ?? [], grouping?.aggregates ?? [], items].flat())
      inPart(each);
}
