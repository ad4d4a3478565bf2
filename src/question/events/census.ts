// The census of a graph's events.

import { compareWithSamples } from '../../analytics/samples.js';
import { countTemporalMotifs } from '../../analytics/temporal-census.js';
import type { Random } from '../../common/random.js';
import type { RewiringOptions } from '../../options.js';
import { temporalMotifs } from '../../pattern/temporal-motifs.js';
import type { EdgeRelation } from '../../relation/edge-relation.js';
import { type EventFacts, eventsOf } from '../../relation/events/events.js';
import type { Timing } from '../../relation/events/timing.js';
import type { CensusEntry } from '../../results.js';
import { Arena } from '../../runtime/arena.js';
import type { Jobs } from '../../runtime/job.js';
import { perform } from '../../runtime/perform.js';
import type { Named } from '../request.js';
import { warnOfUnit } from './facts.js';

function* countIn(
  graph: EdgeRelation,
  timing: Timing,
  file: string | undefined,
  random?: Random,
): Jobs<[bigint[], EventFacts]> {
  const { space } = graph.database;
  const arena = new Arena(space.heap);
  try {
    const making = { isForCensus: true, file, random };
    const events = yield* space.indexing(eventsOf(graph, arena, timing, making));
    return [yield* countTemporalMotifs(graph, events), events];
  } finally {
    arena.free();
  }
}

/** With `samples`, each count is compared with those under shuffled times. */
export async function takeTemporalCensus(
  graph: EdgeRelation,
  timing: Timing,
  options: RewiringOptions & Named,
): Promise<[CensusEntry[], EventFacts]> {
  const { space } = graph.database;
  const [counts, facts] = await perform(space, countIn(graph, timing, options.file), options);
  warnOfUnit(facts, timing, options);
  const compared =
    options.samples === undefined
      ? undefined
      : await compareWithSamples(
          counts,
          options,
          async (random, quietly) => async () =>
            (await perform(space, countIn(graph, timing, options.file, random), quietly))[0],
        );
  const entries = temporalMotifs().map(({ name, description }, at) => ({
    name,
    description,
    count: counts[at],
    ...(compared && { significance: compared[at] }),
  }));
  return [entries, facts];
}
