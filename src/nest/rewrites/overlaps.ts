// Where only the size of an intersection or a difference of lists is wanted, it is not written out.

import type { Count, Nest } from '../nest.js';
import { transform } from '../transform.js';

function asOverlap(count: Count): Count {
  if (count.kind !== 'size' || count.set.kind !== 'filtered' || count.set.bits) return count;
  const { source: set, filter } = count.set;
  if (!('set' in filter)) return count;
  return { kind: 'overlap', set, other: filter.set, isApart: filter.kind === 'minus' };
}

export const countOverlaps = (nest: Nest): Nest => transform(nest, { count: asOverlap });
