import type { AlgorithmOptions } from '../options.js';
import type { GraphInput, Overview } from '../question/load.js';
import type { Total } from '../question/question.js';
import type { PatternRequest } from '../question/request.js';

/** Where a count may run. By default here, with all the memory that there is. */
export interface Resources {
  /** A limit on the whole process. */
  maxMemory?: number;
  /** Where parts are kept. */
  tempDir?: string;
  /** The address of a Redis with workers, and into how many tasks a whole graph's count is cut. */
  cluster?: string;
  shards?: number;
}

export interface TotalsRequest {
  input: GraphInput;
  /** Only one, unless the resources are the default ones. */
  patterns: PatternRequest[];
  algorithm: AlgorithmOptions;
  resources: Resources;
  /** Set if the count is for each vertex, perhaps in a role. */
  per?: { role?: string };
}

export interface Totals extends Overview {
  /** One for each pattern. */
  totals: Total[];
  /** Set if the graph was counted in parts. */
  cut?: { parts: number; tasks: number };
  /** The tasks that a cluster had finished in an earlier run. */
  resumed?: number;
}
