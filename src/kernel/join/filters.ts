// The operations that take members out of one set.

import { get, put } from '../memory';
import { intersect } from './intersect';
import { Level, lowerBound, SortedSet } from './set';
import { spend } from './work';

/** What even an empty subtraction costs. A long path does one for each variable above it. */
const SUBTRACTION_WORK: u32 = 8;

/** Compares members with a variable in the order of their ids, and not of their ranks. */
@unmanaged
export class Comparison {
  /** Each value's place in that order. */
  places: usize;
  variable: usize;
  /** A member passes if its place is under the variable's plus this... */
  offset: u32;
  /** ...or, if this is 1, if it is not. */
  isNegated: u32;
}

/** Keeps the members from `from` up to, and without, `to`. */
export function keepRange(set: SortedSet, source: SortedSet, from: u32, to: u32): void {
  let start = source.start;
  let end = source.end;
  if (start < end && source.first < from) start = lowerBound(start, end, from);
  if (start < end && source.last >= to) end = lowerBound(start, end, to);
  set.assign(start, end, source.bitmap);
}

export function compare(set: SortedSet, source: SortedSet, test: Comparison, buffer: usize): void {
  const limit = get(test.places, load<u32>(test.variable)) + test.offset;
  let count: u32 = 0;
  spend(source.size);
  for (let at = source.start; at < source.end; at += 4) {
    put(buffer, count, load<u32>(at));
    count += u32(get(test.places, load<u32>(at)) < limit) ^ test.isNegated;
  }
  set.assign(buffer, buffer + (count << 2), 0);
}

export function takeSmallest(set: SortedSet, sets: usize, count: u32): void {
  let smallest = changetype<SortedSet>(get(sets, 0));
  for (let index: u32 = 1; index < count; index++) {
    const other = changetype<SortedSet>(get(sets, index));
    if (other.size < smallest.size) smallest = other;
  }
  set.assign(smallest.start, smallest.end, 0);
}

export function keepCommon(set: SortedSet, left: SortedSet, right: SortedSet, buffer: usize): void {
  if (left.start === right.start && left.end === right.end) set.assign(left.start, left.end, 0);
  else set.assign(buffer, buffer + (intersect(left, right, buffer) << 2), 0);
}

/** The buffer has room for twice the left set. */
export function subtract(set: SortedSet, left: SortedSet, right: SortedSet, buffer: usize): void {
  let common = buffer + ((left.size + 1) << 2);
  const commonCount = intersect(left, right, common);
  spend(SUBTRACTION_WORK);
  if (!commonCount) {
    set.assign(left.start, left.end, left.bitmap);
    return;
  }
  put(common, commonCount, u32.MAX_VALUE);
  const end = left.end;
  let out = buffer;
  spend(left.size);
  for (let at = left.start; at < end; at += 4) {
    const isCommon = u32(load<u32>(at) === load<u32>(common));
    store<u32>(out, load<u32>(at));
    common += isCommon << 2;
    out += (isCommon ^ 1) << 2;
  }
  set.assign(buffer, out, 0);
}

/** Steps down a trie. The level above lies right before `level` in memory. */
export function descend(set: SortedSet, level: Level, parent: SortedSet, value: u32): void {
  const above = changetype<Level>(changetype<usize>(level) - offsetof<Level>());
  const position = lowerBound(parent.start, parent.end, value);
  spend(1);
  if (position === parent.end || load<u32>(position) !== value) set.assign(0, 0, 0);
  else set.assignRow(level, u32(position - above.values) >> 2);
}
