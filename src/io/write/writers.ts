import { csvCell, tsvCell } from '../../common/wording.js';
import { Syntax } from '../../kernel/protocol.js';
import type { EdgeRelation } from '../../relation/edge-relation.js';
import { edgesInOrder, verticesInOrder } from '../../relation/input-order.js';
import { offsetsOf } from '../../relation/trie.js';
import { ranges } from '../../runtime/job.js';
import { performSync } from '../../runtime/perform.js';
import { EDGE_LIST_BANNER } from '../formats/edge-list.js';
import { textFromRows } from '../row-formatter.js';
import { snapshotChunks } from '../snapshot.js';
import {
  type Chunks,
  edgesToWrite,
  edgeTable,
  type Field,
  fieldsOf,
  inChunks,
  labelsToWrite,
  typeOf,
  type WriteOptions,
} from './contents.js';
import { tableChunks } from './tables.js';
import { gexf, graphml } from './xml.js';

const ROWS_PER_BATCH = 1 << 14;

type Writer = (graph: EdgeRelation, options: WriteOptions) => Chunks;

/** `headerFor` gets the names of the attributes. */
function delimited(
  headerFor: (names: string[], graph: EdgeRelation, options: WriteOptions) => string,
  syntaxFor: (options: WriteOptions) => Syntax,
): Writer {
  return async function* (graph, options) {
    const { space, dictionary } = graph.database;
    const { pairs, rowOf } = edgesToWrite(graph, options);
    const { columns } = graph.attributes.edge;
    const own = [...columns.values()];
    const width = 2 + own.length;
    function* batches(): Iterable<Uint32Array> {
      for (const [from, to] of ranges(pairs.length / 2, ROWS_PER_BATCH)) {
        const batch = new Uint32Array(width * (to - from));
        for (let edge = from, cell = 0; edge < to; edge++) {
          batch[cell++] = pairs[2 * edge];
          batch[cell++] = pairs[2 * edge + 1];
          for (const { cells } of own) batch[cell++] = cells[rowOf(edge)];
        }
        yield batch;
      }
    }
    const texts = own.map((column) => ({
      words: column.words,
      isNumeric: typeOf(column) === 'double',
    }));
    yield `${headerFor([...columns.keys()], graph, options)}\n`;
    yield* textFromRows(space, batches(), {
      width,
      syntax: syntaxFor(options),
      columns: [dictionary, dictionary, ...texts],
    });
  };
}

/** A third column that had no name gets none, and so may still be a time. */
function headerOfList(names: string[], { attributes }: EdgeRelation): string {
  if (names.length === 0 || attributes.edge.usualTime) return EDGE_LIST_BANNER;
  return ['source', 'target', ...names].map(tsvCell).join('\t');
}

/** Numbers the vertices from 1. Unless those are their ids already, comments give the ids. */
function numbering(graph: EdgeRelation): {
  order: Uint32Array;
  numberOf: Uint32Array;
  comments: Iterable<string>;
} {
  const { space, dictionary } = graph.database;
  const tokens = space.heap.cells(dictionary.tokens, dictionary.size);
  const isNumbered = tokens.every((token) => token >= 1 && token <= tokens.length);
  const order = performSync(space, verticesInOrder(graph));
  if (isNumbered) for (const [vertex, token] of tokens.entries()) order[token - 1] = vertex;
  const numberOf = new Uint32Array(order.length);
  for (const [index, vertex] of order.entries()) numberOf[vertex] = index + 1;
  const comment = (index: number): string =>
    `% vertex ${index + 1} is ${JSON.stringify(dictionary.idOf(order[index]))}\n`;
  return { order, numberOf, comments: inChunks(isNumbered ? 0 : order.length, comment) };
}

