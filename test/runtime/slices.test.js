import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countPerEdge, fromEdges } from '../../src/index.js';
import { ROWS_PER_SEGMENT } from '../../src/relation/table.js';
import { perform, performSync } from '../../src/runtime/perform.js';
import { arrayOf, forEachIndex, sortedIndexes, withoutPauses } from '../../src/runtime/slices.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { rounds } from '../support/rounds.js';

const space = new Workspace();

test('slices visit each index once, in order', () =>
  fc.assert(
    fc.property(fc.nat(10_000), (count) => {
      let visits = 0;
      const items = performSync(
        space,
        arrayOf(count, (index) => index - visits++),
      );
      expect([items.length, visits, items.some(Boolean)]).toEqual([count, count, false]);
    }),
    rounds(200),
  ));

test('a timer can abort a loop that would not end', async () => {
  const endless = forEachIndex(Number.MAX_SAFE_INTEGER, () => {});
  await expect(perform(space, endless, { signal: AbortSignal.timeout(5) })).rejects.toMatchObject({
    code: 'ABORTED',
  });
});

test('rows keep their order and their counts across slices and segments', async () => {
  // In a strip of triangles, the first edge of each pair is in two, and the second in one.
  const size = ROWS_PER_SEGMENT + 5;
  const edges = Array.from({ length: size }, (_, at) => [
    [at + 1, at],
    [at, at + 2],
  ]).flat();
  const rows = await countPerEdge(fromEdges(edges));
  expect(rows.map(([source, target]) => `${source}-${target}`).join()).toBe(
    edges.map((edge) => edge.join('-')).join(),
  );
  expect(rows.map(([, , count]) => count).join('')).toBe(`11${'21'.repeat(size - 2)}10`);
});

test('sorting in slices gives the stable order, however many runs there are', () =>
  fc.assert(
    fc.property(fc.nat(7000), fc.integer({ min: 1, max: 5000 }), (count, distinct) => {
      const keys = Array.from({ length: count }, (_, index) => (index * 7919) % distinct);
      const compare = (left, right) => keys[left] - keys[right];
      const sorted = withoutPauses(sortedIndexes(count, compare));
      expect(sorted.join()).toBe([...keys.keys()].sort(compare).join());
    }),
    rounds(40),
  ));
