// Counts the ordered triples with an event on each edge of a triangle. A window slides over the two
// shorter lists, and the longest is only searched. So a busy edge is not read for each of its triangles.
//
// For a pair of events, those of the third list that come before, between or after them lie between
// two positions, of which each depends on one event of the pair. The window sums those of the first.
//
// An event's way is 1 if it rises, from the heavier end to the lighter.

import { countAt, get, put, putCount } from '../memory';
import { EDGE_EVENT_BYTES, Third } from '../protocol';
import { addAt, addWide } from './event';
import { edgeEventAt } from './lists';

@unmanaged
export class TriangleWindow {
  /** The oriented trie. */
  rowOffsets: usize;
  rows: usize;
  /** Where each edge's list starts. */
  offsets: usize;
  lists: usize;
  /** For each edge, the periods in which the window of one of its events may end. */
  periods: usize;
  /** For each vertex in the root's row, the position of its edge plus one. */
  places: usize;
  /** For each event in the window, its three positions in the third list. */
  positions: usize;
  /** By the way of the events in the window: their number, and then sums by `Third` and its way. */
  sums: usize;
  /** By the sides of the first and the second event, their ways, `Third`, and its way. */
  totals: usize;
}

const SUMS_PER_WAY = 8;
const HELD = 6;

const MOMENT = 0;
const BEYOND = 4;

