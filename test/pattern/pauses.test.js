// Planning pauses by the clock, and that must change no plan.

import { expect, test } from 'vitest';
import { explain } from '../../src/index.js';
import { copiesQuery } from '../../src/pattern/compile.js';
import { parsePattern } from '../../src/pattern/parse.js';
import { planPatternCount } from '../../src/pattern/strategy.js';
import { planPatternListing } from '../../src/question/listing.js';
import { perform, performSync } from '../../src/runtime/perform.js';
import { withoutPauses } from '../../src/runtime/slices.js';
import { Workspace } from '../../src/runtime/workspace.js';
import { completeGraph } from '../support/graphs.js';
import { fromEdgesInto } from '../support/workspaces.js';

const EDGES = completeGraph(60).filter(([u, v]) => Math.min(u, v) < 2 || (u * v) % 7 === 1);

/** Aborts at the second job without tasks. */
function* abortedAtPause(steps, controller, seen) {
  for (let step = steps.next(); !step.done; ) {
    if (step.value.work.tasks.length === 0 && ++seen.pauses === 2) controller.abort();
    try {
      step = steps.next(yield step.value);
    } catch (error) {
      step = steps.throw(error);
    }
  }
}

const LONG_PATH = parsePattern('path:64');

test.each([
  ['a count', (database) => planPatternCount(database, LONG_PATH, 'copies')],
  [
    'a listing',
    (database) =>
      planPatternListing(database, {
        pattern: LONG_PATH,
        query: withoutPauses(copiesQuery(LONG_PATH)).query,
        meaning: 'copies',
      }),
  ],
])('the planning of %s can be aborted, and frees its samples', async (_, plan) => {
  const { database } = fromEdgesInto(new Workspace(), EDGES).relation;
  const { space } = database;
  performSync(space, planPatternCount(database, parsePattern('house'), 'copies'));
  const [before, controller, seen] = [space.heap.heldBytes, new AbortController(), { pauses: 0 }];
  await expect(
    perform(space, abortedAtPause(plan(database), controller, seen), controller),
  ).rejects.toMatchObject({ code: 'ABORTED' });
  expect([seen.pauses, space.heap.heldBytes]).toEqual([2, before]);
});

test('plans that are made side by side are those that are made alone', async () => {
  const graph = fromEdgesInto(new Workspace(), EDGES);
  const patterns = ['path:8', 'cycle:8', 'path:7', 'wheel:6', 'cycle:7'];
  const alone = [];
  for (const pattern of patterns) alone.push(await explain(graph, pattern));
  expect(await Promise.all(patterns.map((pattern) => explain(graph, pattern)))).toEqual(alone);
});
