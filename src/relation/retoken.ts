// Gives some vertices new tokens before they are indexed: to keep two sides apart, or to show names.

import { Spelling } from '../kernel/protocol.js';
import type { Heap } from '../runtime/heap.js';
import type { Jobs } from '../runtime/job.js';
import { forEachIndex } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import type { RawEdges } from './edge-relation.js';
import { cellsOf, segmentFromCells, type Table } from './table.js';
import { tokensOfEach } from './table-builder.js';
import { TokenMap } from './token-map.js';

function* visitColumn(
  heap: Heap,
  tables: readonly (Table | undefined)[],
  column: number,
  visit: (token: number, cells: Uint32Array, at: number) => void,
): Jobs<void> {
  for (const table of tables) {
    for (const segment of table?.segments ?? []) {
      const { arity } = table as Table;
      const cells = cellsOf(heap, table as Table, segment);
      yield* forEachIndex(segment.rows, (row) => {
        const at = row * arity + column;
        visit(cells[at], cells, at);
      });
    }
  }
}

function replaceInColumn(
  heap: Heap,
  tables: (Table | undefined)[],
  column: number,
  map: TokenMap,
): Jobs<void> {
  return visitColumn(heap, tables, column, (token, cells, at) => {
    cells[at] = map.get(token) || token;
  });
}

/** Gives some tokens new ones, with the texts of others. Returns the map to them, and notes the way back. */
function* mapToNew(
  space: Workspace,
  raw: RawEdges,
  tokens: number[],
  spelledAs: number[],
): Jobs<TokenMap> {
  const forth = new TokenMap();
  const back = new TokenMap();
  const textAt = (at: number): string => raw.words.idOf(spelledAs[at]);
  const fresh = yield* tokensOfEach(space, raw.words, tokens.length, textAt, Spelling.Apart);
  yield* forEachIndex(fresh.length, (at) => {
    forth.set(tokens[at], fresh[at]);
    back.set(fresh[at], at + 1);
  });
  const { writtenAs = (token) => token, isRight } = raw;
  const former = (token: number): number => tokens[back.get(token) - 1] ?? token;
  raw.writtenAs = (token) => writtenAs(former(token));
  raw.isRight = isRight && ((token) => isRight(former(token)));
  return forth;
}

/**
 * Makes the targets vertices of their own, under the same ids and labels. `leftOut` has further
 * pairs, and declared vertices are sources. Returns how many ids are on both sides.
 */
export function* separateSides(space: Workspace, raw: RawEdges, leftOut: Table): Jobs<number> {
  const { heap } = space;
  const LEFT = 1;
  const BOTH = 2;
  const RIGHT = 3;
  const pairs = [raw.edges, leftOut];
  const sides = new TokenMap();
  const shared: number[] = [];
  yield* visitColumn(heap, [...pairs, raw.declared], 0, (token) => sides.set(token, LEFT));
  yield* visitColumn(heap, pairs, 1, (token) => {
    if (sides.get(token) === 0) sides.set(token, RIGHT);
    if (sides.get(token) !== LEFT) return;
    sides.set(token, BOTH);
    shared.push(token);
  });
  const twins = yield* mapToNew(space, raw, shared, shared);
  yield* replaceInColumn(heap, pairs, 1, twins);
  yield* forEachIndex(shared.length, (at) => sides.set(twins.get(shared[at]), RIGHT));
  raw.isRight = (token) => sides.get(token) === RIGHT;
  const labels: number[] = [];
  yield* visitColumn(heap, [raw.labels], 0, (token, cells, at) => {
    if (twins.get(token)) labels.push(twins.get(token), cells[at + 1]);
  });
  raw.labels?.segments.push(segmentFromCells(heap, labels, 2));
  return shared.length;
}

/** Has vertices go by other names, given pairs of tokens. Those that share a name stay apart. */
export function* rename(space: Workspace, raw: RawEdges, names: Table): Jobs<void> {
  const { heap } = space;
  const tokens: number[] = [];
  const spelledAs: number[] = [];
  yield* visitColumn(heap, [names], 0, (token, cells, at) => {
    tokens.push(token);
    spelledAs.push(cells[at + 1]);
  });
  const map = yield* mapToNew(space, raw, tokens, spelledAs);
  yield* replaceInColumn(heap, [raw.edges, raw.declared, raw.labels], 0, map);
  yield* replaceInColumn(heap, [raw.edges], 1, map);
}
