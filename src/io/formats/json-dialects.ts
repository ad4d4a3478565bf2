// Finds the nodes and edges in a JSON document, wherever its dialect puts them.

import { option } from '../../common/option-names.js';
import type { Attributes } from '../../relation/attribute-builder.js';
import type { Jobs } from '../../runtime/job.js';
import { arrayOf, flatMapped, forEachIndex, mapped } from '../../runtime/slices.js';
import { namesEnds } from '../column-names.js';
import { edgeRecord, fieldsOf, idOf, isObject, SAMPLE_RECORDS } from './json-records.js';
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

function* fromList(reading: Reading, list: unknown[]): Jobs<Attributes> {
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
  if (areNumberedLists(list)) return yield* fromLists(reading, { ...list } as Attributes);
  const records = yield* mapped(list, fieldsOf);
  const isMixed = records.some((record) => record.source !== undefined);
  const isNode = (record: Attributes): boolean =>
    isNodeRecord(record) ||
    (isMixed && record.id !== undefined && (record.source ?? record.target) === undefined);
  const nodes: Attributes[] = [];
  const edges: Attributes[] = [];
  yield* forEachIndex(records.length, (at) =>
    (isNode(records[at]) ? nodes : edges).push(records[at]),
  );
  return { nodes, edges };
}

/** Graphviz lists its subgraphs and then its nodes, and draws an arrow from its tail to its head. */
function* fromGraphviz({
  objects = [],
  edges = [],
  directed,
  _subgraph_cnt: subgraphs,
}: Attributes): Jobs<Attributes> {
  const all = yield* mapped([objects].flat(), fieldsOf);
  const nameAt = (place: unknown): unknown => all[place as number]?.name;
  return {
    directed,
    nodes: yield* mapped(all.slice(Number(subgraphs)), ({ name, label, ...rest }) => ({
      ...rest,
      id: name,
      label: label === '\\N' ? name : label,
    })),
    edges: yield* mapped([edges].flat(), (edge) => {
      const { tail, head, ...rest } = fieldsOf(edge);
      return { ...rest, source: nameAt(tail), target: nameAt(head) };
    }),
  };
}

/** A neighbour is an id, a pair of an id and a weight, or a record with an id. Or it is a key, beside a weight or attributes. */
function edgesFrom(source: unknown, neighbours: unknown): Attributes[] {
  const edge = (target: unknown, about?: unknown): Attributes => edgeRecord(source, target, about);
  if (!Array.isArray(neighbours))
    return Object.entries(neighbours ?? {}).map(([target, about]) => edge(target, about));
  return neighbours.map((item) => {
    if (Array.isArray(item)) return edge(item[0], item[1]);
    return isObject(item) ? edge(item.id ?? item.target ?? item.to ?? item.node, item) : edge(item);
  });
}

/** A table that comes column by column, as from pandas. */
function* fromColumns(columns: [string, unknown][]): Jobs<Attributes> {
  const cells = columns.map(([, column]) => Object.values(column as Attributes));
  const edges = yield* arrayOf(cells[0].length, (row) =>
    Object.fromEntries(columns.map(([name], at) => [name, cells[at][row]])),
  );
  return { edges };
}

const namesColumns = (keys: string[]): boolean =>
  namesEnds(keys) || (keys.includes('u') && keys.includes('v'));

/** An object of lists. They hold neighbours if their items are keys too, and else they may be a table's columns. */
function* fromLists(
  reading: Reading,
  root: Attributes,
  keys = Object.keys(root),
): Jobs<Attributes> {
  const lists = yield* mapped(keys, (key): [string, unknown] => [key, root[key]]);
  if (!lists.every(([, list]) => isObject(list) || list === null)) return {};
  // Records under their ids.
  if (
    lists.length > 0 &&
    lists.slice(0, SAMPLE_RECORDS).every(([, list]) => namesColumns(Object.keys(list ?? {})))
  )
    return { edges: lists.map(([, record]) => record) };
  const edges = yield* flatMapped(lists, ([id, list]) => edgesFrom(id, list));
  const areKeys = edges.some(({ target }) => Object.hasOwn(root, idOf(target) ?? ''));
  const lengths = new Set(yield* mapped(lists, ([, list]) => Object.keys(list ?? {}).length));
  const mayBeColumns = lists.length > 1 && lengths.size === 1 && edges.length > 0;
  if (mayBeColumns && (reading.options.columns || (!areKeys && namesColumns(keys))))
    return yield* fromColumns(lists);
  reading.decide('lists of neighbours');
  if (!areKeys && edges.length > 0 && !reading.hasSides)
    reading.warn(
      `each key is read as a vertex with its neighbours, but no neighbour is a key; pass ${option('bipartite', true)} if they are of another kind${mayBeColumns ? `, or ${option('columns', [1, 2])} if the lists are a table's columns` : ''}`,
    );
  return { nodes: keys.map((id) => ({ id })), edges, isOpen: true };
}

/** In a graph of words, "edges" and "nodes" are vertices like the others. */
const hasOnlyIds = (root: Attributes, keys: string[]): boolean =>
  keys.every((key) => Array.isArray(root[key]) && !root[key].some(isObject)) &&
  keys.some((key) => !/^(nodes|edges|links|graphs|elements)$/.test(key));

/** `isOpen` is set if its edges may name vertices that its nodes lack. */
export function* graphIn(reading: Reading, root: unknown): Jobs<Attributes> {
  if (!isObject(root)) return {};
  if (Array.isArray(root)) return yield* fromList(reading, root);
  const keys = Object.keys(root);
  if (hasOnlyIds(root, keys)) return yield* fromLists(reading, root, keys);
  if (root._subgraph_cnt !== undefined) return yield* fromGraphviz(root);
  const list = root.graphs ?? root.elements;
  if (Array.isArray(list)) return yield* fromList(reading, list);
  const { nodes, adjacency, columns, data } = root;
  // pandas may write a table's rows apart from its header.
  if (Array.isArray(columns) && Array.isArray(data))
    return {
      edges: yield* mapped(data, (row) =>
        Object.fromEntries(columns.map((name, at) => [name, row?.[at]])),
      ),
    };
  // NetworkX's adjacency_data has a list for each node, in their order.
  if (Array.isArray(nodes) && Array.isArray(adjacency))
    return {
      ...root,
      edges: yield* flatMapped(adjacency, (each, at) => edgesFrom(nodes[at], each)),
    };
  const holder = [root, root.elements, root.graph].find(holdsGraph);
  if (holder) return { directed: root.directed, ...holder };
  const wrapped = [root.adjacency, root.graph].find(
    (part) => isObject(part) && !Array.isArray(part),
  );
  return {
    directed: root.directed,
    ...(yield* fromLists(reading, (wrapped as Attributes) ?? root)),
  };
}
