// The census of a graph's events.

import { countTemporalMotifs } from '../analytics/temporal-census.js';
import { option } from '../common/option-names.js';
import { warn } from '../common/warn.js';
import type { RunOptions } from '../options.js';
import { temporalMotifs } from '../pattern/temporal-motifs.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import { type Events, eventsOf, type Timing } from '../relation/events/events.js';
import { likelyUnit } from '../relation/events/window.js';
import type { CensusEntry } from '../results.js';
import { Arena } from '../runtime/arena.js';
import type { Jobs } from '../runtime/job.js';

const UNIT_NAMES = { s: 'seconds', ms: 'milliseconds', us: 'microseconds', ns: 'nanoseconds' };

function doubtAboutUnit(
  { areDates, span }: Events,
  { timeUnit, window }: Timing,
): string | undefined {
  if (areDates) return timeUnit && `${option('timeUnit')} has no effect on dates`;
  const likely = span && likelyUnit(...span);
  if (!likely || likely === (timeUnit ?? 's')) return undefined;
  const look = `the times look like ${UNIT_NAMES[likely]} since 1970`;
  return window.unit
    ? `${look}, and are taken for ${UNIT_NAMES[timeUnit ?? 's']}; pass ${option('timeUnit', likely)} if they are`
    : `${look}, and the window is in their unit; ${option('timeUnit', likely)} confirms it`;
}

export function* takeTemporalCensus(
  graph: EdgeRelation,
  timing: Timing,
  { file, ...options }: RunOptions & { file?: string },
): Jobs<[CensusEntry[], Omit<Events, 'address'>]> {
  const { space } = graph.database;
  const arena = new Arena(space.heap);
  try {
    const events = yield* space.indexing(eventsOf(graph, arena, timing, file));
    const doubt = doubtAboutUnit(events, timing);
    if (doubt) warn(options, doubt);
    const counts = yield* countTemporalMotifs(graph, events);
    const entries = temporalMotifs().map(({ name, description }, at) => ({
      name,
      description,
      count: counts[at],
    }));
    return [entries, events];
  } finally {
    arena.free();
  }
}
