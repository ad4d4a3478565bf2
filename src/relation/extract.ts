// Copies some edges of a graph, with all their rows and attributes, into a graph of their own.

import { Spelling, WORD_BIT } from '../kernel/protocol.js';
import type { RunOptions } from '../options.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { fillWith, forEachIndex, indexesWhere } from '../runtime/slices.js';
import { Workspace } from '../runtime/workspace.js';
import { type AttributeTable, rearranged } from './attributes.js';
import {
  type EdgeRelation,
  indexEdges,
  linesFromPairs,
  type RawEdges,
  undirectedRows,
} from './edge-relation.js';
import { verticesInOrder } from './input-order.js';
import { rowsOf } from './selection.js';
import { allCells, tableFromCells } from './table.js';
import { tokensOfEach } from './table-builder.js';
import { TokenMap } from './token-map.js';
import { WordTable } from './words.js';

/** Tells whether the edge between two vertices is wanted. */
export type EdgeTest = (source: number, target: number) => boolean;

/** Gives some lists of tokens a table with only their own words, and rewrites them. The first word stays the first. */
function* wordsFor(
  space: Workspace,
  old: WordTable,
  lists: readonly Uint32Array[],
): Jobs<WordTable> {
  const fresh = new Uint32Array(old.size).fill(1, 0, 1);
  for (const tokens of lists)
    yield* forEachIndex(tokens.length, (at) => {
      if (tokens[at] >= WORD_BIT) fresh[tokens[at] - WORD_BIT] = 1;
    });
  const used = yield* indexesWhere(old.size, (word) => fresh[word] === 1);
  const words = new WordTable(space);
  const tokens = yield* tokensOfEach(
    space,
    words,
    used.length,
    (at) => old.text(used[at]),
    Spelling.Apart,
  );
  yield* forEachIndex(used.length, (at) => {
    fresh[used[at]] = tokens[at];
  });
  for (const list of lists)
    yield* fillWith(list, (at) => (list[at] < WORD_BIT ? list[at] : fresh[list[at] - WORD_BIT]));
  return words;
}

function* attributesAt(
  space: Workspace,
  table: AttributeTable,
  places: Uint32Array,
): Jobs<AttributeTable> {
  const { names, numbered, usualTime } = table;
  const { columns, lines } = yield* rearranged(table, places);
  for (const column of columns.values())
    column.words = yield* wordsFor(space, column.words, [column.cells]);
  return { names, numbered, usualTime, lines, columns };
}

const pairsAt = (
  pairs: Uint32Array,
  places: Uint32Array,
  cellOf = (cell: number) => cell,
): Jobs<Uint32Array> =>
  fillWith(new Uint32Array(2 * places.length), (at) =>
    cellOf(pairs[2 * places[at >> 1] + (at & 1)]),
  );

function* copyWhere(whole: EdgeRelation, keeps: EdgeTest): Jobs<[Workspace, RawEdges]> {
  const { database, attributes, sides } = whole;
  const { dictionary } = database;
  const { heap } = database.space;
  const tokens = heap.cells(dictionary.tokens, dictionary.size);
  const lines = yield* rowsOf(whole);
  const ends = allCells(heap, lines.edges);
  const isKept = new Uint8Array(dictionary.size);
  const rows = yield* indexesWhere(ends.length / 2, (row) => {
    const [source, target] = [ends[2 * row], ends[2 * row + 1]];
    if (source === target || !keeps(source, target)) return false;
    isKept[source] = isKept[target] = 1;
    return true;
  });
  const order = yield* verticesInOrder(whole);
  const vertices = yield* indexesWhere(order.length, (at) => isKept[order[at]] === 1);
  yield* fillWith(vertices, (at) => order[vertices[at]]);
  const ids = yield* fillWith(new Uint32Array(vertices.length), (at) => tokens[vertices[at]]);
  const placesIn = function* (own: Uint32Array): Jobs<TokenMap> {
    const places = new TokenMap();
    yield* forEachIndex(own.length, (at) => places.set(own[at], at + 1));
    return places;
  };

  const allLabels = whole.labels ? allCells(heap, whole.labels) : new Uint32Array();
  const before = yield* placesIn(ids);
  const labels = yield* pairsAt(
    allLabels,
    yield* indexesWhere(allLabels.length / 2, (at) => before.get(allLabels[2 * at]) > 0),
  );
  const pairs = yield* pairsAt(ends, rows, (vertex) => tokens[vertex]);

  const space = Workspace.forRows(rows.length);
  const words = yield* wordsFor(space, dictionary.words, [ids, pairs, labels]);
  const after = sides && (yield* placesIn(ids));
  const firstUndirected = ends.length / 2 - undirectedRows(lines);
  const lastArc = rows.findLastIndex((row) => row < firstUndirected);
  const raw: RawEdges = {
    ...(yield* linesFromPairs(space, pairs, rows.length - 1 - lastArc)),
    words,
    declared: yield* tableFromCells(space.heap, ids, 1),
    labels: whole.labels && (yield* tableFromCells(space.heap, labels, 2)),
    attributes: yield* attributesAt(space, attributes.edge, rows),
    described: [
      {
        ids: yield* tableFromCells(space.heap, ids, 1),
        attributes: yield* attributesAt(space, attributes.vertex, vertices),
      },
    ],
    isRight: after && ((token) => sides[vertices[after.get(token) - 1]] === 1),
  };
  return [space, raw];
}

/** It shares no memory with the whole, and has neither loops nor isolated vertices. */
export async function subgraphWhere(
  whole: EdgeRelation,
  keeps: EdgeTest,
  options: RunOptions,
): Promise<EdgeRelation> {
  const [space, raw] = await perform(whole.database.space, copyWhere(whole, keeps), options);
  return perform(space, indexEdges(space, raw), options);
}
