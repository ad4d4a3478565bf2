// A pattern as it was asked for, before any graph is known.

import { option } from '../common/option-names.js';
import { Recent } from '../common/recent.js';
import { checkInteger, TrigonError } from '../errors.js';
import type { EstimateOptions, EventOptions, MeaningOptions } from '../options.js';
import { attributesIn } from '../pattern/conditions.js';
import type { ForcedEvents } from '../pattern/events/strategy.js';
import { parsePattern, spellingOf } from '../pattern/parse.js';
import { induced, type LargeClique, type Pattern } from '../pattern/pattern.js';
import { badPattern } from '../pattern/spelled.js';
import type { Forced, Meaning } from '../pattern/strategy.js';
import { temporalMotifNamed } from '../pattern/temporal-motifs.js';
import { type Timing, timingFrom } from '../relation/events/timing.js';

const PATTERNS_KEPT = 512;

/** A pattern and what to count as a match of it. */
export interface PatternRequest {
  text: string;
  pattern: Pattern | LargeClique;
  meaning: Meaning;
  isInduced: boolean;
  size: number;
  /** Set if its matches are made of events. */
  timing?: Timing;
  /** Set by tests, to reach plans that the planner would not pick. */
  forced?: Forced & ForcedEvents;
}

/** For messages: what the graph was read from. */
export interface Named {
  file?: string;
}

const recentPatterns = new Recent<PatternRequest['pattern']>(PATTERNS_KEPT);

/** The same object for the same text, by which its plans are found again. */
function patternFrom(text: string, isInduced: boolean): PatternRequest['pattern'] {
  const key = `${isInduced} ${text}`;
  const known = typeof text === 'string' && recentPatterns.get(key);
  if (known) return known;
  const parsed = parsePattern(text);
  return recentPatterns.set(key, isInduced && 'links' in parsed ? induced(parsed) : parsed);
}

/** Picks what decides the meaning, out of flags or a task that hold more. */
export function meaningOf({
  induced,
  embeddings,
  homomorphisms,
}: MeaningOptions): Pick<MeaningOptions, 'induced' | 'embeddings' | 'homomorphisms'> {
  return { induced, embeddings, homomorphisms };
}

function timingFor(text: string, options: MeaningOptions & EventOptions): Timing | undefined {
  const isMotif = temporalMotifNamed(text.trim()) !== undefined;
  const timing = timingFrom(isMotif ? { ...options, ordered: true } : options);
  if (timing && options.homomorphisms)
    throw new TrigonError(
      'BAD_ARGUMENT',
      `the vertices of events stay distinct, so they take no ${option('homomorphisms')}`,
    );
  if (timing?.isOrdered && spellingOf(text) === undefined)
    throw badPattern(
      text,
      `gives its edges no order; for ${option('ordered')}, spell them out, as in a->b,b->c,c->a`,
    );
  return timing;
}

export function requestFrom(
  text: string,
  options: MeaningOptions & EventOptions & Pick<PatternRequest, 'forced'>,
): PatternRequest {
  if (options.embeddings && options.homomorphisms) {
    throw new TrigonError('BAD_ARGUMENT', 'embeddings and homomorphisms exclude each other');
  }
  const meaning = options.embeddings
    ? 'embeddings'
    : options.homomorphisms
      ? 'homomorphisms'
      : 'copies';
  const isInduced = options.induced ?? false;
  const pattern = patternFrom(text, isInduced);
  const size = 'cliqueSize' in pattern ? pattern.cliqueSize : pattern.vertices.length;
  const timing = timingFor(text, options);
  return { text, pattern, meaning, isInduced, size, timing, forced: options.forced };
}

/** The attributes that the requests' conditions name. */
export function attributesFor(...requests: PatternRequest[]): ReturnType<typeof attributesIn> {
  return attributesIn(requests.flatMap(({ pattern }) => ('links' in pattern ? [pattern] : [])));
}

export function checkEstimateOptions({ error = 0.01, seed = 1 }: EstimateOptions): {
  error: number;
  seed: number;
} {
  if (!(error > 0 && error < 1))
    throw new TrigonError('BAD_ARGUMENT', 'the error must lie between 0 and 1, such as 0.01');
  checkInteger('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  return { error, seed };
}
