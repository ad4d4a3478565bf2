// The shapes of nest that several rewrites look for.

import type { Along, Count, For } from '../nest.js';
import {
  type Filter,
  filtersOf,
  type RankBound,
  type Rows,
  scopeOf,
  type ValueSet,
  type Variable,
} from '../sets.js';

/** A set as one row of a variable, and filters that do not depend on that variable. */
export interface Hanging {
  rows: Rows;
  rest: Filter[];
}

/** The variable is the innermost. */
export function hangingOn(variable: Variable, set: ValueSet): Hanging | undefined {
  const filters = filtersOf(set);
  const [own, ...others] = filters.filter((filter) => scopeOf(filter) === variable);
  if (others.length > 0 || own?.kind !== 'and' || own.set.kind !== 'row') return undefined;
  const { rows, prefix } = own.set;
  return prefix.length === 1 ? { rows, rest: filters.filter((each) => each !== own) } : undefined;
}

/** A list that is a row of the innermost variable, within bounds that do not depend on that. */
export function alongRow(from: Variable, set: ValueSet): Along | undefined {
  const hanging = set.bits ? undefined : hangingOn(from, set);
  if (!hanging?.rest.every(({ kind }) => kind === 'bound')) return undefined;
  return { rows: hanging.rows, from, bounds: hanging.rest as RankBound[] };
}

/** Whether a loop takes all its values, and only adds up their products. */
export function isPlainSum({ share, mode, body, product }: For): boolean {
  const [sink] = body;
  return (
    !share && mode === 'each' && body.length === 1 && sink.kind === 'add' && sink.count === product
  );
}

/** Finds for all of a loop's values at once those factors whose base `convert` has such a form for. */
export function withAtOnce(loop: For, convert: (base: Count) => Count | undefined): For {
  if (loop.factors.length === 0) return loop;
  const converted = (count: Count): Count | undefined => {
    if (count.kind !== 'raised') return convert(count);
    const base = converted(count.base);
    return base && { ...count, base };
  };
  const found = loop.factors.map(converted);
  if (!found.some(Boolean)) return loop;
  return {
    ...loop,
    atOnce: [...loop.atOnce, ...found.filter((count) => count !== undefined)],
    factors: loop.factors.filter((_, at) => !found[at]),
  };
}
