// Makes one graph of several that were read apart. Vertices with the same id are the same.

import type { Jobs } from '../runtime/job.js';
import { endSliceIfDue } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import { type AttributeTable, EMPTY_CELL, wordsForColumn } from './attributes.js';
import { type RawEdges, undirectedRows } from './edge-relation.js';
import { cellsOf, rowCount, type Table } from './table.js';
import { replaceWords, type WordTable } from './words.js';

/** Some rows of a table's attributes. */
type Stretch = [table: AttributeTable | undefined, from: number, to: number];

export const stacked = (tables: readonly (Table | undefined)[], arity: number): Table => ({
  arity,
  segments: tables.flatMap((table) => table?.segments ?? []),
});

/** A row gets empty cells in the columns that its own table lacks. */
function* stackedAttributes(space: Workspace, stretches: Stretch[]): Jobs<AttributeTable> {
  const tables = [...new Set(stretches.flatMap(([table]) => table ?? []))];
  const [{ names = [], numbered = 0, usualTime } = {}] = tables;
  const further = tables.flatMap((table) => table.names).filter((name) => !names.includes(name));
  const all: AttributeTable = {
    names: [...names, ...new Set(further)],
    numbered,
    usualTime,
    columns: new Map(),
  };
  const rows = stretches.reduce((total, [, from, to]) => total + to - from, 0);
  for (const name of new Set(tables.flatMap(({ columns }) => [...columns.keys()]))) {
    const words = wordsForColumn(space);
    for (const own of tables.flatMap(({ columns }) => columns.get(name) ?? [])) {
      replaceWords(own.cells, yield* words.add(yield* own.words.spell()));
      own.words.clear();
    }
    const cells = new Uint32Array(rows).fill(EMPTY_CELL);
    let end = 0;
    for (const [table, from, to] of stretches) {
      cells.set(table?.columns.get(name)?.cells.subarray(from, to) ?? [], end);
      end += to - from;
      yield* endSliceIfDue();
    }
    all.columns.set(name, { words, cells });
  }
  return all;
}

/** Moves a graph's words into another table. `others` are further tables of its tokens. */
export function* moveWords(
  { heap }: Workspace,
  raw: RawEdges,
  others: Table[],
  words: WordTable,
): Jobs<void> {
  const tokens = yield* words.add(yield* raw.words.spell());
  raw.words.clear();
  raw.words = words;
  const ids = raw.described?.map((each) => each.ids) ?? [];
  for (const table of [raw.edges, raw.declared, raw.labels, ...ids, ...others]) {
    for (const segment of table?.segments ?? []) {
      replaceWords(cellsOf(heap, table as Table, segment), tokens);
      yield* endSliceIfDue();
    }
  }
}

/** They must have one table of words. All arcs come before all undirected edges, as in each. */
export function* combined(space: Workspace, graphs: readonly RawEdges[]): Jobs<RawEdges> {
  const undirected = graphs.flatMap((raw) => raw.undirected ?? []);
  const isUndirected = new Set(undirected);
  const arcs = graphs.flatMap(({ edges }) =>
    edges.segments.filter((each) => !isUndirected.has(each)),
  );
  const arcsIn = (raw: RawEdges): number => rowCount(raw.edges) - undirectedRows(raw);
  const described = graphs.flatMap((raw) => raw.described ?? []);
  const labels = graphs.flatMap((raw) => raw.labels ?? []);
  return {
    words: graphs[0].words,
    edges: { arity: 2, segments: [...arcs, ...undirected] },
    undirected,
    declared: stacked(
      graphs.map(({ declared }) => declared),
      1,
    ),
    labels: labels.length > 0 ? stacked(labels, 2) : undefined,
    attributes: yield* stackedAttributes(space, [
      ...graphs.map((raw): Stretch => [raw.attributes, 0, arcsIn(raw)]),
      ...graphs.map((raw): Stretch => [raw.attributes, arcsIn(raw), rowCount(raw.edges)]),
    ]),
    described: [
      {
        ids: stacked(
          described.map(({ ids }) => ids),
          1,
        ),
        attributes: yield* stackedAttributes(
          space,
          described.map(({ ids, attributes }) => [attributes, 0, rowCount(ids)]),
        ),
      },
    ],
  };
}
