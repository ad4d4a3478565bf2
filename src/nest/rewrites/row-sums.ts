// The size of each value's row, or the sum of some tables along it, is found for all values at once.

import { type Along, type Count, type Entry, type For, type Nest, rowsBehind } from '../nest.js';
import { transform } from '../transform.js';
import { alongRow, isPlainSum, withAtOnce } from './shapes.js';

function repeated(factor: Count): Count[] {
  return factor.kind === 'raised' && !factor.isFalling
    ? new Array(factor.power).fill(factor.base)
    : [factor];
}

/** The count of an edge is found by its place in the row, which a universe's rows have lost. */
function isReadAlong({ rows, from }: Along, entry: Count): entry is Entry {
  if (entry.kind !== 'entry') return false;
  if (entry.table.kind === 'scattered') return entry.table.scope.depth < from.depth;
  if (!entry.from) return true;
  const { relation, columns } = rowsBehind(entry);
  const isAlike = rows.access.columns === 'oriented' || rows.access.columns[0] === columns[0];
  return entry.from === from && !rows.universe && rows.access.relation === relation && isAlike;
}

function withRowSums(loop: For): For {
  const scatters = [...loop.scatters];
  const summed = withAtOnce(loop, (count): Count | undefined => {
    if (count.kind === 'size') {
      const along = alongRow(loop.variable, count.set);
      return along && { kind: 'rowSum', along, entries: [] };
    }
    if (count.kind !== 'sum' || count.stopsAtAny || count.body.length > 1) return undefined;
    const [inner] = count.body;
    if (inner.kind !== 'for' || inner.atOnce.length > 0 || !isPlainSum(inner)) return undefined;
    const along = alongRow(loop.variable, inner.set);
    const entries = inner.factors.flatMap(repeated);
    if (!along || !entries.every((entry) => isReadAlong(along, entry))) return undefined;
    scatters.push(...inner.scatters);
    return { kind: 'rowSum', along, entries };
  });
  return summed === loop ? loop : { ...summed, scatters };
}

export const sumAlongRows = (nest: Nest): Nest => transform(nest, { loop: withRowSums });
