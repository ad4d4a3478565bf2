// Flags that several commands share.

import { checkShard, type Shard } from '../engine/schedule.js';
import { TrigonError } from '../errors.js';
import { FORMATS, type Format } from '../io/formats/names.js';
import type { TextOptions } from '../io/options.js';
import { ALGORITHMS, type AlgorithmOptions, type EventOptions } from '../options.js';
import { TIES, TIME_UNITS } from '../relation/events/timing.js';
import { type Flags, type FlagValues, inGroup } from './command.js';

export const OUTPUT_FLAGS = inGroup('Output', {
  output: {
    alias: 'o',
    type: 'string',
    describe: 'Write the result to this file, which may be .parquet, .npy or .gz',
  },
  quiet: { alias: 'q', type: 'boolean', describe: 'Print no summary and no progress' },
});

export const RUN_FLAGS = {
  ...OUTPUT_FLAGS,
  threads: { type: 'number', describe: 'The most threads to use', defaultDescription: 'all cores' },
  json: { type: 'boolean', describe: 'Print JSON', group: 'Output' },
} as const;

export const READ_FLAGS = inGroup('Input', {
  header: { type: 'boolean', describe: 'The first line is not data (--no-header: it is)' },
  delimiter: {
    type: 'string',
    describe: 'What separates columns: text such as ; or ::, "tab" or "space"',
  },
  encoding: { type: 'string', describe: 'The text encoding, such as utf-16le or shift_jis' },
  skip: { type: 'number', describe: 'Pass over this many lines at the top' },
  comment: {
    type: 'string',
    describe: 'The character that starts a comment, or none',
    defaultDescription: '# and %, unless the line is a row',
  },
  'skip-bad-lines': { type: 'boolean', describe: 'Go on past malformed lines, and say how many' },
  graph: {
    type: 'string',
    describe:
      "Which of a file's graphs, sheets or members to read, by name or number. count, census, stats and cliques also take all",
  },
});

export const COLLECTION_FLAGS = inGroup('Input', {
  'graph-column': {
    type: 'string',
    describe: 'Answer for each value of this column, as a graph of its own',
  },
});

export function textOptionsFrom(flags: Partial<FlagValues<typeof READ_FLAGS>>): TextOptions {
  const {
    header,
    delimiter,
    encoding,
    skip,
    comment,
    'skip-bad-lines': skipBadLines,
    graph,
  } = flags;
  return { header, delimiter, encoding, skip, comment, skipBadLines, graph };
}

export const FILE_FLAGS = inGroup('Input', {
  format: { choices: Object.keys(FORMATS) as Format[], describe: "The file's format" },
  columns: { type: 'string', describe: "The columns of an edge's ends, by name or number: A,B" },
  where: {
    type: 'string',
    describe: "Keep only the rows that meet these conditions: 'type=ad,weight>=5'",
  },
  vertices: { type: 'string', describe: 'A table with the id and the attributes of each vertex' },
  bipartite: { type: 'boolean', describe: 'The two columns are separate sets of ids' },
  names: { type: 'boolean', describe: "Print a format's display names in place of its ids" },
  ...READ_FLAGS,
});

export const LABEL_FLAGS = inGroup('Input', {
  labels: { type: 'string', describe: 'A file of vertices and their labels, for a:Gene-b:Drug' },
  'label-attribute': { type: 'string', describe: 'The node attribute that holds the labels' },
});

export const GRAPH_FLAGS = inGroup('Input', {
  ...FILE_FLAGS,
  direction: {
    choices: ['as-written', 'both'],
    describe: 'Override what the file says of directions',
  },
  directed: {
    type: 'boolean',
    describe: 'Take each line as an arc (arrows in a pattern imply it)',
  },
});

export const WEIGHT_FLAGS = {
  directed: { type: 'boolean', describe: 'Take each line as an arc' },
  weight: { type: 'string', describe: 'Weigh the clustering by this column or attribute' },
} as const;

