// The four kinds of task that a count in parts has, in the order of its rounds. They are plain data,
// and so are their results. Each reads and writes files of blocks in one folder.

import type { DeclaredSize } from '../../io/formats/count-line.js';
import type { Format } from '../../io/formats/names.js';
import type { Likeness } from '../../io/many/apart.js';
import type { Notes } from '../../io/notes.js';
import type { ReadOptions } from '../../io/options.js';
import type { TableOptions } from '../../io/table-text.js';
import type { AttributeTable } from '../../relation/attributes.js';
import type { GraphSize } from '../../relation/edge-relation.js';
import type { Asked } from '../asked.js';

interface InFolder {
  folder: string;
  maxMemory: number;
}

/** What is counted. With `per`, that is for each vertex, perhaps in a role. */
export interface Goal {
  asked: Asked;
  per?: { role?: string };
  /** Whether the graph's size is told in arcs. */
  directed?: boolean;
}

export type PieceOptions = Omit<ReadOptions, 'labels' | 'vertices'> & Pick<TableOptions, 'settled'>;

/** A file, a range of one, or several that are read as one. */
export interface Piece {
  holds: 'edges' | 'labels' | 'vertices';
  /** None for a stream, which only its own process can read. */
  files?: string[];
  read: PieceOptions;
}

/** Parses a piece, and writes its rows as blocks. */
export interface ScanTask extends InFolder, Piece, Goal {
  kind: 'scan';
  /** Its place among the pieces. */
  index: number;
}

type Names = Pick<AttributeTable, 'names' | 'numbered'>;

/** What a task must know of the whole input. */
export interface Facts {
  hasSides?: boolean;
  lastOfLeft?: number;
  hasLabels?: boolean;
  hasWords?: boolean;
  /** The attributes of edges, those that the graph's file gives its vertices, and those of their table. */
  edge?: Names;
  described?: Names;
  table?: Names & { name: string };
}

export interface ScanResult extends Notes {
  name: string;
  facts: Facts;
  /** The rows of edges: all that were read, those that stay, and those of them without a direction. */
  rows: { read: number; kept: number; undirected: number };
  format?: Format;
  likeness?: Likeness;
  /** How to read a later piece like this one. */
  after?: PieceOptions;
  firstSize?: DeclaredSize;
}

/** Sorts the blocks of a scan into the slots of a layout. */
export interface GroupTask extends InFolder {
  kind: 'group';
  scan: string;
  /** By bucket. */
  partOf: number[];
  runOf: number[];
}

/** The note that the last two kinds share. */
export interface Grouping extends Goal {
  /** The files of the groups. */
  names: string[];
  runOf: number[];
  facts: Facts;
  read: Pick<ReadOptions, 'direction' | 'labelAttribute'>;
  hasGivenLabels: boolean;
}

/** Counts in the edges among some parts. */
export interface CountTask extends InFolder {
  kind: 'count';
  grouping: string;
  members: number[];
  pairs: number[];
  /** Whether it leaves a file, which goes with its folder. */
  isPerVertex: boolean;
}

export interface CountResult extends Omit<GraphSize, 'vertices'> {
  /** The total, or else the file with each vertex's count. */
  count?: string;
  name?: string;
  notes: string[];
  warnings: string[];
}

/** Tells the vertices of a run of buckets apart, and adds up what the tasks have counted for each. */
export interface SumTask extends InFolder {
  kind: 'sum';
  grouping: string;
  run: number;
  /** A note with the `Shares`. */
  shares?: string;
}

export type Shares = [name: string, coefficient: string][];

export interface SumResult {
  vertices: number;
  /** The file with their counts in input order, and whether an id is on both sides. */
  name?: string;
  sharesIds?: boolean;
}

export interface PartsResults {
  scan: ScanResult;
  group: { name: string };
  count: CountResult;
  sum: SumResult;
}

export type PartsTask = ScanTask | GroupTask | CountTask | SumTask;

/** The slots of a file. */
export const SLOTS = {
  rows: 'rows',
  weights: 'weights',
  pair: (pair: number): string => `pair ${pair}`,
  part: (part: number): string => `part ${part}`,
  run: (run: number): string => `run ${run}`,
};
