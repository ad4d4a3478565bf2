// The instructions on rows, and on the data of expressions.

import { compareData, Datum, haveOrder } from '../data/datum';
import { Groups, gather } from '../data/groups';
import { apply } from '../data/operators';
import { Level, lowerBound, SortedSet } from '../join/set';
import { spend } from '../join/work';
import { cellsBetween, countAt, get } from '../memory';
import { DATUM_BYTES, INSTRUCTION_CELLS, Op, Operation, Outcome, Tag } from '../protocol';
import { Cell, Count, Instruction } from './instruction';

const SEARCH_WORK: u32 = 8;

/** Some lists of rows, and the vertices that pick one of them. */
@unmanaged
export class RowSearch {
  lists: Level;
  /** For lists by pair: the far ends, whose positions number the lists. */
  pairs: Level | null;
  /** A near end from here on is null. */
  vertices: u32;
  near: Cell;
  far: Cell;
}

/** The set is in the order of its list, which need not be that of the rows' numbers. It jumps if that is empty. */
@unmanaged
export class FindRows extends Instruction {
  set: SortedSet;
  search: RowSearch;
  target: usize;

  run(): void {
    const search = this.search;
    const pairs = search.pairs;
    let list = search.near.value;
    this.set.assign(0, 0, 0);
    if (list >= search.vertices) return;
    if (pairs) {
      const at = lowerBound(pairs.rowStart(list), pairs.rowEnd(list), search.far.value);
      spend(SEARCH_WORK);
      if (at === pairs.rowEnd(list) || load<u32>(at) !== search.far.value) return;
      list = cellsBetween(pairs.values, at);
    }
    this.set.assign(search.lists.rowStart(list), search.lists.rowEnd(list), 0);
  }
}

/** One end of a range in a column: a datum plus an offset, which has the bits of a float if the datum is one. */
@unmanaged
export class RangeEnd {
  offset: u64;
  /** Twice a member's address plus this is the address of its key. */
  keys: usize;
  datum: Datum;
  isUpper: u32;
  /** 1 if the rows with just that key come before the cut. */
  takesEqual: u32;

  isBeforeCut(member: usize): bool {
    const key = load<u64>(this.keys + (member << 1));
    if (this.datum.tag !== Tag.Float)
      return i64(key) < i64(this.datum.bits + this.offset + this.takesEqual);
    const cut = this.datum.float + reinterpret<f64>(this.offset);
    return this.takesEqual ? reinterpret<f64>(key) <= cut : reinterpret<f64>(key) < cut;
  }
}

/** Cuts one end off a set that is sorted by its keys, and jumps if nothing is left. */
@unmanaged
export class Seek extends Instruction {
  set: SortedSet;
  end: RangeEnd;
  target: usize;

  run(): void {
    const set = this.set;
    const end = this.end;
    let low = set.start;
    spend(SEARCH_WORK);
    if (end.datum.tag === Tag.Null) set.end = low;
    // A window mostly ends soon after its start, so the steps to its upper end start small.
    let step: u32 = end.isUpper ? 0 : set.size;
    for (let high = set.end; low < high; step = (min(step, set.size) << 1) + 1) {
      const middle = low + (min(step, cellsBetween(low, high) >> 1) << 2);
      if (end.isBeforeCut(middle)) low = middle + 4;
      else high = middle;
    }
    if (end.isUpper) set.end = low;
    else set.start = low;
  }
}

/** `ends` has the source and the target of each row. */
@unmanaged
export class FarEnd extends Instruction {
  far: Cell;
  near: Cell;
  row: Cell;
  ends: usize;
}

/** Reads a column. */
@unmanaged
export class Load extends Instruction {
  datum: Datum;
  tags: usize;
  bits: usize;
  at: Cell;
}

@unmanaged
export class Apply extends Instruction {
  result: Datum;
  operation: Operation;
  left: Datum;
  right: Datum;
}

@unmanaged
export class Choose extends Instruction {
  result: Datum;
  condition: Datum;
  ifTrue: Datum;
  otherwise: Datum;

  run(): void {
    const chosen = this.condition.bits ? this.ifTrue : this.otherwise;
    this.result.assign(this.condition.tag > Tag.Boolean ? Tag.Unknown : chosen.tag, chosen.bits);
  }
}

/** Jumps if the condition is false or null. Any other datum lets the match pass in doubt, if it may. */
@unmanaged
export class Check extends Instruction {
  condition: Datum;
  mayDoubt: u32;
  target: usize;
}

