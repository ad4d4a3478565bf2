import { TrigonError } from '../errors.js';
import type { Jobs } from '../runtime/job.js';
import { Workspace } from '../runtime/workspace.js';
import type { GraphologyGraph } from '../types.js';
import type { Attributes } from './attribute-builder.js';
import { type EdgeRelation, indexEdges } from './edge-relation.js';
import { GraphBuilder, type WantedAttributes } from './graph-builder.js';

type EdgeEntry = Parameters<Parameters<GraphologyGraph['forEachEdge']>[0]>;

export interface GraphologyReading extends WantedAttributes {
  labelAttribute?: string;
  /** Gives an edge other attributes than its own. */
  describeEdge?(...entry: EdgeEntry): Attributes;
}

export function workspaceFor(graph: GraphologyGraph): Workspace {
  const { order, size } = (graph ?? {}) as { order?: number; size?: number };
  return Workspace.forRows(Math.max(order ?? Infinity, size ?? Infinity));
}

export function relationFromGraphology(
  space: Workspace,
  graph: GraphologyGraph,
  reading: GraphologyReading,
): Jobs<EdgeRelation> {
  if (typeof graph?.forEachEdge !== 'function') {
    const message = 'expected a graph from readGraph (awaited) or fromEdges, or a graphology graph';
    throw new TrigonError('BAD_ARGUMENT', message);
  }
  const { labelAttribute, describeEdge } = reading;
  const builder = new GraphBuilder(space, reading);
  graph.forEachNode((node, attributes) => {
    builder.addVertex(node);
    builder.descriptions.add(node, attributes);
    if (labelAttribute !== undefined) builder.addLabel(node, attributes[labelAttribute]);
  });
  graph.forEachEdge((edge, own, source, target, ofSource, ofTarget, isUndirected) => {
    const attributes = describeEdge?.(edge, own, source, target, ofSource, ofTarget, isUndirected);
    builder.addEdge(source, target, isUndirected, attributes ?? (own as Attributes));
  });
  return indexEdges(space, builder.finish());
}
