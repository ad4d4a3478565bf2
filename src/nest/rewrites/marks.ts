// A list that stays the same while a loop intersects it again and again may get a bitmap.

import type { Count, Nest, Statement } from '../nest.js';
import { type ValueSet, type Variable, withOperands, wrapped } from '../sets.js';
import { transform } from '../transform.js';

function markedIn({ depth }: Variable, set: ValueSet): ValueSet {
  const isWorthIt = set.scope.depth < depth && !set.bits && set.kind !== 'only';
  return isWorthIt ? wrapped('marked', set) : set;
}

function withMarkedOperands(set: ValueSet): ValueSet {
  const isCombined = set.kind === 'filtered' && 'set' in set.filter;
  return withOperands(set, (operand) =>
    isCombined ? markedIn(set.scope, withMarkedOperands(operand)) : withMarkedOperands(operand),
  );
}

function markedCount(count: Count, around: Variable): Count {
  if (count.kind === 'rowCount') return { ...count, set: markedIn(count.from, count.set) };
  if (count.kind !== 'overlap') return count;
  return { ...count, set: markedIn(around, count.set), other: markedIn(around, count.other) };
}

/** A universe of lists intersects its members with each of their rows. */
function markedMembers(statement: Statement): Statement {
  if (statement.kind !== 'open' || statement.variants.length === 1) return statement;
  return { ...statement, members: wrapped('marked', statement.members) };
}

export const markLists = (nest: Nest): Nest =>
  transform(nest, {
    set: withMarkedOperands,
    count: markedCount,
    block: (statements) => statements.map(markedMembers),
  });
