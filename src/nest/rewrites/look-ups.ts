// A table is read for all values of a loop at once.

import type { Nest } from '../nest.js';
import { transform } from '../transform.js';
import { withAtOnce } from './shapes.js';

export function lookUpAtOnce(nest: Nest): Nest {
  return transform(nest, {
    loop: (loop) => withAtOnce(loop, (count) => (count.kind === 'entry' ? count : undefined)),
  });
}
