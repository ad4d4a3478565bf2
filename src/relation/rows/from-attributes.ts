// The properties of a graph that has been read from a file, or made of an array.

import { LABELS, TYPE } from '../../query/expression/datum.js';
import type { Jobs } from '../../runtime/job.js';
import { forEachIndex } from '../../runtime/slices.js';
import type { Unit } from '../../types.js';
import type { AttributeTable, Wanted } from '../attributes.js';
import type { EdgeRelation } from '../edge-relation.js';
import { eventRowsOf } from '../events/rows.js';
import { attributeName, columnOf, ID } from '../selection.js';
import { allCells } from '../table.js';
import { TokenMap } from '../token-map.js';
import { type Column, columnOfIds, columnOfTokens, textColumn, typedColumn } from './columns.js';
import {
  labelsIn,
  NO_LABELS,
  type Properties,
  PropertyGraph,
  typeAttributeAmong,
  type WantedProperties,
} from './property-graph.js';

const THIRD_COLUMN = ['time', '_3'];

/** The attributes of edges that may be behind some properties. */
export function attributesBehind({ edge, showsRows }: WantedProperties): Wanted {
  if (showsRows) return 'all';
  return edge.flatMap((name) => {
    if (name === TYPE) return [TYPE, 'type'];
    return [
      name,
      ...(THIRD_COLUMN.includes(name) ? ['weight'] : []),
      ...(/^_\d+$/.test(name) ? [name.slice(1)] : []),
    ];
  });
}

/** A column that goes by its number is the property `_4`. */
const propertyName = (name: string, field: number): string =>
  name === String(field + 1) ? `_${name}` : name;

/** Each property's attribute. */
function attributesOf({ names, usualTime }: AttributeTable): Map<string, string> {
  const aliases = usualTime && names.includes(usualTime) ? THIRD_COLUMN : [];
  return new Map([
    ...names.flatMap((name, field) => (name ? [[propertyName(name, field), name] as const] : [])),
    ...aliases.map((alias) => [alias, usualTime as string] as const),
  ]);
}

/** Vertices with the same labels share their list. */
function* columnOfLabels(graph: EdgeRelation): Jobs<Column> {
  const { space, dictionary } = graph.database;
  const own = graph.attributes.vertex.names.find((name) => name.toUpperCase() === LABELS);
  if (!graph.labels)
    return own ? columnOfTokens(columnOf(graph, 'vertex', own), labelsIn) : { at: () => NO_LABELS };
  const pairs = allCells(space.heap, graph.labels);
  const lists: string[][] = [[]];
  const longer = new Map<string, number>();
  const listOf = new TokenMap();
  yield* forEachIndex(pairs.length / 2, (pair) => {
    const shorter = listOf.get(pairs[2 * pair]);
    const key = `${shorter} ${pairs[2 * pair + 1]}`;
    if (!longer.has(key)) {
      const label = dictionary.words.idOf(pairs[2 * pair + 1]);
      const added = graph.labels && own ? labelsIn(label) : [label];
      longer.set(key, lists.push([...new Set([...lists[shorter], ...added])].sort()) - 1);
    }
    listOf.set(pairs[2 * pair], longer.get(key) as number);
  });
  const tokens = space.heap.cells(dictionary.tokens, dictionary.size).slice();
  yield* forEachIndex(tokens.length, (vertex) => {
    tokens[vertex] = listOf.get(tokens[vertex]);
  });
  return { at: (vertex) => lists[tokens[vertex]], tokens };
}

const keptColumns = new WeakMap<EdgeRelation, Map<string, Column>>();

function* propertiesOf(
  graph: EdgeRelation,
  unit: Unit,
  wanted: string[] | 'all',
): Jobs<Properties> {
  const { space } = graph.database;
  const attributes = attributesOf(graph.attributes[unit]);
  const names = [...attributes.keys()].filter((name) => wanted !== 'all' || !isAlias(name));
  function isAlias(name: string): boolean {
    return THIRD_COLUMN.includes(name) && attributes.get(name) === graph.attributes[unit].usualTime;
  }
  for (const name of unit === 'edge' ? [] : graph.sides ? [ID, 'side'] : [ID]) {
    if (!attributes.has(name)) names.unshift(name);
    attributes.set(name, attributeName(graph, unit, name));
  }
  function* read(name: string): Jobs<Column | undefined> {
    if (unit === 'vertex' && name === LABELS) return yield* columnOfLabels(graph);
    const isType = unit === 'edge' && name === TYPE;
    const attribute = isType ? typeAttributeAmong(names) : attributes.get(name);
    if (attribute === undefined) return undefined;
    const cells = columnOf(graph, unit, attribute);
    if (isType) return textColumn(cells);
    return yield* unit === 'vertex' && name === ID
      ? columnOfIds(space, cells)
      : typedColumn(space, cells, name);
  }
  const kept = keptColumns.get(graph) ?? new Map<string, Column>();
  keptColumns.set(graph, kept);
  const columns = new Map<string, Column>();
  for (const name of wanted === 'all' ? [...attributes.keys(), TYPE] : wanted) {
    const column = kept.get(`${unit} ${name}`) ?? (yield* read(name));
    if (!column) continue;
    kept.set(`${unit} ${name}`, column);
    columns.set(name, column);
  }
  return { names, columns };
}

/** The graph must have the attributes behind the properties. `file` is for messages. */
export function* propertyGraphOf(
  graph: EdgeRelation,
  wanted: WantedProperties,
  file?: string,
): Jobs<PropertyGraph> {
  const lines = yield* eventRowsOf(graph, file, { withLoops: true });
  const vertex = yield* propertiesOf(graph, 'vertex', wanted.vertex);
  const edge = yield* propertiesOf(graph, 'edge', wanted.showsRows ? 'all' : wanted.edge);
  return new PropertyGraph(
    graph,
    lines,
    { vertex, edge },
    !graph.database.dictionary.words.hasTwins,
  );
}
