// Events are numbered in the order of their times, and those numbers then stand for the times.

import { EVENT_BYTES } from '../protocol';

@unmanaged
export class Event {
  source: u32;
  target: u32;
  /** The first event that this one is not later than. One is before another if its moment is smaller. */
  moment: u32;
  /** The first event past the window that this one opens. */
  beyond: u32;
}

export function eventAt(events: usize, index: u32): Event {
  return changetype<Event>(events + index * EVENT_BYTES);
}

/** Adds to a count of 128 bits. Five million events in one window have more triples than 64 hold. */
export function addWide(totals: usize, index: u32, count: u64): void {
  const total = totals + (index << 4);
  const low = load<u64>(total) + count;
  store<u64>(total, low);
  if (low < count) store<u64>(total, load<u64>(total, 8) + 1, 8);
}

export function addAt(counts: usize, index: u32, change: u64): void {
  store<u64>(counts + (index << 3), load<u64>(counts + (index << 3)) + change);
}