function* matrixMarket(graph: EdgeRelation, { directed }: WriteOptions): Iterable<string> {
  const { order, numberOf, comments } = numbering(graph);
  const { pairs } = performSync(graph.database.space, edgesInOrder(graph, directed));
  yield `%%MatrixMarket matrix coordinate pattern ${directed ? 'general' : 'symmetric'}\n`;
  yield* comments;
  yield `${order.length} ${order.length} ${pairs.length / 2}\n`;
  yield* inChunks(pairs.length / 2, (edge) => {
    const row = numberOf[pairs[2 * edge]];
    const column = numberOf[pairs[2 * edge + 1]];
    // A symmetric matrix stores its lower half.
    return directed || row > column ? `${row} ${column}\n` : `${column} ${row}\n`;
  });
}

function* metis(graph: EdgeRelation): Iterable<string> {
  const { space } = graph.database;
  const { order, numberOf, comments } = numbering(graph);
  const level = performSync(space, graph.relation.trie()).levels[1];
  const offsets = offsetsOf(space, level);
  const values = space.heap.cells(level.values, level.size);
  yield `${order.length} ${level.size / 2}\n`;
  yield* inChunks(order.length, (index) => {
    const row = values.subarray(offsets[order[index]], offsets[order[index] + 1]);
    return `${row
      .map((neighbour) => numberOf[neighbour])
      .sort()
      .join(' ')}\n`;
  });
  yield* comments;
}

function* graphologyJson(graph: EdgeRelation, options: WriteOptions): Iterable<string> {
  const { space, dictionary } = graph.database;
  const { directed, keepsRows } = options;
  const order = performSync(space, verticesInOrder(graph));
  const { pairs, rowOf } = edgesToWrite(graph, options);
  const labels = labelsToWrite(graph);
  const [ofVertices, ofEdges] = [
    graph.attributes.vertex.columns.size > 0 ? fieldsOf(graph, 'vertex') : [],
    fieldsOf(graph, 'edge'),
  ];
  const json = (value: unknown): string => JSON.stringify(value);
  const entriesOf = (fields: Field[], index: number): string[] =>
    fields.flatMap(({ name, type, textAt }) => {
      const text = textAt(index);
      return text === '' ? [] : `${json(name)}:${type === 'string' ? json(text) : text}`;
    });
  const item = (index: number, start: string, attributes: string[]): string =>
    `${index > 0 ? ',' : ''}\n{${start}${attributes.length > 0 ? `,"attributes":{${attributes}}` : ''}}`;
  const loops = keepsRows ? graph.loops : 0;
  const distinct = keepsRows ? edgesToWrite(graph, { ...options, keepsRows: false }).pairs : pairs;
  const settings = {
    type: directed ? 'directed' : 'undirected',
    multi: pairs.length > distinct.length + 2 * Math.min(loops, 1),
    allowSelfLoops: loops > 0,
  };
  yield `{"options":${json(settings)},"attributes":{},"nodes":[`;
  yield* inChunks(order.length, (index) => {
    const own = labels.of(order[index]);
    const labelled = own ? [`${json(labels.name)}:${json(own.length > 1 ? own : own[0])}`] : [];
    return item(index, `"key":${json(dictionary.idOf(order[index]))}`, [
      ...labelled,
      ...entriesOf(ofVertices, order[index]),
    ]);
  });
  yield '],"edges":[';
  yield* inChunks(pairs.length / 2, (edge) => {
    const [source, target] = [0, 1].map((end) => json(dictionary.idOf(pairs[2 * edge + end])));
    return item(edge, `"source":${source},"target":${target}`, entriesOf(ofEdges, rowOf(edge)));
  });
  yield ']}\n';
}

export const WRITERS = {
  edgelist: delimited(headerOfList, () => Syntax.Tsv),
  csv: delimited(
    (names, _, { formulaGuard }) =>
      ['Source', 'Target', ...names].map((name) => csvCell(name, formulaGuard)).join(),
    ({ formulaGuard }) => (formulaGuard ? Syntax.GuardedCsv : Syntax.Csv),
  ),
  mtx: matrixMarket,
  metis,
  json: graphologyJson,
  graphml,
  gexf,
  parquet: (graph, options) => tableChunks(edgeTable(graph, options), 'parquet'),
  npy: (graph, options) => tableChunks(edgeTable(graph, options), 'npy'),
  trigon: snapshotChunks,
} satisfies Record<string, Writer>;

export type Target = keyof typeof WRITERS;
