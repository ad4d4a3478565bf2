import { add, addInAdvance, multiply, use } from '../join/arithmetic';
import { countAt, putCount } from '../memory';

/** Pascal's triangle, cut off after some columns and filled in as far as it is needed. */
@unmanaged
export class Binomials {
  cells: usize;
  columns: u32;

  rows: u32;

  extendTo(n: u32): void {
    for (; this.rows <= n; this.rows++) {
      const row = this.cells + ((this.rows * this.columns) << 3);
      const above = row - (this.columns << 3);
      putCount(row, 0, 1);
      for (let k: u32 = 1; k < this.columns; k++)
        putCount(row, k, this.rows ? addInAdvance(countAt(above, k - 1), countAt(above, k)) : 0);
    }
  }

  choose(n: i32, k: i32): u64 {
    return (n | k) < 0 ? 0 : use(countAt(this.cells, n * this.columns + k));
  }

  /** The ways to take `open` vertices: from some pivots, and at most two from a leaf's candidates. */
  ofLeaf(pivots: i32, open: i32, singles: u64, pairs: u64): u64 {
    const withOne = multiply(singles, this.choose(pivots, open - 1));
    return add(
      add(this.choose(pivots, open), withOne),
      multiply(pairs, this.choose(pivots, open - 2)),
    );
  }
}
