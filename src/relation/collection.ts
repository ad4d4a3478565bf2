// Many graphs as their disjoint union, which the engine takes like any graph.

import { Spelling } from '../kernel/protocol.js';
import type { Jobs } from '../runtime/job.js';
import { fillWith, forEachIndex } from '../runtime/slices.js';
import { Workspace } from '../runtime/workspace.js';
import { type AttributeTable, wordsForColumn } from './attributes.js';
import type { Dictionary } from './dictionary.js';
import { type EdgeRelation, indexEdges, linesFromPairs, undirectedRows } from './edge-relation.js';
import { allCells, type Table, tableFromCells } from './table.js';
import { tokensOfEach } from './table-builder.js';
import { TokenMap } from './token-map.js';
import { WordTable } from './words.js';

/** What tells the graphs of a union apart. */
export interface Collection {
  graphIds: string[];
  /** Each graph's class or target, if the input has those. */
  graphLabels?: string[];
  /** By a vertex's value: the place of its graph, and its id within that. */
  graphOf: Uint32Array;
  ids: Dictionary;
  /** The values in the input's order. */
  order: Uint32Array;
}

/** Some things sorted by their graphs, and otherwise in their order. */
export interface Grouped {
  items: Uint32Array;
  of(graph: number): Uint32Array;
}

/** Groups the numbers under `count`, or what `itemAt` makes of them. */
export function* groupedByGraph(
  graphs: number,
  count: number,
  graphAt: (index: number) => number,
  itemAt = (index: number): number => index,
): Jobs<Grouped> {
  const starts = new Uint32Array(graphs + 2);
  yield* forEachIndex(count, (index) => starts[graphAt(index) + 2]++);
  for (let graph = 2; graph <= graphs; graph++) starts[graph] += starts[graph - 1];
  const items = new Uint32Array(count);
  yield* forEachIndex(count, (index) => {
    items[starts[graphAt(index) + 1]++] = itemAt(index);
  });
  return { items, of: (graph) => items.subarray(starts[graph], starts[graph + 1]) };
}

export const verticesByGraph = ({ graphIds, graphOf, order }: Collection): Jobs<Grouped> =>
  groupedByGraph(
    graphIds.length,
    order.length,
    (at) => graphOf[order[at]],
    (at) => order[at],
  );

function* attributesAt(
  space: Workspace,
  table: AttributeTable,
  places: Uint32Array,
): Jobs<AttributeTable> {
  const { names, numbered, usualTime } = table;
  const copy: AttributeTable = { names, numbered, usualTime, columns: new Map() };
  for (const [name, column] of table.columns) {
    const words = wordsForColumn(space);
    const textAt = (at: number): string => column.words.idOf(column.cells[places[at]]);
    copy.columns.set(name, {
      words,
      cells: yield* tokensOfEach(space, words, places.length, textAt),
    });
  }
  return copy;
}

const pairsOf = (count: number, cellAt: (row: number, column: number) => number | undefined) =>
  fillWith(new Uint32Array(2 * count), (at) => cellAt(at >> 1, at & 1) as number);

/** Returns what copies one graph out of a union, in time that follows its own size. */
export function* splitterOf(
  { database, attributes, labels, sides, lines }: EdgeRelation,
  collection: Collection,
): Jobs<(graph: number) => [Workspace, Jobs<EdgeRelation>]> {
  const { space: from, dictionary } = database;
  const { graphIds, graphOf, ids } = collection;
  const rows = yield* lines();
  const ends = allCells(from.heap, rows.edges);
  const arcs = ends.length / 2 - undirectedRows(rows);
  const valueAt = new TokenMap();
  const tokensByValue = from.heap.cells(dictionary.tokens, dictionary.size);
  yield* forEachIndex(dictionary.size, (value) => valueAt.set(tokensByValue[value], value + 1));
  const labelled = labels ? allCells(from.heap, labels) : new Uint32Array();
  const ownerAt = (pair: number): number => valueAt.get(labelled[2 * pair]) - 1;
  const vertices = yield* verticesByGraph(collection);
  const edges = yield* groupedByGraph(
    graphIds.length,
    ends.length / 2,
    (row) => graphOf[ends[2 * row]],
  );
  const pairs = yield* groupedByGraph(
    graphIds.length,
    labelled.length / 2,
    (pair) => graphOf[ownerAt(pair)],
  );

  function* copy(graph: number, space: Workspace): Jobs<EdgeRelation> {
    const [ownVertices, ownEdges, ownPairs] = [vertices, edges, pairs].map((each) =>
      each.of(graph),
    );
    const words = new WordTable(space);
    const idAt = (at: number): string => ids.idOf(ownVertices[at]);
    let tokens = yield* tokensOfEach(space, words, ownVertices.length, idAt);
    // Two sides, or display names, may have an id twice.
    if (new Set(tokens).size < tokens.length)
      tokens = yield* tokensOfEach(space, words, ownVertices.length, idAt, Spelling.Apart);
    const tokenOf = new Map(Array.from(ownVertices, (value, at) => [value, tokens[at]]));
    const right = new Set(tokens.filter((_, at) => sides?.[ownVertices[at]]));
    const texts = yield* tokensOfEach(space, words, ownPairs.length, (at) =>
      dictionary.words.idOf(labelled[2 * ownPairs[at] + 1]),
    );
    const ownEnds = yield* pairsOf(ownEdges.length, (row, end) =>
      tokenOf.get(ends[2 * ownEdges[row] + end]),
    );
    const ownLabels = yield* pairsOf(ownPairs.length, (row, isLabel) =>
      isLabel ? texts[row] : tokenOf.get(ownerAt(ownPairs[row])),
    );
    const listed = (): Jobs<Table> => tableFromCells(space.heap, tokens, 1);
    return yield* indexEdges(space, {
      ...(yield* linesFromPairs(space, ownEnds, ownEdges.filter((row) => row >= arcs).length)),
      words,
      declared: yield* listed(),
      labels: labels && (yield* tableFromCells(space.heap, ownLabels, 2)),
      attributes: yield* attributesAt(space, attributes.edge, ownEdges),
      described: [
        {
          ids: yield* listed(),
          attributes: yield* attributesAt(space, attributes.vertex, ownVertices),
        },
      ],
      isRight: sides && ((token) => right.has(token)),
    });
  }
  return (graph) => {
    const space = Workspace.forRows(Math.max(vertices.of(graph).length, edges.of(graph).length));
    return [space, copy(graph, space)];
  };
}
