// A loop over the roots a, around one that adds up |R↓[b] & R↓[a]| for all b in R↓[a], joins that
// one instruction.

import { indexKey } from '../../plan/plan.js';
import type { Count, For, Nest, Statement } from '../nest.js';
import type { Rows, ValueSet, Variable } from '../sets.js';

/** The parts of such a loop's body. */
export interface RowLevels {
  inner: For;
  count: Count & { kind: 'rowCount' };
}

function isRow(set: ValueSet, rows: Rows, root: Variable): boolean {
  if (set.kind === 'marked') return isRow(set.source, rows, root);
  return (
    set.kind === 'row' && set.scope === root && indexKey(set.rows.access) === indexKey(rows.access)
  );
}

const onlyLoopIn = ([first, ...rest]: Statement[]): For | undefined =>
  first?.kind === 'for' && first.factors.length + first.scatters.length + rest.length === 0
    ? first
    : undefined;

export function rowLevelsOf({ variable, atOnce, body }: For): RowLevels | undefined {
  const inner = atOnce.length === 0 ? onlyLoopIn(body) : undefined;
  if (inner?.mode !== 'bulk' || inner.share !== 'part' || inner.atLeast > 2) return undefined;
  const [count] = inner.atOnce;
  const [sink] = inner.body;
  const onlyAdds = inner.body.length === 1 && sink.kind === 'add' && sink.count === inner.product;
  if (!onlyAdds || inner.atOnce.length !== 1 || count.kind !== 'rowCount') return undefined;
  const fits =
    count.rows.access.columns === 'oriented' &&
    [inner.set, count.set].every((set) => isRow(set, count.rows, variable));
  return fits ? { inner, count } : undefined;
}

export function sumLevelsInRows(nest: Nest): Nest {
  const outer = nest.stopsAtAny ? undefined : onlyLoopIn(nest.body);
  const fits = outer?.share === 'roots' && outer.mode === 'each' && rowLevelsOf(outer);
  return fits ? { ...nest, body: [{ ...outer, mode: 'levels' }] } : nest;
}
