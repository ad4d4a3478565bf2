// The sets of a nest as text.

import { quantity } from '../common/wording.js';
import type {
  Filter,
  RankBound,
  Rows,
  ScatterTable,
  Universe,
  ValueSet,
  Variable,
} from '../nest/sets.js';
import { EDGES } from '../relation/edge-relation.js';

/** Numbers things in the order in which they are first named. */
export function namer<Thing>(prefix: string): (thing: Thing) => string {
  const names = new Map<Thing, string>();
  return (thing) => {
    if (!names.has(thing)) names.set(thing, `${prefix}${names.size + 1}`);
    return names.get(thing) as string;
  };
}

export const namesOf = (variables: readonly Variable[]): string =>
  variables.map(({ name }) => name).join(', ');

export function boundText({ other, isBelow, offset }: RankBound): string {
  const words = isBelow ? ['before', 'up to'] : ['from', 'after'];
  return `${words[offset]} ${other.name}`;
}

export function readsUniverse(set: ValueSet): boolean {
  if (set.bits || set.kind === 'members' || set.kind === 'fringe') return true;
  if (set.kind === 'filtered' && 'set' in set.filter && readsUniverse(set.filter.set)) return true;
  return set.kind === 'row'
    ? set.rows.universe !== undefined
    : 'source' in set && readsUniverse(set.source);
}

export class SetPrinter {
  readonly scatterName = namer<ScatterTable>('S');
  private readonly keptName = namer<ValueSet>('s');
  private readonly defined = new Set<ValueSet>();
  private readonly openerName = namer<Variable>('U');

  /** `define` adds a line to the loop of a set's scope. */
  constructor(private readonly define: (set: ValueSet, line: string) => void) {}

  universe({ opener }: Universe): string {
    return this.openerName(opener).replace(/^U1$/, 'U');
  }

  rows({ access: { relation, columns }, universe }: Rows): string {
    const own = universe && relation === EDGES ? [] : [relation];
    const name = [...(universe ? [this.universe(universe)] : []), ...own].join('.');
    if (columns === 'oriented') return `${name}↓`;
    if (columns.every((column, at) => column === at)) return name;
    return columns.length === 2 ? `${name}ᵀ` : `${name}(${columns.map((column) => column + 1)})`;
  }

  filter(filter: Filter): string {
    if ('set' in filter) return `${filter.kind === 'and' ? '&' : '−'} ${this.operand(filter.set)}`;
    return filter.kind === 'byId' ? `${boundText(filter)} by id` : boundText(filter);
  }

  operand(set: ValueSet): string {
    return set.kind === 'filtered' ? `(${this.text(set)})` : this.text(set);
  }

  text(set: ValueSet): string {
    switch (set.kind) {
      case 'row': {
        const { members } = set.rows.access;
        if (members) return `{${quantity(members.length, 'candidate')}}`;
        return `${this.rows(set.rows)}[${namesOf(set.prefix) || '*'}]`;
      }
      case 'only':
        return `{${set.variable.name}}`;
      case 'members':
        return this.universe(set.universe);
      case 'fringe':
        return `fringe(${this.rows(set.cut)}, ${set.atLeast})`;
      case 'reached':
        return `reached(${this.scatterName(set.table)})`;
      case 'smallest':
        return `smallest(${set.sets.map((each) => this.text(each)).join(', ')})`;
      case 'filtered':
        return `${this.text(set.source)} ${this.filter(set.filter)}`;
      case 'asBits':
        return `bits(${this.text(set.source)})`;
      case 'asList':
        return `list(${this.text(set.source)})`;
      case 'marked':
        return `marked(${this.text(set.source)})`;
      case 'kept':
        if (!this.defined.has(set)) {
          const text = this.text(set.source);
          this.defined.add(set);
          this.define(set, `let ${this.keptName(set)} = ${text}`);
        }
        return this.keptName(set);
    }
  }
}
