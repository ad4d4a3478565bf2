import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/common/random.js';
import { buildTrie } from '../../src/relation/build-trie.js';
import { tableFromCells } from '../../src/relation/table.js';
import { offsetsOf } from '../../src/relation/trie.js';
import { performSync } from '../../src/runtime/perform.js';
import { withoutPauses } from '../../src/runtime/slices.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { rounds } from '../support/rounds.js';

/** On both sides of each length at which the sort changes its method. */
const LENGTHS = [0, 1, 2, 3, 4, 5, 8, 9, 95, 96, 97, 300];

test('rows of any length come out sorted, and without their repeats', () =>
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...LENGTHS), { minLength: 1, maxLength: 12 }),
      fc.constantFrom(1, 3, 200, 70_000),
      fc.nat(),
      (lengths, spread, seed) => {
        const [space, random] = [new Workspace(undefined, true), new Random(seed)];
        const rows = lengths.map((length) =>
          Array.from({ length }, () => (random.bits() >>> 0) % spread),
        );
        const pairs = rows.flatMap((row, node) => row.flatMap((value) => [node, value]));
        const table = withoutPauses(tableFromCells(space.heap, Uint32Array.from(pairs), 2));
        const building = buildTrie(space, table, [0, 1], Math.max(spread, rows.length));
        const [, level] = performSync(space, building).levels;
        const [offsets, values] = [
          offsetsOf(space, level),
          space.heap.cells(level.values, level.size),
        ];
        expect(
          rows.map((_, node) => [...values.subarray(offsets[node], offsets[node + 1])]),
        ).toEqual(rows.map((row) => [...new Set(row)].sort((left, right) => left - right)));
        space.dispose();
      },
    ),
    rounds(1000),
  ));
