// Counts the ordered triples of events that share a vertex, the centre, and of which at least two
// share their other end too. A window slides over the centre's events, at a constant cost for each.
// Events of one moment enter and leave it together, so none of them is before another.
//
// An event's way is 0 out of the centre and 1 into it. A pair of ways is 2 × first + second.

import { countAt, get } from '../memory';
import { NEIGHBOUR_BYTES, Shared } from '../protocol';
import { addAt, addWide, Event, eventAt } from './event';

// The counts that the window keeps for a neighbour.
/** Its events, by way. */
const EVENTS = 0;
/** Its ordered pairs of events. */
const PAIRS = 2;
/** For its events as the first of a pair, the sum of all events that had entered up to their moment. */
const UP_TO_FIRST = 6;
/** For its events as the second of a pair, the sum of all events that had entered before their moment. */
const BEFORE_SECOND = 10;

// The counts that it keeps for all neighbours together. Their pairs are at `PAIRS` too.
const ENTERED = 0;
const LEFT = 6;

@unmanaged
export class StarWindow {
  events: usize;
  offsets: usize;
  lists: usize;
  /** For each vertex, the address of its counts while it has events in the window. */
  places: usize;
  /** The room for counts that has never been used... */
  unused: usize;
  /** ...and the first of a chain that is free again. Counts are all 0 by the time that they are given back. */
  free: usize;
  counts: usize;
  /** By `Shared`, and then by the three ways. */
  totals: usize;
  /** The positions in the centre's list that the window lies between. Both are 0 between centres. */
  start: u32;
  end: u32;
}

const NEXT_FREE = NEIGHBOUR_BYTES - 4;

function listed(window: StarWindow, position: u32): Event {
  return eventAt(window.events, get(window.lists, position));
}

function wayOf(event: Event, centre: u32): u32 {
  return u32(event.target === centre);
}

function placeOf(window: StarWindow, event: Event, centre: u32): usize {
  return window.places + ((event.source ^ event.target ^ centre) << 2);
}

function countsOf(window: StarWindow, event: Event, centre: u32): usize {
  return load<u32>(placeOf(window, event, centre));
}

function makeRoom(window: StarWindow, place: usize): usize {
  let counts = window.free;
  if (counts) window.free = load<u32>(counts, NEXT_FREE);
  else {
    counts = window.unused;
    window.unused += NEIGHBOUR_BYTES;
  }
  store<u32>(place, counts);
  return counts;
}

function giveBackIfEmpty(window: StarWindow, place: usize): void {
  const counts: usize = load<u32>(place);
  if (!counts || countAt(counts, EVENTS) | countAt(counts, EVENTS + 1)) return;
  store<u32>(counts, window.free, NEXT_FREE);
  window.free = counts;
  store<u32>(place, 0);
}

function endOfMoment(window: StarWindow, start: u32, limit: u32): u32 {
  const moment = listed(window, start).moment;
  let end = start + 1;
  while (end < limit && listed(window, end).moment === moment) end++;
  return end;
}

/** Counts the triples that an event ends. Those with one neighbour for all three are in every total. */
function countTriples(window: StarWindow, own: usize, way: u32): void {
  const all = window.counts;
  const totals = window.totals;
  for (let pair: u32 = 0; pair < 4; pair++) {
    const first = pair >> 1;
    const second = pair & 1;
    const ways = 2 * pair + way;
    const asFirst = countAt(own, EVENTS + first) * countAt(all, ENTERED + second);
    const gone = countAt(own, EVENTS + second) * countAt(all, LEFT + first);
    addWide(totals, 8 * Shared.All + ways, countAt(own, PAIRS + pair));
    addWide(totals, 8 * Shared.FirstTwo + ways, countAt(all, PAIRS + pair));
    addWide(totals, 8 * Shared.Outer + ways, asFirst - countAt(own, UP_TO_FIRST + pair));
    addWide(totals, 8 * Shared.LastTwo + ways, countAt(own, BEFORE_SECOND + pair) - gone);
  }
}

function enter(window: StarWindow, centre: u32, end: u32): void {
  const all = window.counts;
  for (let at = window.end; at < end; at++) {
    const event = listed(window, at);
    const place = placeOf(window, event, centre);
    countTriples(window, load<u32>(place) || makeRoom(window, place), wayOf(event, centre));
  }
  let inward: u64 = 0;
  for (let at = window.end; at < end; at++) {
    const own = countsOf(window, listed(window, at), centre);
    const way = wayOf(listed(window, at), centre);
    inward += way;
    for (let first: u32 = 0; first < 2; first++) {
      addAt(own, PAIRS + 2 * first + way, countAt(own, EVENTS + first));
      addAt(all, PAIRS + 2 * first + way, countAt(own, EVENTS + first));
      addAt(own, BEFORE_SECOND + 2 * first + way, countAt(all, ENTERED + first));
    }
  }
  addAt(all, ENTERED, end - window.end - inward);
  addAt(all, ENTERED + 1, inward);
  for (let at = window.end; at < end; at++) {
    const own = countsOf(window, listed(window, at), centre);
    const way = wayOf(listed(window, at), centre);
    addAt(own, EVENTS + way, 1);
    addAt(own, UP_TO_FIRST + 2 * way, countAt(all, ENTERED));
    addAt(own, UP_TO_FIRST + 2 * way + 1, countAt(all, ENTERED + 1));
  }
  window.end = end;
}

/** Undoes `enter` for the earliest moment. What had entered before it is what has left by now. */
function leave(window: StarWindow, centre: u32): void {
  const all = window.counts;
  const end = endOfMoment(window, window.start, window.end);
  let inward: u64 = 0;
  for (let at = window.start; at < end; at++) {
    const own = countsOf(window, listed(window, at), centre);
    const way = wayOf(listed(window, at), centre);
    inward += way;
    addAt(own, EVENTS + way, -1);
    addAt(own, BEFORE_SECOND + way, -countAt(all, LEFT));
    addAt(own, BEFORE_SECOND + 2 + way, -countAt(all, LEFT + 1));
  }
  addAt(all, LEFT, end - window.start - inward);
  addAt(all, LEFT + 1, inward);
  for (let at = window.start; at < end; at++) {
    const own = countsOf(window, listed(window, at), centre);
    const way = wayOf(listed(window, at), centre);
    for (let second: u32 = 0; second < 2; second++) {
      addAt(own, PAIRS + 2 * way + second, -countAt(own, EVENTS + second));
      addAt(all, PAIRS + 2 * way + second, -countAt(own, EVENTS + second));
      addAt(own, UP_TO_FIRST + 2 * way + second, -countAt(all, LEFT + second));
    }
  }
  for (; window.start < end; window.start++)
    giveBackIfEmpty(window, placeOf(window, listed(window, window.start), centre));
}

/** Stops at the position `pause`, within the last centre's list. The next call then goes on from there. */
export function countStars(from: u32, to: u32, pause: u32, scratch: usize): void {
  const window = changetype<StarWindow>(scratch);
  for (let centre = from; centre < to; centre++) {
    const end = get(window.offsets, centre + 1);
    if (!window.end) window.start = window.end = get(window.offsets, centre);
    while (window.end < min(end, pause)) {
      const moment = listed(window, window.end).moment;
      while (window.start < window.end && listed(window, window.start).beyond <= moment)
        leave(window, centre);
      enter(window, centre, endOfMoment(window, window.end, end));
    }
    if (pause < end) return;
    while (window.start < end) leave(window, centre);
    window.start = window.end = 0;
  }
}
