import { TrigonError } from '../errors.js';
import type { Cell, ResultColumn } from '../io/write/table.js';
import type { RewiringOptions } from '../options.js';
import type { Significance } from '../results.js';
import type { FlagValues } from './command.js';
import type { SIGNIFICANCE_FLAGS } from './flags.js';

export function rewiringFrom(flags: FlagValues<typeof SIGNIFICANCE_FLAGS>): RewiringOptions {
  const { significance: samples, null: nullModel, seed } = flags;
  if (nullModel && samples === undefined)
    throw new TrigonError('BAD_ARGUMENT', '--null needs --significance');
  return { samples, nullModel, seed };
}

export const SIGNIFICANCE_HEADER = ['observed', 'mean', 'deviation', 'z', 'p', 'p_lower'];

export function significanceCells({
  observed,
  mean,
  deviation,
  z,
  p,
  pLower,
}: Significance): string[] {
  return [
    String(observed),
    ...[mean, deviation, z, p, pLower].map((figure) => String(Number(figure.toFixed(4)))),
  ];
}

export function significanceFields({ observed, ...figures }: Significance): object {
  return { observed: String(observed), ...figures };
}

/** A count with its comparison, if it has one, as the columns of a table. */
export function figuresOf(count: bigint, compared?: Significance): [ResultColumn, Cell][] {
  if (!compared) return [[{ name: 'count', type: 'long' }, count]];
  const { mean, deviation, z, p, pLower } = compared;
  return [count, mean, deviation, z, p, pLower].map((cell, at) => [
    { name: SIGNIFICANCE_HEADER[at], type: at === 0 ? 'long' : 'double' },
    cell,
  ]);
}
