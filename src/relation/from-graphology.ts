import { TrigonError } from '../errors.js';
import type { Jobs } from '../runtime/job.js';
import { forEachIndex } from '../runtime/slices.js';
import { Workspace } from '../runtime/workspace.js';
import type { GraphologyGraph } from '../types.js';
import type { Attributes } from './attribute-builder.js';
import type { Wanted } from './attributes.js';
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

/** What a graph holds at one moment. Only the attributes that are wanted are copied. */
interface Contents {
  nodes: string[];
  nodeAttributes: Attributes[];
  /** Two for each edge. */
  ends: string[];
  areUndirected: boolean[];
  edgeAttributes: Attributes[];
}

const isAny = (wanted: Wanted = []): boolean => wanted.length > 0;

function contentsOf(graph: GraphologyGraph, reading: GraphologyReading): Contents {
  const { size = 0 } = graph as { size?: number };
  const nodes: string[] = [];
  const nodeAttributes: Attributes[] = [];
  const ends = new Array<string>(2 * size);
  const areUndirected = new Array<boolean>(size);
  const edgeAttributes: Attributes[] = [];
  const describesNodes = isAny(reading.vertexAttributes) || reading.labelAttribute !== undefined;
  graph.forEachNode((node, attributes) => {
    nodes.push(node);
    if (describesNodes) nodeAttributes.push({ ...attributes });
  });
  const describesEdges = isAny(reading.edgeAttributes);
  let count = 0;
  graph.forEachEdge((edge, own, source, target, ofSource, ofTarget, isUndirected) => {
    ends[2 * count] = source;
    ends[2 * count + 1] = target;
    areUndirected[count++] = isUndirected;
    if (!describesEdges) return;
    const given = reading.describeEdge?.(
      edge,
      own,
      source,
      target,
      ofSource,
      ofTarget,
      isUndirected,
    );
    edgeAttributes.push(given ?? { ...(own as Attributes) });
  });
  areUndirected.length = count;
  return { nodes, nodeAttributes, ends, areUndirected, edgeAttributes };
}

/** The caller may change the graph at the first pause, so one quick pass over it comes before. */
export function* relationFromGraphology(
  space: Workspace,
  graph: GraphologyGraph,
  reading: GraphologyReading,
): Jobs<EdgeRelation> {
  if (typeof graph?.forEachEdge !== 'function') {
    const message = 'expected a graph from readGraph (awaited) or fromEdges, or a graphology graph';
    throw new TrigonError('BAD_ARGUMENT', message);
  }
  const { nodes, nodeAttributes, ends, areUndirected, edgeAttributes } = contentsOf(graph, reading);
  const { labelAttribute } = reading;
  const builder = new GraphBuilder(space, reading);
  yield* forEachIndex(nodes.length, (at) => {
    builder.addVertex(nodes[at]);
    builder.descriptions.add(nodes[at], nodeAttributes[at]);
    if (labelAttribute !== undefined)
      builder.addLabel(nodes[at], nodeAttributes[at][labelAttribute]);
  });
  yield* forEachIndex(areUndirected.length, (at) =>
    builder.addEdge(ends[2 * at], ends[2 * at + 1], areUndirected[at], edgeAttributes[at]),
  );
  return yield* indexEdges(space, builder.finish());
}
