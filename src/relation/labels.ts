import type { Jobs } from '../runtime/job.js';
import { forEachIndex } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Database } from './database.js';
import type { Dictionary } from './dictionary.js';
import { allCells, cellsOf, type Table, takeCells } from './table.js';
import { tableFromIds } from './table-builder.js';
import { TokenMap } from './token-map.js';

/** The shape of the rows that give labels. */
export const LABELS = { subject: 'the labels', arity: 2 };

/** Finds the vertices that have a label, given pairs of tokens. Ids that are no vertex are ignored. */
export function* labelFinder(
  space: Workspace,
  dictionary: Dictionary,
  labels: Table,
): Jobs<(label: string) => Uint32Array> {
  const { heap } = space;
  const vertexOf = new TokenMap();
  const tokens = heap.cells(dictionary.tokens, dictionary.size);
  yield* forEachIndex(tokens.length, (at) => vertexOf.set(tokens[at], at + 1));
  // A chain through the pairs of each label, which takes no object for a label.
  const pairs = allCells(heap, labels);
  const lastOf = new TokenMap();
  yield* forEachIndex(pairs.length / 2, (pair) => {
    const at = 2 * pair;
    const label = pairs[at + 1];
    pairs[at] = vertexOf.get(pairs[at]);
    pairs[at + 1] = lastOf.get(label);
    lastOf.set(label, at + 1);
  });
  return (label) => {
    const [wanted] = takeCells(heap, tableFromIds(space, dictionary.words, [label], 1));
    const vertices: number[] = [];
    for (let at = lastOf.get(wanted); at > 0; at = pairs[at])
      if (pairs[at - 1] > 0) vertices.push(pairs[at - 1] - 1);
    return Uint32Array.from(vertices);
  };
}

export function labelsByToken({
  database,
  labels,
}: {
  database: Database;
  labels?: Table;
}): Map<number, string[]> {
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
