// From what a caller holds to the relations that the folders below work on.

import type { MeaningOptions, RunOptions } from '../options.js';
import { attributesFor, type PatternRequest } from '../question/request.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { fetchAttributes } from '../relation/fetch-attributes.js';
import { relationFromGraphology, workspaceFor } from '../relation/from-graphology.js';
import type { WantedAttributes } from '../relation/graph-builder.js';
import type { HyperedgeRelation } from '../relation/hyperedges.js';
import { perform } from '../runtime/perform.js';
import type { GraphologyGraph } from '../types.js';
import { Graph } from './graph.js';
import { Hypergraph } from './hypergraph.js';

/** The graph's relations, with the attributes that are about to be used. */
export async function relationOf(
  graph: Graph | GraphologyGraph,
  options: RunOptions & { labelAttribute?: string },
  wanted: Partial<Record<keyof WantedAttributes, readonly string[]>> = {},
): Promise<EdgeRelation> {
  if (!(graph instanceof Graph)) {
    const space = workspaceFor(graph);
    const reading = { labelAttribute: options.labelAttribute, ...wanted };
    return perform(space, relationFromGraphology(space, graph, reading), options);
  }
  await fetchAttributes(graph.relation.attributes, wanted.edgeAttributes ?? [], options);
  return graph.relation;
}

/** What a pattern is looked for in. */
export async function subjectOf(
  graph: Graph | Hypergraph | GraphologyGraph,
  request: PatternRequest,
  options: MeaningOptions,
): Promise<EdgeRelation | HyperedgeRelation> {
  if (graph instanceof Hypergraph) return graph.relation;
  return relationOf(graph, options, attributesFor(request));
}
