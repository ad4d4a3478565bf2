import { exp, log } from '../common/arithmetic.js';
import type { Random } from '../common/random.js';
import { AliasTable } from './alias.js';

const BUCKETS = 4096;

/** Lets 4096 buckets reach 2³¹. */
const GROWTH = 1 / 200;

/**
 * Draws i from 0 to domain − 1 with odds of (i + 1)^−exponent. The first 400 values have a bucket
 * each, and later ones share the odds of neighbours within 0.5%, so memory is constant.
 */
export function zipfSampler(domain: number, exponent: number, random: Random): () => number {
  const starts = new Float64Array(BUCKETS + 1);
  for (let bucket = 0; bucket < BUCKETS; bucket++) {
    starts[bucket + 1] = Math.min(
      domain,
      starts[bucket] + Math.max(1, Math.floor(starts[bucket] * GROWTH)),
    );
  }
  const weights = Array.from({ length: BUCKETS }, (_, bucket) => {
    const width = starts[bucket + 1] - starts[bucket];
    return width * exp(-exponent * log(starts[bucket] + (width + 1) / 2));
  });
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const table = new AliasTable(
    weights.map((weight, outcome) => ({ outcome, probability: weight / total })),
  );
  return () => {
    const bucket = table.draw(random.bits());
    return starts[bucket] + random.below(starts[bucket + 1] - starts[bucket]);
  };
}
