// The instructions that jump, or that need the machine's own state. The machine runs them itself,
// but for those of random walks.

import { Memo } from '../join/memo';
import { SortedSet } from '../join/set';
import { Vector } from '../join/vectors';
import { Walker } from '../join/walker';
import { Room } from '../universe/room';
import { Count, Instruction, Loop } from './instruction';

/** Prepares a loop, and jumps to its `Next`. */
@unmanaged
export class Open extends Instruction {
  loop: Loop;
  set: SortedSet;
  target: usize;
}

/** Binds the next value and jumps to the body, if there is one. */
@unmanaged
export class Next extends Instruction {
  loop: Loop;
  target: usize;
}

/** Jumps if the code ahead has already run for the loop's binding. */
@unmanaged
export class Once extends Instruction {
  stamp: Count;
  loop: Loop;
  target: usize;
}

/** Counts a binding without making one, which empties the memos in its scope. */
@unmanaged
export class Renew extends Instruction {
  loop: Loop;
}

@unmanaged
export class Jump extends Instruction {
  target: usize;
}

@unmanaged
export class JumpIfFewer extends Instruction {
  set: SortedSet;
  than: u32;
  target: usize;
}

@unmanaged
export class JumpIfMore extends Instruction {
  set: SortedSet;
  than: u32;
  target: usize;
}

/** Jumps if a relation might outgrow its room when it is cut down to these members. */
@unmanaged
export class JumpIfNoRoom extends Instruction {
  members: SortedSet;
  room: Room;
  target: usize;
}

@unmanaged
export class JumpIfZero extends Instruction {
  count: Count;
  target: usize;
}

/** Unless the count is 0, makes it 1 and jumps. */
@unmanaged
export class JumpIfAny extends Instruction {
  count: Count;
  target: usize;
}

/** Takes the cell of the loop's value, and jumps if that is 0. */
@unmanaged
export class TakeCell extends Instruction {
  cell: Count;
  vector: Vector;
  loop: Loop;
  target: usize;
}

/** Jumps if the memo knows the count of its key, and else notes the key. */
@unmanaged
export class Recall extends Instruction {
  count: Count;
  memo: Memo;
  target: usize;
}

/** Completes what `Recall` has noted. */
@unmanaged
export class Remember extends Instruction {
  memo: Memo;
  count: Count;
}

/** The members in the task's range of roots. */
@unmanaged
export class TaskRoots extends Instruction {
  set: SortedSet;
  source: SortedSet;
}

/** The task's part of the members. */
@unmanaged
export class TaskPart extends Instruction {
  set: SortedSet;
  source: SortedSet;
}

/** Starts a task of random walks from these roots. */
@unmanaged
export class StartWalks extends Instruction {
  walker: Walker;
  roots: SortedSet;
}

/** Binds the next root that some walks have drawn, or jumps if there is none. */
@unmanaged
export class Draw extends Instruction {
  walker: Walker;
  loop: Loop;
  roots: SortedSet;
  target: usize;
}

/** Jumps if the root has too few walks to repay a universe of these members. */
@unmanaged
export class JumpIfFewWalks extends Instruction {
  walker: Walker;
  members: SortedSet;
  target: usize;
}

/** Starts a random walk, or jumps if the root has had its share of them. */
@unmanaged
export class Walk extends Instruction {
  walker: Walker;
  target: usize;
}

/** Binds one member at random, and multiplies the walk's weight by the size. */
@unmanaged
export class Pick extends Instruction {
  walker: Walker;
  loop: Loop;
  set: SortedSet;
}

/** Ends a walk that has reached the set of its last variable. */
@unmanaged
export class Arrive extends Instruction {
  walker: Walker;
  set: SortedSet;
}

/** Charges the work from here on to this count. */
@unmanaged
export class Meter extends Instruction {
  work: usize;
}

/** Appends the values at the listed addresses to the output. */
@unmanaged
export class Emit extends Instruction {
  cells: usize;
  width: u32;
}

/** Ends the task. */
@unmanaged
export class Halt extends Instruction {
  result: Count;
}
