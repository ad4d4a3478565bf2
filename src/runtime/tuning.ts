import { type SpecialCase, switchedOff } from './special-cases.js';

/** Thresholds that change speed and never a result. Tests move them to reach every path. */
export const DEFAULT_TUNING = {
  /** The most memory that the engine takes. */
  heapBytes: 2 ** 32,
  /** Workers start once the calling thread's work, done and foreseen, comes to this much. */
  recruitAfterMs: 150,
  /** The most text that is read at a time, which is also the longest line. */
  windowBytes: 8 << 20,
  /** Text is read in stretches of this size, and on one thread... */
  narrowWindowBytes: 256 << 10,
  /** ...unless there is more of it than this... */
  longTextBytes: 24 << 20,
  /** ...and then in stretches of this size for each thread. */
  windowBytesPerThread: 1 << 20,
  /** A format that JavaScript parses may go to the reader thread past this size... */
  readerThreadBytes: 128 << 10,
  /** ...and past this one the thread's start is a small part of the time, and V8's collections get long. */
  largeInputBytes: 4 << 20,
  /** The text parsed by one task. */
  pieceBytes: 1 << 20,
  /** The values that one kernel call handles while building an index. */
  cellsPerCall: 1 << 17,
  /** Numeric ids index an array directly if none exceeds the number of rows by more than this. */
  denseNumberSlack: 1 << 20,
  /** A row gets a bitmap if it has this many values... */
  bitmapMinLength: 16,
  /** ...and the bitmap takes at most this many bytes for each. */
  bitmapSpread: 8,
  /** The rows that one band of a short join reads take about this much. */
  bandBytes: 8 << 20,
  /** A band must spare this many reads of a far cache line for each value of the rows that it walks again. */
  bandWorth: 0.25,
  /** A list this many times longer than the other is searched and not read through. */
  skewRatio: 32,
  /** A hub's pairs of neighbours are this many times all rows. At 60, some plans took 11 times the work. */
  hubSkew: 30,
  /** A universe of up to this many members holds its sets as bits. */
  largestForBits: 1024,
  /** The most room for the bits of one fringe, which has a row for every value at worst. */
  fringeBytes: 64 << 20,
  /** A universe of lists, or a table by edge, takes room for a whole relation of up to so many rows. */
  rowsForCopies: 2 ** 27,
  /** Cliques are counted by pivots while at least this many vertices remain to be chosen. */
  pivotFrom: 4,
  /** The room for all hash tables of counts, or for one of seen tuples, on each thread. */
  memoBytes: 128 << 20,
  /** The room for a statement's groups on each thread. Matches of further ones are handed over one by one. */
  groupBytes: 96 << 20,
  /** A plain nest is through with this many bindings about as soon as it could be rewritten. */
  plainBindings: 20_000,
  /** A join that is expected to be cheap gets a further task for this many values. */
  valuesPerTask: 512,
  /** The matches that a thread hands over at a time. */
  rowsPerBatch: 1 << 14,
  /** The special cases that are switched off. */
  without: switchedOff() as readonly SpecialCase[],
};

export type Tuning = typeof DEFAULT_TUNING;
