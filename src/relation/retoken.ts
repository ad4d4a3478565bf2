// Gives some vertices new tokens before they are indexed: to keep two sides apart, or to show names.

import { WORD_BIT } from '../kernel/protocol.js';
import type { Heap } from '../runtime/heap.js';
import type { Workspace } from '../runtime/workspace.js';
import type { RawEdges } from './edge-relation.js';
import { cellsOf, segmentFromCells, type Table } from './table.js';
import { tokensApart } from './table-builder.js';

const DIRECT_PLACES = 1 << 26;
const SPARSE_MAPS = 16;

/** A map from tokens to numbers other than 0. It is quick for dense ids, and holds more than a `Map`. */
class TokenMap {
  private direct = new Uint32Array(0);
  private readonly sparse = Array.from({ length: SPARSE_MAPS }, () => new Map<number, number>());

  get(token: number): number {
    const place = placeOf(token);
    if (place < DIRECT_PLACES) return this.direct[place] ?? 0;
    return this.sparse[token % SPARSE_MAPS].get(token) ?? 0;
  }

  set(token: number, value: number): void {
    const place = placeOf(token);
    if (place >= DIRECT_PLACES) return void this.sparse[token % SPARSE_MAPS].set(token, value);
    if (place >= this.direct.length) {
      const larger = new Uint32Array(2 * place + 1);
      larger.set(this.direct);
      this.direct = larger;
    }
    this.direct[place] = value;
  }
}

/** Numbers and words take turns. */
const placeOf = (token: number): number =>
  token < WORD_BIT ? 2 * token : 2 * (token - WORD_BIT) + 1;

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

function mapToNew(space: Workspace, raw: RawEdges, tokens: number[], texts: string[]): TokenMap {
  const map = new TokenMap();
  for (const [at, token] of tokensApart(space, raw.words, texts).entries())
    map.set(tokens[at], token);
  return map;
}

/**
 * Makes the targets vertices of their own, under the same ids and labels. `leftOut` has further
 * pairs, and declared vertices are sources. Returns how many ids are on both sides.
 */
export function separateSides(space: Workspace, raw: RawEdges, leftOut: Table): number {
  const { heap } = space;
  const [LEFT, BOTH] = [1, 2];
  const [pairs, sides] = [[raw.edges, leftOut], new TokenMap()];
  const shared: number[] = [];
  visitColumn(heap, [...pairs, raw.declared], 0, (token) => sides.set(token, LEFT));
  visitColumn(heap, pairs, 1, (token) => {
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
  const [tokens, texts]: [number[], string[]] = [[], []];
  visitColumn(heap, [names], 0, (token, cells, at) => {
    tokens.push(token);
    texts.push(raw.words.idOf(cells[at + 1]));
  });
  const map = mapToNew(space, raw, tokens, texts);
  replaceInColumn(heap, [raw.edges, raw.declared, raw.labels], 0, map);
  replaceInColumn(heap, [raw.edges], 1, map);
}
