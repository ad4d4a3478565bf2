// Files that only make sense together, in a folder or an archive. They are told by their names.

import { namesEnds } from '../column-names.js';
import type { Bundle } from '../input.js';

/** What the arrays of a sparse matrix start with in an npz: nothing for SciPy's own, or such as `adj_`. */
export function sparsePrefixIn(names: readonly string[]): string | undefined {
  if (names.includes('format.npy') && names.includes('shape.npy')) return '';
  const has = (prefix: string): boolean =>
    ['data', 'indices', 'indptr', 'shape'].every((name) => names.includes(`${prefix}${name}.npy`));
  return ['', 'adj_', 'adj_matrix.'].find(has);
}

/** The format that an archive's members have together, if they have one. */
export function bundleFormatOf(names: readonly string[]): Bundle['format'] | undefined {
  if (!names.every((name) => name.endsWith('.npy'))) return undefined;
  const hasEnds = namesEnds(names.map((name) => name.slice(0, -4)));
  return hasEnds || sparsePrefixIn(names) !== undefined ? 'npy' : undefined;
}
