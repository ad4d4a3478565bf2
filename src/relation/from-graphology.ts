import { TrigonError } from '../errors.js';
import type { Jobs } from '../runtime/job.js';
import { forEachIndex } from '../runtime/slices.js';
import { Workspace } from '../runtime/workspace.js';
import type { GraphologyGraph } from '../types.js';
import { type Attributes, emptyAttributes } from './attribute-builder.js';
import type { Wanted } from './attributes.js';
import { type EdgeRelation, indexEdges } from './edge-relation.js';
import { timeCandidates } from './events/time-column.js';
import type { TimeChoice } from './events/timing.js';
import { GraphBuilder, type WantedAttributes } from './graph-builder.js';

type EdgeEntry = Parameters<Parameters<GraphologyGraph['forEachEdge']>[0]>;

export interface GraphologyReading extends WantedAttributes {
  labelAttribute?: string;
  /** Also copies the attribute with the times, if there is one. */
  time?: TimeChoice;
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
  attributes: Attributes;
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

function checkGraph(graph: GraphologyGraph): void {
  if (typeof graph?.forEachEdge === 'function') return;
  const message =
    'countPerVertex' in Object(graph)
      ? 'a collection has methods of its own, as in collection.count(pattern)'
      : 'expected a graph from readGraph (awaited) or fromEdges, or a graphology graph';
  throw new TrigonError('BAD_ARGUMENT', message);
}

export function shapeOf(graph: GraphologyGraph): Pick<Contents, 'nodes' | 'edges'> {
  checkGraph(graph);
  if (showsItsMaps(graph))
    return { nodes: Array.from(graph._nodes.keys()), edges: Array.from(graph._edges.values()) };
  const nodes: string[] = [];
  const edges: EdgeRecord[] = [];
  graph.forEachNode((node) => void nodes.push(node));
  graph.forEachEdge((_edge, attributes, source, target, _ofSource, _ofTarget, undirected) => {
    edges.push({
      source: { key: source },
      target: { key: target },
      undirected,
      attributes: attributes as Attributes,
    });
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

/** It has what any object inherits, such as `constructor`. */
const NO_ATTRIBUTES: Attributes = {};

/** Other ways to copy a value of each edge take two to four times as long. */
function valuesOf(edges: EdgeRecord[], name: string): unknown[] {
  const values = new Array<unknown>(edges.length);
  for (let index = 0; index < edges.length; index++) values[index] = edges[index].attributes[name];
  return values;
}

/** As a condition finds it: by its own spelling, or else by the first in another letter case. */
function spellingOf(edges: EdgeRecord[], typed: string): string {
  if (edges.some(({ attributes }) => attributes[typed] !== NO_ATTRIBUTES[typed])) return typed;
  const lower = typed.toLowerCase();
  for (const { attributes } of edges)
    for (const name in attributes) if (name.toLowerCase() === lower) return name;
  return typed;
}

/** The other attributes are read as they are later, since only their names are used, in messages. */
function copiedAttributes(edges: EdgeRecord[], wanted: readonly string[]): AttributesByEdge {
  const names = wanted.map((typed) => spellingOf(edges, typed));
  const columns = names.map((name) => valuesOf(edges, name));
  return (index) => {
    const attributes: Attributes = Object.assign(emptyAttributes(), edges[index].attributes);
    for (const [at, name] of names.entries()) {
      const value = columns[at][index];
      const isInherited = value === NO_ATTRIBUTES[name];
      attributes[name] = isInherited ? undefined : value;
    }
    return attributes;
  };
}

function attributesOfEdges(
  graph: GraphologyGraph,
  edges: EdgeRecord[],
  { edgeAttributes = [], describeEdge }: GraphologyReading,
): AttributesByEdge {
  if (!isAny(edgeAttributes)) return () => undefined;
  if (!describeEdge && edgeAttributes !== 'all') return copiedAttributes(edges, edgeAttributes);
  const describe = describeEdge ?? ((_, own) => ({ ...(own as Attributes) }));
  const described: Attributes[] = [];
  graph.forEachEdge((...entry) => void described.push(describe(...entry)));
  return (index) => described[index];
}

function contentsOf(graph: GraphologyGraph, reading: GraphologyReading): Contents {
  const { nodes, edges } = shapeOf(graph);
  const nodeAttributes: Attributes[] = [];
  if (isAny(reading.vertexAttributes) || reading.labelAttribute !== undefined)
    graph.forEachNode((_, own) => void nodeAttributes.push({ ...own }));
  return { nodes, nodeAttributes, edges, edgeAttributes: attributesOfEdges(graph, edges, reading) };
}

/** All events need a time, so the first edge tells what it may be called. */
function withTimes(graph: GraphologyGraph, reading: GraphologyReading): GraphologyReading {
  const { time, edgeAttributes = [] } = reading;
  if (time === undefined || edgeAttributes === 'all') return reading;
  let first: object | undefined;
  if (showsItsMaps(graph)) first = graph._edges.values().next().value?.attributes;
  else
    graph.forEachEdge((_, own) => {
      first ??= own as object;
    });
  const named = time === true ? timeCandidates({ names: Object.keys(first ?? {}) }) : [time];
  // With some attribute wanted, the names of all are noted, for a message that lists them.
  return { ...reading, edgeAttributes: [...edgeAttributes, ...named, 'time'] };
}

/** The caller may change the graph at the first pause, so what it holds is noted before. */
export function* relationFromGraphology(
  space: Workspace,
  graph: GraphologyGraph,
  given: GraphologyReading,
): Jobs<EdgeRelation> {
  checkGraph(graph);
  const reading = withTimes(graph, given);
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
  return yield* indexEdges(space, yield* builder.finishInSlices());
}
