import { TrigonError } from '../errors.js';
import type { ReadOptions } from '../io/options.js';
import { readRelation } from '../io/read-graph.js';
import { checkOptions } from '../question/check-options.js';
import type { Source } from '../types.js';
import type { Collection } from './collection.js';
import { Graph } from './graph.js';

/** Reads all graphs of a TU or OGB dataset, of graph6 or t/v/e, or of a table with a `graphColumn`. */
export async function readGraphs(source: Source, options: ReadOptions = {}): Promise<Collection> {
  checkOptions(options);
  const reading = { ...options, graph: options?.graph ?? 'all', takesCollection: true };
  const [relation, { warnings, collection }] = await readRelation(undefined, source, reading);
  if (!collection)
    throw new TrigonError(
      'BAD_ARGUMENT',
      'the option graph picks one graph, which readGraph reads',
    );
  return new (await import('./collection.js')).Collection(
    new Graph(relation, warnings),
    collection,
  );
}
