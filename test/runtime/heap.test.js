import fc from 'fast-check';
import { expect, test } from 'vitest';
import { count, matches } from '../../src/index.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { fromRoot } from '../support/files.js';
import { collect, completeGraph } from '../support/graphs.js';
import { rounds } from '../support/rounds.js';
import { fromEdgesInto, readGraphInto } from '../support/workspaces.js';

test('blocks come zeroed and never overlap, in any order of allocating and freeing', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(5000), fc.boolean()), { maxLength: 60 }), (actions) => {
      const { heap } = new Workspace();
      const live = [];
      for (const [index, [size, frees]] of actions.entries()) {
        if (frees && live.length > 0) heap.free(live.splice(size % live.length, 1)[0].address);
        const address = heap.allocateZeroed(size);
        expect(heap.bytes(address, size).some(Boolean)).toBe(false);
        heap.bytes(address, size).fill(index + 1);
        live.push({ address, size, mark: index + 1 });
      }
      for (const { address, size, mark } of live) {
        expect(heap.bytes(address, size).every((byte) => byte === mark)).toBe(true);
      }
    }),
    rounds(30),
  );
});

test('more than 4 GiB is refused', () => {
  expect(() => new Workspace().heap.allocate(2 ** 32)).toThrow(/4 GiB/);
});

test('everything works at addresses past 2 GiB', async () => {
  const space = new Workspace();
  space.heap.allocate(3 * 2 ** 30);
  const families = await readGraphInto(space, fromRoot('datasets/florentine.txt'), {});
  expect((await collect(matches(families))).flat()).toContain('Medici');
  const sparseIds = completeGraph(100).map((edge) => edge.map((id) => id * 9_999_991));
  expect(await count(fromEdgesInto(space, sparseIds))).toBe(161_700n);
});
