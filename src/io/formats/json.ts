// JSON in the dialects of json-dialects.ts, and JSON Lines.

import type { Attributes } from '../../relation/attribute-builder.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { wholeText } from '../lines.js';
import { graphIn, holdsGraph, isNodeRecord } from './json-dialects.js';
import {
  addEdgeRecord,
  endFields,
  fieldsOf,
  idOf,
  isObject,
  SAMPLE_RECORDS,
} from './json-records.js';
import { parseJson } from './json-text.js';
import { certainComments, type Reading } from './reading.js';

/** Edges name nodes by id or key. Older D3 and NetworkX files give their positions, or their names. */
function nodeIds(reading: Reading, nodes: Attributes[], ends: (string | undefined)[]): string[] {
  const namings = ['id', 'key', undefined, 'name']
    .map((field) => ({
      field,
      ids: nodes.map((node, at) => idOf(field ? node[field] : at)) as string[],
    }))
    .filter(({ ids }) => !ids.includes(undefined as never));
  const fitting = namings.filter(({ ids }) => {
    const known = new Set(ids);
    return ends.every((end) => end === undefined || known.has(end));
  });
  const naming = fitting[0] ?? namings.find(({ field }) => field !== undefined);
  if (!naming)
    throw reading.error('the nodes have no ids, and the edges do not give their positions');
  if (!naming.field) reading.decide('nodes by position');
  if (new Set(naming.ids).size < nodes.length)
    reading.warn(`two nodes have the same ${naming.field}, and are one vertex`);
  return naming.ids;
}

function addGraph(reading: Reading, root: unknown): void {
  const {
    nodes: givenNodes = [],
    edges: givenEdges,
    links,
    directed,
    options,
    isOpen,
  } = graphIn(reading, root);
  const listed = givenEdges ?? links;
  const nodeList =
    isObject(givenNodes) && !Array.isArray(givenNodes)
      ? Object.entries(givenNodes).map(([id, node]) => ({ ...(node as Attributes), id }))
      : givenNodes;
  if (!Array.isArray(listed) || !Array.isArray(nodeList))
    throw reading.error(
      'expected an object with "edges" or "links", or with a list of neighbours for each vertex',
    );
  const edges = listed.map(fieldsOf);
  const fields = endFields(reading, edges.slice(0, SAMPLE_RECORDS));
  // An attribute of graphology's may be called id too.
  const own: Attributes[] = nodeList.map((node) =>
    isObject(node) && !Array.isArray(node)
      ? isObject(node.attributes)
        ? node
        : fieldsOf(node)
      : { id: node },
  );
  const ends = isOpen ? [] : edges.flatMap((edge) => fields.map((field) => idOf(edge[field])));
  const ids = nodeIds(reading, own, ends);
  for (const [at, node] of own.entries()) {
    reading.graph.addVertex(ids[at]);
    reading.describeVertex(ids[at], isObject(node.attributes) ? node.attributes : node);
  }
  const type = isObject(options) ? options.type : undefined;
  const isUndirected = directed === false || type === 'undirected';
  reading.declaresArcs = directed === true || type === 'directed' || type === 'mixed';
  reading.listsVertices = ids.length > 0 && !isOpen;
  for (const [at, edge] of edges.entries())
    reading.attempt(
      (record) => addEdgeRecord(reading, record, fields, isUndirected, `edge ${at + 1}`),
      edge,
    );
}

export async function readJson(reading: Reading): Promise<RawEdges> {
  const text = await wholeText(reading.input, 'JSON');
  addGraph(
    reading,
    parseJson(reading, text, (message) => reading.error(message)),
  );
  return reading.graph.finish();
}

/** A line is an edge, a node or a whole graph. The first edges wait until their fields are known. */
export async function readJsonLines(reading: Reading): Promise<RawEdges> {
  const waiting: [record: Attributes, line: number | undefined][] = [];
  let fields: [string, string] | undefined;
  let graphs = 0;
  const flush = (): void => {
    fields ??= endFields(
      reading,
      waiting.map(([record]) => record),
    );
    for (const [record, line] of waiting.splice(0)) {
      reading.line = line;
      reading.attempt(
        (each) => addEdgeRecord(reading, each, fields as [string, string], false, 'the edge'),
        record,
      );
    }
  };
  await reading.forEachLine(certainComments('#'), (text) => {
    if (text.trim() === '') return;
    const item = parseJson(reading, text, (message) => reading.badLine(message));
    if (holdsGraph(item))
      return reading.input.choice.takes(graphs++) ? addGraph(reading, item) : undefined;
    const record = fieldsOf(item);
    const id = isNodeRecord(record) ? idOf(record.id) : undefined;
    if (id === undefined)
      return waiting.push([record, reading.line]) === SAMPLE_RECORDS ? flush() : undefined;
    reading.graph.addVertex(id);
    reading.describeVertex(id, record);
  });
  flush();
  reading.input.choice.settleUnnamed(graphs);
  return reading.graph.finish();
}
