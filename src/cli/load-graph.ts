import { quantity } from '../common/wording.js';
import { TrigonError } from '../errors.js';
import { nameOf } from '../io/input.js';
import type { ReadOptions } from '../io/options.js';
import type { Origin } from '../io/read-graph.js';
import { readRelation } from '../io/read-graph.js';
import { readHyperedges } from '../io/read-hyperedges.js';
import type { AlgorithmOptions } from '../options.js';
import { hasArrows } from '../pattern/pattern.js';
import { questionAbout } from '../question/about-pattern.js';
import type { Question } from '../question/question.js';
import { attributesFor, meaningOf, type PatternRequest, requestFrom } from '../question/request.js';
import { ARCS, type EdgeRelation, type GraphSize, sizeOfGraph } from '../relation/edge-relation.js';
import type { WantedAttributes } from '../relation/graph-builder.js';
import type { HyperedgeRelation } from '../relation/hyperedges.js';
import { rowCount } from '../relation/table.js';
import { perform } from '../runtime/perform.js';
import { now } from '../runtime/platform.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Source } from '../types.js';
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
export type PatternFlags = GraphFlags & Omit<FlagValues<typeof PATTERN_FLAGS>, 'pattern'>;

export function sourceFromOperand(file: string): Source {
  return file === '-' ? process.stdin : file;
}

export interface Loaded<Kind> {
  graph: Kind;
  size: GraphSize;
  origin: Origin;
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
  return {
    graph,
    size: { vertices, edges, loops, repeats },
    origin,
    seconds: origin.seconds,
    summary,
  };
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

/** The files that a graph is read from. */
export function inputsOf(file: string, { labels, vertices }: GraphFlags): string[] {
  return [file, labels, vertices].filter((path) => path !== undefined);
}

export interface Loading extends WantedAttributes {
  space?: Workspace;
  /** Whether no more is wanted than totals, which may need neither directions nor conditions. */
  isForTotals?: boolean;
}

/** Keeps only the attributes that are asked for. */
export async function loadGraph(
  file: string,
  flags: GraphFlags & { 'pattern-file'?: string[] },
  terminal: Terminal,
  { space, isForTotals, edgeAttributes = [], vertexAttributes = [] }: Loading = {},
): Promise<Loaded<EdgeRelation>> {
  const { runOptions } = terminal;
  const inputs = [...inputsOf(file, flags), ...(flags['pattern-file'] ?? [])];
  if (inputs.filter((path) => path === '-').length > 1)
    throw new TrigonError('BAD_ARGUMENT', 'only one file can be standard input');
  terminal.openOutput(inputs);
  const source = sourceFromOperand(file);
  const [labels, vertices] = [flags.labels, flags.vertices].map((path) =>
    path === undefined ? undefined : sourceFromOperand(path),
  );
  const keepsLines =
    !isForTotals || flags.directed || edgeAttributes.length + vertexAttributes.length > 0;
  const [graph, origin] = await readRelation(space, source, {
    ...readOptionsFrom(flags),
    ...{ labels, vertices, edgeAttributes, vertexAttributes, keepsLines },
    ...runOptions,
  });
  for (const warning of origin.warnings) terminal.warn(`${nameOf(source)}: ${warning}`);
  const size = sizeOfGraph(graph);
  if (!flags.directed) return describe(graph, source, origin, size, 'edge');
  const { database } = graph;
  const arcs = await perform(database.space, database.get(ARCS).size(), runOptions);
  const repeats = rowCount(database.tableOf(ARCS)) - arcs;
  return describe(graph, source, origin, { ...size, edges: arcs, repeats }, 'arc');
}

async function loadHypergraph(
  file: string,
  flags: PatternFlags,
  terminal: Terminal,
): Promise<Loaded<HyperedgeRelation>> {
  if (flags.directed || flags.labels !== undefined) {
    throw new TrigonError('BAD_ARGUMENT', 'a hypergraph has neither directions nor labels');
  }
  const [moot] = (['where', 'vertices', 'bipartite', 'names'] as const).filter(
    (flag) => flags[flag],
  );
  if (moot) throw new TrigonError('BAD_ARGUMENT', `--${moot} has no meaning for a hypergraph`);
  terminal.openOutput([file]);
  const source = sourceFromOperand(file);
  const [graph, origin] = await readHyperedges(source, {
    ...textOptionsFrom(flags),
    ...terminal.runOptions,
  });
  for (const warning of origin.warnings) terminal.warn(`${nameOf(source)}: ${warning}`);
  return describe(graph, source, origin, graph, 'hyperedge');
}

export interface LoadedPattern extends Loaded<EdgeRelation | HyperedgeRelation> {
  request: PatternRequest;
  question: Question;
  /** What is counted, as in "induced copies of house". */
  matches: string;
  /** A number of matches in words that say which meaning was counted. */
  found(count: number | bigint): string;
}

/** Checks the patterns, and then reads the graph that they are to be found in. */
export async function loadForPatterns(
  file: string,
  texts: readonly string[],
  flags: PatternFlags,
  terminal: Terminal,
  {
    space,
    isForTotals,
    ...algorithm
  }: AlgorithmOptions & Omit<Loading, keyof WantedAttributes> = {},
): Promise<LoadedPattern[]> {
  const options = { ...meaningOf(flags), ...algorithm, ...terminal.runOptions };
  const requests = texts.map((text) => requestFrom(text, options));
  const directed =
    flags.directed || requests.some(({ pattern }) => 'links' in pattern && hasArrows(pattern));
  const loaded = await (flags.hypergraph
    ? loadHypergraph(file, { ...flags, directed }, terminal)
    : loadGraph(file, { ...flags, directed }, terminal, {
        space,
        isForTotals,
        ...attributesFor(...requests),
      }));
  const start = now();
  const questions: Question[] = [];
  for (const request of requests)
    questions.push(await questionAbout(loaded.graph, request, options));
  const seconds = { ...loaded.seconds, index: loaded.seconds.index + (now() - start) / 1000 };
  const notes = new Set(questions.flatMap((question) => question.notes ?? []));
  const summary = [loaded.summary, ...notes].join('\n');
  return requests.map((request, at) => ({
    ...loaded,
    ...{ summary, seconds, request, question: questions[at] },
    ...wordsFor(request),
  }));
}

export async function loadForPattern(
  file: string,
  text: string,
  ...rest: [PatternFlags, Terminal, Parameters<typeof loadForPatterns>[4]?]
): Promise<LoadedPattern> {
  return (await loadForPatterns(file, [text], ...rest))[0];
}

export function wordsFor({
  text,
  meaning,
  isInduced,
}: PatternRequest): Pick<LoadedPattern, 'matches' | 'found'> {
  const noun = (word: string): string => (isInduced ? `induced ${word}` : word);
  const one = meaning === 'copies' ? 'copy' : meaning.slice(0, -1);
  return {
    matches: `${noun(meaning)} of ${text}`,
    found: (count) => `${quantity(count, noun(one), noun(meaning))} of ${text}`,
  };
}
