// The options of the library. Those for reading files are in io/options.ts.

import type { DescribedVertex, Id } from './types.js';

/** How far a piece of work has come. */
export interface Progress {
  phase: 'load' | 'index' | 'count' | 'list';
  /** Bytes while loading; otherwise a share of the total. Indexing makes several passes. */
  done: number;
  /** Unknown for a stream. */
  total: number | undefined;
}

/** What every long-running function accepts. */
export interface RunOptions {
  /** The most threads to use, the calling one included. By default, all that the host allows. */
  threads?: number;
  /** Stops the work, with an error whose code is `ABORTED`. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Hears of what looks like a slip, such as a value that no edge has. By default each is printed once. */
  onWarning?: (warning: string) => void;
}

/** What counts as a match. By default, each subgraph isomorphic to the pattern once. */
export interface MeaningOptions extends RunOptions {
  /** Allow no edge that the pattern does not have. */
  induced?: boolean;
  /** Count every labelling of a copy: 6 for a triangle. */
  embeddings?: boolean;
  /** Count the raw join, in which vertices that are not linked may coincide. */
  homomorphisms?: boolean;
  /** For a graphology graph: the node attribute that holds the labels. */
  labelAttribute?: string;
}

/** Where the times of events are, and how they are read. */
export interface TimeOptions {
  /** The most time from a match's first event to its last: a number in the times' unit, or `'90s'`, `'15m'`, `'1h'`, `'7d'`. */
  window?: number | bigint | string;
  /** The attribute with the times, by name or column number. By default, the one that is named as a time. */
  time?: string | number;
  /** What a numeric time counts, for a window with a unit. Seconds by default. */
  timeUnit?: 's' | 'ms' | 'us' | 'ns';
  /** Of events with equal times, neither is first, which is the default, or the one in the earlier row. */
  ties?: 'strict' | 'line-order';
}

export interface EventOptions extends TimeOptions {
  /** Take each row as an edge of its own. `ordered` and `window` imply it. */
  events?: boolean;
  /** The pattern's edges, as written, have strictly increasing times. */
  ordered?: boolean;
}

export interface PatternOptions extends MeaningOptions, EventOptions, AlgorithmOptions {}

export interface LocalOptions extends MeaningOptions, EventOptions {
  /** Count a match only where it has this variable of the pattern, or this edge: `a`, or `a-b`. */
  role?: string;
}

export interface ListOptions {
  /** Stop after this many. */
  limit?: number;
}

export interface CliqueOptions extends RunOptions {
  /** Take only the cliques that no vertex can join. */
  maximal?: boolean;
  /** Take only the largest of those. */
  maximum?: boolean;
  /** The smallest size to take, and the largest. */
  min?: number;
  max?: number;
  /** Take only the cliques with this vertex, or with all of these. */
  containing?: Id | readonly Id[];
}

/** It takes just one of `core`, `truss`, `ego` and `pattern`. */
export interface ExtractOptions extends MeaningOptions, EventOptions {
  /** The largest subgraph whose vertices all have so many neighbours. */
  core?: number;
  /** The largest subgraph whose edges all lie in so many of its triangles, less 2. */
  truss?: number;
  /** The edges among a vertex and those within `radius` steps of it, which is 1 by default. */
  ego?: Id;
  radius?: number;
  /** The edges that lie in a match. */
  pattern?: string;
}

export interface ClusteringOptions {
  /** Take each line as an arc, and count directed triangles. */
  directed?: boolean;
  /** The attribute that holds the weights. Parallel edges add up, and a missing weight is 1. */
  weight?: string;
}

export interface StatsOptions extends RunOptions, ClusteringOptions {}

export interface RewiringOptions extends RunOptions {
  /** How many rewired graphs to compare with. 100 by default. */
  samples?: number;
  seed?: number;
  /**
   * What a directed rewiring keeps: each vertex's arcs in and out, which is the default, or its
   * mutual pairs too.
   */
  nullModel?: 'degrees' | 'mutual';
}

/** With a window, the census is of the 36 temporal motifs, and samples shuffle the times. */
export interface CensusOptions extends RewiringOptions, TimeOptions {
  /** Count the 16 triads for a size of 3, or the 199 connected digraphs for 4. */
  directed?: boolean;
  /** If given, each count is compared with those of this many rewired graphs. */
  samples?: number;
}

export interface EstimateOptions extends MeaningOptions {
  /** How far the interval should reach to either side, as a share of the count. 0.01 by default. */
  error?: number;
  seed?: number;
}

export interface CypherOptions extends RunOptions {
  /** The values of the statement's `$names`. A number without a fraction is an integer. */
  parameters?: Readonly<Record<string, unknown>>;
  /** For a graphology graph: the node attribute that holds the labels, in place of `:LABEL`. */
  labelAttribute?: string;
  /** The bytes that groups, lists and sorted rows may take. 1 GiB by default. */
  maxMemory?: number;
}

export interface ExplainOptions {
  /** Run the plan on one thread, and add the work done at each level. */
  analyze?: boolean;
  /** Explain how the answers are listed, and not how they are counted. */
  list?: boolean;
}

export interface EdgeOptions {
  /** Pairs of a vertex and a label, such as a `Map`, for patterns such as `a:Gene-b:Drug`. */
  labels?: Iterable<ArrayLike<Id>>;
  /** Vertices with their attributes, for patterns such as `a[side=left]-b`. */
  vertices?: Iterable<DescribedVertex>;
}

export const ALGORITHMS = [
  'auto',
  'pairwise',
  'join-project',
  'two-choices',
  'delayed',
  'generic',
  'nprr',
  'leapfrog',
  'yannakakis',
] as const;

/** `auto` is the tuned kernel. The others are the survey's, in plain TypeScript on one thread. */
export type Algorithm = (typeof ALGORITHMS)[number];

export interface AlgorithmOptions {
  algorithm?: Algorithm;
  /** For `generic`, `leapfrog` and `join-project`: the variables to bind first, in order. */
  order?: readonly string[];
  /** For `generic`: how many variables go into I. Half of them by default. */
  split?: number;
  /** For `pairwise`: the atoms to join first, by relation name or by position from 1. */
  joinOrder?: readonly (string | number)[];
  /** The bytes that an intermediate result may take. By default 1 GiB, or a quarter of a container's memory. */
  maxMemory?: number;
}