export const PATTERN_FLAGS = inGroup('Pattern', {
  pattern: {
    alias: 'p',
    type: 'string',
    array: true,
    describe:
      'triangle, wedge, paw, diamond, house, bowtie, butterfly, clique:K, cycle:K, path:K, star:K, wheel:K, biclique:A,B, lw:N, a name from census such as G9, 4-cycle, 030T or M24, or edges such as a-b,b-[weight>=5]->c[side=left],!a-c',
    defaultDescription: 'triangle',
  },
  'pattern-file': { type: 'string', array: true, describe: 'Take a pattern from a graph file' },
  induced: { type: 'boolean', describe: 'Allow no edge that the pattern does not have' },
  embeddings: { type: 'boolean', describe: 'Take every labelling of a copy' },
  homomorphisms: { type: 'boolean', describe: 'Take the raw join, where vertices may coincide' },
  ...LABEL_FLAGS,
  hypergraph: { type: 'boolean', describe: 'For lw:N, each line is a hyperedge of N-1 vertices' },
});

export const TIME_FLAGS = inGroup('Events', {
  window: {
    type: 'string',
    describe:
      "The most time from first event to last: a number in the times' unit, or 90s, 15m, 1h, 7d",
  },
  time: {
    type: 'string',
    describe: 'The column with the times, by name or number',
    defaultDescription: 'by its name, or the third of three without a header',
  },
  'time-unit': {
    choices: TIME_UNITS,
    describe: 'What a numeric time counts, for a window with a unit',
    defaultDescription: 's',
  },
  ties: {
    choices: TIES,
    describe: 'Of events with equal times, neither is first, or the one on the earlier line',
    defaultDescription: 'strict',
  },
});

export const EVENT_FLAGS = inGroup('Events', {
  events: { type: 'boolean', describe: 'Take each row as an edge of its own' },
  ordered: { type: 'boolean', describe: "The pattern's edges, as written, have rising times" },
  ...TIME_FLAGS,
});

export function eventOptionsFrom(flags: Partial<FlagValues<typeof EVENT_FLAGS>>): EventOptions {
  const { events, ordered, window, time, 'time-unit': timeUnit, ties } = flags;
  return { events, ordered, window, time, timeUnit, ties };
}

export const CYPHER_FLAGS = {
  param: {
    type: 'string',
    array: true,
    describe:
      "A statement's parameter, as name=value. It is typed as a cell is, and quotes make it text",
  },
} as const;

export const RULE_FLAGS = inGroup('Input', {
  rel: {
    type: 'string',
    array: true,
    describe: 'Bind a relation to one more file, folder or glob: R=FILE',
  },
  data: { type: 'string', describe: 'Bind each relation R to the file R.* in this folder' },
  fd: { type: 'string', array: true, describe: "A functional dependency: 'R:1->2'" },
});

export const ALGORITHM_FLAGS = inGroup('Algorithm', {
  algorithm: { choices: ALGORITHMS, describe: 'The join algorithm', defaultDescription: 'auto' },
  order: {
    type: 'string',
    describe: 'For generic, leapfrog and join-project: variables, as a,b,c',
  },
  split: { type: 'number', describe: 'For generic: how many variables go into I' },
  'join-order': { type: 'string', describe: 'For pairwise: atoms by name or position, as R,T,S' },
  'max-memory': { type: 'string', describe: 'The limit on an intermediate result, such as 512M' },
});

export const SCALING_FLAGS = inGroup('Scaling', {
  'max-memory': {
    type: 'string',
    describe:
      'Stay under this much memory, such as 2G, by counting in parts. With --algorithm, the limit on an intermediate result',
  },
  'temp-dir': {
    type: 'string',
    describe: 'Where parts are kept',
    defaultDescription: "the system's temporary folder, or with --cluster the file's",
  },
  shard: { type: 'string', describe: 'Print the partial result I/N, for trigon merge' },
  cluster: { type: 'string', describe: 'Have the workers on this Redis count: redis://host:port' },
  shards: { type: 'number', describe: 'The tasks for a cluster', defaultDescription: '64' },
});

