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
  xgmml: 'XGMML',
  json: 'JSON',
  jsonl: 'JSON Lines',
  dot: 'DOT',
  tve: 't/v/e',
  dl: 'UCINET DL',
  leda: 'LEDA',
  graph6: 'graph6',
  tu: 'TUDataset',
  ogb: 'OGB',
  parquet: 'Parquet',
  arrow: 'Arrow',
  npy: 'NumPy',
  matlab: 'MATLAB',
  trigon: 'snapshot',
} as const;

export type Format = keyof typeof FORMATS;

export const TABLES: Format[] = ['edgelist', 'csv', 'tsv'];
