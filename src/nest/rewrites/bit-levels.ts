// A loop over the members of a universe, around a sum in its bits, joins that one instruction.
// Each member may filter the sum's two sets by its own row and by its place.

import type { Count, For, Nest } from '../nest.js';
import { type Filter, filtersOf, passing, scopeOf, type ValueSet, type Variable } from '../sets.js';
import { transform } from '../transform.js';
import { withAtOnce } from './shapes.js';

function takenApart(
  variable: Variable,
  set: ValueSet,
): [whole: ValueSet, by: Filter[]] | undefined {
  const filters = filtersOf(set);
  const by = filters.filter((filter) => scopeOf(filter) === variable);
  const [row, ...others] = by.flatMap((each) => ('set' in each && each.set.bits ? each.set : []));
  if (others.length > 0 || (row && row.kind !== 'row')) return undefined;
  return [
    passing(
      filters.filter((filter) => !by.includes(filter)),
      set.bits,
    ),
    by,
  ];
}

function withLevels(loop: For): For {
  const { variable, set: list } = loop;
  if (list.kind !== 'asList') return loop;
  return withAtOnce(loop, (sum): Count | undefined => {
    if (sum.kind !== 'bitSum' || sum.set.bits !== list.source.bits) return undefined;
    const values = takenApart(variable, sum.values);
    const set = takenApart(variable, sum.set);
    if (!values || !set) return undefined;
    const whole = { ...sum, values: values[0], set: set[0] };
    return { kind: 'bitLevels', sum: whole, valuesBy: values[1], setBy: set[1] };
  });
}

export const sumLevelsInBits = (nest: Nest): Nest => transform(nest, { loop: withLevels });
