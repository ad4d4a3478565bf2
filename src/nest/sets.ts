// The sets of a loop nest. Each is a sorted list, or bits over the members of a universe.

import type { Access } from '../plan/plan.js';

/** What one loop binds. Like a universe or a table, it is known by its identity. */
export interface Variable {
  name: string;
  /** The outermost loop has 1. */
  depth: number;
}

/** Stands for no loop: what is computed once for it is never computed again. */
export const OUTSIDE: Variable = { name: '', depth: 0 };

/** Keeps the values under the other variable's plus the offset, or else those from there on. */
export interface RankBound {
  other: Variable;
  isBelow: boolean;
  offset: number;
}

export interface Universe {
  opener: Variable;
  /** If its sets are bits: the most members that it may have. */
  mostBits?: number;
}

/** A relation that is cut down to a universe whenever that opens. */
export interface Cut {
  access: Access;
  universe: Universe;
  /** The rows of the members; the same from their oriented half; or the rows of the values around them. */
  how: 'members' | 'mirror' | 'fringe';
  source: Rows;
  /** The range of a fringe. */
  bounds: RankBound[];
  /** The bytes that it may take, if that is less than its worst case. */
  room?: number;
}

export type Rows = { access: Access; universe?: undefined } | Cut;

/** An array of counts that is filled anew for each binding of its scope. */
export interface ScatterTable {
  kind: 'scattered';
  scope: Variable;
}

export type Filter =
  | { kind: 'and'; set: ValueSet }
  | { kind: 'minus'; set: ValueSet }
  | ({ kind: 'bound' } & RankBound)
  /** A bound in the order of ids, and not of ranks. */
  | ({ kind: 'byId' } & RankBound);

type Shape =
  | { kind: 'row'; rows: Rows; prefix: Variable[] }
  | { kind: 'only'; variable: Variable }
  | { kind: 'members'; universe: Universe }
  /** The values whose row in a fringe has at least this many members. */
  | { kind: 'fringe'; cut: Cut; atLeast: number }
  /** The values that a table has a count for, in no order. */
  | { kind: 'reached'; table: ScatterTable }
  | { kind: 'smallest'; sets: ValueSet[] }
  | { kind: 'filtered'; source: ValueSet; filter: Filter }
  | { kind: 'asBits'; source: ValueSet }
  | { kind: 'asList'; source: ValueSet }
  /** It gets a bitmap once enough work has been done on it to pay for one. */
  | { kind: 'marked'; source: ValueSet }
  /** It is computed when first needed, and kept until its scope's loop moves on. */
  | { kind: 'kept'; source: ValueSet };

export type ValueSet = Shape & {
  /** The innermost variable that it depends on. */
  scope: Variable;
  /** The universe whose bits it is, unless it is a list. */
  bits?: Universe;
};

export type SetOf<Kind extends ValueSet['kind']> = Extract<ValueSet, { kind: Kind }>;

export const innermost = (left: Variable, right: Variable): Variable =>
  left.depth > right.depth ? left : right;

export const scopeOf = (filter: Filter): Variable =>
  'set' in filter ? filter.set.scope : filter.other;

const ifBits = (universe: Universe | undefined): Universe | undefined =>
  universe?.mostBits === undefined ? undefined : universe;

export function row(rows: Rows, prefix: Variable[]): ValueSet {
  return {
    kind: 'row',
    rows,
    prefix,
    scope: prefix.at(-1) ?? OUTSIDE,
    bits: ifBits(rows.universe),
  };
}

export const only = (variable: Variable): ValueSet => ({ kind: 'only', variable, scope: variable });

export function members(universe: Universe): ValueSet {
  return { kind: 'members', universe, scope: universe.opener, bits: ifBits(universe) };
}

export function asBits(source: ValueSet, bits: Universe): ValueSet {
  return { kind: 'asBits', source, scope: innermost(source.scope, bits.opener), bits };
}

export function asList(source: ValueSet): ValueSet {
  return source.bits ? { kind: 'asList', source, scope: source.scope } : source;
}

export function wrapped(kind: 'marked' | 'kept', source: ValueSet): ValueSet {
  return { kind, source, scope: source.scope, bits: source.bits };
}

export function filtered(source: ValueSet, filter: Filter): ValueSet {
  const scope = innermost(source.scope, scopeOf(filter));
  return { kind: 'filtered', source, filter, scope, bits: source.bits };
}

export const and = (set: ValueSet): Filter => ({ kind: 'and', set });

/** The filters that a set has passed, the first of which is its source. */
export function filtersOf(set: ValueSet): Filter[] {
  if (set.kind !== 'filtered') return [and(set)];
  const filters = filtersOf(set.source);
  filters.push(set.filter);
  return filters;
}

/** Whether a filter lets only the members of a universe through. */
function staysIn(universe: Universe, filter: Filter): boolean {
  if (filter.kind !== 'and') return false;
  const { set } = filter;
  if (set.kind === 'row') return set.rows.universe === universe;
  return set.kind === 'members' || set.bits === universe;
}

/** The values that pass all filters, among the members of a universe if there is one. */
export function passing(filters: Filter[], universe?: Universe): ValueSet {
  if (universe && !filters.some((filter) => staysIn(universe, filter)))
    return filters.reduce(filtered, members(universe));
  const first = filters.find((filter) => filter.kind === 'and') as Filter & { kind: 'and' };
  return filters.filter((filter) => filter !== first).reduce(filtered, first.set);
}

/** The same set over other operands. They depend on the same variables as those they replace. */
export function withOperands(set: ValueSet, replace: (operand: ValueSet) => ValueSet): ValueSet {
  if (set.kind === 'smallest') return { ...set, sets: set.sets.map(replace) };
  if (!('source' in set)) return set;
  const source = replace(set.source);
  if (set.kind !== 'filtered' || !('set' in set.filter)) return { ...set, source };
  return { ...set, source, filter: { kind: set.filter.kind, set: replace(set.filter.set) } };
}
