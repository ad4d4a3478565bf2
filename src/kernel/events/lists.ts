// Deals events into a list for each vertex, and for each edge of the oriented trie. Lists keep the
// order of time.

import { bump, get, put } from '../memory';
import { EDGE_EVENT_BYTES } from '../protocol';
import { eventAt } from './event';

export function countAtVertices(from: u32, to: u32, events: usize, counts: usize): void {
  for (let index = from; index < to; index++) {
    bump(counts + (eventAt(events, index).source << 2));
    bump(counts + (eventAt(events, index).target << 2));
  }
}

/** A vertex's list holds the numbers of its events. */
export function dealToVertices(
  from: u32,
  to: u32,
  events: usize,
  cursors: usize,
  out: usize,
): void {
  for (let index = from; index < to; index++) {
    put(out, bump(cursors + (eventAt(events, index).source << 2)), index);
    put(out, bump(cursors + (eventAt(events, index).target << 2)), index);
  }
}

/** Writes the position of each event's edge in the oriented trie. */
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
    const lighter = max(event.source, event.target);
    const heavier = min(event.source, event.target);
    let low = get(offsets, lighter);
    for (let left = get(offsets, lighter + 1) - low; left > 1; left -= left >> 1)
      low += (left >> 1) & -u32(get(values, low + (left >> 1)) <= heavier);
    put(out, index, low);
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

/** Until `sumRisen`, an entry's `risen` is 1 if the one before it rises. One more follows the last. */
export function dealToEdges(
  from: u32,
  to: u32,
  events: usize,
  edges: usize,
  cursors: usize,
  lists: usize,
): void {
  for (let index = from; index < to; index++) {
    const event = eventAt(events, index);
    const position = bump(cursors + (get(edges, index) << 2));
    edgeEventAt(lists, position).moment = event.moment;
    edgeEventAt(lists, position).beyond = event.beyond;
    edgeEventAt(lists, position + 1).risen = u32(event.source < event.target);
  }
}

export function sumRisen(from: u32, to: u32, lists: usize): void {
  let risen = from ? edgeEventAt(lists, from).risen : 0;
  edgeEventAt(lists, from).risen = risen;
  for (let position = from + 1; position <= to; position++) {
    risen += edgeEventAt(lists, position).risen;
    edgeEventAt(lists, position).risen = risen;
  }
}
