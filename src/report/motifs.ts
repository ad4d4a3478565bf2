// The motifs of a report that are no graphlets: the temporal ones, and the user's own.

import type { RewiringOptions } from '../options.js';
import { eventQueryFrom } from '../pattern/events/compile.js';
import { parsePattern } from '../pattern/parse.js';
import { countMatches } from '../question/about-pattern.js';
import { significanceOf } from '../question/chance.js';
import { takeTemporalCensus } from '../question/events/census.js';
import type { Named, PatternRequest } from '../question/request.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { type EventFacts, eventsOf } from '../relation/events/events.js';
import { ONE, type Timing } from '../relation/events/timing.js';
import type { CensusEntry } from '../results.js';
import { Arena } from '../runtime/arena.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { eventGlyphOf } from './event-glyph.js';
import { BLUE, glyphOf } from './glyph.js';

const PERIODS = 60;

/** A larger pattern would be a blot. */
const MOST_DRAWN = 12;

export interface Motif extends CensusEntry {
  /** Its picture, with these attributes of size and position. */
  draw(placement: string): string;
}

/** A stretch of time, in the unit of the times, and its events. */
export interface Period {
  from: number;
  to: number;
  events: number;
}

export interface EventFindings {
  timing: Timing;
  motifs: Motif[];
  periods: Period[];
  facts: EventFacts;
}

function drawing(text: string, timing?: Timing): Motif['draw'] {
  const pattern = parsePattern(text);
  if (!('links' in pattern) || pattern.vertices.length > MOST_DRAWN) return () => '';
  if (!timing) return (placement) => glyphOf(pattern, BLUE, placement);
  return (placement) => eventGlyphOf(eventQueryFrom(text, pattern, timing), BLUE, placement);
}

export type OwnPattern = PatternRequest & Pick<Motif, 'name' | 'description'>;

export async function ownMotifs(
  graph: EdgeRelation,
  requests: readonly OwnPattern[],
  options: RewiringOptions & Named,
): Promise<Motif[]> {
  const motifs: Motif[] = [];
  for (const request of requests) {
    const { name, description, text, timing } = request;
    // Where times do not matter, shuffling them tells nothing.
    const isCompared =
      options.samples !== undefined && (!timing || timing.isOrdered || timing.window);
    const significance = isCompared ? await significanceOf(graph, request, options) : undefined;
    const count = significance?.observed ?? (await countMatches(graph, request, options));
    motifs.push({ name, description, count, significance, draw: drawing(text, timing) });
  }
  return motifs;
}

function periodsOf(count: number, timeOf: (event: number) => bigint): Period[] {
  if (count === 0) return [];
  const first = timeOf(0);
  // Whole units keep times that are whole numbers from falling unevenly into periods.
  const exact = (timeOf(count - 1) - first) / BigInt(PERIODS) + 1n;
  const length = exact > ONE / 4n || exact === 1n ? ((exact + ONE - 1n) / ONE) * ONE : exact;
  const inUnits = (time: bigint): number => Number(time) / Number(ONE);
  const periods: Period[] = [];
  for (let start = 0, from = first; start < count; from += length) {
    let end = start;
    for (let high = count; end < high; ) {
      const middle = (end + high) >>> 1;
      if (timeOf(middle) < from + length) end = middle + 1;
      else high = middle;
    }
    periods.push({ from: inUnits(from), to: inUnits(from + length), events: end - start });
    start = end;
  }
  return periods;
}

function* eventsOverTime(graph: EdgeRelation, timing: Timing): Jobs<Period[]> {
  const arena = new Arena(graph.database.space.heap);
  let periods: Period[] = [];
  try {
    yield* eventsOf(graph, arena, timing, {
      inspect(count, timeOf) {
        periods = periodsOf(count, timeOf);
      },
    });
    return periods;
  } finally {
    arena.free();
  }
}

export async function eventFindingsOf(
  graph: EdgeRelation,
  timing: Timing,
  options: RewiringOptions & Named,
): Promise<EventFindings> {
  const [entries, facts] = await takeTemporalCensus(graph, timing, options);
  const ordered = { ...timing, isOrdered: true };
  const motifs = entries.map((entry) => ({ ...entry, draw: drawing(entry.name, ordered) }));
  const periods = await perform(graph.database.space, eventsOverTime(graph, timing), options);
  return { timing, motifs, periods, facts };
}
