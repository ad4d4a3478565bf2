// What random numbers tell of a pattern: its significance, and an estimate of its count.

import { estimateCount } from '../analytics/approximate.js';
import { measureSignificance } from '../analytics/significance.js';
import { countPlan } from '../engine/execute.js';
import { TrigonError } from '../errors.js';
import type { EstimateOptions, RewiringOptions } from '../options.js';
import { hasArrows } from '../pattern/pattern.js';
import { planPatternCount } from '../pattern/strategy.js';
import type { Database } from '../relation/database.js';
import type { EdgeRelation } from '../relation/edge-relation.js';
import type { Estimate, Significance } from '../results.js';
import type { Jobs } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import { examinedPattern, searchOf } from './examined.js';
import type { PatternRequest } from './request.js';
import { checkEstimateOptions } from './request.js';

export async function significanceOf(
  relation: EdgeRelation,
  request: PatternRequest,
  options: RewiringOptions,
): Promise<Significance> {
  if (request.timing)
    return (await import('./events/matches.js')).significanceOfEvents(relation, request, options);
  const [parsed] = await perform(
    relation.database.space,
    examinedPattern(relation, request, options),
    options,
  );
  function* count(database: Database): Jobs<bigint[]> {
    return [yield* countPlan(database, yield* planPatternCount(database, parsed, request.meaning))];
  }
  const subject = { pattern: parsed, isDirected: hasArrows(parsed), count };
  return (await measureSignificance(relation, subject, options))[0];
}

export function* estimateMatches(
  relation: EdgeRelation,
  request: PatternRequest,
  options: EstimateOptions,
): Jobs<Estimate> {
  if (request.timing)
    throw new TrigonError('BAD_ARGUMENT', 'events are counted exactly, and not estimated');
  const { error, seed } = checkEstimateOptions(options);
  const { graph, pattern, release } = yield* searchOf(relation, request, options);
  try {
    return yield* estimateCount(graph.database, pattern, request.meaning, error, seed);
  } finally {
    release();
  }
}
