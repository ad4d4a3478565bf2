// The graph that a command line names, and the summary of it.

import { TrigonError } from '../errors.js';
import type { ReadOptions } from '../io/options.js';
import { type GraphInput, type Loaded, type Loading, loadGraph } from '../question/load.js';
import type { Source } from '../types.js';
import type { FlagValues } from './command.js';
import { type FILE_FLAGS, type GRAPH_FLAGS, type PATTERN_FLAGS, textOptionsFrom } from './flags.js';
import type { Terminal } from './terminal.js';

export type GraphFlags = FlagValues<typeof FILE_FLAGS> &
  Partial<FlagValues<typeof GRAPH_FLAGS & Omit<typeof PATTERN_FLAGS, 'pattern'>>>;

export function sourceFromOperand(file: string): Source {
  return file === '-' ? process.stdin : file;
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
  };
}

/** Also opens the output, which must be none of the files that are read. */
export function inputFrom(
  file: string,
  flags: GraphFlags,
  terminal: Terminal,
  others: string[] = [],
): GraphInput {
  const { labels, vertices, 'pattern-file': patternFiles = [], directed, hypergraph } = flags;
  const paths = [file, labels, vertices, ...patternFiles, ...others].filter(
    (path) => path !== undefined,
  );
  if (paths.filter((path) => path === '-').length > 1)
    throw new TrigonError('BAD_ARGUMENT', 'only one file can be standard input');
  terminal.openOutput(paths);
  return { source: sourceFromOperand(file), read: readOptionsFrom(flags), directed, hypergraph };
}

export function readFrom(
  file: string,
  flags: GraphFlags,
  terminal: Terminal,
  loading: Loading = {},
): Promise<Loaded> {
  return loadGraph(inputFrom(file, flags, terminal), { ...loading, ...terminal.runOptions });
}