/** The first position from `start` on whose field is at least `least`, or `end`. It gallops. */
function seek(lists: usize, field: u32, start: u32, end: u32, least: u32): u32 {
  let low = start;
  let high = start;
  for (let step: u32 = 1; high < end; step <<= 1) {
    if (load<u32>(lists + field + high * EDGE_EVENT_BYTES) >= least) break;
    low = high + 1;
    high += step;
  }
  for (high = min(high, end); low < high; ) {
    const middle = (low + high) >> 1;
    if (load<u32>(lists + field + middle * EDGE_EVENT_BYTES) < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

function wayAt(lists: usize, position: u32): u32 {
  return edgeEventAt(lists, position + 1).risen - edgeEventAt(lists, position).risen;
}

/** The entries before a position that go one way. */
function entriesBefore(lists: usize, position: u32, way: u32): u64 {
  const risen = edgeEventAt(lists, position).risen;
  return way ? risen : position - risen;
}

/** Adds an event to the window's sums or, with a `sign` of -1, takes it out. */
function weigh(window: TriangleWindow, event: u32, positions: usize, sign: u64): void {
  const lists = window.lists;
  const sums = window.sums + ((SUMS_PER_WAY * wayAt(lists, event)) << 3);
  addAt(sums, HELD, sign);
  for (let third: u32 = 0; third < 3; third++) {
    addAt(sums, 2 * third, sign * entriesBefore(lists, get(positions, third), 0));
    addAt(sums, 2 * third + 1, sign * entriesBefore(lists, get(positions, third), 1));
  }
}

/** Counts the triples of the event `second` with those in the window. The third list is in reach from `reach` on. */
function countTriples(window: TriangleWindow, sides: u32, second: u32, reach: u32, end: u32): void {
  const lists = window.lists;
  const moment = edgeEventAt(lists, second).moment;
  const before = seek(lists, MOMENT, reach, end, moment);
  const after = seek(lists, MOMENT, before, end, moment + 1);
  for (let firstWay: u32 = 0; firstWay < 2; firstWay++) {
    const sums = window.sums + ((SUMS_PER_WAY * firstWay) << 3);
    const held = countAt(sums, HELD);
    const totals = window.totals + ((6 * (4 * sides + 2 * firstWay + wayAt(lists, second))) << 4);
    for (let way: u32 = 0; held && way < 2; way++) {
      const early = 2 * Third.Before + way;
      const between = 2 * Third.Between + way;
      const late = 2 * Third.After + way;
      addWide(totals, early, countAt(sums, early) - held * entriesBefore(lists, reach, way));
      addWide(totals, between, held * entriesBefore(lists, before, way) - countAt(sums, between));
      addWide(totals, late, countAt(sums, late) - held * entriesBefore(lists, after, way));
    }
  }
}

/** The triples in which the event of the edge `first` comes before that of `second`. */
function slide(window: TriangleWindow, sides: u32, first: u32, second: u32, third: u32): void {
  const lists = window.lists;
  const firstStart = get(window.offsets, first);
  const firstEnd = get(window.offsets, first + 1);
  const thirdEnd = get(window.offsets, third + 1);
  let reach = get(window.offsets, third);
  // The window has the events from `start` up to `end`.
  let start = firstStart;
  let end = firstStart;
  for (let at = get(window.offsets, second); at < get(window.offsets, second + 1); at++) {
    const moment = edgeEventAt(lists, at).moment;
    for (; start < firstEnd && edgeEventAt(lists, start).beyond <= moment; start++)
      if (start < end) weigh(window, start, window.positions + 12 * (start - firstStart), -1);
    if (start === firstEnd) break;
    if (edgeEventAt(lists, start).moment >= moment) continue;
    reach = seek(lists, BEYOND, reach, thirdEnd, moment + 1);
    if (reach === thirdEnd) break;
    if (edgeEventAt(lists, reach).moment >= edgeEventAt(lists, at).beyond) continue;
    for (end = max(start, end); end < firstEnd && edgeEventAt(lists, end).moment < moment; end++) {
      const event = edgeEventAt(lists, end);
      const positions = window.positions + 12 * (end - firstStart);
      const before = seek(lists, MOMENT, reach, thirdEnd, event.moment);
      const after = seek(lists, MOMENT, before, thirdEnd, event.moment + 1);
      put(positions, Third.Before, before);
      put(positions, Third.Between, after);
      put(positions, Third.After, seek(lists, MOMENT, after, thirdEnd, event.beyond));
      weigh(window, end, positions, 1);
    }
    countTriples(window, sides, at, reach, thirdEnd);
  }
  for (let index: u32 = 0; start < end && index < 2 * SUMS_PER_WAY; index++)
    putCount(window.sums, index, 0);
}

function lengthOf(window: TriangleWindow, edge: u32): u32 {
  return get(window.offsets, edge + 1) - get(window.offsets, edge);
}

/** Two sides are numbered 3 × first + second. */
function slideBothWays(
  window: TriangleWindow,
  side: u32,
  edge: u32,
  otherSide: u32,
  other: u32,
  longest: u32,
): void {
  slide(window, 3 * side + otherSide, edge, other, longest);
  slide(window, 3 * otherSide + side, other, edge, longest);
}

/** From the lightest vertex on, a triangle is a, b, c. Its sides 0, 1 and 2 are ab, ac and bc. */
function countInTriangle(window: TriangleWindow, ab: u32, ac: u32, bc: u32): void {
  const longest = max(lengthOf(window, ab), max(lengthOf(window, ac), lengthOf(window, bc)));
  if (lengthOf(window, bc) === longest) slideBothWays(window, 0, ab, 1, ac, bc);
  else if (lengthOf(window, ac) === longest) slideBothWays(window, 0, ab, 2, bc, ac);
  else slideBothWays(window, 1, ac, 2, bc, ab);
}

export function countTriangles(from: u32, to: u32, scratch: usize): void {
  const window = changetype<TriangleWindow>(scratch);
  const rowOffsets = window.rowOffsets;
  const rows = window.rows;
  const places = window.places;
  const periods = window.periods + 8;
  for (let a = from; a < to; a++) {
    const end = get(rowOffsets, a + 1);
    for (let ab = get(rowOffsets, a); ab < end; ab++) {
      const b = get(rows, ab);
      const last = get(rowOffsets, b + 1);
      const own = countAt(periods, ab);
      for (let bc = get(rowOffsets, b); bc < last; bc++) {
        // The first cell of `periods` stands for no edge, and has none.
        const place = get(places, get(rows, bc));
        if (own & countAt(periods, bc) & countAt(window.periods, place))
          countInTriangle(window, ab, place - 1, bc);
      }
      put(places, b, ab + 1);
    }
    for (let ab = get(rowOffsets, a); ab < end; ab++) put(places, get(rows, ab), 0);
  }
}
