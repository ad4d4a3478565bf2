// for c in bits: count += falling(|U[c] & set|, k)  becomes one instruction, which lists no values.

import { add, type For, type Nest, type Statement } from '../nest.js';
import { passing } from '../sets.js';
import { transform } from '../transform.js';
import { hangingOn, isPlainSum } from './shapes.js';

function asBitSum(loop: For): Statement {
  const { variable, set: list, factors } = loop;
  if (list.kind !== 'asList' || factors.length !== 1 || !isPlainSum(loop)) return loop;
  const [factor] = factors;
  const { base, power, isFalling } =
    factor.kind === 'raised' ? factor : { base: factor, power: 1, isFalling: false };
  const hanging = base.kind === 'size' ? hangingOn(variable, base.set) : undefined;
  const { source: values } = list;
  if (!hanging?.rows.universe || hanging.rows.universe !== values.bits) return loop;
  const set = passing(hanging.rest, values.bits);
  return add({ kind: 'bitSum', variable, values, rows: hanging.rows, set, power, isFalling });
}

export const sumInBits = (nest: Nest): Nest => transform(nest, { loop: asBitSum });
