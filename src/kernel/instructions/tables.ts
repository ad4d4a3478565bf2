// The instructions that add to an array with a count for each value or edge. Where one takes a
// vector, each member gets the count times its own cell; without one, the count itself.

import { Credits, creditPairs } from '../cliques/credits';
import { credit, creditEdge, creditEdges, creditMembers } from '../join/credits';
import { SortedSet } from '../join/set';
import { addShared, EdgeCounts, ScatterTable, scatter, scatterRows, wipe } from '../join/tables';
import { Rows, Vector } from '../join/vectors';
import { Cell, Count, Instruction } from './instruction';

/** Adds to an array that other threads may be adding to. */
@unmanaged
export class Store extends Instruction {
  counts: usize;
  at: Cell;
  count: Count;

  run(): void {
    addShared(this.counts, this.at.value, this.count.value);
  }
}

@unmanaged
export class Wipe extends Instruction {
  table: ScatterTable;

  run(): void {
    wipe(this.table);
  }
}

@unmanaged
export class Scatter extends Instruction {
  table: ScatterTable;
  set: SortedSet;
  count: Count;
  vector: Vector;

  run(): void {
    scatter(this.table, this.set, this.count.value, this.vector);
  }
}

/** Adds each node's cell, or 1, to the values in its row. */
@unmanaged
export class ScatterRows extends Instruction {
  table: ScatterTable;
  nodes: SortedSet;
  rows: Rows;
  vector: Vector;

  run(): void {
    scatterRows(this.table, this.nodes, this.rows, this.vector);
  }
}

/** Adds to an array of this thread's own, as all credits do. */
@unmanaged
export class Credit extends Instruction {
  counts: usize;
  at: Cell;
  count: Count;

  run(): void {
    credit(this.counts, this.at.value, this.count.value);
  }
}

@unmanaged
export class CreditMembers extends Instruction {
  counts: usize;
  set: SortedSet;
  count: Count;
  vector: Vector;

  run(): void {
    creditMembers(this.counts, this.set, this.count.value, this.vector);
  }
}

/** Adds to the edge from `edges.source` to a value. */
@unmanaged
export class CreditEdge extends Instruction {
  edges: EdgeCounts;
  to: Cell;
  count: Count;

  run(): void {
    creditEdge(this.edges, this.to.value, this.count.value);
  }
}

/** Adds to the edges from `edges.source` to the members. */
@unmanaged
export class CreditEdges extends Instruction {
  edges: EdgeCounts;
  set: SortedSet;
  count: Count;
  vector: Vector;

  run(): void {
    creditEdges(this.edges, this.set, this.count.value, this.vector);
  }
}

/** Adds what a clique counter has credited to the pairs of its universe. */
@unmanaged
export class CreditPairs extends Instruction {
  edges: EdgeCounts;
  credits: Credits;

  run(): void {
    creditPairs(this.edges, this.credits);
  }
}
