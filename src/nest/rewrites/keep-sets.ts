// A set that an inner loop would compute again, or that several places need, is computed once for
// each binding of its own innermost variable.

import { indexKey } from '../../plan/plan.js';
import type { Nest } from '../nest.js';
import { type ValueSet, type Variable, withOperands, wrapped } from '../sets.js';
import { transform } from '../transform.js';

const unmarked = (set: ValueSet): ValueSet => (set.kind === 'marked' ? set.source : set);

/** Makes equal sets one object, and notes which of them are worth keeping. */
class Survey {
  readonly worthKeeping = new Set<ValueSet>();
  private readonly ids = new Map<object, number>();
  private readonly known = new Map<string, ValueSet>();
  private readonly used = new Set<ValueSet>();

  /** Notes one use of a set, within the loop of a variable. */
  use(set: ValueSet, around: Variable): ValueSet {
    const unique = this.unique(set);
    this.noteUse(unique, around);
    return unique;
  }

  private unique(set: ValueSet): ValueSet {
    const rebuilt = withOperands(set, (operand) => this.unique(operand));
    if (rebuilt.kind === 'marked' || rebuilt.kind === 'reached') return rebuilt;
    const key = this.keyOf(rebuilt);
    const known = this.known.get(key);
    if (known) return known;
    this.known.set(key, rebuilt);
    withOperands(rebuilt, (operand) => this.noteUse(operand, rebuilt.scope));
    return rebuilt;
  }

  private noteUse(use: ValueSet, around: Variable): ValueSet {
    const set = unmarked(use);
    // The tasks that share out a hub come back to the same root.
    if (this.used.has(set) || set.scope !== around || around.depth < 2) this.worthKeeping.add(set);
    this.used.add(set);
    return use;
  }

  private keyOf(set: ValueSet): string {
    switch (set.kind) {
      case 'row': {
        const rows = set.rows.universe ? this.idOf(set.rows) : indexKey(set.rows.access);
        return `row ${rows} ${set.prefix.map((variable) => this.idOf(variable))}`;
      }
      case 'fringe':
        return `fringe ${this.idOf(set.cut)} ${set.atLeast}`;
      case 'smallest':
        return `smallest ${set.sets.map((each) => this.idOf(each))}`;
      case 'filtered': {
        const { source, filter } = set;
        const by =
          'set' in filter
            ? this.idOf(unmarked(filter.set))
            : `${this.idOf(filter.other)} ${filter.isBelow} ${filter.offset}`;
        return `${this.idOf(unmarked(source))} ${filter.kind} ${by}`;
      }
      case 'members':
        return `members ${this.idOf(set.universe)}`;
      default:
        return `${set.kind} ${this.idOf('source' in set ? set.source : set.scope)} ${set.bits && this.idOf(set.bits)}`;
    }
  }

  private idOf(thing: object): number {
    if (!this.ids.has(thing)) this.ids.set(thing, this.ids.size);
    return this.ids.get(thing) as number;
  }
}

/** The others are no work to find. */
const COMPUTED = new Set(['filtered', 'smallest', 'fringe', 'asBits', 'asList']);

export function keepSets(nest: Nest): Nest {
  const survey = new Survey();
  const surveyed = transform(nest, { set: (set, around) => survey.use(set, around) });
  const results = new Map<ValueSet, ValueSet>();
  const kept = (set: ValueSet): ValueSet => {
    let result = results.get(set);
    if (!result) {
      result = withOperands(set, kept);
      if (COMPUTED.has(set.kind) && survey.worthKeeping.has(set)) result = wrapped('kept', result);
      results.set(set, result);
    }
    return result;
  };
  return transform(surveyed, { set: kept });
}
