import type { ReadOptions } from '../options.js';
import { type Format, TABLES } from './names.js';
import type { Reader } from './reading.js';

const table = async (): Promise<Reader> => (await import('./edge-list.js')).readTable;
const xml = async (): Promise<Reader> => (await import('./xml.js')).readXml;

/** Each reader is loaded when its format is met. */
export const READERS: Record<Exclude<Format, 'trigon'>, () => Promise<Reader>> = {
  edgelist: table,
  csv: table,
  tsv: table,
  matrix: table,
  tuples: async () => (await import('./tuples.js')).readTuples,
  adjlist: async () => (await import('./neighbour-lists.js')).readAdjacencyList,
  sif: async () => (await import('./neighbour-lists.js')).readSif,
  mtx: async () => (await import('./matrix-market.js')).readMatrixMarket,
  dimacs: async () => (await import('./dimacs.js')).readDimacs,
  metis: async () => (await import('./metis.js')).readMetis,
  pajek: async () => (await import('./pajek.js')).readPajek,
  gml: async () => (await import('./gml.js')).readGml,
  graphml: xml,
  gexf: xml,
  xgmml: xml,
  json: async () => (await import('./json.js')).readJson,
  jsonl: async () => (await import('./json.js')).readJsonLines,
  dot: async () => (await import('./dot.js')).readDot,
  tve: async () => (await import('./tve.js')).readTve,
  dl: async () => (await import('./ucinet.js')).readUcinet,
  leda: async () => (await import('./leda.js')).readLeda,
  graph6: async () => (await import('./graph6.js')).readGraph6,
  tu: async () => (await import('./datasets.js')).readTu,
  ogb: async () => (await import('./datasets.js')).readOgb,
  parquet: async () => (await import('./columnar.js')).readerOf('parquet'),
  arrow: async () => (await import('./columnar.js')).readerOf('arrow'),
  npy: async () => (await import('./numpy.js')).readNumpy,
  matlab: async () => (await import('./matlab.js')).readMatlab,
};

const ROWS: Format[] = [...TABLES, 'matrix', 'adjlist', 'sif'];
const LINES: Format[] = [
  ...ROWS,
  'tuples',
  'mtx',
  'dimacs',
  'metis',
  'pajek',
  'jsonl',
  'tve',
  'dl',
  'leda',
];
const COLUMNAR: Format[] = ['parquet', 'arrow', 'npy'];
const RECORDS: Format[] = ['gml', 'graphml', 'gexf', 'xgmml', 'json'];
const TEXTS: Format[] = [...LINES, ...RECORDS, 'dot', 'graph6'];

/** The formats in which an option has a meaning. Those that are not listed have one in all. */
export const MEANINGFUL_IN: Partial<Record<keyof ReadOptions, Format[]>> = {
  columns: [...TABLES, 'json', 'jsonl', ...COLUMNAR],
  bipartite: [...ROWS, 'tuples', 'mtx', 'json', 'jsonl', ...COLUMNAR, 'matlab'],
  graphColumn: [...TABLES, ...COLUMNAR, ...RECORDS, 'jsonl', 'dot'],
  where: [...TEXTS, 'tu', 'ogb', ...COLUMNAR, 'matlab', 'trigon'],
  header: ROWS,
  delimiter: [...ROWS, 'mtx'],
  comment: [...LINES, 'gml'],
  skipBadLines: [...LINES, ...RECORDS, ...COLUMNAR],
  names: [...RECORDS, 'jsonl', 'pajek', 'dot', 'dl', 'leda'],
  encoding: TEXTS,
  skip: TEXTS,
};
