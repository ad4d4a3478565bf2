// What a chain of scans would cost. A sample of each one's lists tells how many rows lie within a
// window of another, so that bursts and hubs count as often as they will be met.

import { Tag } from '../../kernel/protocol.js';
import type { RowIndex } from '../../relation/rows/row-index.js';
import { offsetsOf } from '../../relation/trie.js';
import { EVENT_COST } from '../cost.js';
import type { Line, Scan } from './lines.js';

const SAMPLES = 256;

/** The first number from `low` on, and under `high`, that fails a test which all before it pass. */
function firstFailing(low: number, high: number, passes: (at: number) => boolean): number {
  if (low >= high) return low;
  const middle = (low + high) >>> 1;
  return passes(middle)
    ? firstFailing(middle + 1, high, passes)
    : firstFailing(low, middle, passes);
}

/** The root of the mean square, over the rows in a scan's lists, of those that come with each. */
function occupancyOf(index: RowIndex, { lists }: Scan, width: number | undefined): number {
  const { space } = index.database;
  const { rows } = index.listsOf(lists);
  const offsets = offsetsOf(space, rows);
  const members = space.heap.cells(rows.values, rows.size);
  const column = lists.sortedBy && index.packer.get(lists.sortedBy);
  const keyAt = (at: number): number =>
    column?.tags[members[at]] === Tag.Float
      ? column.floats[members[at]]
      : Number(column?.integers[members[at]]);
  const samples = Math.min(SAMPLES, rows.size);
  let squares = 0;
  for (let sample = 0; sample < samples; sample++) {
    const at = Math.floor(((sample + 0.5) * rows.size) / samples);
    const list = firstFailing(0, offsets.length, (each) => offsets[each] <= at);
    const [start, end] =
      width === undefined
        ? [offsets[list - 1], offsets[list]]
        : [at, firstFailing(at, offsets[list], (other) => keyAt(other) <= keyAt(at) + width)];
    squares += (end - start) ** 2;
  }
  return Math.sqrt(squares / (samples || 1));
}

/** `roots` is the share of all vertices that it starts from. A scan by pair is taken to leave as much as it is given. */
export function costOfChain(
  index: RowIndex,
  lines: readonly Line[],
  widths: ReadonlyMap<Scan, number>,
  roots: number,
): number {
  let bindings = roots * index.graph.vertex.size;
  let cost = 0;
  lines
    .filter((line) => line.kind === 'scan')
    .forEach((scan, at) => {
      cost += EVENT_COST.search * bindings;
      if (at === 0 && scan.near) bindings = roots * index.listsOf(scan.lists).rows.size;
      else if (!scan.far) bindings *= occupancyOf(index, scan, widths.get(scan));
      cost += EVENT_COST.binding * bindings;
    });
  return cost;
}
