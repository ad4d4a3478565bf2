import type { QueryOptions } from '../io/options.js';
import type { ListOptions } from '../options.js';
import { checkOptions } from '../question/check-options.js';
import type { Relations } from '../types.js';
import { asGiven } from './as-given.js';

/** Yields each answer of the last rule once. A Boolean query that holds yields one empty tuple. */
export async function* query(
  rules: string,
  relations: Relations,
  options: QueryOptions & ListOptions = {},
): AsyncGenerator<string[], void> {
  checkOptions(options);
  const given = asGiven(relations);
  yield* (await import('./rules.js')).answersOf(rules, given, options);
}

/** Counts the answers of the last rule, exactly, and without listing them where it can multiply. */
export async function countQuery(
  rules: string,
  relations: Relations,
  options: QueryOptions = {},
): Promise<bigint> {
  checkOptions(options);
  const given = asGiven(relations);
  return (await import('./rules.js')).countOf(rules, given, options);
}
