// Counts the ways to take an event from each of some lists, all within one window, and lists none.
// The window moves by runs: events of one list with nothing else in between act as one that counts
// for many. So the longest list is only searched, and the cost is that of the others.

import { add, multiply, subtract } from '../join/arithmetic';
import { gallop, SortedSet } from '../join/set';
import { isSliceOver, spend } from '../join/work';
import { cellsBetween, countAt, get, put, putCount } from '../memory';
import { Vicinity, vicinityAt } from './vicinity';

const NONE = u32.MAX_VALUE;

/** What one list adds to the work of a step. */
const STEP_WORK: u32 = 8;

/** All its state is here, so that it can pause. */
@unmanaged
export class Slide {
  total: u64;
  vicinities: usize;
  /** The addresses of two or more sets of events. */
  lists: usize;
  length: u32;
  /** For each list, the address of its first event that has not entered the window, and that has not left. */
  entered: usize;
  left: usize;
  /** For each i ≤ j, the sequences in the window that have an event of each list from i to j, in that order. */
  sequences: usize;
  isRunning: bool;

  endOf(list: u32): usize {
    return changetype<SortedSet>(get(this.lists, list)).end;
  }

  /** The event at a cursor. */
  headOf(cursors: usize, list: u32): u32 {
    const cursor: usize = get(cursors, list);
    return cursor < this.endOf(list) ? load<u32>(cursor) : NONE;
  }

  /** Moves a cursor past the events before `stop`, and returns how many those are. */
  pass(cursors: usize, list: u32, stop: u32): u64 {
    const from: usize = get(cursors, list);
    const to = gallop(from, this.endOf(list), stop);
    put(cursors, list, to);
    return cellsBetween(from, to);
  }

  around(event: u32): Vicinity {
    return vicinityAt(this.vicinities, event);
  }
}

function start(slide: Slide): void {
  if (slide.isRunning) return;
  slide.isRunning = true;
  slide.total = 0;
  for (let list: u32 = 0; list < slide.length; list++) {
    const first = changetype<SortedSet>(get(slide.lists, list)).start;
    put(slide.entered, list, first);
    put(slide.left, list, first);
  }
}

function finish(slide: Slide): bool {
  slide.isRunning = false;
  return true;
}

/** An empty stretch of lists has one sequence. */
function sequencesOf(slide: Slide, first: i32, last: i32): u64 {
  return first > last ? 1 : countAt(slide.sequences, first * slide.length + last);
}

function enter(slide: Slide, list: u32, run: u64): void {
  for (let first: u32 = 0; first <= list; first++) {
    const ended = multiply(run, sequencesOf(slide, first, list - 1));
    const place = first * slide.length + list;
    putCount(slide.sequences, place, add(countAt(slide.sequences, place), ended));
  }
}

function leave(slide: Slide, list: u32, run: u64): void {
  for (let last = list; last + 1 < slide.length; last++) {
    const begun = multiply(run, sequencesOf(slide, list + 1, last));
    const place = list * slide.length + last;
    putCount(slide.sequences, place, subtract(countAt(slide.sequences, place), begun));
  }
}

/**
 * Moves one side of the window up to a moment. The last list takes no part. Later lists go first, so
 * that no sequence has two events of one moment. Returns false if the slice has ended before.
 */
function moveSide(slide: Slide, cursors: usize, moment: u32): bool {
  const lists = slide.length - 1;
  while (true) {
    let first = NONE;
    let second = NONE;
    for (let list: u32 = 0; list < lists; list++) {
      second = min(second, max(first, slide.headOf(cursors, list)));
      first = min(first, slide.headOf(cursors, list));
    }
    if (first >= moment) return true;
    if (isSliceOver()) return false;
    spend(STEP_WORK * lists);
    const alone = second < moment ? slide.around(second).moment : moment;
    const stop = max(slide.around(first).later, alone);
    for (let list = i32(lists) - 1; list >= 0; list--) {
      if (slide.headOf(cursors, list) >= stop) continue;
      const run = slide.pass(cursors, list, stop);
      if (cursors === slide.entered) enter(slide, list, run);
      else leave(slide, list, run);
    }
  }
}

/** Empties the window, and puts it at a moment that it has not passed. */
function restart(slide: Slide, moment: u32): void {
  for (let list: u32 = 0; list + 1 < slide.length; list++) {
    slide.pass(slide.entered, list, moment);
    put(slide.left, list, get(slide.entered, list));
    for (let last = list; last + 1 < slide.length; last++)
      putCount(slide.sequences, list * slide.length + last, 0);
  }
}

/** The events must be in the order of their lists. Returns false if the slice has ended first. */
export function countOrdered(slide: Slide): bool {
  const last = slide.length - 1;
  const entered = slide.entered;
  start(slide);
  while (slide.headOf(entered, last) !== NONE) {
    if (isSliceOver()) return false;
    spend(STEP_WORK * slide.length);
    const closing = slide.around(slide.headOf(entered, last));
    const opener = gallop(get(slide.left, 0), slide.endOf(0), closing.reach);
    if (opener === slide.endOf(0)) break;
    const opening = slide.around(load<u32>(opener));
    if (opening.moment >= closing.moment) {
      slide.pass(entered, last, opening.later);
      continue;
    }
    if (opener >= get(entered, 0)) restart(slide, opening.moment);
    if (!moveSide(slide, slide.left, opening.moment)) return false;
    if (!moveSide(slide, entered, closing.moment)) return false;
    let stop = opening.beyond;
    for (let list: u32 = 0; list < last; list++) {
      const next = slide.headOf(entered, list);
      if (next < stop) stop = min(stop, slide.around(next).later);
    }
    const run = slide.pass(entered, last, stop);
    slide.total = add(slide.total, multiply(run, sequencesOf(slide, 0, last - 1)));
  }
  return finish(slide);
}

/** Counts the ways whose latest event is in a run of one list. */
function closeWith(slide: Slide, closing: u32, stop: u32): void {
  let ways = slide.pass(slide.entered, closing, stop);
  for (let list: u32 = 0; list < slide.length; list++) {
    if (list !== closing)
      ways = multiply(ways, cellsBetween(get(slide.left, list), get(slide.entered, list)));
  }
  slide.total = add(slide.total, ways);
}

/** The events may be in any order, and lists may give the same one. Returns false if the slice has ended first. */
export function countUnordered(slide: Slide): bool {
  const entered = slide.entered;
  start(slide);
  while (!isSliceOver()) {
    spend(STEP_WORK * slide.length);
    let first = NONE;
    let second = NONE;
    for (let list: u32 = 0; list < slide.length; list++) {
      second = min(second, max(first, slide.headOf(entered, list)));
      first = min(first, slide.headOf(entered, list));
    }
    if (first === NONE) return finish(slide);
    let stop = max(first + 1, second);
    for (let list: u32 = 0; list < slide.length; list++) {
      slide.pass(slide.left, list, slide.around(first).reach);
      const oldest = slide.headOf(slide.left, list);
      if (oldest === NONE) return finish(slide);
      if (oldest < first && slide.headOf(entered, list) !== first)
        stop = min(stop, slide.around(oldest).beyond);
    }
    for (let list: u32 = 0; list < slide.length; list++)
      if (slide.headOf(entered, list) === first) closeWith(slide, list, stop);
  }
  return false;
}