export function bytesFromFlag(flag: string, text: string): number {
  const match = /^(\d+(?:\.\d+)?) ?([kmgt]?)i?b?$/i.exec(text);
  if (!match) throw new TrigonError('BAD_ARGUMENT', `${flag} must be a size such as 512M or 2G`);
  return Math.floor(Number(match[1]) * 1024 ** ' kmgt'.indexOf(match[2].toLowerCase() || ' '));
}

export function shardFromFlag(text: string): Shard {
  if (!/^\d+\/\d+$/.test(text))
    throw new TrigonError('BAD_ARGUMENT', '--shard takes I/N, such as 3/16');
  const [index, count] = text.split('/').map(Number);
  checkShard({ index, count });
  return { index, count };
}

export function algorithmFromFlags(flags: FlagValues<typeof ALGORITHM_FLAGS>): AlgorithmOptions {
  const { algorithm, order, split, 'join-order': joinOrder, 'max-memory': memory } = flags;
  const takers = {
    order: ['generic', 'leapfrog', 'join-project'],
    split: ['generic'],
    'join-order': ['pairwise'],
  };
  for (const [flag, algorithms] of Object.entries(takers)) {
    if (flags[flag as keyof typeof takers] === undefined || algorithms.includes(algorithm ?? ''))
      continue;
    throw new TrigonError('BAD_ARGUMENT', `--${flag} needs --algorithm ${algorithms.join(' or ')}`);
  }
  const list = (text?: string): string[] | undefined => text?.split(',').map((name) => name.trim());
  const maxMemory = memory === undefined ? undefined : bytesFromFlag('--max-memory', memory);
  return { algorithm, order: list(order), split, joinOrder: list(joinOrder), maxMemory };
}

export const ROW_FLAGS = inGroup('Output', {
  limit: { type: 'number', describe: 'Stop after this many lines' },
  to: {
    choices: ['tsv', 'csv', 'jsonl'],
    describe: 'The output format',
    defaultDescription: 'tsv',
  },
  'formula-guard': {
    type: 'boolean',
    default: true,
    describe: "In CSV, put ' before an id that a spreadsheet would run",
  },
});

export const HEADER_FLAGS = inGroup('Output', {
  'column-names': { type: 'boolean', describe: 'Start with a line that names the columns' },
});

export const SIGNIFICANCE_FLAGS = inGroup('Chance', {
  significance: {
    type: 'number',
    describe: 'Compare with this many degree-preserving rewirings, or shuffles of the times',
  },
  null: {
    choices: ['degrees', 'mutual'],
    describe: 'Whether a directed rewiring keeps only the degrees, or the mutual pairs too',
    defaultDescription: 'degrees',
  },
  seed: {
    type: 'number',
    describe: 'The same seed gives the same result',
    defaultDescription: '1',
  },
});

export const COUNT_FLAGS = {
  ...PATTERN_FLAGS,
  per: {
    type: 'string',
    describe:
      'Print CSV with a count for each vertex or edge, or for each in a role: vertex, edge, a, a-b',
  },
  'formula-guard': ROW_FLAGS['formula-guard'],
  ...EVENT_FLAGS,
  approx: {
    type: 'string',
    describe: 'Estimate by sampling, to within this error: 0.01 or 1%',
    group: 'Chance',
  },
  ...SIGNIFICANCE_FLAGS,
  ...GRAPH_FLAGS,
  ...COLLECTION_FLAGS,
  ...RUN_FLAGS,
  ...ALGORITHM_FLAGS,
  ...SCALING_FLAGS,
} as const;

/** The same reason for each flag of a table, for a command's `idle`. */
export function eachOf(flags: Flags, reason: string | false): Record<string, string | false> {
  return Object.fromEntries(Object.keys(flags).map((name) => [name, reason]));
}
