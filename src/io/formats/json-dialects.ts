// Finds the nodes and edges in a JSON document, wherever its dialect puts them.

import { option } from '../../common/option-names.js';
import type { Attributes } from '../../relation/attribute-builder.js';
import { namesEnds } from '../column-names.js';
import { fieldsOf, idOf, isObject, SAMPLE_RECORDS } from './json-records.js';
import type { Reading } from './reading.js';

export const holdsGraph = (part: unknown): part is Attributes =>
  isObject(part) && [part.edges, part.links, part.nodes].some(isObject);

/** In a list of both kinds, a node has an id and no ends. */
export function isNodeRecord(record: Attributes): boolean {
  const hasEnds = record.source !== undefined || record.target !== undefined;
  return !hasEnds && (record.type === 'node' || record.group === 'nodes');
}

/** Lists of several lengths whose items are places in the list of all. */
function areNumberedLists(list: unknown[]): boolean {
  const isPlace = (item: unknown): boolean => Number.isInteger(item) && (item as number) in list;
  const isList = (each: unknown): boolean => Array.isArray(each) && each.every(isPlace);
  return list.every(isList) && new Set(list.map((each) => (each as unknown[]).length)).size > 2;
}

function fromList(reading: Reading, list: unknown[]): Attributes {
  const isAspect = (part: unknown): boolean =>
    isObject(part) && Object.keys(part).length === 1 && Object.values(part).every(Array.isArray);
  if (list.some(holdsGraph) && list.some((part) => isAspect(part) && (part as Attributes).nodes))
    throw reading.error(
      "this is NDEx's CX, which is not read; export the network as GraphML or SIF",
    );
  if (list.length > 0 && list.every(holdsGraph))
    return list[
      reading.input.choice.pick(
        'graph',
        list.map(({ id }) => idOf(id)),
      )
    ];
  if (areNumberedLists(list)) return fromLists(reading, { ...list } as Attributes);
  const records = list.map(fieldsOf);
  const isMixed = records.some((record) => record.source !== undefined);
  const isNode = (record: Attributes): boolean =>
    isNodeRecord(record) ||
    (isMixed && record.id !== undefined && (record.source ?? record.target) === undefined);
  return { nodes: records.filter(isNode), edges: records.filter((record) => !isNode(record)) };
}

/** Graphviz lists its subgraphs and then its nodes, and draws an arrow from its tail to its head. */
function fromGraphviz({
  objects = [],
  edges = [],
  directed,
  _subgraph_cnt: subgraphs,
}: Attributes): Attributes {
  const all = [objects].flat().map(fieldsOf);
  const nameAt = (place: unknown): unknown => all[place as number]?.name;
  return {
    directed,
    nodes: all.slice(Number(subgraphs)).map(({ name, label, ...rest }) => ({
      ...rest,
      id: name,
      label: label === '\\N' ? name : label,
    })),
    edges: [edges]
      .flat()
      .map(fieldsOf)
      .map(({ tail, head, ...rest }) => ({ ...rest, source: nameAt(tail), target: nameAt(head) })),
  };
}

/** A neighbour is an id, a pair of an id and a weight, or a record with an id. Or it is a key, beside a weight or attributes. */
function edgesFrom(source: unknown, neighbours: unknown): Attributes[] {
  const edge = (target: unknown, about?: unknown): Attributes => ({
    ...(isObject(about) ? about : { weight: about }),
    source,
    target,
  });
  if (!Array.isArray(neighbours))
    return Object.entries(neighbours ?? {}).map(([target, about]) => edge(target, about));
  return neighbours.map((item) => {
    if (Array.isArray(item)) return edge(item[0], item[1]);
    return isObject(item) ? edge(item.id ?? item.target ?? item.to ?? item.node, item) : edge(item);
  });
}

/** A table that comes column by column, as from pandas. */
function fromColumns(columns: [string, unknown][]): Attributes {
  const cells = columns.map(([, column]) => Object.values(column as Attributes));
  const edges = cells[0].map((_, row) =>
    Object.fromEntries(columns.map(([name], at) => [name, cells[at][row]])),
  );
  return { edges };
}

const namesColumns = (keys: string[]): boolean =>
  namesEnds(keys) || (keys.includes('u') && keys.includes('v'));

/** An object of lists. They hold neighbours if their items are keys too, and else they may be a table's columns. */
function fromLists(reading: Reading, root: Attributes): Attributes {
  const lists = Object.entries(root);
  if (!lists.every(([, list]) => isObject(list) || list === null)) return {};
  // Records under their ids.
  if (
    lists.length > 0 &&
    lists.slice(0, SAMPLE_RECORDS).every(([, list]) => namesColumns(Object.keys(list ?? {})))
  )
    return { edges: Object.values(root) };
  const edges = lists.flatMap(([id, list]) => edgesFrom(id, list));
  const areKeys = edges.some(({ target }) => Object.hasOwn(root, idOf(target) ?? ''));
  const lengths = new Set(lists.map(([, list]) => Object.keys(list ?? {}).length));
  const mayBeColumns = lists.length > 1 && lengths.size === 1 && edges.length > 0;
  if (mayBeColumns && (reading.options.columns || (!areKeys && namesColumns(Object.keys(root)))))
    return fromColumns(lists);
  reading.decide('lists of neighbours');
  if (!areKeys && edges.length > 0 && !reading.hasSides)
    reading.warn(
      `each key is read as a vertex with its neighbours, but no neighbour is a key; pass ${option('bipartite', true)} if they are of another kind${mayBeColumns ? `, or ${option('columns', [1, 2])} if the lists are a table's columns` : ''}`,
    );
  return { nodes: Object.keys(root).map((id) => ({ id })), edges, isOpen: true };
}

/** In a graph of words, "edges" and "nodes" are vertices like the others. */
const hasOnlyIds = (root: Attributes): boolean =>
  Object.values(root).every((list) => Array.isArray(list) && !list.some(isObject)) &&
  Object.keys(root).some((key) => !/^(nodes|edges|links|graphs|elements)$/.test(key));

/** `isOpen` is set if its edges may name vertices that its nodes lack. */
export function graphIn(reading: Reading, root: unknown): Attributes {
  if (!isObject(root)) return {};
  if (Array.isArray(root)) return fromList(reading, root);
  if (hasOnlyIds(root)) return fromLists(reading, root);
  if (root._subgraph_cnt !== undefined) return fromGraphviz(root);
  const list = root.graphs ?? root.elements;
  if (Array.isArray(list)) return fromList(reading, list);
  const { nodes, adjacency, columns, data } = root;
  // pandas may write a table's rows apart from its header.
  if (Array.isArray(columns) && Array.isArray(data))
    return {
      edges: data.map((row) => Object.fromEntries(columns.map((name, at) => [name, row?.[at]]))),
    };
  // NetworkX's adjacency_data has a list for each node, in their order.
  if (Array.isArray(nodes) && Array.isArray(adjacency))
    return { ...root, edges: adjacency.flatMap((each, at) => edgesFrom(nodes[at], each)) };
  const holder = [root, root.elements, root.graph].find(holdsGraph);
  if (holder) return { directed: root.directed, ...holder };
  const wrapped = [root.adjacency, root.graph].find(
    (part) => isObject(part) && !Array.isArray(part),
  );
  return { directed: root.directed, ...fromLists(reading, (wrapped as Attributes) ?? root) };
}
