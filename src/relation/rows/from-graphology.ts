// The properties of a graphology graph, whose values keep their own types.

import { datumFromValue } from '../../query/expression/conversions.js';
import { type Datum, LABELS, TYPE, textOf } from '../../query/expression/datum.js';
import type { Jobs } from '../../runtime/job.js';
import { arrayOf, forEachIndex } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';
import type { GraphologyGraph } from '../../types.js';
import type { Attributes } from '../attribute-builder.js';
import { indexEdges } from '../edge-relation.js';
import { shapeOf } from '../from-graphology.js';
import { GraphBuilder } from '../graph-builder.js';
import { columnOf, ID } from '../selection.js';
import { type Column, columnOfIds } from './columns.js';
import {
  labelsIn,
  NO_LABELS,
  type Properties,
  PropertyGraph,
  typeAttributeAmong,
  type WantedProperties,
} from './property-graph.js';

const ownValue = (attributes: Attributes, name: string): unknown =>
  Object.hasOwn(attributes, name) ? attributes[name] : undefined;

function labelsFrom(value: unknown, attribute: string): Datum {
  if (value === undefined || value === null) return NO_LABELS;
  if (Array.isArray(value)) return [...new Set(value.map(String))];
  return attribute === LABELS ? labelsIn(String(value)) : [String(value)];
}

const typeFrom = (value: unknown): Datum => textOf(datumFromValue(value)) || null;

/** The values of some attributes, as they are at one moment. */
class Copies {
  readonly names: string[];
  private readonly values = new Map<string, unknown[]>();

  constructor(private readonly all: Attributes[]) {
    const names = new Set<string>();
    for (const attributes of all) for (const name in attributes) names.add(name);
    this.names = [...names];
  }

  copy(name: string | undefined): void {
    if (name === undefined || !this.names.includes(name)) return;
    this.values.set(
      name,
      this.all.map((attributes) => ownValue(attributes, name)),
    );
  }

  /** `placeOf` leads from an index of the column to one of the attributes. */
  *column(
    name: string | undefined,
    datumOf: (value: unknown) => Datum,
    placeOf = (index: number): number => index,
  ): Jobs<Column | undefined> {
    const values = this.values.get(name as string);
    const data = values && (yield* arrayOf(values.length, (at) => datumOf(values[placeOf(at)])));
    return data && { at: (index) => data[index] };
  }
}

function* propertiesFrom(
  names: string[],
  wanted: string[],
  read: (name: string) => Jobs<Column | undefined>,
): Jobs<Properties> {
  const columns = new Map<string, Column>();
  for (const name of wanted) {
    const column = yield* read(name);
    if (column) columns.set(name, column);
  }
  return { names, columns };
}

/** The caller may change the graph at the first pause, so what it holds is noted before. */
export function* propertyGraphFromGraphology(
  space: Workspace,
  graph: GraphologyGraph,
  wanted: WantedProperties,
  labelAttribute = LABELS,
): Jobs<PropertyGraph> {
  const { nodes, edges } = shapeOf(graph);
  const described: Attributes[] = [];
  if (wanted.vertex.length > 0) graph.forEachNode((_, own) => void described.push(own));
  const ofNodes = new Copies(described);
  const readsEdges = wanted.showsRows || wanted.edge.length > 0;
  const ofEdges = new Copies(readsEdges ? edges.map(({ attributes }) => attributes) : []);
  const typeAttribute = typeAttributeAmong(ofEdges.names);
  const edgeNames = wanted.showsRows ? [...ofEdges.names, TYPE] : wanted.edge;
  for (const name of wanted.vertex) ofNodes.copy(name === LABELS ? labelAttribute : name);
  for (const name of edgeNames) ofEdges.copy(name === TYPE ? typeAttribute : name);

  const builder = new GraphBuilder(space);
  const places = new Map<string, number>();
  yield* forEachIndex(nodes.length, (at) => {
    builder.addVertex(nodes[at]);
    if (described.length > 0) places.set(String(nodes[at]).toWellFormed(), at);
  });
  yield* forEachIndex(edges.length, (at) =>
    builder.addEdge(edges[at].source.key, edges[at].target.key, false),
  );
  const simple = yield* indexEdges(space, yield* builder.finishInSlices());

  const placeOf = (vertex: number): number =>
    places.get(simple.database.dictionary.idOf(vertex)) as number;
  const hasOwnIds = !ofNodes.names.includes(ID);
  const vertex = yield* propertiesFrom(
    [...new Set([ID, ...ofNodes.names])],
    wanted.vertex,
    function* (name) {
      if (name === ID && hasOwnIds)
        return yield* columnOfIds(space, columnOf(simple, 'vertex', ID));
      if (name !== LABELS)
        return yield* ofNodes.column(name, (value) => datumFromValue(value), placeOf);
      const labels = ofNodes.column(
        labelAttribute,
        (value) => labelsFrom(value, labelAttribute),
        placeOf,
      );
      return (yield* labels) ?? { at: () => NO_LABELS };
    },
  );
  const edge = yield* propertiesFrom(ofEdges.names, edgeNames, (name) =>
    name === TYPE
      ? ofEdges.column(typeAttribute, typeFrom)
      : ofEdges.column(name, (value) => datumFromValue(value)),
  );
  return new PropertyGraph(simple, yield* simple.lines(), { vertex, edge }, hasOwnIds);
}
