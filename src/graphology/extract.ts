import type { AbstractGraph } from 'graphology-types';
import type * as Public from '../options.js';
import { checkOptions } from '../question/check-options.js';
import { checkExtract, edgeTestFor } from '../question/extract.js';
import { attributesFor, requestFrom } from '../question/request.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import type { Jobs } from '../runtime/job.js';
import { compute, endsFinder } from './metrics.js';

export type ExtractOptions = Omit<Public.ExtractOptions, 'threads' | 'signal' | 'onProgress'>;

/** A core, a truss, an ego network or the edges in a pattern's matches, as a new graph with their keys and copies of their attributes. */
export function extract<Graph extends AbstractGraph>(graph: Graph, options: ExtractOptions): Graph {
  checkOptions(options);
  checkExtract(options);
  const requests = options.pattern === undefined ? [] : [requestFrom(options.pattern, options)];
  function* keptEdges(relation: EdgeRelation): Jobs<string[]> {
    const keeps = yield* edgeTestFor(relation, options, requests, options);
    const endsOf = yield* endsFinder(graph, relation);
    return graph.filterEdges((edge) => !graph.isSelfLoop(edge) && keeps(...endsOf(edge)));
  }
  const { labelAttribute } = options;
  const edges = compute(graph, keptEdges, {
    labelAttribute,
    time: requests[0]?.timing?.time,
    ...attributesFor(...requests),
  });
  const ends = new Set(edges.flatMap((edge) => graph.extremities(edge)));
  const subgraph = graph.nullCopy() as Graph;
  for (const node of graph.filterNodes((each) => ends.has(each)))
    subgraph.addNode(node, { ...graph.getNodeAttributes(node) });
  for (const edge of edges) {
    const add = graph.isUndirected(edge) ? 'addUndirectedEdgeWithKey' : 'addDirectedEdgeWithKey';
    subgraph[add](edge, graph.source(edge), graph.target(edge), {
      ...graph.getEdgeAttributes(edge),
    });
  }
  return subgraph;
}
