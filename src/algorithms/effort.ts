/** What an algorithm did, by counters that are the same on every run. */
export interface Effort {
  /** The tuples and values that it looked at or made. */
  work: number;
  /** The tuples in its largest intermediate result. */
  largest: number;
}
