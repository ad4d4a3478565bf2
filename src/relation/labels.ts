import type { Workspace } from '../runtime/workspace.js';
import type { Dictionary } from './dictionary.js';
import type { EdgeRelation } from './edge-relation.js';
import { cellsOf, type Table } from './table.js';
import { tableFromIds } from './table-builder.js';

function includes(sorted: Uint32Array, token: number): boolean {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < token) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === token;
}

/** The vertices that have a label, given pairs of tokens. Ids that are no vertex are ignored. */
export function verticesLabelled(
  space: Workspace,
  dictionary: Dictionary,
  labels: Table,
  label: string,
): number[] {
  const { heap } = space;
  const [{ address }] = tableFromIds(space, dictionary.words, [label], 1).segments;
  const [wanted] = heap.cells(address, 1);
  const tokens: number[] = [];
  for (const segment of labels.segments) {
    const cells = cellsOf(heap, labels, segment);
    for (let at = 0; at < cells.length; at += 2)
      if (cells[at + 1] === wanted) tokens.push(cells[at]);
  }
  const sorted = Uint32Array.from(tokens).sort();
  const vertices: number[] = [];
  heap.cells(dictionary.tokens, dictionary.size).forEach((token, vertex) => {
    if (includes(sorted, token)) vertices.push(vertex);
  });
  return vertices;
}

export function labelsByToken({ database, labels }: EdgeRelation): Map<number, string[]> {
  const byToken = new Map<number, string[]>();
  for (const segment of labels?.segments ?? []) {
    const cells = cellsOf(database.space.heap, { arity: 2, segments: [] }, segment);
    for (let at = 0; at < cells.length; at += 2) {
      byToken.set(cells[at], [
        ...(byToken.get(cells[at]) ?? []),
        database.dictionary.words.idOf(cells[at + 1]),
      ]);
    }
  }
  return byToken;
}
