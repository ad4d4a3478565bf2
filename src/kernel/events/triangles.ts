// Counts the ordered triples with an event on each edge of a triangle. A window slides over the two
// shorter lists, and the longest is only searched. So a busy edge is not read for each of its triangles.
//
// For a pair of events, those of the third list that come before, between or after them lie between
// two positions, of which each depends on one event of the pair. The window sums those of the first.
//
// An event's way is 1 if it rises, from the heavier end to the lighter.

import { isSliceOver, spend, startSlice } from '../join/work';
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

  // Where it has paused: in which triangle, in which of its two slides, and at which positions of that.
  a: u32;
  ab: u32;
  bc: u32;
  turn: u32;
  at: u32;
  start: u32;
  end: u32;
  reach: u32;
  isPaused: bool;
}

const SUMS_PER_WAY = 8;
const HELD = 6;

/** The work of moving past one event. */
const EVENT_WORK: u32 = 32;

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

/** Notes where a slide is to go on. */
function pause(window: TriangleWindow, at: u32, start: u32, end: u32, reach: u32): void {
  window.isPaused = true;
  window.at = at;
  window.start = start;
  window.end = end;
  window.reach = reach;
}

/** Adds an event to the window, with its three positions in the third list. */
function enter(
  window: TriangleWindow,
  position: u32,
  positions: usize,
  reach: u32,
  thirdEnd: u32,
): void {
  const lists = window.lists;
  const event = edgeEventAt(lists, position);
  const before = seek(lists, MOMENT, reach, thirdEnd, event.moment);
  const after = seek(lists, MOMENT, before, thirdEnd, event.moment + 1);
  put(positions, Third.Before, before);
  put(positions, Third.Between, after);
  put(positions, Third.After, seek(lists, MOMENT, after, thirdEnd, event.beyond));
  weigh(window, position, positions, 1);
}

/** Counts the triples in which the event of the edge `first` comes before that of `second`, or pauses. */
function slide(window: TriangleWindow, sides: u32, first: u32, second: u32, third: u32): void {
  const lists = window.lists;
  const firstStart = get(window.offsets, first);
  const firstEnd = get(window.offsets, first + 1);
  const thirdEnd = get(window.offsets, third + 1);
  const positions = window.positions - 12 * firstStart;
  const resumes = window.isPaused;
  window.isPaused = false;
  let reach = resumes ? window.reach : get(window.offsets, third);
  // The window has the events from `start` up to `end`.
  let start = resumes ? window.start : firstStart;
  let end = resumes ? window.end : firstStart;
  let at = resumes ? window.at : get(window.offsets, second);
  // Each round moves one of the three on.
  while (at < get(window.offsets, second + 1) && start < firstEnd) {
    if (isSliceOver()) {
      pause(window, at, start, end, reach);
      return;
    }
    spend(EVENT_WORK);
    const moment = edgeEventAt(lists, at).moment;
    if (edgeEventAt(lists, start).beyond <= moment) {
      if (start < end) weigh(window, start, positions + 12 * start, -1);
      end = max(end, ++start);
      continue;
    }
    if (edgeEventAt(lists, start).moment < moment) {
      reach = seek(lists, BEYOND, reach, thirdEnd, moment + 1);
      if (reach === thirdEnd) break;
      if (edgeEventAt(lists, reach).moment < edgeEventAt(lists, at).beyond) {
        if (end < firstEnd && edgeEventAt(lists, end).moment < moment) {
          enter(window, end, positions + 12 * end, reach, thirdEnd);
          end++;
          continue;
        }
        countTriples(window, sides, at, reach, thirdEnd);
      }
    }
    at++;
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
  if (window.turn === 0) slide(window, 3 * side + otherSide, edge, other, longest);
  if (window.turn === 0 && window.isPaused) return;
  slide(window, 3 * otherSide + side, other, edge, longest);
  window.turn = u32(window.isPaused);
}

/** From the lightest vertex on, a triangle is a, b, c. Its sides 0, 1 and 2 are ab, ac and bc. */
function countInTriangle(window: TriangleWindow, ab: u32, ac: u32, bc: u32): void {
  const longest = max(lengthOf(window, ab), max(lengthOf(window, ac), lengthOf(window, bc)));
  if (lengthOf(window, bc) === longest) slideBothWays(window, 0, ab, 1, ac, bc);
  else if (lengthOf(window, ac) === longest) slideBothWays(window, 0, ab, 2, bc, ac);
  else slideBothWays(window, 1, ac, 2, bc, ab);
}

/** Counts in the triangles of an edge, whose third sides lie from `from` on. Returns the one that it has paused in. */
function countOnEdge(window: TriangleWindow, ab: u32, from: u32): u32 {
  const rows = window.rows;
  const places = window.places;
  // The first cell stands for no edge, and has no period.
  const periods = window.periods;
  const own = countAt(periods, ab + 1);
  const end = get(window.rowOffsets, get(rows, ab) + 1);
  for (let bc = from; bc < end; bc++) {
    const place = get(places, get(rows, bc));
    if (!(own & countAt(periods, bc + 1) & countAt(periods, place))) continue;
    countInTriangle(window, ab, place - 1, bc);
    if (window.isPaused) return bc;
  }
  return end;
}

/** Returns whether it has paused. The same call then goes on where it was. */
export function countTriangles(from: u32, to: u32, scratch: usize): bool {
  const window = changetype<TriangleWindow>(scratch);
  const rowOffsets = window.rowOffsets;
  const rows = window.rows;
  startSlice();
  for (let a = window.isPaused ? window.a : from; a < to; a++) {
    const end = get(rowOffsets, a + 1);
    for (let ab = window.isPaused ? window.ab : get(rowOffsets, a); ab < end; ab++) {
      const b = get(rows, ab);
      window.bc = countOnEdge(window, ab, window.isPaused ? window.bc : get(rowOffsets, b));
      if (window.isPaused) {
        window.a = a;
        window.ab = ab;
        return true;
      }
      put(window.places, b, ab + 1);
    }
    for (let ab = get(rowOffsets, a); ab < end; ab++) put(window.places, get(rows, ab), 0);
  }
  return false;
}
