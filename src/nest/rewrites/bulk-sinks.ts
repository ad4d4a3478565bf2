// A loop with nothing left to do but add, credit or send does that for all its values at once.

import type { For, Nest, Statement } from '../nest.js';
import { transform } from '../transform.js';

/** Whether it takes the loop's product once, times a count that is the same for all values. */
function hasBulkForm({ atOnce, product }: For, sink: Statement): boolean {
  if (sink.kind !== 'add' && sink.kind !== 'credit' && sink.kind !== 'send') return false;
  const factors = sink.count.kind === 'product' ? sink.count.factors : [sink.count];
  return (
    factors.every(({ kind }) => kind === 'name' || kind === 'constant' || kind === 'others') &&
    (atOnce.length === 0 || factors.includes(product))
  );
}

function inBulk(loop: For): For {
  const { mode, factors, body } = loop;
  const fits =
    mode === 'each' && factors.length === 0 && body.every((sink) => hasBulkForm(loop, sink));
  return fits ? { ...loop, mode: 'bulk' } : loop;
}

export const sinkInBulk = (nest: Nest): Nest => transform(nest, { loop: inBulk });
