// The graph that a command line names, and the summary of it.

import { existsSync } from 'node:fs';
import { excerpt, TrigonError } from '../errors.js';
import type { ReadOptions } from '../io/options.js';
import { type GraphInput, type Loaded, type Loading, loadGraph } from '../question/load.js';
import type { OneSource, Source } from '../types.js';
import type { FlagValues } from './command.js';
import {
  type COLLECTION_FLAGS,
  type FILE_FLAGS,
  type GRAPH_FLAGS,
  type PATTERN_FLAGS,
  textOptionsFrom,
} from './flags.js';
import type { Terminal } from './terminal.js';

export type GraphFlags = FlagValues<typeof FILE_FLAGS> &
  Partial<
    FlagValues<typeof GRAPH_FLAGS & typeof COLLECTION_FLAGS & Omit<typeof PATTERN_FLAGS, 'pattern'>>
  >;

/** Whether an answer is wanted for each graph, unless a sheet or a member turns out to be called `all`. */
export const asksForEach = (flags: Pick<GraphFlags, 'graph' | 'graph-column'>): boolean =>
  flags.graph === 'all' || flags['graph-column'] !== undefined;

export const sourceFromOperand = (file: string): OneSource => (file === '-' ? process.stdin : file);

export function sourceFromOperands(files: readonly string[]): Source {
  if (files.length === 1) return sourceFromOperand(files[0]);
  // Such a word is more likely a pattern or a value without its flag.
  const stray = files.slice(1).find((file) => !/[./*\\]/.test(file) && !existsSync(file));
  if (files.includes('-'))
    throw new TrigonError('BAD_ARGUMENT', 'standard input cannot be one of several files');
  if (stray === undefined) return files;
  throw new TrigonError('BAD_ARGUMENT', `unexpected argument ${excerpt(stray)}, which is no file`);
}

export function readOptionsFrom(flags: GraphFlags): ReadOptions {
  const { format, where, bipartite, names, direction, 'label-attribute': labelAttribute } = flags;
  const [labels, vertices] = [flags.labels, flags.vertices].map((path) =>
    path === undefined ? undefined : sourceFromOperand(path),
  );
  return {
    ...textOptionsFrom(flags),
    ...{ format, where, bipartite, names, direction, labelAttribute, labels, vertices },
    columns: flags.columns?.split(','),
    graphColumn: flags['graph-column'],
  };
}

/** Also opens the output, which must be none of the files that are read. */
export async function inputFrom(
  files: readonly string[],
  flags: GraphFlags,
  terminal: Terminal,
  others: string[] = [],
): Promise<GraphInput> {
  const source = sourceFromOperands(files);
  const { labels, vertices, 'pattern-file': patternFiles = [], directed, hypergraph } = flags;
  const paths = [...files, labels, vertices, ...patternFiles, ...others].filter(
    (path) => path !== undefined,
  );
  if (paths.filter((path) => path === '-').length > 1)
    throw new TrigonError('BAD_ARGUMENT', 'only one file can be standard input');
  await terminal.openOutput(paths);
  return { source, read: readOptionsFrom(flags), directed, hypergraph };
}

export async function readFrom(
  files: readonly string[],
  flags: GraphFlags,
  terminal: Terminal,
  loading: Loading = {},
): Promise<Loaded> {
  return loadGraph(await inputFrom(files, flags, terminal), { ...loading, ...terminal.runOptions });
}
