import type { ExtractOptions } from '../options.js';
import { checkOptions } from '../question/check-options.js';
import { requestFrom } from '../question/request.js';
import { perform } from '../runtime/perform.js';
import type { GraphologyGraph } from '../types.js';
import { Graph } from './graph.js';
import { relationOf } from './unwrap.js';

/** A core, a truss, an ego network or the edges in a pattern's matches, as a graph of its own with all their rows and attributes. */
export async function extract(
  graph: Graph | GraphologyGraph,
  options: ExtractOptions,
): Promise<Graph> {
  checkOptions(options);
  // This comes before the first pause, at which the caller may change the graph.
  const whole = await relationOf(graph, options ?? {}, {
    edgeAttributes: 'all',
    vertexAttributes: 'all',
  });
  const [{ checkExtract, edgeTestFor }, { subgraphWhere }] = await Promise.all([
    import('../question/extract.js'),
    import('../relation/extract.js'),
  ]);
  checkExtract(options);
  const requests = options.pattern === undefined ? [] : [requestFrom(options.pattern, options)];
  const { space } = whole.database;
  const keeps = await perform(space, edgeTestFor(whole, options, requests, options), options);
  return new Graph(await subgraphWhere(whole, keeps, options));
}
