import { addInAdvance, use } from '../join/arithmetic';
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
}
