// Combines the operands of a set from the outermost loop inwards, so that as much of it as possible
// stays the same while the inner loops run.

import type { Nest } from '../nest.js';
import {
  and,
  asList,
  type Filter,
  filtered,
  filtersOf,
  members,
  scopeOf,
  type Universe,
  type ValueSet,
} from '../sets.js';
import { transform } from '../transform.js';

const depthOf = (filter: Filter): number => scopeOf(filter).depth;

const isWide = (set: ValueSet): boolean =>
  set.kind === 'row' &&
  set.rows.access.columns !== 'oriented' &&
  set.rows.access.columns.length > 2;

function bitsInOrder(filters: Filter[], universe: Universe): ValueSet {
  const [first, ...rest] = filters.filter(
    (each) => each.kind !== 'and' || each.set.kind !== 'members',
  );
  if (first?.kind === 'and') return rest.reduce(filtered, first.set);
  return (first ? [first, ...rest] : []).reduce(filtered, members(universe));
}

function listsInOrder(filters: Filter[]): ValueSet {
  const sources = filters.flatMap((filter) => (filter.kind === 'and' ? inOrder(filter.set) : []));
  const bounds = filters.filter(({ kind }) => kind === 'bound');
  const exclusions = filters.filter(({ kind }) => kind === 'minus');
  const takeUpTo = (list: Filter[], depth: number): Filter[] =>
    list.splice(0, list.findLastIndex((filter) => depthOf(filter) <= depth) + 1);
  const bounded = (set: ValueSet, depth = set.scope.depth): ValueSet =>
    takeUpTo(bounds, depth).reduce(filtered, set);

  // Among binary atoms, a partial intersection is itself a join within the query's bound.
  // Among wider ones it need not be, so they start from whichever set is the smallest.
  if (sources.length > 2 && sources.some(isWide))
    sources.unshift({
      kind: 'smallest',
      sets: [...sources],
      scope: sources[sources.length - 1].scope,
    });

  const late = exclusions.filter((each) => each.kind === 'minus' && each.set.kind === 'only');
  const rows = exclusions.filter((each) => !late.includes(each));
  let result = bounded(sources[0]);
  sources.forEach((source, at) => {
    if (at > 0) result = filtered(result, and(bounded(source)));
    // Subtracting early pays if loops lie in between, but not from the whole top of a trie.
    const next = source.scope.depth > 0 ? sources[at + 1] : undefined;
    if (next) result = takeUpTo(rows, next.scope.depth - 1).reduce(filtered, result);
  });
  for (const exclusion of [...rows, ...late].sort((left, right) => depthOf(left) - depthOf(right)))
    result = filtered(bounded(result, depthOf(exclusion)), exclusion);
  return filters.filter(({ kind }) => kind === 'byId').reduce(filtered, bounded(result, Infinity));
}

function inOrder(set: ValueSet): ValueSet {
  if (set.kind === 'asList') return asList(inOrder(set.source));
  if (set.kind !== 'filtered') return set;
  const filters = filtersOf(set).sort((left, right) => depthOf(left) - depthOf(right));
  return set.bits ? bitsInOrder(filters, set.bits) : listsInOrder(filters);
}

export const orderOuterFirst = (nest: Nest): Nest => transform(nest, { set: inOrder });