/** Notes whether one of the listed conditions has passed in doubt. */
@unmanaged
export class FindDoubt extends Instruction {
  doubt: Cell;
  conditions: usize;
  count: u32;

  run(): void {
    let doubt = false;
    for (let index: u32 = 0; index < this.count; index++)
      if (changetype<Datum>(get(this.conditions, index)).tag !== Tag.Boolean) doubt = true;
    this.doubt.value = u32(doubt);
  }
}

/** Adds the match to its group and jumps, unless it is in doubt or finds no place. */
@unmanaged
export class Gather extends Instruction {
  groups: Groups;
  times: Count;
  doubt: Cell;
  target: usize;
}

/** Jumps if the match is sure to be sorted after the last that is wanted. */
@unmanaged
export class JumpIfBehind extends Instruction {
  /** Holds the address of that one's data, or 0. Another thread changes it. */
  last: usize;
  /** For each key, the address of its datum and the outcome that puts a match behind. */
  keys: usize;
  count: u32;
  target: usize;

  get jumps(): bool {
    const last = atomic.load<u32>(this.last);
    for (let key: u32 = 0; last && key < this.count; key++) {
      const own = changetype<Datum>(get(this.keys, 2 * key));
      const other = changetype<Datum>(last + key * DATUM_BYTES);
      const outcome = sortOutcome(own, other);
      if (outcome !== Outcome.Equal) return outcome === i32(get(this.keys, 2 * key + 1));
    }
    return false;
  }
}

/** Null comes last. */
function sortOutcome(left: Datum, right: Datum): Outcome {
  if (haveOrder(left, right)) return compareData(left, right);
  if (left.tag === Tag.Unknown || right.tag === Tag.Unknown) return Outcome.Incomparable;
  if (left.tag === right.tag && left.bits === right.bits) return Outcome.Equal;
  if (left.tag === Tag.Null) return Outcome.Greater;
  return right.tag === Tag.Null ? Outcome.Less : Outcome.Incomparable;
}

/** Jumps to code that several places share, and notes where it is to come back to. */
@unmanaged
export class Call extends Instruction {
  link: Cell;
  target: usize;
}

@unmanaged
export class Return extends Instruction {
  link: Cell;
}

/** Runs these instructions until another kind comes, and returns its address; or 0 at a doubt that may not be. */
export function runOnRows(first: usize): usize {
  let next = first;
  while (true) {
    const at = next;
    next += INSTRUCTION_CELLS << 2;
    spend(1);
    switch (changetype<Instruction>(at).op) {
      case Op.Load: {
        const read = changetype<Load>(at);
        read.datum.assign(load<u8>(read.tags + read.at.value), countAt(read.bits, read.at.value));
        break;
      }
      case Op.Apply: {
        const step = changetype<Apply>(at);
        apply(step.result, step.operation, step.left, step.right);
        break;
      }
      case Op.Choose:
        changetype<Choose>(at).run();
        break;
      case Op.Check: {
        const check = changetype<Check>(at);
        if (check.condition.tag > Tag.Boolean) {
          if (!check.mayDoubt) return 0;
        } else if (!check.condition.bits) next = check.target;
        break;
      }
      case Op.FindRows: {
        const find = changetype<FindRows>(at);
        find.run();
        if (!find.set.size) next = find.target;
        break;
      }
      case Op.Seek: {
        const seek = changetype<Seek>(at);
        seek.run();
        if (!seek.set.size) next = seek.target;
        break;
      }
      case Op.FarEnd: {
        const step = changetype<FarEnd>(at);
        const source = 2 * step.row.value;
        step.far.value = step.near.value ^ get(step.ends, source) ^ get(step.ends, source + 1);
        break;
      }
      case Op.FindDoubt:
        changetype<FindDoubt>(at).run();
        break;
      case Op.Gather: {
        const step = changetype<Gather>(at);
        if (!step.doubt.value && gather(step.groups, step.times.value)) next = step.target;
        break;
      }
      case Op.JumpIfBehind:
        if (changetype<JumpIfBehind>(at).jumps) next = changetype<JumpIfBehind>(at).target;
        break;
      case Op.Call:
        changetype<Call>(at).link.value = next;
        next = changetype<Call>(at).target;
        break;
      case Op.Return:
        next = changetype<Return>(at).link.value;
        break;
      default:
        return at;
    }
  }
}
