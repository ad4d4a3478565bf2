// What a chain of scans would cost. A sample of its bindings is taken from scan to scan, so that
// bursts and hubs count as often as they will be met.

import { Tag } from '../../kernel/protocol.js';
import { type Element, ownerOf } from '../../query/expression/expression.js';
import type { Packed } from '../../relation/rows/columns.js';
import type { RowIndex } from '../../relation/rows/row-index.js';
import { offsetsOf } from '../../relation/trie.js';
import { type Jobs, sum } from '../../runtime/job.js';
import { endSliceIfDue } from '../../runtime/slices.js';
import { EVENT_COST } from '../cost.js';
import type { Line, Scan } from './lines.js';

const SAMPLES = 128;

type Binding = ReadonlyMap<Element, number>;

/** Some positions in a scan's lists. */
type Range = [start: number, end: number];

/** The first position that fails a test which all before it pass. */
function firstFailing([start, end]: Range, passes: (at: number) => boolean): number {
  let [low, high] = [start, end];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

const numberAt = ({ tags, floats, integers }: Packed, index: number): number =>
  tags[index] === Tag.Float ? floats[index] : Number(integers[index]);

class SampledScan {
  private readonly offsets: Uint32Array;
  private readonly members: Uint32Array;

  constructor(
    private readonly index: RowIndex,
    private readonly scan: Scan,
    private readonly ends: Uint32Array,
  ) {
    const { space } = index.database;
    const { rows } = index.listsOf(scan.lists);
    this.offsets = offsetsOf(space, rows);
    this.members = space.heap.cells(rows.values, rows.size);
  }

  /** All its lists, if it has a near end that is not yet bound. */
  rangeFor(binding: Binding): Range {
    const { offsets, members, scan } = this;
    const { packer } = this.index;
    const list = scan.near && binding.get(scan.near);
    const range: Range =
      list === undefined ? [0, members.length] : [offsets[list], offsets[list + 1]];
    for (const { from, offset, isUpper, isStrict } of scan.seeks) {
      const at = binding.get(ownerOf(from.expression) as Element);
      if (at === undefined || !scan.lists.sortedBy) continue;
      const keys = packer.get(scan.lists.sortedBy);
      const cut = numberAt(packer.get(packer.measureOf(from.expression)), at) + Number(offset);
      range[Number(isUpper)] = firstFailing(range, (place) => {
        const key = numberAt(keys, members[place]);
        return isUpper === isStrict ? key < cut : key <= cut;
      });
    }
    return range;
  }

  extended(binding: Binding, place: number): Binding {
    const { offsets, members, ends } = this;
    const { element, near, farEnd } = this.scan;
    const member = members[place];
    const longer = new Map(binding).set(element, member);
    if (!near || !farEnd) return longer;
    const list =
      binding.get(near) ?? firstFailing([0, offsets.length], (each) => offsets[each] <= place) - 1;
    const far =
      this.scan.lists.sight === 'stay' ? list : list ^ ends[2 * member] ^ ends[2 * member + 1];
    return longer.set(near, list).set(farEnd, far);
  }
}

/** `roots` is the share of all vertices that it starts from. A scan by pair is taken to leave as much as it is given. */
export function* costOfChain(index: RowIndex, lines: readonly Line[], roots: number): Jobs<number> {
  const ends = index.database.space.heap.cells(
    yield* index.obtainEnds(),
    2 * index.graph.edge.size,
  );
  let sample: Binding[] = [new Map()];
  let bindings = roots;
  let cost = 0;
  for (const scan of lines.filter((line) => line.kind === 'scan')) {
    cost += EVENT_COST.search * bindings;
    if (!scan.far) {
      const sampled = new SampledScan(index, scan, ends);
      const ranges = sample.map((binding) => sampled.rangeFor(binding));
      const total = sum(ranges.map(([start, end]) => end - start));
      bindings *= total / (sample.length || 1);
      // The new sample is spread evenly over all that the old one leads to.
      const step = total / SAMPLES;
      let ahead = step / 2;
      sample = sample.flatMap((binding, at) => {
        const [start, end] = ranges[at];
        const picked: Binding[] = [];
        for (; ahead < end - start; ahead += step)
          picked.push(sampled.extended(binding, start + Math.floor(ahead)));
        ahead -= end - start;
        return picked;
      });
    }
    cost += EVENT_COST.binding * bindings;
    yield* endSliceIfDue();
  }
  return cost;
}
