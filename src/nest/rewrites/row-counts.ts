// |row[b] & set|, where the set does not depend on b, is found for all values of b at once.

import type { Count, For, Nest } from '../nest.js';
import { passing } from '../sets.js';
import { transform } from '../transform.js';
import { hangingOn, withAtOnce } from './shapes.js';

function withRowCounts(loop: For): For {
  return withAtOnce(loop, (count): Count | undefined => {
    const hanging = count.kind === 'size' ? hangingOn(loop.variable, count.set) : undefined;
    if (!hanging) return undefined;
    const { rows, rest } = hanging;
    if (!rows.universe && !rest.some(({ kind }) => kind === 'and')) return undefined;
    return { kind: 'rowCount', rows, from: loop.variable, set: passing(rest, rows.universe) };
  });
}

export const countRows = (nest: Nest): Nest => transform(nest, { loop: withRowCounts });
