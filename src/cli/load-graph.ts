import type { Question } from '../api/answers.js';
import { type Graph, readGraphInto } from '../api/graph.js';
import { type Hypergraph, readHypergraph } from '../api/hypergraph.js';
import { meaningOf, questionAbout, type Request, requestFrom } from '../api/pattern-question.js';
import { TrigonError } from '../errors.js';
import { nameOf } from '../io/input.js';
import type { ReadOptions } from '../io/options.js';
import type { Origin } from '../io/read-graph.js';
import { hasArrows } from '../pattern/pattern.js';
import { ARCS, LABEL_PREFIX } from '../relation/edge-relation.js';
import { rowCount } from '../relation/table.js';
import { perform } from '../runtime/perform.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Source } from '../types.js';
import { quantity } from '../wording.js';
import type { FlagValues } from './command.js';
import {
  type FILE_FLAGS,
  type GRAPH_FLAGS,
  type LABEL_FLAGS,
  type PATTERN_FLAGS,
  textOptionsFrom,
} from './flags.js';
import type { Terminal } from './terminal.js';

export type GraphFlags = FlagValues<typeof FILE_FLAGS> &
  Partial<FlagValues<typeof GRAPH_FLAGS & typeof LABEL_FLAGS>>;
export type PatternFlags = GraphFlags & FlagValues<typeof PATTERN_FLAGS>;

export function sourceFromOperand(file: string): Source {
  return file === '-' ? process.stdin : file;
}

export interface Loaded<Kind> {
  graph: Kind;
  size: Pick<Graph, 'vertices' | 'edges' | 'loops' | 'repeats'>;
  seconds: Origin['seconds'];
  /** What was read, and what was decided and dropped on the way. */
  summary: string;
}

export function describe<Kind>(
  graph: Kind,
  source: Source,
  origin: Origin,
  size: Loaded<Kind>['size'],
  noun: string,
): Loaded<Kind> {
  const { vertices, edges, loops, repeats } = size;
  const counts = `${quantity(vertices, 'vertex', 'vertices')}, ${quantity(edges, noun)}`;
  const dropped = `${quantity(loops, 'self-loop')} dropped, ${quantity(repeats, `repeated ${noun}`)} merged`;
  const summary = `${nameOf(source)}: ${counts} (${origin.decisions.join(', ')}; ${dropped})`;
  return { graph, size: { vertices, edges, loops, repeats }, seconds: origin.seconds, summary };
}

export function readOptionsFrom(flags: GraphFlags): ReadOptions {
  const { format, where, bipartite, names, direction, 'label-attribute': labelAttribute } = flags;
  return {
    ...textOptionsFrom(flags),
    format,
    where,
    bipartite,
    names,
    direction,
    labelAttribute,
    columns: flags.columns?.split(','),
  };
}

export async function loadGraph(
  file: string,
  flags: GraphFlags,
  terminal: Terminal,
  space?: Workspace,
): Promise<Loaded<Graph>> {
  const { runOptions } = terminal;
  terminal.openOutput([file, flags.labels ?? file]);
  const source = sourceFromOperand(file);
  const labels = flags.labels === undefined ? undefined : sourceFromOperand(flags.labels);
  const graph = await readGraphInto(space, source, {
    ...readOptionsFrom(flags),
    labels,
    ...runOptions,
  });
  for (const warning of graph.warnings) terminal.warn(`${nameOf(source)}: ${warning}`);
  const origin = graph.origin as Origin;
  if (!flags.directed) return describe(graph, source, origin, graph, 'edge');
  const { database } = graph.relation;
  const arcs = await perform(database.space, database.get(ARCS).size(), runOptions);
  const repeats = rowCount(database.tableOf(ARCS)) - arcs;
  return describe(graph, source, origin, { ...graph, edges: arcs, repeats }, 'arc');
}

async function loadHypergraph(
  file: string,
  flags: PatternFlags,
  terminal: Terminal,
): Promise<Loaded<Hypergraph>> {
  if (flags.directed || flags.labels !== undefined) {
    throw new TrigonError('BAD_ARGUMENT', 'a hypergraph has neither directions nor labels');
  }
  const [moot] = (['where', 'bipartite', 'names'] as const).filter((flag) => flags[flag]);
  if (moot) throw new TrigonError('BAD_ARGUMENT', `--${moot} has no meaning for a hypergraph`);
  terminal.openOutput([file]);
  const source = sourceFromOperand(file);
  const graph = await readHypergraph(source, {
    ...textOptionsFrom(flags),
    ...terminal.runOptions,
  });
  for (const warning of graph.origin.warnings) terminal.warn(`${nameOf(source)}: ${warning}`);
  return describe(graph, source, graph.origin, graph, 'hyperedge');
}

export interface LoadedPattern extends Loaded<Graph | Hypergraph> {
  request: Request;
  question: Question;
  /** What is counted, as in "induced copies of house". */
  matches: string;
  /** A number of matches in words that say which meaning was counted. */
  found(count: number | bigint): string;
}

/** Checks the pattern, and then reads the graph that it is to be found in. */
export async function loadForPattern(
  file: string,
  flags: PatternFlags,
  terminal: Terminal,
  algorithm = {},
  space?: Workspace,
): Promise<LoadedPattern> {
  const options = { ...meaningOf(flags), ...algorithm, ...terminal.runOptions };
  const request = requestFrom(flags.pattern ?? 'triangle', options);
  const pattern = 'links' in request.pattern ? request.pattern : undefined;
  const directed = flags.directed || (pattern && hasArrows(pattern));
  const loaded = await (flags.hypergraph
    ? loadHypergraph(file, { ...flags, directed }, terminal)
    : loadGraph(file, { ...flags, directed }, terminal, space));
  const question = await questionAbout(loaded.graph, request, options);
  for (const label of new Set(pattern?.vertices.flatMap(({ labels }) => labels))) {
    const carriers = rowCount(question.database.tableOf(LABEL_PREFIX + label));
    if (carriers === 0) terminal.warn(`no vertex has the label ${JSON.stringify(label)}`);
  }
  return { ...loaded, request, question, ...wordsFor(request, flags.induced) };
}

export function wordsFor(
  { text, meaning }: Request,
  induced: boolean | undefined,
): Pick<LoadedPattern, 'matches' | 'found'> {
  const noun = (word: string): string => (induced ? `induced ${word}` : word);
  const one = meaning === 'copies' ? 'copy' : meaning.slice(0, -1);
  return {
    matches: `${noun(meaning)} of ${text}`,
    found: (count) => `${quantity(count, noun(one), noun(meaning))} of ${text}`,
  };
}
