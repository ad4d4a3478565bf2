import { expect, test } from 'vitest';
import { progressLine } from '../../src/cli/progress-bar.js';
import { TimeLeft } from '../../src/cli/time-left.js';
import { countPerVertex, fromEdges } from '../../src/index.js';
import { completeGraph } from '../support/graphs.js';

const counting = (done) => ({ phase: 'count', done, total: 1 });

test('the time left follows the pace of the present phase', () => {
  const left = new TimeLeft();
  left.update({ phase: 'index', done: 1, total: 1 }, 0);
  left.update(counting(0), 100);
  expect(left.describe(101)).toBeUndefined();
  left.update(counting(0.25), 160);
  expect(left.describe(160)).toBe('about 3 min');
  expect(progressLine(counting(0.25), 160, left.describe(160))).toMatch(
    /25% +160 s, about 3 min left$/,
  );
});

test.each([
  [0.001, 20, /takes about 6 h more$/],
  [0, 20, /takes at least 6 h more/],
])('past ten minutes, one line says so (%d done after %d s)', (done, seconds, line) => {
  const left = new TimeLeft();
  expect([left.update(counting(0), 0), left.update(counting(done), 5)]).toEqual([
    undefined,
    undefined,
  ]);
  expect(left.update(counting(done), seconds)).toMatch(line);
  expect(left.update(counting(done), 2 * seconds)).toBeUndefined();
});

test('under ten minutes nothing is said', () => {
  const left = new TimeLeft();
  left.update(counting(0), 0);
  expect(left.update(counting(0.1), 60)).toBeUndefined();
});

test('counting is reported before its first task ends, and never goes back', async () => {
  const seen = [];
  const onProgress = ({ phase, done }) => phase === 'count' && seen.push(done);
  await countPerVertex(fromEdges(completeGraph(60)), 'house', { onProgress });
  expect([seen[0], seen.at(-1)]).toEqual([0, 1]);
  expect(seen).toEqual(seen.toSorted((left, right) => left - right));
});
