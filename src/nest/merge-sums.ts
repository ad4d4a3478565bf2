// Loops that have nothing to multiply all add to the same sum. That is no faster, but a program
// reads as one count and not as a sum within each loop.

import { add, type Count, type For, type Nest, type Statement } from './nest.js';
import { transform } from './transform.js';

const adding = (count: Count): Statement[] =>
  count.kind === 'sum' && !count.stopsAtAny ? count.body : [add(count)];

const onlyAdds = (statements: Statement[], count: Count): boolean =>
  statements.length === 1 && statements[0].kind === 'add' && statements[0].count === count;

function mergedLoop(loop: For): For {
  const { atOnce, factors, body, product } = loop;
  const fits = atOnce.length === 0 && factors.length === 1 && onlyAdds(body, product);
  return fits ? { ...loop, factors: [], body: adding(factors[0]) } : loop;
}

function mergedBlock(statements: Statement[]): Statement[] {
  const [first, ...rest] = statements;
  return first?.kind === 'let' && onlyAdds(rest, first.name) ? adding(first.count) : statements;
}

export const mergeSums = (nest: Nest): Nest =>
  transform(nest, { loop: mergedLoop, block: mergedBlock });
