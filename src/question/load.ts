// Reads a graph for some requests, and keeps no more of it than they need.

import { option } from '../common/option-names.js';
import { warn } from '../common/warn.js';
import { TrigonError } from '../errors.js';
import { nameOf } from '../io/input.js';
import type { ReadOptions } from '../io/options.js';
import type { Origin } from '../io/read-graph.js';
import { readRelation } from '../io/read-graph.js';
import { readHyperedges } from '../io/read-hyperedges.js';
import type { AlgorithmOptions, RunOptions } from '../options.js';
import { hasLabels } from '../pattern/conditions.js';
import { hasArrows } from '../pattern/pattern.js';
import { ARCS, type EdgeRelation, type GraphSize, sizeOfGraph } from '../relation/edge-relation.js';
import type { Timing } from '../relation/events/timing.js';
import type { WantedAttributes } from '../relation/graph-builder.js';
import type { HyperedgeRelation } from '../relation/hyperedges.js';
import { rowCount } from '../relation/table.js';
import { perform } from '../runtime/perform.js';
import { now } from '../runtime/platform.js';
import type { Workspace } from '../runtime/workspace.js';
import type { Source } from '../types.js';
import { questionAbout } from './about-pattern.js';
import type { Question } from './question.js';
import { attributesFor, type PatternRequest } from './request.js';

/** A graph that is yet to be read. */
export interface GraphInput {
  source: Source;
  read: ReadOptions;
  /** Whether its size is to be told in arcs. Arrows in a pattern imply it. */
  directed?: boolean;
  hypergraph?: boolean;
}

/** What was read, in the terms of a summary. */
export interface Overview {
  name: string;
  size: GraphSize & { events?: number; relationships?: number };
  noun: 'edge' | 'arc' | 'hyperedge';
  origin: Origin;
  /** Remarks on the patterns' conditions. */
  notes?: string[];
}

export interface Loaded<Kind = EdgeRelation> extends Overview {
  graph: Kind;
}

export interface Loading
  extends WantedAttributes,
    RunOptions,
    Pick<ReadOptions, 'time' | 'keepsRows' | 'keepsLabels' | 'takesCollection'> {
  space?: Workspace;
  /** Whether no more is wanted than totals, which may need neither directions nor conditions. */
  isForTotals?: boolean;
}

/** Passes the reader's warnings on, under the name of the source. */
export function overviewOf(
  source: Source,
  found: Omit<Overview, 'name'>,
  options: RunOptions,
): Overview {
  const name = nameOf(source);
  for (const warning of found.origin.warnings) warn(options, `${name}: ${warning}`);
  return { name, ...found };
}

export async function sizeOfArcs(
  { database }: EdgeRelation,
  run: RunOptions,
): Promise<Pick<GraphSize, 'edges' | 'repeats'>> {
  const edges = await perform(database.space, database.get(ARCS).size(), run);
  return { edges, repeats: rowCount(database.tableOf(ARCS)) - edges };
}

/** Whether the size of a graph is told in arcs, when it is asked for these. */
export const isAboutArcs = ({ directed }: GraphInput, requests: PatternRequest[]): boolean =>
  requests.every(({ timing }) => !timing) &&
  (directed || requests.some(({ pattern }) => 'links' in pattern && hasArrows(pattern)));

export async function loadGraph(
  { source, read, directed }: GraphInput,
  { space, isForTotals, edgeAttributes = [], vertexAttributes = [], ...run }: Loading,
): Promise<Loaded> {
  const keepsLines =
    !isForTotals || directed === true || edgeAttributes.length + vertexAttributes.length > 0;
  const options = { ...read, edgeAttributes, vertexAttributes, keepsLines, ...run };
  const [graph, origin] = await readRelation(space, source, options);
  const size = { ...sizeOfGraph(graph), ...(directed && (await sizeOfArcs(graph, run))) };
  return { graph, ...overviewOf(source, { size, noun: directed ? 'arc' : 'edge', origin }, run) };
}

async function loadHypergraph(
  { source, read, directed }: GraphInput,
  run: RunOptions,
): Promise<Loaded<HyperedgeRelation>> {
  if (directed || read.labels !== undefined)
    throw new TrigonError('BAD_ARGUMENT', 'a hypergraph has neither directions nor labels');
  const moot = (['where', 'vertices', 'bipartite', 'names'] as const).find((name) => read[name]);
  if (moot)
    throw new TrigonError('BAD_ARGUMENT', `${option(moot)} has no meaning for a hypergraph`);
  const [graph, origin] = await readHyperedges(source, { ...read, ...run });
  const { vertices, edges, loops, repeats } = graph;
  const size = { vertices, edges, loops, repeats };
  return { graph, ...overviewOf(source, { size, noun: 'hyperedge', origin }, run) };
}

export interface LoadedPatterns extends Loaded<EdgeRelation | HyperedgeRelation> {
  /** One for each request. */
  questions: Question[];
}

/** A listing shows the times even where nothing depends on them, if it turns out that there are any. */
function rowsFor(timings: Timing[], lists?: boolean): Loading {
  if (timings.length === 0) return {};
  const time = timings.find((each) => each.time)?.time;
  return {
    time,
    keepsRows: true,
    isForTotals: false,
    ...(lists && !time && { edgeAttributes: 'all' }),
  };
}

/** The time that conditions take is added to that of the index. */
export async function loadForPatterns(
  input: GraphInput,
  requests: PatternRequest[],
  {
    algorithm,
    lists,
    ...loading
  }: Omit<Loading, 'time'> & Pick<AlgorithmOptions, 'algorithm'> & { lists?: boolean },
): Promise<LoadedPatterns> {
  const timings = requests.flatMap(({ timing }) => timing ?? []);
  const directed = isAboutArcs(input, requests);
  const keepsLabels = requests.some(({ pattern }) => hasLabels(pattern));
  const wanted = { ...attributesFor(...requests), keepsLabels, ...rowsFor(timings, lists) };
  const loaded = await (input.hypergraph
    ? loadHypergraph({ ...input, directed }, loading)
    : loadGraph({ ...input, directed }, { ...loading, ...wanted }));
  const start = now();
  const questions: Question[] = [];
  for (const request of requests)
    questions.push(
      await questionAbout(loaded.graph, request, { algorithm, ...loading, file: loaded.name }),
    );
  loaded.origin.seconds.index += (now() - start) / 1000;
  const notes = [...new Set(questions.flatMap((question) => question.notes ?? []))];
  const index = questions.find(({ database }) => database.events)?.database.events;
  const size = index ? { ...loaded.size, events: index.events.rows } : loaded.size;
  return { ...loaded, size, notes, questions };
}
