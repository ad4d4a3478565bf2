import { expect, test } from 'vitest';
import { performSync } from '../../src/runtime/perform.js';
import { Shelf } from '../../src/runtime/shelf.js';
import { forEachIndex } from '../../src/runtime/slices.js';
import { Workspace } from '../../src/runtime/workspace.js';

/** Each item alone is more than this shelf keeps idle. */
function tightShelf() {
  const space = new Workspace({ heapBytes: 1 << 22 });
  const [shelf, made] = [new Shelf(space), []];
  const making = (key) =>
    function* ({ heap }) {
      heap.allocate(1 << 17);
      yield* forEachIndex(1, () => made.push(key));
      return heap;
    };
  const borrow = (loan, key) => performSync(space, loan.borrow(key, making(key)));
  const use = (key) => {
    const loan = shelf.openLoan();
    const heap = borrow(loan, key);
    loan.end();
    return heap;
  };
  return { space, shelf, made, making, borrow, use };
}

test('the latest item stays however large it is, and an earlier one is closed', () => {
  const { made, use } = tightShelf();
  const first = use('a');
  for (const key of 'abba') use(key);
  expect(made).toEqual(['a', 'b', 'a']);
  expect(() => first.checkOpen()).toThrow();
});

test('an item stays until the last of its loans has ended', () => {
  const { shelf, borrow, use } = tightShelf();
  const [early, late] = [shelf.openLoan(), shelf.openLoan()];
  const heap = borrow(early, 'a');
  expect(borrow(late, 'a')).toBe(heap);
  early.end();
  early.end();
  use('b');
  expect(heap.heldBytes).toBeGreaterThan(0);
  late.end();
  use('b');
  expect(heap.heldBytes).toBe(0);
});

test('an item that fails, or that another call made sooner, leaves nothing behind', () => {
  const { space, shelf, making, use } = tightShelf();
  const [failing, slow] = [0, 1].map(() => shelf.openLoan().borrow('a', making('a')));
  failing.next();
  slow.next();
  expect(() => failing.throw(new Error('stop'))).toThrow('stop');
  const heap = use('a');
  expect(slow.next([]).value).toBe(heap);
  expect(space.region.usedBytes).toBe(heap.heldBytes);
});
