// Counts the ordered triples of events that share a vertex, the centre, and of which at least two
// share their other end too. A window slides over the centre's events, at a constant cost for each.
// Events of one moment enter and leave it together, so none of them is before another.
//
// An event's way is 0 out of the centre and 1 into it. A pair of ways is 2 × first + second.

import { countAt, get, putCount } from '../memory';
import { NEIGHBOUR_BYTES, Shared, STAR_TOTALS } from '../protocol';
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
  /** No recent total is larger. */
  mostRecent: u64;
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
  /** By the last way, by `Shared`, and then by the first two ways: in 128 bits, and what is yet to be added to those. */
  totals: usize;
  recent: usize;
  /** The centre, and the positions in its list that the window lies between. */
  centre: u32;
  start: u32;
  end: u32;
  isPaused: bool;
}

const STEPS_PER_SLICE = 1 << 14;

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

/** Moves the recent totals into the wide ones. */
function settle(window: StarWindow): void {
  for (let index: u32 = 0; index < u32(STAR_TOTALS); index++) {
    addWide(window.totals, index, countAt(window.recent, index));
    putCount(window.recent, index, 0);
  }
  window.mostRecent = 0;
}

/** Two counts side by side, for the two ways. */
function bothAt(counts: usize, index: u32): v128 {
  return v128.load(counts + (index << 3));
}

function addBoth(counts: usize, index: u32, changes: v128): void {
  v128.store(counts + (index << 3), i64x2.add(bothAt(counts, index), changes));
}

function takeBoth(counts: usize, index: u32, changes: v128): void {
  v128.store(counts + (index << 3), i64x2.sub(bothAt(counts, index), changes));
}

/** Counts the triples that an event ends. Those with one neighbour for all three are in every total. */
function countTriples(window: StarWindow, own: usize, way: u32): void {
  const all = window.counts;
  const totals = window.recent + (way << 7);
  for (let first: u32 = 0; first < 2; first++) {
    const pairs = 2 * first;
    const asFirst = i64x2.mul(i64x2.splat(countAt(own, EVENTS + first)), bothAt(all, ENTERED));
    const gone = i64x2.mul(bothAt(own, EVENTS), i64x2.splat(countAt(all, LEFT + first)));
    addBoth(totals, 4 * Shared.All + pairs, bothAt(own, PAIRS + pairs));
    addBoth(totals, 4 * Shared.FirstTwo + pairs, bothAt(all, PAIRS + pairs));
    addBoth(totals, 4 * Shared.Outer + pairs, i64x2.sub(asFirst, bothAt(own, UP_TO_FIRST + pairs)));
    addBoth(
      totals,
      4 * Shared.LastTwo + pairs,
      i64x2.sub(bothAt(own, BEFORE_SECOND + pairs), gone),
    );
  }
  const held = u64(window.end - window.start);
  window.mostRecent += held * held;
  if (window.mostRecent >> 62) settle(window);
}

function enterAsSecond(all: usize, own: usize, way: u32): void {
  addAt(own, PAIRS + way, countAt(own, EVENTS));
  addAt(own, PAIRS + 2 + way, countAt(own, EVENTS + 1));
  addAt(all, PAIRS + way, countAt(own, EVENTS));
  addAt(all, PAIRS + 2 + way, countAt(own, EVENTS + 1));
  addAt(own, BEFORE_SECOND + way, countAt(all, ENTERED));
  addAt(own, BEFORE_SECOND + 2 + way, countAt(all, ENTERED + 1));
}

function enterAsFirst(all: usize, own: usize, way: u32): void {
  addAt(own, EVENTS + way, 1);
  addBoth(own, UP_TO_FIRST + 2 * way, bothAt(all, ENTERED));
}

function leaveAsSecond(all: usize, own: usize, way: u32): void {
  addAt(own, EVENTS + way, -1);
  addAt(own, BEFORE_SECOND + way, -countAt(all, LEFT));
  addAt(own, BEFORE_SECOND + 2 + way, -countAt(all, LEFT + 1));
}

function leaveAsFirst(all: usize, own: usize, way: u32): void {
  takeBoth(own, PAIRS + 2 * way, bothAt(own, EVENTS));
  takeBoth(all, PAIRS + 2 * way, bothAt(own, EVENTS));
  takeBoth(own, UP_TO_FIRST + 2 * way, bothAt(all, LEFT));
}

function enter(window: StarWindow, centre: u32, end: u32): void {
  const all = window.counts;
  let inward: u64 = 0;
  for (let at = window.end; at < end; at++) {
    const event = listed(window, at);
    const place = placeOf(window, event, centre);
    countTriples(window, load<u32>(place) || makeRoom(window, place), wayOf(event, centre));
    inward += wayOf(event, centre);
  }
  for (let at = window.end; at < end; at++)
    enterAsSecond(
      all,
      countsOf(window, listed(window, at), centre),
      wayOf(listed(window, at), centre),
    );
  addAt(all, ENTERED, end - window.end - inward);
  addAt(all, ENTERED + 1, inward);
  for (let at = window.end; at < end; at++)
    enterAsFirst(
      all,
      countsOf(window, listed(window, at), centre),
      wayOf(listed(window, at), centre),
    );
  window.end = end;
}

/** Undoes `enter` for the earliest moment. What had entered before it is what has left by now. */
function leave(window: StarWindow, centre: u32): void {
  const all = window.counts;
  const end = endOfMoment(window, window.start, window.end);
  let inward: u64 = 0;
  for (let at = window.start; at < end; at++) {
    leaveAsSecond(
      all,
      countsOf(window, listed(window, at), centre),
      wayOf(listed(window, at), centre),
    );
    inward += wayOf(listed(window, at), centre);
  }
  addAt(all, LEFT, end - window.start - inward);
  addAt(all, LEFT + 1, inward);
  for (let at = window.start; at < end; at++)
    leaveAsFirst(
      all,
      countsOf(window, listed(window, at), centre),
      wayOf(listed(window, at), centre),
    );
  for (; window.start < end; window.start++)
    giveBackIfEmpty(window, placeOf(window, listed(window, window.start), centre));
}

/** Takes the next event of a centre whose list ends at `end`, unless an earlier one has to leave first. */
function step(window: StarWindow, centre: u32, end: u32): void {
  const event = listed(window, min(window.end, end - 1));
  const isEmpty = window.start === window.end;
  if (window.end === end || (!isEmpty && listed(window, window.start).beyond <= event.moment)) {
    leave(window, centre);
    return;
  }
  // With nothing before it, an event that has no two others in its window is in no triple.
  const isLone = window.end + 2 >= end || get(window.lists, window.end + 2) >= event.beyond;
  if (isEmpty && isLone) window.start = ++window.end;
  else enter(window, centre, endOfMoment(window, window.end, end));
}

/** Returns whether it has paused. The same call then goes on where it was. */
export function countStars(from: u32, to: u32, scratch: usize): bool {
  const window = changetype<StarWindow>(scratch);
  if (!window.isPaused) {
    window.centre = from;
    window.start = window.end = get(window.offsets, from);
  }
  let centre = window.centre;
  for (let steps = STEPS_PER_SLICE; steps > 0 && centre < to; steps--) {
    const end = get(window.offsets, centre + 1);
    if (window.start < end) step(window, centre, end);
    else centre++;
  }
  settle(window);
  window.centre = centre;
  window.isPaused = centre < to;
  return window.isPaused;
}
