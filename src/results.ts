// The results that the library hands to its callers.

export interface Stats {
  vertices: number;
  edges: number;
  meanDegree: number;
  medianDegree: number;
  maxDegree: number;
  /** The Gini coefficient of the degrees: 0 if all are equal, and near 1 if a few have all. */
  degreeGini: number;
  degeneracy: number;
  triangles: bigint;
  transitivity: number;
  meanClustering: number;
  /** With `directed`: the distinct arcs, and the share of them whose reverse is there too. */
  arcs?: number;
  reciprocity?: number;
}

/** How a count compares with those of random graphs that have the same degrees. */
export interface Significance {
  observed: bigint;
  mean: number;
  /** The samples' standard deviation. */
  deviation: number;
  /** NaN if all samples have the same count. */
  z: number;
  /** The share of graphs, this one included, with at least the observed count... */
  p: number;
  /** ...and with at most that. */
  pLower: number;
}

export interface CensusEntry {
  /** G1 to G29, H1 to H112 on six vertices, a triad's name such as 030T, or one such as D204. */
  name: string;
  description: string;
  count: bigint;
  significance?: Significance;
}

/** An estimate, and never an exact count. */
export interface Estimate {
  estimate: number;
  /** Holds the true count with the stated confidence. Missing if there were too few hits to know. */
  interval: [low: number, high: number] | undefined;
  confidence: number;
  /** The random walks behind the estimate, and those of them that found a match. */
  walks: number;
  hits: number;
}

/** One atom's part in a fractional edge cover. */
export interface CoverEntry {
  atom: string;
  relation: string;
  size: number;
  weight: number;
}

/** The most answers that a query can have, given the sizes of its relations. */
export interface Bound {
  bound: number;
  /** ρ* for these sizes. -Infinity if the bound is 0. */
  log2Bound: number;
  /** ρ* for equal sizes: with N tuples in each relation, there are at most N^exponent answers. */
  exponent: number;
  cover: CoverEntry[];
}

/** A count that is known in closed form. */
export interface KnownCount {
  /** A pattern, or "answers" for the generated rules. */
  of: string;
  count: bigint;
  /** Whether the count is only a lower bound. */
  atLeast?: boolean;
}
