import type { Workspace } from '../runtime/workspace.js';

/** How one column's cells spread over the strata of the domain. */
export interface ColumnProfile {
  /** The rows whose value lies in each stratum. */
  rows: number[];
  /** The distinct values in each stratum. */
  values: number[];
  distinct: number;
}

/**
 * What the planner knows about a relation. Values are ranked by degree, so strata that double in
 * size (the heaviest value, the next two, the next four...) show its skew in a few numbers.
 */
export interface Profile {
  rows: number;
  columns: ColumnProfile[];
  /** A symmetric relation without loops, which also has an oriented trie. */
  isSymmetric: boolean;
}

export interface Statistics {
  domain: number;
  profiles: Map<string, Profile>;
}

/** `cells` is the address of each value's degree, or of a trie level's offsets. */
export function profileColumn(
  { heap, kernel }: Workspace,
  domain: number,
  cells: number,
  kind: 'degrees' | 'offsets',
): ColumnProfile {
  const profile: ColumnProfile = { rows: [], values: [], distinct: 0 };
  const report = heap.allocate(8);
  for (let start = 0; start < domain; start = 2 * start + 1) {
    kernel.summarizeDegrees(
      start,
      Math.min(domain, 2 * start + 1),
      cells,
      Number(kind === 'offsets'),
      report,
    );
    const [rows, values] = heap.cells(report, 2);
    profile.rows.push(rows);
    profile.values.push(values);
    profile.distinct += values;
  }
  heap.free(report);
  return profile;
}

/** The same for rising values. */
export function profileSet(domain: number, values: Uint32Array): ColumnProfile {
  const sizes: number[] = [];
  for (let start = 0, before = 0; start < domain; start = 2 * start + 1) {
    let low = before;
    for (let high = values.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (values[middle] <= 2 * start) low = middle + 1;
      else high = middle;
    }
    sizes.push(low - before);
    before = low;
  }
  return { rows: sizes, values: sizes, distinct: values.length };
}
