// What a step demands of its values, in a form in which a universe's demands can be taken off.

import { type Access, indexKey, type Values } from '../../plan/plan.js';
import { type Condition, isByRank } from '../../query/query.js';

export const otherOf = ({ left, right }: Condition, variable: number): number =>
  left === variable ? right : left;

/** The values lie under the other variable's plus the offset, or else from there on. */
export function sideOf(
  condition: Condition,
  variable: number,
): { isBelow: boolean; offset: number } {
  const isBelow = condition.left === variable;
  const allowsEqual = condition.operator === 'notLighter' || condition.operator === '<=';
  return { isBelow, offset: Number(isBelow === allowsEqual) };
}

const isOrientedRow = ({ columns, prefix }: Access): boolean =>
  columns === 'oriented' && prefix.length > 0;

/** The same values, with some oriented rows spelled as whole rows and a condition. */
export function unoriented(values: Values, isMeant: (row: Access) => boolean = () => true): Values {
  const rows = values.sources.filter((source) => isOrientedRow(source) && isMeant(source));
  if (rows.length === 0) return values;
  const { variable: left, sources, conditions } = values;
  return {
    ...values,
    sources: sources.map((row) => (rows.includes(row) ? { ...row, columns: [0, 1] } : row)),
    conditions: [
      ...conditions,
      ...rows.map(({ prefix }): Condition => ({ left, operator: 'heavier', right: prefix[0] })),
    ],
  };
}

/** A text for each source and each bound. Equal demands have equal texts. */
export function demandsOf(
  values: Values,
  nameOf: (variable: number) => unknown = String,
): string[] {
  const { variable, sources, conditions } = unoriented(values);
  const bounds = conditions.filter(isByRank).map((condition) => {
    const { isBelow, offset } = sideOf(condition, variable);
    return `${nameOf(otherOf(condition, variable))} ${isBelow} ${offset}`;
  });
  return sources.map((row) => `${indexKey(row)} ${row.prefix.map(nameOf)}`).concat(bounds);
}
