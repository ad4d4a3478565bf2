import type { AlgorithmOptions, RunOptions } from '../options.js';
import type { Relations, Rows, VertexRows } from '../types.js';
import type { Format } from './formats/names.js';

/** How to read a text table. Whatever is left out is decided from its content. */
export interface TextOptions extends RunOptions {
  /** Whether the first line that is not a comment is a header or count line, and not data. */
  header?: boolean;
  /** Up to four bytes of text, `'tab'`, or `'space'` for runs of spaces and tabs. */
  delimiter?: string;
  /** Any label that `TextDecoder` knows, such as `'utf-16le'` or `'shift_jis'`. */
  encoding?: string;
  /** The lines to pass over at the top, in place of any title that would be found. */
  skip?: number;
  /** The ASCII character that starts a comment, or `'none'`. */
  comment?: string;
  /** Passes over malformed lines with a warning, where the first would be an error. */
  skipBadLines?: boolean;
  /** Which of a file's graphs, sheets or members to read: its name, or its number from 1. */
  graph?: string | number;
  /** @internal The bytes of a plain file that are to be read, if not all are. */
  range?: readonly [from: number, to: number];
  /** @internal How much may be unpacked before it is asked for. */
  aheadBytes?: number;
}

export interface ReadOptions extends TextOptions {
  format?: Format;
  /** The two columns that hold an edge's ends, by name or by number from 1. */
  columns?: readonly (string | number)[];
  /** Keeps only the edges that meet conditions such as `'type=ad,weight>=5'`. All vertices stay. */
  where?: string;
  /** Takes the two columns as separate sets of ids. */
  bipartite?: boolean;
  /** Has vertices go by their display names, in formats that have those. */
  names?: boolean;
  /** For patterns with arrows: take every edge as written or both ways, whatever the file says. */
  direction?: 'as-written' | 'both';
  /** Pairs of a vertex and a label, or a file of them, for patterns such as `a:Gene-b:Drug`. */
  labels?: Rows;
  /** The node attribute that holds the labels, in formats that have attributes. */
  labelAttribute?: string;
  /** A table with one row for each vertex, for patterns such as `a[side=left]-b`. */
  vertices?: VertexRows;
  /**
   * The attributes of edges to keep. By default, those of a file are read when first asked for, and
   * a stream keeps all of its own if it has at most 16 MiB.
   */
  edgeAttributes?: readonly string[] | 'all';
  /** The attributes of vertices to keep. All by default. */
  vertexAttributes?: readonly string[] | 'all';
  /** Checks and keeps the times of events: in this column or attribute, or with `true` in the evident one. */
  time?: string | number | true;
  /** For `readGraphs`: makes a graph of the rows with each value of this column. */
  graphColumn?: string | number;
  /** @internal Whether the caller has an answer for each graph of a collection. */
  takesCollection?: boolean;
  /** @internal Has a snapshot give all the rows that it has. */
  keepsRows?: boolean;
  /** @internal False saves memory where nothing will ask for directions, conditions or the input's order. */
  keepsLines?: boolean;
  /** @internal False spares the reading of labels that lie in a file of their own. */
  keepsLabels?: boolean;
  /** @internal Whether an array has an edge in each column, where an earlier file has settled that. */
  isTurned?: boolean;
}

/** @internal The options that are plain data and name no file, so that a cluster can pass them on. */
export const PLAIN_OPTIONS = [
  'format',
  'columns',
  'header',
  'delimiter',
  'encoding',
  'skip',
  'comment',
  'skipBadLines',
  'graph',
  'where',
  'bipartite',
  'names',
  'direction',
  'labelAttribute',
] as const satisfies (keyof ReadOptions)[];

export interface RuleOptions extends TextOptions {
  /** Functional dependencies such as `'R:1->2'`. They are checked against the data. */
  dependencies?: readonly string[];
}

export interface QueryOptions extends RuleOptions, AlgorithmOptions {}

export interface BoundOptions extends RuleOptions {
  /** The number of tuples in each relation... */
  sizes?: Readonly<Record<string, number>>;
  /** ...or the relation itself. */
  relations?: Relations;
}
