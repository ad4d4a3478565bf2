/** Each format's name for the `format` option, and for people. */
export const FORMATS = {
  edgelist: 'edge list',
  csv: 'edge list',
  tsv: 'edge list',
  matrix: 'matrix',
  tuples: 'tuples',
  adjlist: 'adjacency list',
  mtx: 'Matrix Market',
  dimacs: 'DIMACS',
  metis: 'METIS',
  pajek: 'Pajek',
  gml: 'GML',
  sif: 'SIF',
  graphml: 'GraphML',
  gexf: 'GEXF',
  json: 'JSON',
  jsonl: 'JSON Lines',
  dot: 'DOT',
  tve: 't/v/e',
  dl: 'UCINET DL',
  leda: 'LEDA',
  graph6: 'graph6',
  parquet: 'Parquet',
  matlab: 'MATLAB',
  trigon: 'snapshot',
} as const;

export type Format = keyof typeof FORMATS;
