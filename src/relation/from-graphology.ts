import { TrigonError } from '../errors.js';
import type { Jobs } from '../runtime/job.js';
import { forEachIndex } from '../runtime/slices.js';
import { Workspace } from '../runtime/workspace.js';
import type { GraphologyGraph } from '../types.js';
import { type Attributes, emptyAttributes } from './attribute-builder.js';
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

/** What graphology keeps of an edge. Only its attributes ever change. */
interface EdgeRecord {
  source: { key: string };
  target: { key: string };
  undirected: boolean;
  attributes: unknown;
}

/** graphology's own maps. A list of what they hold is made many times sooner than each is visited. */
interface Maps {
  _nodes: Map<string, unknown>;
  _edges: Map<string, EdgeRecord>;
}

/** Whether the graph has those maps, and no class has replaced the methods that show them. */
function showsItsMaps(graph: GraphologyGraph): graph is GraphologyGraph & Maps {
  const { _nodes, _edges } = graph as Partial<Maps>;
  if (!(_nodes instanceof Map && _edges instanceof Map)) return false;
  let base: GraphologyGraph = graph;
  while (base && !Object.hasOwn(base, 'clearEdges')) base = Object.getPrototypeOf(base);
  const [edge] = _edges.values();
  return (
    graph.forEachNode === base?.forEachNode &&
    graph.forEachEdge === base.forEachEdge &&
    edge?.source?.key !== undefined &&
    edge.undirected !== undefined
  );
}

function shapeOf(graph: GraphologyGraph): Pick<Contents, 'nodes' | 'edges'> {
  if (showsItsMaps(graph))
    return { nodes: Array.from(graph._nodes.keys()), edges: Array.from(graph._edges.values()) };
  const nodes: string[] = [];
  const edges: EdgeRecord[] = [];
  graph.forEachNode((node) => void nodes.push(node));
  graph.forEachEdge((_edge, attributes, source, target, _ofSource, _ofTarget, undirected) => {
    edges.push({ source: { key: source }, target: { key: target }, undirected, attributes });
  });
  return { nodes, edges };
}

type AttributesByEdge = (index: number) => Attributes | undefined;

/** What a graph holds at one moment. Only the attributes that are wanted are copied. */
interface Contents {
  nodes: string[];
  nodeAttributes: Attributes[];
  edges: EdgeRecord[];
  edgeAttributes: AttributesByEdge;
}

const isAny = (wanted: Wanted = []): boolean => wanted.length > 0;

/** Copies into flat lists, since an object for each edge would take the collector several times as long. */
function copiedAttributes(edges: EdgeRecord[]): AttributesByEdge {
  const names = new Array<string>(edges.length);
  const values = new Array<unknown>(edges.length);
  const starts = new Uint32Array(edges.length + 1);
  let count = 0;
  for (let index = 0; index < edges.length; index++) {
    const attributes = edges[index].attributes as Attributes;
    for (const name in attributes) {
      if (!Object.hasOwn(attributes, name)) continue;
      names[count] = name;
      values[count++] = attributes[name];
    }
    starts[index + 1] = count;
  }
  return (index) => {
    const attributes = emptyAttributes();
    for (let at = starts[index]; at < starts[index + 1]; at++) attributes[names[at]] = values[at];
    return attributes;
  };
}

function attributesOfEdges(
  graph: GraphologyGraph,
  edges: EdgeRecord[],
  { edgeAttributes, describeEdge }: GraphologyReading,
): AttributesByEdge {
  if (!isAny(edgeAttributes)) return () => undefined;
  if (!describeEdge) return copiedAttributes(edges);
  const described: Attributes[] = [];
  graph.forEachEdge((...entry) => void described.push(describeEdge(...entry)));
  return (index) => described[index];
}

function contentsOf(graph: GraphologyGraph, reading: GraphologyReading): Contents {
  const { nodes, edges } = shapeOf(graph);
  const nodeAttributes: Attributes[] = [];
  if (isAny(reading.vertexAttributes) || reading.labelAttribute !== undefined)
    graph.forEachNode((_, own) => void nodeAttributes.push({ ...own }));
  return { nodes, nodeAttributes, edges, edgeAttributes: attributesOfEdges(graph, edges, reading) };
}

/** The caller may change the graph at the first pause, so what it holds is noted before. */
export function* relationFromGraphology(
  space: Workspace,
  graph: GraphologyGraph,
  reading: GraphologyReading,
): Jobs<EdgeRelation> {
  if (typeof graph?.forEachEdge !== 'function') {
    const message = 'expected a graph from readGraph (awaited) or fromEdges, or a graphology graph';
    throw new TrigonError('BAD_ARGUMENT', message);
  }
  const { nodes, nodeAttributes, edges, edgeAttributes } = contentsOf(graph, reading);
  const { labelAttribute } = reading;
  const builder = new GraphBuilder(space, reading);
  yield* forEachIndex(nodes.length, (at) => {
    builder.addVertex(nodes[at]);
    builder.descriptions.add(nodes[at], nodeAttributes[at]);
    if (labelAttribute !== undefined)
      builder.addLabel(nodes[at], nodeAttributes[at][labelAttribute]);
  });
  yield* forEachIndex(edges.length, (at) => {
    const { source, target, undirected } = edges[at];
    builder.addEdge(source.key, target.key, undirected, edgeAttributes(at));
  });
  return yield* indexEdges(space, builder.finish());
}
