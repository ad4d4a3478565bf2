// A loop that only sends a count along each value's row becomes one instruction.

import type { For, Nest } from '../nest.js';
import { transform } from '../transform.js';
import { alongRow } from './shapes.js';

function asSendAlong(loop: For): For {
  const [inner] = loop.body;
  if (loop.factors.length > 0 || loop.body.length > 1 || inner.kind !== 'for') return loop;
  const [sink] = inner.body;
  if (sink.kind !== 'send' || inner.atOnce.length + inner.factors.length > 0) return loop;
  const along = alongRow(loop.variable, inner.set);
  if (!along) return loop;
  const { table, count } = sink;
  return { ...loop, mode: 'bulk', body: [{ kind: 'sendAlong', table, along, count }] };
}

export const sendAlongRows = (nest: Nest): Nest => transform(nest, { loop: asSendAlong });
