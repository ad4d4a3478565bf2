// A place in a nest while it is lowered: the loops and universes that are open around it.

import type { Access, Step, Values } from '../../plan/plan.js';
import type { Condition } from '../../query/query.js';
import type { Level } from '../../relation/trie.js';
import type { Tuning } from '../../runtime/tuning.js';
import { type Cut, OUTSIDE, type RankBound, type Universe, type Variable } from '../sets.js';
import { demandsOf, otherOf, sideOf } from './demands.js';

/** What lowering knows of the data. */
export interface Data {
  domain: number;
  tuning: Tuning;
  isSymmetric(relation: string): boolean;
  levelOf(access: Access, level: number): Pick<Level, 'size' | 'longestRow'>;
}

/** What all places of one plan have in common. */
export interface Setting {
  data: Data;
  root: Step;
  names: readonly string[];
  /** The variable of a loop that the root shares with other plans. */
  shared?: Variable;
  /** What has been made under each variable or universe, so that equal things are one. */
  known: Map<object, Map<string, unknown>>;
  /** For a plan that is one clique, whose smaller ones are tallied too. */
  tallyFrom?: number;
}

/** An open loop, and the plan's values that it runs over. */
interface Binder {
  variable: Variable;
  values: Values;
}

export interface OpenUniverse {
  universe: Universe;
  inside: readonly number[];
  /** What its members have in common. */
  demands: string[];
  parent?: OpenUniverse;
  /** The relations that have been asked of it. */
  cuts: Set<Cut>;
}

/** Whether some values are all members. Part of a step, such as a scatter's target, may not be. */
export function holds(
  { inside, demands }: Pick<OpenUniverse, 'inside' | 'demands'>,
  values: Values,
): boolean {
  if (!inside.includes(values.variable)) return false;
  const own = demandsOf(values);
  return demands.every((demand) => own.includes(demand));
}

export class Place {
  constructor(
    readonly setting: Setting,
    readonly binders: readonly Binder[] = [],
    readonly universes: readonly OpenUniverse[] = [],
  ) {}

  /** That of the innermost loop. */
  get variable(): Variable {
    return this.binders.at(-1)?.variable ?? OUTSIDE;
  }

  binderOf(number: number | undefined): Binder | undefined {
    return this.binders.findLast(({ values }) => values.variable === number);
  }

  /** `OUTSIDE` if it is not bound. */
  variableOf(number: number | undefined): Variable {
    return this.binderOf(number)?.variable ?? OUTSIDE;
  }

  /** A condition as the bound that it puts on one of its variables. */
  boundOf(condition: Condition, variable: number): RankBound {
    return { other: this.variableOf(otherOf(condition, variable)), ...sideOf(condition, variable) };
  }

  /** The innermost universe that some values lie in. */
  universeOf(values: Values): OpenUniverse | undefined {
    return this.universes.findLast((open) => holds(open, values));
  }

  /** Whether a step's values are shared out among the tasks of a hub. */
  isSplit(step: Step): boolean {
    return Boolean(step.isSplit) && this.binders.length === 1;
  }

  inLoopOver(values: Values): Place {
    const { setting, binders } = this;
    const own = { name: setting.names[values.variable], depth: binders.length + 1 };
    const variable = (binders.length === 0 && setting.shared) || own;
    return new Place(setting, [...binders, { variable, values }], this.universes);
  }

  inUniverse(open: OpenUniverse): Place {
    return new Place(this.setting, this.binders, [...this.universes, open]);
  }

  /** The place right inside an outer loop. */
  backTo({ depth }: Variable): Place {
    const universes = this.universes.filter(({ universe }) => universe.opener.depth <= depth);
    return new Place(this.setting, this.binders.slice(0, depth), universes);
  }

  /** Creates a thing once for each owner and key. */
  shared<Thing>(owner: object, key: string, create: () => Thing): Thing {
    const { known } = this.setting;
    const things = known.get(owner) ?? new Map<string, unknown>();
    known.set(owner, things);
    if (!things.has(key)) things.set(key, create());
    return things.get(key) as Thing;
  }
}
