// What is said of an id holds for each vertex that has it, in whichever graph.

import { rearranged } from '../../relation/attributes.js';
import { type DescribedVertices, rowsOfTokens } from '../../relation/described-vertices.js';
import { allCells, type Table, tableFromCells } from '../../relation/table.js';
import { TokenMap } from '../../relation/token-map.js';
import type { Jobs } from '../../runtime/job.js';
import { fillWith, forEachIndex, indexesWhere } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';

/** From pairs of an id and a value to those of a vertex's number and the value. */
export function* spreadPairs({ heap }: Workspace, table: Table, ids: Uint32Array): Jobs<Table> {
  const pairs = allCells(heap, table);
  // A chain through the pairs of each id.
  const lastOf = new TokenMap();
  const before = yield* fillWith(new Uint32Array(pairs.length / 2), (pair) => {
    const last = lastOf.get(pairs[2 * pair]);
    lastOf.set(pairs[2 * pair], pair + 1);
    return last;
  });
  const spread: number[] = [];
  yield* forEachIndex(ids.length, (number) => {
    for (let next = lastOf.get(ids[number]); next > 0; next = before[next - 1])
      spread.push(number, pairs[2 * next - 1]);
  });
  return yield* tableFromCells(heap, Uint32Array.from(spread), 2);
}

export function* spreadDescriptions(
  { heap }: Workspace,
  described: DescribedVertices,
  ids: Uint32Array,
): Jobs<DescribedVertices> {
  const rows = yield* rowsOfTokens(heap, described.ids, ids);
  const numbers = yield* indexesWhere(ids.length, (number) => rows[number] >= 0);
  return {
    ids: yield* tableFromCells(heap, numbers, 1),
    attributes: yield* rearranged(
      described.attributes,
      numbers.map((number) => rows[number]),
    ),
  };
}
