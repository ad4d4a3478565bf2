// The instructions that make a sorted list, or a range of values.

import {
  Comparison,
  compare,
  descend,
  keepCommon,
  keepRange,
  subtract,
  takeSmallest,
} from '../join/filters';
import { Level, Range, SortedSet } from '../join/set';
import { ScatterTable, takeTouched } from '../join/tables';
import { Cell, Instruction } from './instruction';

/** The children of a trie's node. */
@unmanaged
export class Row extends Instruction {
  set: SortedSet;
  level: Level;
  node: Cell;

  run(): void {
    this.set.assignRow(this.level, this.node.value);
  }
}

/** The children of a value in the row above; none if it is not there. */
@unmanaged
export class Child extends Instruction {
  set: SortedSet;
  level: Level;
  parent: SortedSet;
  value: Cell;

  run(): void {
    descend(this.set, this.level, this.parent, this.value.value);
  }
}

/** The members under bound + offset. */
@unmanaged
export class Below extends Instruction {
  set: SortedSet;
  source: SortedSet;
  bound: Cell;
  offset: u32;

  run(): void {
    keepRange(this.set, this.source, 0, this.bound.value + this.offset);
  }
}

/** The members from bound + offset up. */
@unmanaged
export class Above extends Instruction {
  set: SortedSet;
  source: SortedSet;
  bound: Cell;
  offset: u32;

  run(): void {
    keepRange(this.set, this.source, this.bound.value + this.offset, u32.MAX_VALUE);
  }
}

/** The members that pass a comparison of ids. */
@unmanaged
export class Compare extends Instruction {
  set: SortedSet;
  source: SortedSet;
  comparison: Comparison;
  buffer: usize;

  run(): void {
    compare(this.set, this.source, this.comparison, this.buffer);
  }
}

/** The smallest of the listed sets. */
@unmanaged
export class Smallest extends Instruction {
  set: SortedSet;
  sets: usize;
  count: u32;

  run(): void {
    takeSmallest(this.set, this.sets, this.count);
  }
}

@unmanaged
export class Intersect extends Instruction {
  set: SortedSet;
  left: SortedSet;
  right: SortedSet;
  buffer: usize;

  run(): void {
    keepCommon(this.set, this.left, this.right, this.buffer);
  }
}

@unmanaged
export class Subtract extends Instruction {
  set: SortedSet;
  left: SortedSet;
  right: SortedSet;
  buffer: usize;

  run(): void {
    subtract(this.set, this.left, this.right, this.buffer);
  }
}

/** The values that a scatter has sent a count to, in no order. */
@unmanaged
export class Touched extends Instruction {
  set: SortedSet;
  table: ScatterTable;

  run(): void {
    takeTouched(this.set, this.table);
  }
}

/** The part of a range under bound + offset. */
@unmanaged
export class RangeBelow extends Instruction {
  range: Range;
  source: Range;
  bound: Cell;
  offset: u32;

  run(): void {
    this.range.from = this.source.from;
    this.range.to = min(this.source.to, this.bound.value + this.offset);
  }
}

/** The part from bound + offset up. */
@unmanaged
export class RangeAbove extends Instruction {
  range: Range;
  source: Range;
  bound: Cell;
  offset: u32;

  run(): void {
    this.range.from = max(this.source.from, this.bound.value + this.offset);
    this.range.to = this.source.to;
  }
}
