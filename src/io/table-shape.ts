import type { Pair } from './column-names.js';
import type { DeclaredSize } from './formats/count-line.js';

export interface TableShape {
  names: readonly string[] | undefined;
  ends: Pair;
  width: number;
  /** A sample of the rows, which is taken when first asked for; or as many as are at hand. */
  rows(isFull?: boolean): string[][];
}

/** What the first piece of a table shows of the later ones. */
export interface Settled {
  separator: number;
  names?: readonly string[];
  isUndirected: boolean;
}

/** A table as it was read, with a sample of its rows. */
export interface ReadTable extends TableShape {
  /** Whether the user has named the ends. */
  isPicked: boolean;
  /** Whether tabs separate its columns, which could be read as blanks too. */
  hasTabs?: boolean;
  /** Set for text whose later rows need nothing from its first but this and the ends. */
  settled?: Settled;
  /** What its first row would declare if that were a count line. */
  firstSize?: DeclaredSize;
  /** Whether it is an array with an edge in each column. */
  isTurned?: boolean;
}
