import type { QueryOptions } from '../io/options.js';
import type { ListOptions } from '../options.js';
import { checkOptions } from '../question/check-options.js';
import type { Relations } from '../types.js';

/** Yields each answer of the last rule once. A Boolean query that holds yields one empty tuple. */
export async function* query(
  rules: string,
  relations: Relations,
  options: QueryOptions & ListOptions = {},
): AsyncGenerator<string[], void> {
  checkOptions(options);
  yield* (await import('./rules.js')).answersOf(rules, relations, options);
}

/** Counts the answers of the last rule, exactly, and without listing them where it can multiply. */
export async function countQuery(
  rules: string,
  relations: Relations,
  options: QueryOptions = {},
): Promise<bigint> {
  checkOptions(options);
  return (await import('./rules.js')).countOf(rules, relations, options);
}
