// JavaScript ignores an option that is misspelled, and the count is then of something else.

import { closest } from '../common/suggest.js';
import { warn } from '../common/warn.js';
import { excerpt } from '../errors.js';
import type { BoundOptions, ReadOptions } from '../io/options.js';
import type * as Public from '../options.js';

type Internal =
  | 'keepsLines'
  | 'keepsRows'
  | 'keepsLabels'
  | 'aheadBytes'
  | 'range'
  | 'isTurned'
  | 'takesCollection';

type Name =
  | keyof Omit<ReadOptions & BoundOptions, Internal>
  | keyof (Public.PatternOptions & Public.ListOptions & Public.ExplainOptions)
  | keyof (Public.CliqueOptions & Public.CensusOptions & Public.EstimateOptions)
  | keyof (Public.StatsOptions & Public.EdgeOptions & Public.LocalOptions & Public.CypherOptions)
  | (keyof Public.ExtractOptions | 'per')
  // Those of trigon/graphology.
  | ('attribute' | 'getEdgeWeight');

/** Those of all functions, since one object may serve several. The type keeps the list whole. */
// biome-ignore format: a line for each topic
const NAMES: Record<Name, 0> = {
  threads: 0, signal: 0, onProgress: 0, onWarning: 0,
  header: 0, delimiter: 0, encoding: 0, skip: 0, comment: 0, skipBadLines: 0, graph: 0, graphColumn: 0,
  format: 0, columns: 0, where: 0, bipartite: 0, names: 0, direction: 0,
  labels: 0, labelAttribute: 0, vertices: 0, edgeAttributes: 0, vertexAttributes: 0,
  induced: 0, embeddings: 0, homomorphisms: 0, role: 0, limit: 0, analyze: 0, list: 0,
  maximal: 0, maximum: 0, min: 0, max: 0, containing: 0, per: 0, core: 0, truss: 0, ego: 0, radius: 0,
  events: 0, ordered: 0, window: 0, time: 0, timeUnit: 0, ties: 0,
  algorithm: 0, order: 0, split: 0, joinOrder: 0, maxMemory: 0,
  directed: 0, weight: 0, samples: 0, seed: 0, nullModel: 0, error: 0,
  dependencies: 0, sizes: 0, relations: 0, parameters: 0,
  pattern: 0, attribute: 0, getEdgeWeight: 0,
};

/** Warns of near misses only: an object may hold what else its owner likes. */
export function checkOptions(options: unknown): void {
  if (options === undefined || options === null) return;
  if (typeof options !== 'object') {
    warn({}, `options must be an object, so ${excerpt(String(options))} is ignored`);
    return;
  }
  for (const name in options) {
    const meant = Object.hasOwn(NAMES, name) ? undefined : closest(name, Object.keys(NAMES));
    if (meant)
      warn(options, `the unknown option ${excerpt(name)} is ignored; did you mean ${meant}?`);
  }
}
