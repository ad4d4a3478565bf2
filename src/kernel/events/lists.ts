// Deals events into a list for each vertex, or for each pair of vertices. Lists keep the order of time.

import { bump, countAt, get, put, putCount } from '../memory';
import { EDGE_EVENT_BYTES, Ways } from '../protocol';
import { eventAt } from './event';

/** The position of an edge in the oriented trie, or -1. */
export function findEdge(offsets: usize, values: usize, u: u32, v: u32): i32 {
  const heavier = min(u, v);
  let low = get(offsets, max(u, v));
  let left = get(offsets, max(u, v) + 1) - low;
  if (!left) return -1;
  for (; left > 1; left -= left >> 1)
    low += (left >> 1) & -u32(get(values, low + (left >> 1)) <= heavier);
  return get(values, low) === heavier ? low : -1;
}

export function findEdges(
  from: u32,
  to: u32,
  events: usize,
  offsets: usize,
  values: usize,
  out: usize,
): void {
  for (let index = from; index < to; index++) {
    const event = eventAt(events, index);
    put(out, index, findEdge(offsets, values, event.source, event.target));
  }
}

/** Which events go into which lists. Each is seen from both its ends, and may go into two. */
@unmanaged
export class Dealing {
  events: usize;
  /** Each event's row, and the first row that is undirected. */
  rows: usize;
  firstUndirected: u32;
  /** Those that it must go. */
  ways: u32;
  /** A byte for each row, for each near end and for each far end that is 1 if it passes. All pass where these are 0. */
  passingRows: usize;
  passingNear: usize;
  passingFar: usize;
  /** For lists by pair: each event's edge. That has two lists, of which the second is seen from the heavier end. */
  edges: usize;
}

function passes(flags: usize, index: u32): bool {
  return !flags || load<u8>(flags + index) !== 0;
}

/** Returns the ends from which an event is listed: 1 for its source, and 2 for its target. */
function listingEnds(dealing: Dealing, index: u32): u32 {
  const event = eventAt(dealing.events, index);
  const row = get(dealing.rows, index);
  if (!passes(dealing.passingRows, row)) return 0;
  let ends: u32 = row >= dealing.firstUndirected ? Ways.Both : Ways.Both ^ swapped(dealing.ways);
  if (!passes(dealing.passingNear, event.source) || !passes(dealing.passingFar, event.target))
    ends &= 2;
  if (!passes(dealing.passingNear, event.target) || !passes(dealing.passingFar, event.source))
    ends &= 1;
  return ends;
}

function swapped(ways: u32): u32 {
  return ((ways & 1) << 1) | (ways >> 1);
}

function listOf(dealing: Dealing, index: u32, near: u32, far: u32): u32 {
  return dealing.edges ? 2 * get(dealing.edges, index) + u32(near < far) : near;
}

/** Without `out`, it only counts. */
export function dealEvents(from: u32, to: u32, address: usize, cursors: usize, out: usize): void {
  const dealing = changetype<Dealing>(address);
  for (let index = from; index < to; index++) {
    const source = eventAt(dealing.events, index).source;
    const target = eventAt(dealing.events, index).target;
    const ends = dealing.rows ? listingEnds(dealing, index) : 3;
    if (ends & 1) {
      const position = bump(cursors + (listOf(dealing, index, source, target) << 2));
      if (out) put(out, position, index);
    }
    if (ends & 2) {
      const position = bump(cursors + (listOf(dealing, index, target, source) << 2));
      if (out) put(out, position, index);
    }
  }
}

/** An event in an edge's list. */
@unmanaged
export class EdgeEvent {
  moment: u32;
  beyond: u32;
  /** The earlier entries of all lists that go from the heavier end to the lighter. */
  risen: u32;
}

export function edgeEventAt(lists: usize, position: u32): EdgeEvent {
  return changetype<EdgeEvent>(lists + position * EDGE_EVENT_BYTES);
}

/** Until `sumRisen`, an entry's `risen` is 1 if the one before it rises. One more follows the last. Without `lists`, it only counts. */
export function dealToEdges(
  from: u32,
  to: u32,
  events: usize,
  edges: usize,
  cursors: usize,
  lists: usize,
): void {
  for (let index = from; index < to; index++) {
    const position = bump(cursors + (get(edges, index) << 2));
    if (!lists) continue;
    const event = eventAt(events, index);
    edgeEventAt(lists, position).moment = event.moment;
    edgeEventAt(lists, position).beyond = event.beyond;
    edgeEventAt(lists, position + 1).risen = u32(event.source < event.target);
  }
}

/**
 * Cuts time into periods of one window, and gives each edge a bit for those that its events' windows
 * touch. Events that share a window have a bit in common. `state` holds the period and its end.
 */
export function markPeriods(
  from: u32,
  to: u32,
  events: usize,
  edges: usize,
  periods: usize,
  state: usize,
): void {
  let period = get(state, 0);
  let end = get(state, 1);
  for (let index = from; index < to; index++) {
    if (index >= end) {
      period++;
      end = eventAt(events, index).beyond;
    }
    const edge = get(edges, index);
    putCount(periods, edge, countAt(periods, edge) | rotl<u64>(3, period));
  }
  put(state, 0, period);
  put(state, 1, end);
}

export function sumRisen(from: u32, to: u32, lists: usize): void {
  let risen = from ? edgeEventAt(lists, from).risen : 0;
  edgeEventAt(lists, from).risen = risen;
  for (let position = from + 1; position <= to; position++) {
    risen += edgeEventAt(lists, position).risen;
    edgeEventAt(lists, position).risen = risen;
  }
}
