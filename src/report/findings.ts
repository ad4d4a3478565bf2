// The figures of a report.

import { type PlannedCensus, planCensus } from '../analytics/census.js';
import { type Clustering, measureClustering } from '../analytics/clustering.js';
import { measureSignificance } from '../analytics/significance.js';
import { statsFrom } from '../analytics/stats.js';
import type { ClusteringOptions, RewiringOptions } from '../options.js';
import { isConnected } from '../pattern/pattern.js';
import { spelledPattern } from '../pattern/spelled.js';
import { shapesFor, systemFor } from '../question/census.js';
import type { Named } from '../question/request.js';
import type { Database } from '../relation/database.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import type { Timing } from '../relation/events/timing.js';
import { edgesInOrder } from '../relation/input-order.js';
import type { Stats } from '../results.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { BLUE, glyphOf } from './glyph.js';
import {
  type EventFindings,
  eventFindingsOf,
  type Motif,
  type OwnPattern,
  ownMotifs,
} from './motifs.js';

/** What the censuses may be estimated to cost, rewirings included: half a minute on one thread. */
const CENSUS_BUDGET = 30e9;
const LARGEST_UNASKED = { directed: 3, undirected: 5 };
const HUBS = 5;
const HUB_ATTRIBUTES = 4;

export interface ReportOptions extends RewiringOptions, ClusteringOptions, Named {
  patterns: OwnPattern[];
  /** For the temporal motifs. */
  timing?: Timing;
  /** The largest census. By default, the largest that is quick. */
  size?: number;
}

export interface Census {
  size: number;
  motifs: (Motif & { isConnected: boolean })[];
}

export interface Findings {
  stats: Stats;
  clustering: Clustering;
  /** Each vertex's degree, or those in and out. */
  degrees: [name: string, degrees: Uint32Array][];
  /** The vertices of highest degree, with their ids and attributes. */
  hubs: { vertex: number; id: string; attributes: [name: string, value: string][] }[];
  own: Motif[];
  events?: EventFindings;
  censuses: Census[];
  /** Whether a larger census was left out because it would take long. */
  isCut: boolean;
}

function* arcDegrees(graph: EdgeRelation): Jobs<Findings['degrees']> {
  const { pairs } = yield* edgesInOrder(graph, true);
  const [out, into] = [0, 1].map(() => new Uint32Array(graph.database.dictionary.size));
  for (let at = 0; at < pairs.length; at += 2) {
    out[pairs[at]]++;
    into[pairs[at + 1]]++;
  }
  return [
    ['in', into],
    ['out', out],
  ];
}

function hubsOf({ database, attributes }: EdgeRelation, degrees: Uint32Array): Findings['hubs'] {
  const least = degrees.toSorted().at(-HUBS) ?? 0;
  const vertices = Uint32Array.from(degrees.keys())
    .filter((vertex) => degrees[vertex] >= least)
    .sort((left, right) => degrees[right] - degrees[left] || left - right);
  const columns = [...attributes.vertex.columns].slice(0, HUB_ATTRIBUTES);
  return Array.from(vertices.subarray(0, HUBS), (vertex) => ({
    vertex,
    id: database.dictionary.idOf(vertex),
    attributes: columns.map(([name, { words, cells }]) => [name, words.idOf(cells[vertex])]),
  }));
}

const largestFor = ({ size, directed }: ReportOptions): number =>
  size ?? LARGEST_UNASKED[directed ? 'directed' : 'undirected'];

/** The censuses from three vertices up. Costs are estimates from seeded samples, so every run picks the same. */
function* planCensuses(database: Database, options: ReportOptions): Jobs<PlannedCensus[]> {
  const planned: PlannedCensus[] = [];
  let cost = 0;
  for (let size = 3; size <= largestFor(options); size++) {
    const census = yield* planCensus(database, systemFor(size, options.directed));
    cost += census.cost * (1 + (options.samples ?? 0));
    if (size > 3 && options.size === undefined && cost > CENSUS_BUDGET) break;
    planned.push(census);
  }
  return planned;
}

async function takeCensuses(graph: EdgeRelation, options: ReportOptions): Promise<Census[]> {
  const { directed = false, samples } = options;
  const { database: original } = graph;
  const planned = await perform(original.space, planCensuses(original, options), options);
  function* count(database: Database): Jobs<bigint[]> {
    const counts: bigint[] = [];
    for (const [at, own] of planned.entries()) {
      const census =
        database === original ? own : yield* planCensus(database, systemFor(3 + at, directed));
      counts.push(...(yield* census.count()));
    }
    return counts;
  }
  const compared =
    samples === undefined
      ? undefined
      : await measureSignificance(graph, { isDirected: directed, count }, options);
  const counts =
    compared?.map(({ observed }) => observed) ??
    (await perform(original.space, count(original), options));
  return planned.map((_, at) => ({
    size: 3 + at,
    motifs: shapesFor(3 + at, directed).map(({ name, description, text }) => ({
      name,
      // A description that only spells the edges says nothing that the picture does not.
      description: text.endsWith(description) ? '' : description,
      count: counts.shift() as bigint,
      significance: compared?.shift(),
      isConnected: isConnected(spelledPattern(text)),
      draw: (placement: string) => glyphOf(spelledPattern(text), BLUE, placement),
    })),
  }));
}

export async function findingsOf(graph: EdgeRelation, options: ReportOptions): Promise<Findings> {
  const { space } = graph.database;
  const events = options.timing && (await eventFindingsOf(graph, options.timing, options));
  const own = await ownMotifs(graph, options.patterns, options);
  const clustering = await perform(space, measureClustering(graph, options), options);
  const censuses = await takeCensuses(graph, options);
  return {
    stats: await perform(space, statsFrom(graph, clustering, options), options),
    clustering,
    degrees: options.directed
      ? await perform(space, arcDegrees(graph), options)
      : [['', clustering.degrees]],
    hubs: hubsOf(graph, clustering.degrees),
    own,
    events,
    censuses,
    isCut: 2 + censuses.length < largestFor(options),
  };
}
