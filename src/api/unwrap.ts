// From what a caller holds to the relations that the folders below work on.

import type { MeaningOptions, RunOptions } from '../options.js';
import { attributesFor, type PatternRequest } from '../question/request.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { hasAllRows } from '../relation/events/rows.js';
import { findTime } from '../relation/events/time-column.js';
import type { TimeChoice, Timing } from '../relation/events/timing.js';
import { fetchAttributes } from '../relation/fetch-attributes.js';
import { relationFromGraphology, workspaceFor } from '../relation/from-graphology.js';
import type { WantedAttributes } from '../relation/graph-builder.js';
import type { HyperedgeRelation } from '../relation/hyperedges.js';
import { perform } from '../runtime/perform.js';
import type { GraphologyGraph } from '../types.js';
import { Graph } from './graph.js';
import { Hypergraph } from './hypergraph.js';

/** What is about to be used of a graph's rows. */
interface Use extends WantedAttributes {
  timing?: Timing;
  /** The times to have at hand, whether or not the timing depends on them. */
  time?: TimeChoice;
}

/** The names of a table's columns are known without their cells. Those of other attributes may not be. */
async function fetchEvents(
  graph: EdgeRelation,
  { time, timing }: Use,
  run: RunOptions,
): Promise<void> {
  const { attributes, database } = graph;
  const name = time && findTime(attributes.edge, time);
  const mayLackNames = time && !name && attributes.edge.numbered === 0;
  if (mayLackNames || !(await perform(database.space, hasAllRows(graph), run)))
    await fetchAttributes(attributes, 'all', run);
  else if (name) await fetchAttributes(attributes, [name], { ...run, time: timing?.time && name });
}

/** The graph's relations, with the attributes that are about to be used. */
export async function relationOf(
  graph: Graph | GraphologyGraph,
  options: RunOptions & { labelAttribute?: string },
  use: Use = {},
): Promise<EdgeRelation> {
  if (!(graph instanceof Graph)) {
    const space = workspaceFor(graph);
    const reading = { labelAttribute: options.labelAttribute, ...use };
    return perform(space, relationFromGraphology(space, graph, reading), options);
  }
  const { relation } = graph;
  const { threads, signal, onProgress } = options;
  const run = { threads, signal, onProgress };
  await fetchAttributes(relation.attributes, use.edgeAttributes ?? [], run);
  if (use.timing) await fetchEvents(relation, use, run);
  return relation;
}

/** A listing shows the times even where nothing depends on them. */
export function useFor(request: PatternRequest, lists = false): Use {
  const { timing } = request;
  return {
    ...attributesFor(request),
    timing,
    time: timing && (timing.time ?? (lists || undefined)),
  };
}

/** What a pattern is looked for in. */
export async function subjectOf(
  graph: Graph | Hypergraph | GraphologyGraph,
  request: PatternRequest,
  options: MeaningOptions,
  { lists = false } = {},
): Promise<EdgeRelation | HyperedgeRelation> {
  if (graph instanceof Hypergraph) return graph.relation;
  return relationOf(graph, options, useFor(request, lists));
}
