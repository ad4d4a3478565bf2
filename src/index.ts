export { bound } from './api/bound.js';
export { cliques } from './api/cliques.js';
export type { Collection } from './api/collection.js';
export { count, matches } from './api/count.js';
export { cypher } from './api/cypher.js';
export { explain } from './api/explain.js';
export { extract } from './api/extract.js';
export { type Generated, generate } from './api/generate.js';
export { fromEdges, type Graph, readGraph } from './api/graph.js';
export { type Hypergraph, readHypergraph } from './api/hypergraph.js';
export { countPerEdge, countPerVertex, stats } from './api/local.js';
export { census, estimate, orbits, significance, triadsPerVertex } from './api/motifs.js';
export { countQuery, query } from './api/query.js';
export { readGraphs } from './api/read-graphs.js';
export { type ErrorCode, TrigonError } from './errors.js';
export type { Format } from './io/formats/names.js';
export type {
  BoundOptions,
  QueryOptions,
  ReadOptions,
  RuleOptions,
  TextOptions,
} from './io/options.js';
export type {
  Algorithm,
  AlgorithmOptions,
  CensusOptions,
  CliqueOptions,
  CypherOptions,
  EdgeOptions,
  EstimateOptions,
  EventOptions,
  ExplainOptions,
  ExtractOptions,
  ListOptions,
  LocalOptions,
  MeaningOptions,
  PatternOptions,
  Progress,
  RewiringOptions,
  RunOptions,
  StatsOptions,
  TimeOptions,
} from './options.js';
export type {
  Bound,
  CensusEntry,
  CoverEntry,
  Estimate,
  KnownCount,
  Significance,
  Stats,
} from './results.js';
export type {
  DescribedVertex,
  GraphologyGraph,
  Id,
  Relations,
  Rows,
  Source,
  VertexRows,
} from './types.js';
