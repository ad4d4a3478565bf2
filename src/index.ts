export type { Algorithm, AlgorithmOptions } from './algorithms/options.js';
export type { Estimate } from './analytics/approximate.js';
export type { RewiringOptions, Significance } from './analytics/significance.js';
export type { ListOptions } from './api/answers.js';
export { type BoundOptions, bound } from './api/bound.js';
export { type CliqueOptions, cliques, count, matches } from './api/count.js';
export { type ExplainOptions, explain } from './api/explain.js';
export { type Generated, generate } from './api/generate.js';
export { type EdgeOptions, fromEdges, type Graph, readGraph } from './api/graph.js';
export { type Hypergraph, readHypergraph } from './api/hypergraph.js';
export { countPerEdge, countPerVertex, type Stats, type StatsOptions, stats } from './api/local.js';
export {
  type CensusEntry,
  type CensusOptions,
  census,
  type EstimateOptions,
  estimate,
  orbits,
  significance,
  triadsPerVertex,
} from './api/motifs.js';
export type { MeaningOptions, PatternOptions } from './api/pattern-question.js';
export { countQuery, type QueryOptions, query } from './api/query.js';
export type { Relations, RuleOptions } from './api/relations.js';
export type { Bound, CoverEntry } from './bound/glvv.js';
export { type ErrorCode, TrigonError } from './errors.js';
export type { KnownCount } from './generators/generator.js';
export type { Format } from './io/formats/names.js';
export type { ReadOptions, TextOptions } from './io/options.js';
export type { Progress, RunOptions } from './options.js';
export type { DescribedVertex, GraphologyGraph, Id, Rows, Source, VertexRows } from './types.js';
