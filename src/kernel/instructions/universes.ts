// The instructions that build a universe, or a set of bits in one.

import { Level, Range, SortedSet } from '../join/set';
import {
  and,
  Bits,
  bitsFromList,
  keepBelow,
  listFromBits,
  renumber,
  Universe,
  without,
} from '../universe/bits';
import { Fringe, fillFringe, takeFringeValues } from '../universe/fringe';
import { restrictRows } from '../universe/lists';
import { fillMatrix, Matrix, mirror } from '../universe/matrix';
import { Cell, Instruction } from './instruction';

/** Makes a set's members those of the universe, and numbers them. */
@unmanaged
export class Renumber extends Instruction {
  universe: Universe;
  members: SortedSet;

  run(): void {
    renumber(this.universe, this.members);
  }
}

/** The rows of a universe's members, cut down to the universe, as bits. */
@unmanaged
export class FillMatrix extends Instruction {
  matrix: Matrix;
  level: Level;
  isOriented: u32;
  buffer: usize;

  run(): void {
    fillMatrix(this.matrix, this.level, this.isOriented !== 0, this.buffer);
  }
}

/** The symmetric matrix that has this lower half. */
@unmanaged
export class Mirror extends Instruction {
  matrix: Matrix;
  half: Matrix;

  run(): void {
    mirror(this.matrix, this.half);
  }
}

/** The rows of the members, cut down to the members, as lists. */
@unmanaged
export class RestrictRows extends Instruction {
  restricted: Level;
  members: SortedSet;
  level: Level;

  run(spareRow: SortedSet): void {
    restrictRows(this.restricted, this.members, this.level, spareRow);
  }
}

/** Turns the members' rows round, within the range. */
@unmanaged
export class FillFringe extends Instruction {
  fringe: Fringe;
  members: SortedSet;
  level: Level;
  range: Range;

  run(): void {
    fillFringe(this.fringe, this.members, this.level, this.range);
  }
}

/** The values of a fringe that have this many neighbours in the universe. */
@unmanaged
export class FringeValues extends Instruction {
  set: SortedSet;
  fringe: Fringe;
  atLeast: u32;
  buffer: usize;

  run(): void {
    takeFringeValues(this.set, this.fringe, this.atLeast, this.buffer);
  }
}

@unmanaged
export class BitRow extends Instruction {
  bits: Bits;
  matrix: Matrix;
  node: Cell;

  run(): void {
    this.bits.words = this.matrix.rowOf(this.node.value);
  }
}

@unmanaged
export class BitAnd extends Instruction {
  bits: Bits;
  source: Bits;
  other: Bits;

  run(): void {
    and(this.bits, this.source, this.other, 0);
  }
}

@unmanaged
export class BitAndNot extends Instruction {
  bits: Bits;
  source: Bits;
  other: Bits;

  run(): void {
    and(this.bits, this.source, this.other, u64.MAX_VALUE);
  }
}

/** The members under bound + offset. */
@unmanaged
export class BitsBelow extends Instruction {
  bits: Bits;
  source: Bits;
  bound: Cell;
  offset: u32;

  run(): void {
    keepBelow(this.bits, this.source, this.bound.value, this.offset, 0);
  }
}

/** The members from bound + offset up. */
@unmanaged
export class BitsAbove extends Instruction {
  bits: Bits;
  source: Bits;
  bound: Cell;
  offset: u32;

  run(): void {
    keepBelow(this.bits, this.source, this.bound.value, this.offset, u64.MAX_VALUE);
  }
}

@unmanaged
export class BitsWithout extends Instruction {
  bits: Bits;
  source: Bits;
  member: Cell;

  run(): void {
    without(this.bits, this.source, this.member.value);
  }
}

/** The members of the set that are in the universe. */
@unmanaged
export class BitsFromList extends Instruction {
  bits: Bits;
  set: SortedSet;
  buffer: usize;

  run(): void {
    bitsFromList(this.bits, this.set, this.buffer);
  }
}

@unmanaged
export class ListFromBits extends Instruction {
  set: SortedSet;
  bits: Bits;
  buffer: usize;

  run(): void {
    listFromBits(this.set, this.bits, this.buffer);
  }
}
