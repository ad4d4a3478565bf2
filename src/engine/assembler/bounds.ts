// Conditions on rank keep a variable's values to a range.

import * as op from '../../generated/instructions.js';
import * as record from '../../generated/records.js';
import type { Access, Values } from '../../plan/plan.js';
import { type Condition, isByRank } from '../../query/query.js';
import { innermost, type Register, type Scope } from './scope.js';

/** The values lie under the other variable's plus the offset, or else from there on. */
export interface Bound {
  other: number;
  isBelow: boolean;
  offset: number;
}

export const otherOf = ({ left, right }: Condition, variable: number): number =>
  left === variable ? right : left;

/** The same for a comparison of ids. */
export function boundFrom(condition: Condition, variable: number): Bound {
  const isBelow = condition.left === variable;
  const allowsEqual = condition.operator === 'notLighter' || condition.operator === '<=';
  return { other: otherOf(condition, variable), isBelow, offset: Number(isBelow === allowsEqual) };
}

export function boundsOf({ variable, conditions }: Values): Bound[] {
  return conditions.filter(isByRank).map((condition) => boundFrom(condition, variable));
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

/** A register with the kernel's `Range`. */
export function rangeOf(scope: Scope, bounds: readonly Bound[]): Register {
  const [outermost] = scope.frames;
  const everything = scope.shared<Register>(outermost, 'everything', () => ({
    address: scope.registers.create(record.Range({ from: 0, to: 2 ** 32 - 1 })),
    frame: outermost,
    fill: () => [],
  }));
  return bounds.reduce((source, { other, isBelow, offset }) => {
    const narrow = isBelow ? op.RangeBelow : op.RangeAbove;
    const frame = innermost(source.frame, scope.frameOf(other));
    const bound = scope.cellOf(other);
    return scope.derive(
      `range ${isBelow} ${scope.depthOf(other)} ${offset}`,
      [source],
      frame,
      () => [
        narrow({ range: scope.registers.create(), source: source.address, bound, offset }),
        {},
      ],
    );
  }, everything);
}
