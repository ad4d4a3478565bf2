// A pattern as it was asked for, before any graph is known.

import { Recent } from '../common/recent.js';
import { checkInteger, TrigonError } from '../errors.js';
import type { EstimateOptions, MeaningOptions } from '../options.js';
import { attributesIn } from '../pattern/conditions.js';
import { parsePattern } from '../pattern/parse.js';
import { induced, type LargeClique, type Pattern } from '../pattern/pattern.js';
import type { Forced, Meaning } from '../pattern/strategy.js';

const PATTERNS_KEPT = 512;

/** A pattern and what to count as a match of it. */
export interface PatternRequest {
  text: string;
  pattern: Pattern | LargeClique;
  meaning: Meaning;
  isInduced: boolean;
  size: number;
  /** Set by tests, to reach plans that the planner would not pick. */
  forced?: Forced;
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

export function requestFrom(
  text: string,
  options: MeaningOptions & Pick<PatternRequest, 'forced'>,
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
  return { text, pattern, meaning, isInduced, size, forced: options.forced };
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
