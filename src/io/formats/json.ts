// JSON in the dialects of json-dialects.ts, and JSON Lines.

import type { Attributes } from '../../relation/attribute-builder.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import { flatMapped, forEachIndex, mapped, withoutPauses } from '../../runtime/slices.js';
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
function* nodeIds(
  reading: Reading,
  nodes: Attributes[],
  ends: (string | undefined)[],
): Jobs<string[]> {
  let naming: { field: string | undefined; ids: string[]; distinct: number } | undefined;
  for (const field of ['id', 'key', undefined, 'name']) {
    const known = new Set<string | undefined>();
    const ids = yield* mapped(nodes, (node, at) => {
      const id = idOf(field ? node[field] : at);
      known.add(id);
      return id as string;
    });
    if (known.has(undefined)) continue;
    let fits = true;
    yield* forEachIndex(ends.length, (at) => {
      fits &&= ends[at] === undefined || known.has(ends[at]);
    });
    if (fits || (field && !naming)) naming = { field, ids, distinct: known.size };
    if (fits) break;
  }
  if (!naming)
    throw reading.error('the nodes have no ids, and the edges do not give their positions');
  if (!naming.field) reading.decide('nodes by position');
  if (naming.distinct < nodes.length)
    reading.warn(`two nodes have the same ${naming.field}, and are one vertex`);
  return naming.ids;
}

function* addGraph(reading: Reading, root: unknown): Jobs<void> {
  const {
    nodes: givenNodes = [],
    edges: givenEdges,
    links,
    directed,
    options,
    isOpen,
  } = yield* graphIn(reading, root);
  const listed = givenEdges ?? links;
  const nodeList =
    isObject(givenNodes) && !Array.isArray(givenNodes)
      ? yield* mapped(Object.keys(givenNodes), (id) => ({ ...(givenNodes[id] as Attributes), id }))
      : givenNodes;
  if (!Array.isArray(listed) || !Array.isArray(nodeList))
    throw reading.error(
      'expected an object with "edges" or "links", or with a list of neighbours for each vertex',
    );
  const edges = yield* mapped(listed, fieldsOf);
  const fields = endFields(reading, edges.slice(0, SAMPLE_RECORDS));
  // An attribute of graphology's may be called id too.
  const own: Attributes[] = yield* mapped(nodeList, (node) =>
    isObject(node) && !Array.isArray(node)
      ? isObject(node.attributes)
        ? node
        : fieldsOf(node)
      : { id: node },
  );
  const ends = isOpen
    ? []
    : yield* flatMapped(edges, (edge) => fields.map((field) => idOf(edge[field])));
  const ids = yield* nodeIds(reading, own, ends);
  yield* forEachIndex(own.length, (at) => {
    const node = own[at];
    reading.graph.addVertex(ids[at]);
    reading.describeVertex(ids[at], isObject(node.attributes) ? node.attributes : node);
  });
  const type = isObject(options) ? options.type : undefined;
  const isUndirected = directed === false || type === 'undirected';
  reading.declaresArcs = directed === true || type === 'directed' || type === 'mixed';
  reading.listsVertices = ids.length > 0 && !isOpen;
  yield* forEachIndex(edges.length, (at) =>
    reading.attempt(
      (record) => addEdgeRecord(reading, record, fields, isUndirected, `edge ${at + 1}`),
      edges[at],
    ),
  );
}

export async function readJson(reading: Reading): Promise<RawEdges> {
  const text = await wholeText(reading.input, 'JSON');
  const { space, options } = reading;
  const parsing = parseJson(reading, text, (message) => reading.error(message));
  await perform(space, addGraph(reading, await perform(space, parsing, options)), options);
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
    const item = withoutPauses(parseJson(reading, text, (message) => reading.badLine(message)));
    if (holdsGraph(item))
      return reading.input.choice.takes(graphs++)
        ? withoutPauses(addGraph(reading, item))
        : undefined;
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
