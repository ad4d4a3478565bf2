// The instructions on events. A set of events is a sorted list of their numbers.

import { findEdge } from '../events/lists';
import { countOrdered, countUnordered, Slide } from '../events/slide';
import { Vicinity, vicinityAt } from '../events/vicinity';
import { gallop, Level, lowerBound, SortedSet } from '../join/set';
import { spend } from '../join/work';
import { get } from '../memory';
import { Op } from '../protocol';
import { Cell, Count, Instruction } from './instruction';

/** A search reads a few cells that are seldom in the cache. */
const SEARCH_WORK: u32 = 16;

/** Some lists, the vertices that pick one of them, and the bound events that narrow it. */
@unmanaged
export class EventSearch {
  offsets: usize;
  values: usize;
  /** For lists by pair: the oriented rows. */
  edges: Level | null;
  near: Cell;
  far: Cell;
  earlier: Vicinity;
  later: Vicinity;
  window: Vicinity;
}

@unmanaged
export class FindEvents extends Instruction {
  set: SortedSet;
  search: EventSearch;

  run(): void {
    const search = this.search;
    const edges = search.edges;
    let list = search.near.value;
    spend(SEARCH_WORK);
    if (edges) {
      const far = search.far.value;
      const edge = findEdge(edges.offsets, edges.values, list, far);
      if (edge < 0) {
        this.set.assign(0, 0, 0);
        return;
      }
      list = 2 * edge + u32(list < far);
    }
    let start = search.values + (get(search.offsets, list) << 2);
    let end = search.values + (get(search.offsets, list + 1) << 2);
    const from = max(search.earlier.later, search.window.reach);
    const to = min(search.later.moment, search.window.beyond);
    if (from) start = lowerBound(start, end, from);
    if (to < u32.MAX_VALUE) end = gallop(start, end, to);
    this.set.assign(start, end, 0);
  }
}

/** Notes the vicinity of one event, or all that some have between them. Its window is narrowed to the outer one. */
@unmanaged
export class NoteVicinity extends Instruction {
  own: Vicinity;
  set: SortedSet;
  outer: Vicinity;
  vicinities: usize;

  run(): void {
    const first = vicinityAt(this.vicinities, this.set.first);
    const last = vicinityAt(this.vicinities, this.set.last);
    const own = this.own;
    own.moment = last.moment;
    own.later = first.later;
    own.reach = max(first.reach, this.outer.reach);
    own.beyond = min(last.beyond, this.outer.beyond);
    own.ends = first.ends;
  }
}

@unmanaged
export class OtherEnd extends Instruction {
  far: Cell;
  near: Cell;
  event: Vicinity;

  run(): void {
    this.far.value = this.near.value ^ this.event.ends;
  }
}

/** Jumps if one of the listed cells has the same value. */
@unmanaged
export class JumpIfAmong extends Instruction {
  cell: Cell;
  cells: usize;
  count: u32;
  target: usize;

  get jumps(): bool {
    for (let index: u32 = 0; index < this.count; index++)
      if (load<u32>(get(this.cells, index)) === this.cell.value) return true;
    return false;
  }
}

@unmanaged
export class JumpIfBelow extends Instruction {
  cell: Cell;
  than: Cell;
  target: usize;
}

/** Takes off the size of a part of what has been counted. */
@unmanaged
export class Deduct extends Instruction {
  total: Count;
  set: SortedSet;
}

@unmanaged
export class CountInWindow extends Instruction {
  slide: Slide;
  isOrdered: u32;
}

/** Returns where to go on: at `next`, at a jump's target, or at the same instruction if it has paused. */
export function runOnEvents(at: usize, next: usize): usize {
  switch (changetype<Instruction>(at).op) {
    case Op.FindEvents:
      changetype<FindEvents>(at).run();
      return next;
    case Op.NoteVicinity:
      changetype<NoteVicinity>(at).run();
      return next;
    case Op.OtherEnd:
      changetype<OtherEnd>(at).run();
      return next;
    case Op.JumpIfAmong:
      return changetype<JumpIfAmong>(at).jumps ? changetype<JumpIfAmong>(at).target : next;
    case Op.JumpIfBelow: {
      const jump = changetype<JumpIfBelow>(at);
      return jump.cell.value < jump.than.value ? jump.target : next;
    }
    case Op.Deduct:
      changetype<Deduct>(at).total.value -= changetype<Deduct>(at).set.size;
      return next;
    default: {
      const count = changetype<CountInWindow>(at);
      const isDone = count.isOrdered ? countOrdered(count.slide) : countUnordered(count.slide);
      return isDone ? next : at;
    }
  }
}
