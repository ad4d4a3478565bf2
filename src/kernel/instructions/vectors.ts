// The instructions that fill a vector: a count for each member of a set.

import { countRows } from '../join/rows';
import { Level, SortedSet } from '../join/set';
import { EdgeCounts, lookUpEdges } from '../join/tables';
import {
  lookUp,
  multiplyCells,
  Rows,
  raiseCells,
  sumRows,
  Vector,
  Weights,
  weighRows,
} from '../join/vectors';
import { Bits } from '../universe/bits';
import { countBitRows } from '../universe/counts';
import { BitLevels, sumBitLevels } from '../universe/levels';
import { Matrix } from '../universe/matrix';
import { Instruction } from './instruction';

/** Each member's entry in an array with a count for each value. */
@unmanaged
export class LookUp extends Instruction {
  vector: Vector;
  set: SortedSet;
  counts: usize;

  run(): void {
    lookUp(this.vector, this.set, this.counts);
  }
}

/** The count of the edge from `edges.source` to each member. */
@unmanaged
export class LookUpEdges extends Instruction {
  vector: Vector;
  set: SortedSet;
  edges: EdgeCounts;

  run(): void {
    lookUpEdges(this.vector, this.set, this.edges);
  }
}

/** |row(node) ∩ set| for each node. */
@unmanaged
export class CountRows extends Instruction {
  vector: Vector;
  nodes: SortedSet;
  level: Level;
  set: SortedSet;

  run(spareRow: SortedSet): void {
    countRows(this.vector, this.nodes, this.level, this.set, spareRow, false);
  }
}

/** The same in a level whose rows lie under their nodes. */
@unmanaged
export class CountRowsBelow extends Instruction {
  vector: Vector;
  nodes: SortedSet;
  level: Level;
  set: SortedSet;

  run(spareRow: SortedSet): void {
    countRows(this.vector, this.nodes, this.level, this.set, spareRow, true);
  }
}

/** The same in a universe of bits. */
@unmanaged
export class CountBitRows extends Instruction {
  vector: Vector;
  nodes: SortedSet;
  matrix: Matrix;
  bits: Bits;

  run(): void {
    countBitRows(this.vector, this.nodes, this.matrix, this.bits);
  }
}

/** For each member, the count of two further levels in its universe of bits. */
@unmanaged
export class SumBitLevels extends Instruction {
  vector: Vector;
  members: SortedSet;
  levels: BitLevels;

  run(): void {
    sumBitLevels(this.vector, this.members, this.levels);
  }
}

/** The sum of the counts, or of ones, along each node's row. */
@unmanaged
export class SumRows extends Instruction {
  vector: Vector;
  nodes: SortedSet;
  rows: Rows;
  counts: usize;

  run(): void {
    sumRows(this.vector, this.nodes, this.rows, this.counts);
  }
}

/** The same for the product of several arrays. */
@unmanaged
export class WeighRows extends Instruction {
  vector: Vector;
  nodes: SortedSet;
  rows: Rows;
  weights: Weights;

  run(): void {
    weighRows(this.vector, this.nodes, this.rows, this.weights);
  }
}

/** Raises each cell to a power, or to a falling factorial if the step is 1. */
@unmanaged
export class Raise extends Instruction {
  vector: Vector;
  set: SortedSet;
  power: u32;
  step: u32;

  run(): void {
    raiseCells(this.vector, this.set.size, this.power, u64(this.step));
  }
}

/** Multiplies cell by cell. */
@unmanaged
export class Times extends Instruction {
  vector: Vector;
  set: SortedSet;
  factor: Vector;

  run(): void {
    multiplyCells(this.vector, this.set.size, this.factor);
  }
}
