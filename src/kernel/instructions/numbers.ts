// The instructions that compute one count.

import { Counter } from '../cliques/counter';
import { Search } from '../cliques/maximal';
import { add, multiply, raise } from '../join/arithmetic';
import { intersect } from '../join/intersect';
import { RowLevels, sumRowLevels } from '../join/row-levels';
import { SortedSet } from '../join/set';
import { Task } from '../join/task';
import { Bits, countCommon } from '../universe/bits';
import { sumBitRows } from '../universe/counts';
import { BitRows } from '../universe/packed';
import { Count, Instruction } from './instruction';

@unmanaged
export class Assign extends Instruction {
  count: Count;
  constant: u32;

  run(): void {
    this.count.value = this.constant;
  }
}

@unmanaged
export class Add extends Instruction {
  total: Count;
  term: Count;

  run(): void {
    this.total.value = add(this.total.value, this.term.value);
  }
}

@unmanaged
export class Multiply extends Instruction {
  product: Count;
  left: Count;
  right: Count;

  run(): void {
    this.product.value = multiply(this.left.value, this.right.value);
  }
}

@unmanaged
export class Size extends Instruction {
  size: Count;
  set: SortedSet;

  run(): void {
    this.size.value = this.set.size;
  }
}

/** The size of an intersection. */
@unmanaged
export class CountCommon extends Instruction {
  size: Count;
  left: SortedSet;
  right: SortedSet;

  run(): void {
    this.size.value = intersect(this.left, this.right, 0);
  }
}

/** The size of a difference. */
@unmanaged
export class CountApart extends Instruction {
  size: Count;
  left: SortedSet;
  right: SortedSet;

  run(): void {
    this.size.value = this.left.size - intersect(this.left, this.right, 0);
  }
}

@unmanaged
export class BitSize extends Instruction {
  size: Count;
  bits: Bits;

  run(): void {
    const bits = this.bits;
    this.size.value = countCommon(bits.words, bits.words, bits.universe.bytes);
  }
}

/** The falling factorial of base − less. */
@unmanaged
export class Falling extends Instruction {
  product: Count;
  base: Count;
  length: u32;
  less: u32;

  run(): void {
    this.product.value = raise(this.base.value - this.less, this.length, 1);
  }
}

/** The sum over the nodes of |row(node) ∩ bits|, each raised as the rows say. */
@unmanaged
export class SumBitRows extends Instruction {
  total: Count;
  nodes: Bits;
  rows: BitRows;
  bits: Bits;

  run(): void {
    this.total.value = sumBitRows(this.nodes, this.rows, this.bits);
  }
}

/** Adds three levels of a join to the total, and uses up the roots. */
@unmanaged
export class SumRowLevels extends Instruction {
  total: Count;
  roots: SortedSet;
  levels: RowLevels;

  /** Returns false if the slice has ended first. */
  run(task: Task, spareRow: SortedSet): bool {
    this.total.value = add(this.total.value, sumRowLevels(this.levels, this.roots, task, spareRow));
    return !this.roots.size;
  }
}

/** The cliques in a set, or if it is shared, in the task's part of it. */
@unmanaged
export class Cliques extends Instruction {
  total: Count;
  counter: Counter;
  bits: Bits;
  isShared: u32;
}

/** The maximal cliques of the task's roots. */
@unmanaged
export class SearchCliques extends Instruction {
  search: Search;
}
