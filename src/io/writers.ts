import { Syntax } from '../kernel/protocol.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { edgesInOrder, verticesInOrder } from '../relation/input-order.js';
import { labelsByToken } from '../relation/labels.js';
import { offsetsOf } from '../relation/trie.js';
import { ranges } from '../runtime/job.js';
import { performSync } from '../runtime/perform.js';
import { EDGE_LIST_BANNER } from './formats/edge-list.js';
import { textFromRows } from './row-formatter.js';
import { snapshotChunks } from './snapshot.js';

const ITEMS_PER_CHUNK = 1 << 14;

export interface WriteOptions {
  /** Write arcs, and not each edge once. */
  directed: boolean;
  /** In CSV, put ' before an id that a spreadsheet would run. */
  formulaGuard: boolean;
}

type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;
type Writer = (graph: EdgeRelation, options: WriteOptions) => Chunks;

function* inChunks(count: number, textOf: (index: number) => string): Iterable<string> {
  for (const [from, to] of ranges(count, ITEMS_PER_CHUNK)) {
    yield Array.from({ length: to - from }, (_, index) => textOf(from + index)).join('');
  }
}

function delimited(header: string, syntaxFor: (options: WriteOptions) => Syntax): Writer {
  return async function* (graph, options) {
    const { space, dictionary } = graph.database;
    const { pairs } = performSync(space, edgesInOrder(graph, options.directed));
    const batches = ranges(pairs.length, 2 * ITEMS_PER_CHUNK).map(([from, to]) =>
      pairs.subarray(from, to),
    );
    yield `${header}\n`;
    yield* textFromRows(space, batches, {
      width: 2,
      syntax: syntaxFor(options),
      columns: [dictionary, dictionary],
    });
  };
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

function* graphologyJson(graph: EdgeRelation, { directed }: WriteOptions): Iterable<string> {
  const { space, dictionary } = graph.database;
  const order = performSync(space, verticesInOrder(graph));
  const { pairs } = performSync(space, edgesInOrder(graph, directed));
  const labels = labelsByToken(graph);
  const tokens = space.heap.cells(dictionary.tokens, dictionary.size);
  const item = (index: number, value: object): string =>
    `${index > 0 ? ',' : ''}\n${JSON.stringify(value)}`;
  const options = {
    type: directed ? 'directed' : 'undirected',
    multi: false,
    allowSelfLoops: false,
  };
  yield `{"options":${JSON.stringify(options)},"attributes":{},"nodes":[`;
  yield* inChunks(order.length, (index) => {
    const own = labels.get(tokens[order[index]]);
    return item(index, {
      key: dictionary.idOf(order[index]),
      attributes: own && { label: own.length > 1 ? own : own[0] },
    });
  });
  yield '],"edges":[';
  yield* inChunks(pairs.length / 2, (edge) =>
    item(edge, {
      source: dictionary.idOf(pairs[2 * edge]),
      target: dictionary.idOf(pairs[2 * edge + 1]),
    }),
  );
  yield ']}\n';
}

export const WRITERS = {
  edgelist: delimited(EDGE_LIST_BANNER, () => Syntax.Tsv),
  csv: delimited('Source,Target', ({ formulaGuard }) =>
    formulaGuard ? Syntax.GuardedCsv : Syntax.Csv,
  ),
  mtx: matrixMarket,
  metis,
  json: graphologyJson,
  trigon: snapshotChunks,
} satisfies Record<string, Writer>;

export type Target = keyof typeof WRITERS;
