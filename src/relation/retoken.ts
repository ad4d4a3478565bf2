// Gives some vertices new tokens before they are indexed: to keep two sides apart, or to show names.

import { Spelling } from '../kernel/protocol.js';
import type { Heap } from '../runtime/heap.js';
import type { Workspace } from '../runtime/workspace.js';
import type { RawEdges } from './edge-relation.js';
import { cellsOf, segmentFromCells, type Table } from './table.js';
import { tokensOf } from './table-builder.js';
import { TokenMap } from './token-map.js';

function visitColumn(
  heap: Heap,
  tables: readonly (Table | undefined)[],
  column: number,
  visit: (token: number, cells: Uint32Array, at: number) => void,
): void {
  for (const table of tables) {
    for (const segment of table?.segments ?? []) {
      const { arity } = table as Table;
      const cells = cellsOf(heap, table as Table, segment);
      for (let at = column; at < cells.length; at += arity) visit(cells[at], cells, at);
    }
  }
}

function replaceInColumn(
  heap: Heap,
  tables: (Table | undefined)[],
  column: number,
  map: TokenMap,
): void {
  visitColumn(heap, tables, column, (token, cells, at) => {
    cells[at] = map.get(token) || token;
  });
}

/** Gives some tokens new ones with these texts. Returns the map to them, and notes the way back. */
function mapToNew(space: Workspace, raw: RawEdges, tokens: number[], texts: string[]): TokenMap {
  const forth = new TokenMap();
  const back = new TokenMap();
  for (const [at, token] of tokensOf(space, raw.words, texts, Spelling.Apart).entries()) {
    forth.set(tokens[at], token);
    back.set(token, at + 1);
  }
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
export function separateSides(space: Workspace, raw: RawEdges, leftOut: Table): number {
  const { heap } = space;
  const LEFT = 1;
  const BOTH = 2;
  const RIGHT = 3;
  const pairs = [raw.edges, leftOut];
  const sides = new TokenMap();
  const shared: number[] = [];
  visitColumn(heap, [...pairs, raw.declared], 0, (token) => sides.set(token, LEFT));
  visitColumn(heap, pairs, 1, (token) => {
    if (sides.get(token) === 0) sides.set(token, RIGHT);
    if (sides.get(token) !== LEFT) return;
    sides.set(token, BOTH);
    shared.push(token);
  });
  const twins = mapToNew(
    space,
    raw,
    shared,
    shared.map((token) => raw.words.idOf(token)),
  );
  replaceInColumn(heap, pairs, 1, twins);
  for (const token of shared) sides.set(twins.get(token), RIGHT);
  raw.isRight = (token) => sides.get(token) === RIGHT;
  const labels: number[] = [];
  visitColumn(heap, [raw.labels], 0, (token, cells, at) => {
    if (twins.get(token)) labels.push(twins.get(token), cells[at + 1]);
  });
  raw.labels?.segments.push(segmentFromCells(heap, labels, 2));
  return shared.length;
}

/** Has vertices go by other names, given pairs of tokens. Those that share a name stay apart. */
export function rename(space: Workspace, raw: RawEdges, names: Table): void {
  const { heap } = space;
  const tokens: number[] = [];
  const texts: string[] = [];
  visitColumn(heap, [names], 0, (token, cells, at) => {
    tokens.push(token);
    texts.push(raw.words.idOf(cells[at + 1]));
  });
  const map = mapToNew(space, raw, tokens, texts);
  replaceInColumn(heap, [raw.edges, raw.declared, raw.labels], 0, map);
  replaceInColumn(heap, [raw.edges], 1, map);
}
