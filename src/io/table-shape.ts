import type { Pair } from './column-names.js';

export interface TableShape {
  names: readonly string[] | undefined;
  ends: Pair;
  width: number;
  /** A sample of the rows, which is taken when first asked for; or as many as are at hand. */
  rows(isFull?: boolean): string[][];
}

/** A table as it was read, with a sample of its rows. */
export interface ReadTable extends TableShape {
  /** Whether the user has named the ends. */
  isPicked: boolean;
  /** Whether tabs separate its columns, which could be read as blanks too. */
  hasTabs?: boolean;
  /** Whether it is an array with an edge in each column. */
  isTurned?: boolean;
}
