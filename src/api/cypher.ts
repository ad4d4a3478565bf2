import type { CypherOptions } from '../options.js';
import { checkOptions } from '../question/check-options.js';
import type { GraphologyGraph } from '../types.js';
import type { Graph } from './graph.js';

/**
 * Yields an object for each row of a Cypher statement's result. Integers are bigints, a node is
 * its id, and a relationship is an object with its `source`, `target` and properties.
 */
export async function* cypher(
  graph: Graph | GraphologyGraph,
  statement: string,
  options: CypherOptions = {},
): AsyncGenerator<Record<string, unknown>, void> {
  checkOptions(options);
  yield* (await import('./statements.js')).objectsOf(graph, statement, options);
}
