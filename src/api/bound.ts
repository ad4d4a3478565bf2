import type { BoundOptions } from '../io/options.js';
import { checkOptions } from '../question/check-options.js';
import type { Bound } from '../results.js';
import { asGiven } from './as-given.js';

/** The tightest AGM bound on the number of answers, with what dependencies and projection save. */
export async function bound(rules: string, options: BoundOptions): Promise<Bound> {
  checkOptions(options);
  const relations = options?.relations && asGiven(options.relations);
  return (await import('./rules.js')).boundOf(rules, { ...options, relations });
}
