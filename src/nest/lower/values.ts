// A step's values as a set: from whole tries, or from the universe that they lie in.

import type { Access, Step, Values } from '../../plan/plan.js';
import { isByIdOrder, isByRank } from '../../query/query.js';
import {
  and,
  asBits,
  asList,
  type Filter,
  filtered,
  only,
  passing,
  row,
  type ValueSet,
} from '../sets.js';
import { cutFor } from './cuts.js';
import { demandsOf, otherOf, unoriented } from './demands.js';
import { holds, type OpenUniverse, type Place } from './place.js';

type Wanted = Values & Pick<Step, 'fringe'>;

/** The values of a row's variable, if that is bound after the universe has opened. */
function lateValues(
  place: Place,
  { universe }: OpenUniverse,
  { prefix }: Access,
): Values | undefined {
  const binder = prefix.length === 1 ? place.binderOf(prefix[0]) : undefined;
  return binder && binder.variable.depth > universe.opener.depth ? binder.values : undefined;
}

/** What some values demand beyond being members. */
function remainderOf(place: Place, open: OpenUniverse, values: Values): Values {
  const spelled = unoriented(values, (access) => {
    const late = lateValues(place, open, access);
    return late !== undefined && !holds(open, late);
  });
  const isMet = (part: Partial<Values>): boolean => {
    const demands = demandsOf({ ...values, sources: [], conditions: [], ...part });
    return demands.length > 0 && demands.every((demand) => open.demands.includes(demand));
  };
  return {
    ...spelled,
    sources: spelled.sources.filter((source) => !isMet({ sources: [source] })),
    conditions: spelled.conditions.filter((condition) => !isMet({ conditions: [condition] })),
  };
}

function rowOf(place: Place, open: OpenUniverse | undefined, access: Access): ValueSet {
  const late = open && lateValues(place, open, access);
  const prefix = access.prefix.map((number) => place.variableOf(number));
  return row(late ? cutFor(place, open, access, late) : { access }, prefix);
}

/** The values outside a universe that have enough neighbours in it, if the step asks for them. */
function fringeOf(place: Place, values: Wanted): ValueSet[] {
  if (!values.fringe) return [];
  const { opener, rows, atLeast } = values.fringe;
  const scope = place.variableOf(opener);
  const open = place.universes.find(({ universe }) => universe.opener === scope);
  // A universe that has not opened rules out nothing.
  if (!open) return [row({ access: { ...rows, prefix: [] } }, [])];
  return [{ kind: 'fringe', cut: cutFor(place, open, rows, values), atLeast, scope }];
}

/** Bits if they lie in a universe of bits, unless ids are compared. */
export function setOf(place: Place, values: Wanted): ValueSet {
  const open = place.universeOf(values);
  const { variable, sources, excluded, conditions } = open
    ? remainderOf(place, open, values)
    : values;
  const bits = open?.universe.mostBits === undefined ? undefined : open.universe;
  const typed = (set: ValueSet): ValueSet => (bits && !set.bits ? asBits(set, bits) : set);
  const minus = (set: ValueSet): Filter => ({ kind: 'minus', set });
  const bounds = (kind: 'bound' | 'byId', isMeant: typeof isByRank): Filter[] =>
    conditions.filter(isMeant).map((each) => ({ kind, ...place.boundOf(each, variable) }));
  const filters = [
    ...sources.map((access) => and(typed(rowOf(place, open, access)))),
    ...fringeOf(place, values).map((set) => and(typed(set))),
    ...excluded.map((access) => minus(typed(rowOf(place, open, access)))),
    ...bounds('bound', isByRank),
    ...conditions
      .filter(({ operator }) => operator === '!=')
      .map((condition) => minus(only(place.variableOf(otherOf(condition, variable))))),
  ];
  const set = passing(filters, open?.universe);
  const byId = bounds('byId', isByIdOrder);
  return byId.length > 0 ? byId.reduce(filtered, asList(set)) : set;
}
